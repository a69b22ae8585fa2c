// An invoice in UN/CEFACT Cross Industry Invoice D16B.
import { build, type XmlInit } from 'xmlbind';
import { context, CrossIndustryInvoice } from './generated/index.js';
import type { TradePartyType, TradeTaxType } from './generated/index.js';

const vat: XmlInit<TradeTaxType> = {
  typeCode: { value: 'VAT' },
  categoryCode: { value: 'S' },
  rateApplicablePercent: { value: '19' },
};

const party = (name: string, city: string): XmlInit<TradePartyType> => ({
  name: { value: name },
  postalTradeAddress: { cityName: { value: city }, countryId: { value: 'DE' } },
});

const invoice = build(CrossIndustryInvoice, {
  exchangedDocumentContext: {
    guidelineSpecifiedDocumentContextParameter: [{ id: { value: 'urn:cen.eu:en16931:2017' } }],
  },
  exchangedDocument: {
    id: { value: '000417' },
    typeCode: { value: '380' },
    issueDateTime: { dateTimeString: { format: '102', value: '20260115' } },
  },
  supplyChainTradeTransaction: {
    includedSupplyChainTradeLineItem: [
      {
        associatedDocumentLineDocument: { lineId: { value: '1' } },
        specifiedTradeProduct: { name: [{ value: 'Bolt M8' }] },
        specifiedLineTradeAgreement: {
          netPriceProductTradePrice: { chargeAmount: [{ value: '0.50' }] },
        },
        specifiedLineTradeDelivery: { billedQuantity: { unitCode: 'H87', value: '600' } },
        specifiedLineTradeSettlement: {
          applicableTradeTax: [vat],
          specifiedTradeSettlementLineMonetarySummation: { lineTotalAmount: [{ value: '300.00' }] },
        },
      },
    ],
    applicableHeaderTradeAgreement: {
      sellerTradeParty: party('Example Trading', 'Köln'),
      buyerTradeParty: party('North Workshop', 'Kiel'),
    },
    applicableHeaderTradeDelivery: {},
    applicableHeaderTradeSettlement: {
      invoiceCurrencyCode: { value: 'EUR' },
      applicableTradeTax: [
        { ...vat, basisAmount: [{ value: '300.00' }], calculatedAmount: [{ value: '57.00' }] },
      ],
      specifiedTradeSettlementHeaderMonetarySummation: {
        lineTotalAmount: [{ value: '300.00' }],
        taxBasisTotalAmount: [{ value: '300.00' }],
        taxTotalAmount: [{ currencyId: 'EUR', value: '57.00' }],
        grandTotalAmount: [{ value: '357.00' }],
        duePayableAmount: [{ value: '357.00' }],
      },
    },
  },
});

export const xml = context.marshal(invoice, { validate: 'error' });

// The codes have attributes with defaults, which were not given and so must not be there.
export const expected = [
  '<ram:TypeCode>380</ram:TypeCode>',
  '<ram:InvoiceCurrencyCode>EUR</ram:InvoiceCurrencyCode>',
  '<ram:DuePayableAmount>357.00</ram:DuePayableAmount>',
];
