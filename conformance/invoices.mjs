// The invoice sample on the OASIS example invoices. What it writes must still be valid.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { assertValid } from './judge.mjs';
import { casesOf, measure, scratch } from './suite.mjs';

const cwd = scratch();
const sample = join(import.meta.dirname, '../samples/invoice/main.ts');
const summaryOf = (document) =>
  execFileSync(process.execPath, ['--import', import.meta.resolve('tsx'), sample, document], {
    cwd,
    encoding: 'utf8',
  });
const invoices = casesOf('industry').filter(({ schema }) => schema.endsWith('UBL-Invoice-2.1.xsd'));

await measure('UBL invoices, through the sample', invoices, (found) => {
  const { document } = found;
  const summary = summaryOf(document);
  const expected = document.endsWith('2.1-Example.xml')
    ? /^Invoice TOSL108,[^]* 5 lines:[^]*Payable: 729 EUR/
    : document.includes('2.0-Example')
      ? /^Invoice A00095678,[^]* 1 line:[^]*Payable: 107\.50 GBP/
      : /Payable: \d/;
  assert.match(summary, expected);
  assertValid(
    found,
    readFileSync(join(cwd, 'out', basename(document).replace('.xml', '.changed.xml'))),
  );
});
