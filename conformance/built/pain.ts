// A SEPA credit transfer in pain.001.001.03.
import { build } from 'xmlbind';
import { context, Document } from './generated/index.js';

const transfers = [
  { name: 'Nuts & Bolts Ltd', iban: 'GB33BUKB20201555555555', amount: '1250.10' },
  { name: 'Müller Stahl GmbH', iban: 'DE75512108001245126199', amount: '99.90' },
];

const document = build(Document, {
  cstmrCdtTrfInitn: {
    grpHdr: {
      msgId: 'MSG-0001',
      creDtTm: '2026-01-15T09:30:00',
      nbOfTxs: '2',
      ctrlSum: '1350.00',
      initgPty: { nm: 'Example Trading', id: { orgId: { othr: [{ id: '4711' }] } } },
    },
    pmtInf: [
      {
        pmtInfId: 'PMT-0001',
        pmtMtd: 'TRF',
        pmtTpInf: { svcLvl: { cd: 'SEPA' } },
        reqdExctnDt: '2026-01-16',
        dbtr: { nm: 'Example Trading' },
        dbtrAcct: { id: { iban: 'DE89370400440532013000' } },
        dbtrAgt: { finInstnId: { othr: { id: 'NOTPROVIDED' } } },
        chrgBr: 'SLEV',
        cdtTrfTxInf: transfers.map(({ name, iban, amount }, i) => ({
          pmtId: { endToEndId: `E2E-${i + 1}` },
          amt: { instdAmt: { ccy: 'EUR', value: amount } },
          cdtr: { nm: name },
          cdtrAcct: { id: { iban } },
          rmtInf: { ustrd: [`Invoice ${417 + i}`] },
        })),
      },
    ],
  },
});

export const xml = context.marshal(document, { validate: 'error' });

export const expected = [
  '<InstdAmt Ccy="EUR">1250.10</InstdAmt></Amt><Cdtr><Nm>Nuts &amp; Bolts Ltd</Nm>',
  '<Id><IBAN>DE75512108001245126199</IBAN></Id>',
];
