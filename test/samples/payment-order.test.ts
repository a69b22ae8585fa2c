import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../support/compile';
import { folderWith } from '../support/files';
import { node } from '../support/run';
import { libxml2Says } from '../support/xsd';

const FOLDER = join(ROOT, 'samples/payment-order');
const HEAD = 'id,name,iban,bank code,account number,amount,note\r\n';
const IBAN = 'DE75512108001245126199';

/** Files that are refused, each with a part of the message. */
const BAD = {
  'columns.csv': ['id,name\n1,A\n', 'must name these columns'],
  'short.csv': [`${HEAD}1,A,${IBAN},,,1.00\r\n`, 'on line 2'],
  'both.csv': [`${HEAD}7,A,${IBAN},1,2,1.00,\r\n`, 'Payment 7 needs either'],
  'amount.csv': [`${HEAD}1,A,${IBAN},,,"1,50",\r\n`, '"1,50"'],
  'iban.csv': [`${HEAD}1,A,nonsense,,,1.00,\r\n`, 'Party.iban'],
  'twice.csv': [HEAD + `1,A,${IBAN},,,1.00,\r\n`.repeat(2), 'payment[2]'],
  'empty.csv': [HEAD, 'PaymentOrder.payment'],
  'latin1.csv': [Buffer.from(`${HEAD}1,Müller,${IBAN},,,1.00,\r\n`, 'latin1'), 'utf-8'],
};

const at = folderWith({
  'excel.csv': `\uFEFF${HEAD}1,<A>,${IBAN},,,90071992547409.93,\r\n2,B,${IBAN},,,0.01,\r\n\r\n`,
  ...Object.fromEntries(Object.entries(BAD).map(([name, [content]]) => [name, content])),
});
const loader = pathToFileURL(require.resolve('tsx')).href;
const sample = (...args) =>
  node(['--import', loader, join(FOLDER, 'main.ts'), ...args], { cwd: at() });

test('payment-order writes a valid order, with each cell as it was', () => {
  expect(sample().stdout).toBe(`${join('out', 'payments.xml')}: 3 payments, 1350.00 EUR\n`);
  const xml = readFileSync(at('out/payments.xml'), 'utf8');
  const schema = readFileSync(join(FOLDER, 'payment-order.xsd'), 'utf8');
  expect(libxml2Says([['schema.xsd', schema]], [xml])).toEqual(['']);
  expect(xml).toContain('<paymentOrder xmlns="urn:example:payments" version="1.0">');
  expect(xml).toContain('<name>Nuts &amp; Bolts, Ltd</name>');
  expect(xml).toMatch(/The "North" Workshop[^]*>0532013000<[^]*88<\/note>\s*<note>Thank you</);
});

test('payment-order adds exactly, and writes nothing for a file that it refuses', () => {
  const { status, stdout, stderr } = sample(...Object.keys(BAD), 'excel.csv');
  expect([status, stdout]).toEqual([1, expect.stringContaining('2 payments, 90071992547409.94')]);
  expect(readFileSync(at('out/excel.xml'), 'utf8')).toContain('<name>&lt;A&gt;</name>');
  expect(stderr.trim().split('\n')).toEqual(
    Object.values(BAD).map(([, message]) => expect.stringContaining(message)),
  );
  const written = Object.keys(BAD).filter((name) => existsSync(at(`out/${name.slice(0, -3)}xml`)));
  expect(written).toEqual([]);
});
