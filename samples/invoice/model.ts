// The part of a UBL 2.x invoice that a summary needs.
import { XmlAttribute, XmlElement, XmlRoot, XmlText, XmlType, xs } from 'xmlbind';

const UBL = 'urn:oasis:names:specification:ubl:schema:xsd';
const namespaces = {
  cac: `${UBL}:CommonAggregateComponents-2`,
  cbc: `${UBL}:CommonBasicComponents-2`,
};

export class Amount {
  @XmlAttribute('currencyID') currency?: string;
  @XmlText({ type: xs.decimal, required: true }) value!: string;
}

@XmlType({ namespaces })
export class Party {
  @XmlElement('cbc:Name', { type: [String], wrapper: 'cac:PartyName' }) names: string[] = [];
  @XmlElement('cbc:CityName', { wrapper: 'cac:PostalAddress' }) city?: string;
}

@XmlType({ namespaces })
export class Line {
  @XmlElement('cbc:ID', { required: true }) id!: string;
  @XmlElement('cbc:InvoicedQuantity', { type: xs.decimal }) quantity?: string;
  @XmlElement('cbc:LineExtensionAmount', { type: () => Amount, required: true }) amount!: Amount;
  @XmlElement('cbc:Description', { type: [xs.token], wrapper: 'cac:Item' }) descriptions: string[] =
    [];
  @XmlElement('cbc:Name', { wrapper: 'cac:Item' }) name?: string;
}

@XmlRoot('Invoice', { namespace: `${UBL}:Invoice-2`, namespaces })
export class Invoice {
  @XmlElement('cbc:ID', { required: true }) id!: string;
  @XmlElement('cbc:IssueDate', { type: xs.date, required: true }) issued!: string;
  @XmlElement('cbc:InvoiceTypeCode') typeCode?: string;
  @XmlElement('cbc:Note', { type: [String] }) notes: string[] = [];
  @XmlElement('cac:Party', { type: () => Party, wrapper: 'cac:AccountingSupplierParty' })
  supplier?: Party;
  @XmlElement('cac:Party', { type: () => Party, wrapper: 'cac:AccountingCustomerParty' })
  customer?: Party;
  @XmlElement('cbc:PayableAmount', {
    type: () => Amount,
    wrapper: 'cac:LegalMonetaryTotal',
    required: true,
  })
  payable!: Amount;
  @XmlElement('cac:InvoiceLine', { type: () => [Line], required: true }) lines: Line[] = [];
}
