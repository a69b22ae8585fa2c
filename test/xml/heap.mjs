// Runs one hostile or large input, and prints how that ended.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parseTree, unmarshalEach, unmarshalStream, XmlElement, XmlRoot, XmlWriter } from 'xmlbind';
import { unmarshalFile } from 'xmlbind/node';

class Root {}
XmlElement({ type: String })(Root.prototype, 'a');
XmlElement({ type: Uint8Array })(Root.prototype, 'data');
XmlRoot('r')(Root);

function* repeated(head, piece, count = Infinity, tail = '') {
  yield Buffer.from(head);
  for (const bytes = Buffer.from(piece); count-- > 0;) yield bytes;
  yield Buffer.from(tail);
}

const LINES = `${'QUJD'.repeat(25)}\r\n`.repeat(1000);
const levels = Array.from(
  { length: 12 },
  (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`,
);
const quadratic = (piece) =>
  parseTree(`<!DOCTYPE r [<!ENTITY e "${piece.repeat(20_000)}">]><r>${'&e;'.repeat(50_000)}</r>`);

const CASES = {
  'an exponential entity': () =>
    parseTree(`<!DOCTYPE r [<!ENTITY e0 "lol">${levels.join('')}]><r>&e12;</r>`),
  'a quadratic entity': () => quadratic('€'),
  'a quadratic entity of markup': () => quadratic('<a/>'),
  'a million open tags': () => parseTree('<a>'.repeat(1e6)),
  // Line ends and hyphens make the tokenizer append a character at a time.
  'an endless attribute': () => unmarshalStream(Root, repeated('<r a="', '€€\n'.repeat(20_000))),
  'an endless comment': () => unmarshalStream(Root, repeated('<r><!--', '€€-'.repeat(20_000))),
  async 'a gzip bomb'() {
    const folder = mkdtempSync(join(tmpdir(), 'xmlbind-'));
    const member = gzipSync('<b/>'.repeat(2_500_000));
    writeFileSync(
      join(folder, 'bomb'),
      Buffer.concat([gzipSync('<r>'), ...Array(1000).fill(member)]),
    );
    await unmarshalFile(Root, join(folder, 'bomb'), { limits: { maxBytes: 5e6 } }).finally(() =>
      rmSync(folder, { recursive: true }),
    );
  },
  async 'long base64'() {
    const { data } = await unmarshalStream(Root, repeated('<r><data>', LINES, 600, '</data></r>'));
    return `${data.length} bytes`;
  },
  async 'base64 in single characters'() {
    const source = repeated(
      `<r><data>${'QUJD'.repeat(2000)}`,
      'Q<!---->'.repeat(1000),
      1000,
      '</data></r>',
    );
    return `${(await unmarshalStream(Root, source)).data.length} bytes`;
  },
  async 'a skipped text'() {
    const source = repeated('<r><other><![CDATA[', LINES, 600, ']]></other><a>after</a></r>');
    return (await unmarshalStream(Root, source)).a;
  },
  'a long output'() {
    const writer = new XmlWriter({ declaration: false }).startElement('r');
    for (let i = 0; i < 1e6; i++) writer.element('a', 'b');
    return writer.endElement().end().length;
  },
  async 'kept fields'() {
    const block = `<r><a>long enough to be a view</a></r>${' '.repeat(50_000)}`;
    const kept = [];
    for await (const { a } of unmarshalEach(Root, repeated('<all>', block, 3000, '</all>'), {
      path: 'all/r',
    }))
      kept.push(a);
    return `${kept.length} kept`;
  },
};

try {
  console.log(await CASES[process.argv[2]]());
} catch (error) {
  console.log(error.name, /limits\.\w+/.exec(error.message)?.[0]);
}
