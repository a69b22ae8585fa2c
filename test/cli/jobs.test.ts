import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ROOT } from '../support/compile';
import { folderWith } from '../support/files';
import { hostile } from '../support/hostile';
import { CLI } from '../support/run';

const schema = (row, rest = '') => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="rows"><xs:complexType><xs:sequence>
    <xs:element name="row" ${row}><xs:complexType>
      <xs:sequence><xs:element name="name" type="xs:string"/></xs:sequence>
      <xs:attribute name="id" type="xs:int"/><xs:attribute name="label" type="xs:ID"/>
    </xs:complexType></xs:element>
  </xs:sequence></xs:complexType>${rest}</xs:element></xs:schema>`;

const at = folderWith(
  {
    'plain.xsd': schema('maxOccurs="unbounded"'),
    'counted.xsd': schema('maxOccurs="250"'),
    'asserted.xsd': schema('maxOccurs="unbounded"').replace(
      /(?=<\/xs:complexType><\/xs:element><\/xs:schema>)/,
      '<xs:assert test="count(row) lt 200"/>',
    ),
    'keyed.xsd': schema(
      'maxOccurs="unbounded"',
      '<xs:key name="k"><xs:selector xpath="row"/><xs:field xpath="@id"/></xs:key>',
    ),
    'model.ts': `import { XmlAttribute, XmlElement, XmlRoot, xs } from 'xmlbind';
      console.error('loaded');
      @XmlRoot('row') export class Row {
        @XmlAttribute({ type: xs.int }) id?: number;
        @XmlElement({ type: String }) name?: string;
        @XmlElement({ type: String }) note?: string;
      }`,
    'replace.cjs': `process.once('worker', () => require('fs').renameSync('next.xml', 'in.xml'));`,
    // Notes how many records the main thread has parsed by itself, and how many threads it started.
    'spy.cjs': `const threads = require('worker_threads');
      if (threads.isMainThread) {
        const seen = { threads: 0, values: 0 };
        process.on('worker', () => seen.threads++);
        const { stringify } = JSON;
        JSON.stringify = (value, ...rest) => ((seen.values += Number(!!value?.$name)), stringify(value, ...rest));
        process.on('exit', () => require('fs').writeFileSync('seen.json', stringify(seen)));
      }`,
  },
  join(ROOT, 'out'),
);

const rows = (count, each = (id) => `<row id="${id}"><name>é ${id}</name></row>`) =>
  `<rows>\n${Array.from({ length: count }, (_, id) => `${each(id)}\n`).join('')}</rows>\n`;
const PLAIN = rows(300);

function convert(flags, before = []) {
  const args = [...before, CLI, 'convert', 'in.xml', ...flags.split(' ')];
  return new Promise((resolve) =>
    execFile(process.execPath, args, { cwd: at(), maxBuffer: 1e9 }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

/** Expects the same from two threads as from one. Tells too whether the workers did it all. */
async function same(content, flags) {
  writeFileSync(at('in.xml'), content);
  const [one, two] = await Promise.all([
    convert(flags),
    convert(`${flags} --jobs 2`, ['--require', './spy.cjs']),
  ]);
  expect(two).toEqual(one);
  const { threads, values } = JSON.parse(readFileSync(at('seen.json'), 'utf8'));
  return { ...one, shared: threads >= 2 && values === 0 };
}

jest.setTimeout(120_000);

test.each([
  '--to json',
  '--to xml',
  '--to ndjson --schema plain.xsd',
  '--to xml --schema plain.xsd',
  '--to json --classes model.ts',
])('two threads give what one does with %s', async (flags) => {
  const { status, stdout, shared } = await same(PLAIN, `--path rows/row ${flags}`);
  expect([status, shared]).toEqual([0, true]);
  expect(stdout).toContain('é 299');
});

test('a wrong guess is mended by a scan', async () => {
  const far = ' '.repeat(70_000);
  const content = PLAIN.replace('<row id="9"', `<!--${far}${far}<row/>${far}-->$&`);
  expect(await same(content, '--path rows/row --to json')).toMatchObject({
    status: 0,
    shared: true,
  });
});

test('warnings and an error have their places, after the records before them', async () => {
  const content = PLAIN.replaceAll('5</', '5 & </').replace('270</name', '270</nom');
  const { status, stdout, stderr, shared } = await same(
    content,
    '--path rows/row --to json --malformed warn',
  );
  expect([status, shared]).toEqual([1, true]);
  expect(stdout).toContain('é 269');
  expect(stderr).toMatch(/:267:\d+: warning.*row\[266\][^]*:272:\d+: error/);
});

test('a warning that a document gets once is given once', async () => {
  const content = PLAIN.replace(/(id="[12]\d\d">)/g, '$1<!-- c --><Note>n</Note>');
  for (const flags of ['--to json', '--classes model.ts']) {
    const { stderr, shared } = await same(content, `--path rows/row ${flags}`);
    expect([stderr.match(/warning/g).length, shared]).toEqual([1, true]);
  }
});

test.each([
  ['a key', 'keyed.xsd', PLAIN.replace('"290"', '"1"'), /used twice/],
  ['an ID', 'plain.xsd', PLAIN.replace(/id="(100|290)"/g, 'label="a"'), /used twice/],
  ['an assertion', 'asserted.xsd', PLAIN, /count\(row\)/],
  ['maxOccurs', 'counted.xsd', PLAIN, /not allowed here/],
])('%s is checked across the whole file', async (_name, xsd, content, reason) => {
  const { status, stderr } = await same(content, `--path rows/row --schema ${xsd}`);
  expect(status).toBe(1);
  expect(stderr).toMatch(reason);
});

test('an assertion around the records that holds gives what one thread does', async () => {
  const { status, stdout } = await same(rows(199), '--path rows/row --schema asserted.xsd');
  expect([status, JSON.parse(stdout).length]).toEqual([0, 199]);
});

test('a file that is replaced meanwhile fails the job', async () => {
  writeFileSync(at('in.xml'), PLAIN);
  writeFileSync(at('next.xml'), rows(301));
  const flags = '--path rows/row --to ndjson --jobs 2';
  const { status, stderr } = await convert(flags, ['--require', './replace.cjs']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/has changed since/)]);
});

test('the limit on entities holds for the whole file', async () => {
  const dtd = `<!DOCTYPE rows [<!ENTITY e "${'x'.repeat(5000)}">]>`;
  const content = dtd + rows(300, () => `<row/><other>${'&e;'.repeat(8)}</other>`);
  expect((await same(content, '--path rows/row --to ndjson')).stderr).toMatch(/maxEntityExpansion/);
});

test.each([
  ['gzip', gzipSync(PLAIN), 'rows/row'],
  ['an empty file', '', 'rows/row'],
  ['a wrong label', `<?xml version="1.0" encoding="latin1"?>${PLAIN}`, 'rows/row'],
])('%s is left to one thread', async (_name, content, path) => {
  expect((await same(content, `--path ${path} --to json`)).shared).toBe(false);
});

test('a path that matches nothing gets its one warning', async () => {
  const { stdout, stderr } = await same(PLAIN, '--path rows/{urn:other}row --to json');
  expect([stdout, stderr.match(/matched nothing/g).length]).toEqual(['[]\n', 1]);
});

test('a fragment is shared out', async () => {
  expect((await same(PLAIN.slice(7, -8), '--fragment --to ndjson')).shared).toBe(true);
});

test.each([1, 2, 3, 4])('hostile document %i gives the same', async (seed) => {
  const { bytes, path } = hostile(seed, { filler: seed % 2 ? 70_000 : 0 });
  expect((await same(bytes, `--path ${path} --to json`)).status).toBe(0);
});

test('--out is written whole, or not at all', async () => {
  const flags = '--path rows/row --to json --jobs 2';
  writeFileSync(at('in.xml'), PLAIN);
  await convert(`${flags} --out out.json`);
  expect(JSON.parse(readFileSync(at('out.json'), 'utf8'))).toHaveLength(300);
  rmSync(at('out.json'));
  writeFileSync(at('in.xml'), PLAIN.slice(0, -5));
  expect((await convert(`${flags} --out out.json`)).status).toBe(1);
  expect(existsSync(at('out.json'))).toBe(false);
});

test('a reader that leaves ends the threads', async () => {
  writeFileSync(at('in.xml'), rows(20_000));
  const args = [CLI, 'convert', 'in.xml', '--path', 'rows/row', '--to', 'json', '--jobs', '2'];
  const child = spawn(process.execPath, args, { cwd: at() });
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test.each(['--to json --jobs 2', '--to json --path a --jobs 0'])('%s is refused', async (flags) => {
  expect(await convert(flags)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--jobs/),
  });
});
