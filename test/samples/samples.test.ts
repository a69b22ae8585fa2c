import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../support/compile';
import { folderWith } from '../support/files';
import { node } from '../support/run';

const at = folderWith({ 'bad.xml': '<Invoice/>' });
const loader = pathToFileURL(require.resolve('tsx')).href;
const sample = (name, ...args) =>
  node(['--import', loader, join(ROOT, 'samples', name, 'main.ts'), ...args], { cwd: at() });
const read = (...path) => readFileSync(join(...path), 'utf8');

test('invoice prints a summary, and writes a copy with one more line', () => {
  const bundled = join(ROOT, 'samples/invoice/invoice.xml');
  expect(sample('invoice').stdout).toMatch(/^Invoice 000417,[^]*2 lines[^]*Payable: 357\.00 EUR/);
  expect(read(at('out/invoice.changed.xml'))).toBe(
    read(bundled).replace('  <cbc:DocumentC', '  <cbc:Note>Checked &amp; approved</cbc:Note>\n$&'),
  );
  expect(sample('invoice', 'bad.xml', bundled)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^bad\.xml: .*root/),
    stdout: expect.stringContaining('000417'),
  });
});

test('terrain follows substitution groups, position lists and links', () => {
  expect(sample('terrain').stdout).toBe(
    'hill: 2 × Triangle, 2000.0 m², 100 to 130 m high\nyard: 1 × Rectangle, 400.0 m², 100 to 100 m high\n',
  );
});

test('edit-pom changes just its lines', () => {
  expect(sample('edit-pom').status).toBe(0);
  const added = [
    '<dependency>',
    '    <groupId>org.example</groupId>',
    '    <artifactId>metrics</artifactId>',
    '    <version>3.1</version>',
    '</dependency>',
  ];
  const expected = read(ROOT, 'samples/edit-pom/pom.xml')
    .replace('1.4.2', '2.0.0')
    .replace('    </dependencies>', `${added.map((line) => `        ${line}\n`).join('')}$&`);
  expect(read(at('out/pom.changed.xml'))).toBe(expected);
});

test('library-csv keeps formulas as text', () => {
  expect(sample('library-csv').stdout).toBe(
    `Emily Brontë,Wuthering Heights\nMary Shelley,"Frankenstein; or, The Modern Prometheus"\n'@anonymous,'=1+1\n`,
  );
});

test('notification-html escapes hostile text, and links only to the web', () => {
  const { stdout } = sample('notification-html');
  expect(stdout).toMatch(
    /^<!DOCTYPE html>\n<html lang="en">[^]*&lt;script&gt;[^]*href="https:[^"]*&quot;stock&quot;"/,
  );
  expect(stdout).not.toMatch(/<script|href="javascript|<\/title>.*<\/title>/);
});

test('order-service answers over REST and SOAP', () => {
  const { status, stdout } = sample('order-service');
  expect([status, ...stdout.trim().split('\n')]).toEqual([
    0,
    "REST: Receipt { number: '000001', total: '23.10' }",
    'REST, as JSON: {"number":"000002","total":"23.10"}',
    expect.stringMatching(
      /^REST, a bad order: .*"status":422.*"path":"\/order\/line\[1\]\/@quantity"/,
    ),
    "SOAP: Receipt { number: '000003', total: '23.10' }",
    'SOAP, a fault: There is no such article: 9999',
  ]);
});

describe('feeds', () => {
  const feedsIn = (stdout) => JSON.parse(`[${stdout.replaceAll('}\n{', '},{')}]`);

  test('reads dirty RSS and Atom into one model', () => {
    const { stdout, stderr, status } = sample('feeds');
    const link = 'https://example.com/recipe?id=7&print=1';
    expect(feedsIn(stdout)).toEqual([
      {
        format: 'RSS 2.0',
        title: 'Bread & Butter',
        link: 'https://example.com/',
        entries: [
          {
            id: link,
            title: 'Crème brûlée\u00A0— in < 30 minutes',
            link,
            author: 'The kitchen',
            date: '2024-06-01T08:00:00.000Z',
            categories: ['Desserts'],
          },
        ],
      },
      {
        format: 'Atom',
        title: 'Garden notes',
        link: 'https://example.org/',
        entries: [
          {
            id: 'tag:example.org,2024:tomatoes',
            title: 'Tomatoes, at last',
            link: 'https://example.org/tomatoes',
            author: 'The gardeners',
            date: '2024-06-02T09:00:00.000Z',
            categories: ['Vegetables'],
          },
        ],
      },
    ]);
    expect([status, stderr.match(/The repair is/g).length]).toEqual([0, 8]);
  });

  test('reads RSS 1.0, and goes on after a date that it cannot read', () => {
    const rdf = `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://purl.org/rss/1.0/">
      <channel><title>Old</title></channel><item><title>A</title><dc:date>soon</dc:date></item></r:RDF>`;
    const { stdout, stderr } = sample('feeds', folderWith({ 'a.rdf': rdf })('a.rdf'));
    expect(JSON.parse(stdout)).toEqual({
      format: 'RSS 1.0',
      title: 'Old',
      entries: [{ title: 'A', categories: [] }],
    });
    expect(stderr).toContain('"soon"');
  });
});
