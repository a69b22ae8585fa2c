// `npm test` has built the package.
import { buildSync } from 'esbuild';
import { ROOT } from '../support/compile';
import { node } from '../support/run';

const bundle = (contents) =>
  buildSync({ stdin: { contents, resolveDir: ROOT }, bundle: true, minify: true, write: false })
    .outputFiles[0].text;

const PROGRAM = `
  import { decorate, unmarshal, XmlElement, XmlRoot } from 'xmlbind';
  class Book { pages; }
  decorate(Book, { pages: XmlElement({ type: Number }) }, XmlRoot('book'));
  console.log(JSON.stringify(unmarshal(Book, '<book><pages>3</pages></book>')));`;

test.each([
  ['as it is', (code) => code],
  ['in a bundle', bundle],
])('plain JavaScript that calls decorate runs %s', (_, prepare) => {
  expect(node(['--input-type=module'], { input: prepare(PROGRAM) })).toEqual({
    status: 0,
    stdout: '{"pages":3}\n',
    stderr: '',
  });
});

test('a bundle has decorate only if it imports it', () => {
  expect(bundle(PROGRAM)).toContain('decorate was given');
  const without = PROGRAM.replace('decorate, ', '').replace('decorate(', 'console.log(');
  expect(bundle(without)).not.toContain('decorate was given');
});
