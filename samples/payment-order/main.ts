// Makes a payment order from a CSV file. The classes come from payment-order.xsd, by this command:
//   npx xmlbind generate samples/payment-order/payment-order.xsd --out samples/payment-order/generated --import-extension js
import { mkdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { build, type XmlInit } from 'xmlbind';
import { marshalFile } from 'xmlbind/node';
import { forEachInput } from '../support.js';
import { Amount, context, PaymentOrder, type Party, type Payment } from './generated/index.js';

const COLUMNS = ['id', 'name', 'iban', 'bank code', 'account number', 'amount', 'note'] as const;
type Row = Record<(typeof COLUMNS)[number], string>;

/** Every cell stays a string, so that no account number loses a zero and no amount is rounded. */
async function rowsOf(path: string): Promise<Row[]> {
  // A file in another encoding is refused, as its names would be garbled. A byte order mark is dropped.
  const text = new TextDecoder('utf-8', { fatal: true }).decode(await readFile(path));
  return parse<Row>(text, {
    skip_empty_lines: true,
    columns(header: string[]) {
      if (header.length === COLUMNS.length && COLUMNS.every((name) => header.includes(name)))
        return header;
      throw new Error(`The first line must name these columns: ${COLUMNS.join(', ')}`);
    },
  });
}

/** The schema has a choice here, so the compiler refuses a literal with both kinds of account, or none. */
function creditorOf(row: Row): XmlInit<Party> {
  const { id, name, iban, 'bank code': bankCode, 'account number': accountNumber } = row;
  if (iban && !bankCode && !accountNumber) return { name, iban: iban.replaceAll(' ', '') };
  if (!iban && bankCode && accountNumber) return { name, bankCode, accountNumber };
  throw new Error(`Payment ${id} needs either an IBAN, or a bank code and an account number`);
}

function paymentOf(row: Row): XmlInit<Payment> {
  const note = row.note.split(/\r?\n/).filter(Boolean);
  return { id: row.id, creditor: creditorOf(row), amount: row.amount, note };
}

/** Adds up in cents, which is exact. `Amount.parse` throws unless there are two decimal places. */
function totalOf(rows: Row[]): string {
  const cents = rows.reduce(
    (sum, row) => sum + BigInt(Amount.parse(row.amount).replace('.', '')),
    0n,
  );
  return `${cents / 100n}.${String(cents % 100n).padStart(2, '0')}`;
}

void forEachInput(join(__dirname, 'payments.csv'), async (path) => {
  const rows = await rowsOf(path);
  // The schema gives the version and the currency, so they are left out.
  const order = build(PaymentOrder, {
    debtor: { name: 'Example Trading', iban: 'DE89370400440532013000' },
    payment: rows.map(paymentOf),
    total: totalOf(rows),
  });

  await mkdir('out', { recursive: true });
  const output = join('out', basename(path).replace(/(\.csv)?$/i, '.xml'));
  await marshalFile(order, output, { context, validate: 'error', indent: 2 });
  console.log(`${output}: ${order.payment.length} payments, ${order.total} ${order.currency}`);
});
