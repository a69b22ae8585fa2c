// Prints a summary of each UBL invoice, and writes a copy with a note added.
import { join } from 'node:path';
import { marshalFile, unmarshalFile } from 'xmlbind/node';
import { forEachInput, outputFor } from '../support.js';
import { Invoice, type Amount, type Party } from './model.js';

const money = ({ value, currency = '' }: Amount): string => `${value} ${currency}`.trim();
const who = (party?: Party): string =>
  [party?.names[0], party?.city].filter(Boolean).join(', ') || '-';

void forEachInput(join(__dirname, 'invoice.xml'), async (path) => {
  // `preserve` carries all that the model does not bind over into the copy.
  const invoice = await unmarshalFile(Invoice, path, { preserve: true });

  console.log(`Invoice ${invoice.id}, issued ${invoice.issued}`);
  console.log(`  From: ${who(invoice.supplier)}\n  To:   ${who(invoice.customer)}`);
  console.log(`  ${invoice.lines.length} ${invoice.lines.length === 1 ? 'line' : 'lines'}:`);
  for (const { id, quantity = '', name, descriptions, amount } of invoice.lines) {
    const what = name ?? descriptions[0] ?? '';
    console.log(
      `  ${id.padStart(4)} ${quantity.padStart(6)}  ${what.padEnd(32)} ${money(amount).padStart(12)}`,
    );
  }
  console.log(`  Payable: ${money(invoice.payable)}`);

  invoice.notes.push('Checked & approved');
  const output = outputFor(path);
  await marshalFile(invoice, output);
  console.log(`  Wrote ${output}, with a note added\n`);
});
