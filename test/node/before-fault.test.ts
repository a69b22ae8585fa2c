// Every record before a fault is delivered, whatever the source, its chunks, the fault and the reader.
import { Readable } from 'node:stream';
import { constants, gzipSync } from 'node:zlib';
import { splitRecords, unmarshalEach, XmlAttribute, XmlReader, xs } from 'xmlbind';
import { fileSource } from 'xmlbind/node';
import { folderWith } from '../support/files';
import { chunked } from '../support/helpers';
import { CLI, node } from '../support/run';

class Row {
  @XmlAttribute({ type: xs.int }) n?: number;
}

const rows = (count) =>
  `<t>${Array.from({ length: count }, (_, n) => `<r n="${n}">é😀</r>`).join('')}`;
const turn = () => new Promise((resolve) => setTimeout(resolve, 2));

const READERS = {
  unmarshalEach: (source, options) => unmarshalEach(Row, source, { ...options, path: 't/r' }),
  collectErrors: (source, options) =>
    unmarshalEach(Row, source, { ...options, path: 't/r', collectErrors: true }),
  async *splitRecords(source, options) {
    for await (const part of splitRecords(source, { ...options, path: 't/r' }))
      if (part.type === 'record') yield part;
  },
  async *streamReader(source, options) {
    for await (const event of XmlReader.stream(source, options))
      if (event.type === 'endElement' && event.local === 'r') yield event;
  },
};

/** Reads slowly, so that a source that runs ahead has met its fault by the time it is asked. */
async function outcome(records) {
  let count = 0;
  try {
    while (!(await records.next()).done) if (count++ % 1000 === 0) await turn();
  } catch (error) {
    return [count, error.code];
  }
  return [count];
}

const COUNT = 40;
const GOOD = rows(COUNT);
const more = '<r n="0"/></t>';
const FAULTS = [
  ['a cut', '', 'TRUNCATED'],
  ['a cut in a tag', '<r n="', 'TRUNCATED'],
  ['a wrong end tag', `</x>${more}`, 'MALFORMED'],
  ['an entity', `&none;${more}`, 'UNKNOWN_ENTITY'],
  ['a prefix', `<p:x/>${more}`, 'BAD_NAMESPACE'],
  ['a character', `\x01${more}`, 'ILLEGAL_CHARACTER'],
  ['maxBytes', more, 'LIMIT_EXCEEDED', { maxBytes: Buffer.byteLength(GOOD) }],
  [
    'maxBytes in a character',
    `😀${more}`,
    'LIMIT_EXCEEDED',
    { maxBytes: Buffer.byteLength(GOOD) + 2 },
  ],
  ['maxDepth', `<a><a><a/></a></a>${more}`, 'LIMIT_EXCEEDED', { maxDepth: 3 }],
  ['maxAttributes', `<a b="" c=""/>${more}`, 'LIMIT_EXCEEDED', { maxAttributes: 1 }],
  ['maxTokenLength', `<a b="${'c'.repeat(99)}"/>${more}`, 'LIMIT_EXCEEDED', { maxTokenLength: 50 }],
];

const fileOf = (content) => fileSource(folderWith({ file: content })('file'));
const SOURCES = {
  string: (xml) => xml,
  bytes: (xml) => Buffer.from(xml),
  blob: (xml) => new Blob([xml]),
  response: (xml) => new Response(xml),
  file: fileOf,
  gzip: (xml) => fileOf(gzipSync(xml)),
  nodeStream: (xml) => Readable.from(chunked(Buffer.from(xml), 100), { objectMode: false }),
  ...Object.fromEntries(
    [1, 7, 500].flatMap((size) => [
      [`strings of ${size}`, (xml) => chunked(xml, size)],
      [`bytes in ${size}s`, (xml) => chunked(Buffer.from(xml), size)],
    ]),
  ),
};

describe.each(Object.keys(READERS))('%s', (reader) => {
  const read = (source, options) => outcome(READERS[reader](source, options));

  test.each(FAULTS)('before %s', async (_, rest, code, limits = {}) => {
    for (const [name, open] of Object.entries(SOURCES))
      expect([name, ...(await read(open(GOOD + rest), { limits }))]).toEqual([name, COUNT, code]);
  });

  test('before bytes that are not valid', async () => {
    const bytes = Buffer.concat([Buffer.from(GOOD), Buffer.of(0xff), Buffer.from(more)]);
    for (const size of [1, 7, bytes.length])
      expect(await read(chunked(bytes, size))).toEqual([COUNT, 'BAD_ENCODING']);
  });

  test('before the failure of a source', async () => {
    const error = Object.assign(new Error('The line is down'), { code: 'DOWN' });
    async function* failing() {
      yield* chunked(Buffer.from(GOOD), 100);
      throw error;
    }
    for (const source of [
      failing(),
      Readable.from(failing()),
      Readable.from(failing(), { objectMode: false }),
    ])
      expect(await read(source)).toEqual([COUNT, 'DOWN']);
  });
});

describe('in gzip', () => {
  const count = 30_000;
  const whole = gzipSync(`${rows(count)}</t>`);
  const open = gzipSync(rows(count), { finishFlush: constants.Z_FULL_FLUSH });
  const flipped = (at) => whole.map((byte, i) => (i === whole.length + at ? ~byte : byte));
  const DAMAGE = {
    'a cut': [open, 'TRUNCATED'],
    'a cut in the trailer': [whole.subarray(0, -3), 'TRUNCATED'],
    'a wrong checksum': [flipped(-7), 'NOT_XML'],
    'a wrong length': [flipped(-2), 'NOT_XML'],
    // No block has this type.
    'a damaged block': [Buffer.concat([open, Buffer.alloc(99, 0xff)]), 'NOT_XML'],
    'junk after the end': [Buffer.concat([whole, Buffer.alloc(99, 'junk')]), 'NOT_XML'],
  };

  test.each(Object.keys(DAMAGE))('before %s', async (name) => {
    const [bytes, code] = DAMAGE[name];
    expect(await outcome(READERS.unmarshalEach(fileOf(bytes)))).toEqual([count, code]);
  });

  const at = folderWith({
    's.xsd':
      '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="t"><xs:complexType><xs:sequence><xs:element ref="r" maxOccurs="unbounded"/></xs:sequence></xs:complexType></xs:element><xs:element name="r"><xs:complexType mixed="true"><xs:attribute name="n" type="xs:int"/></xs:complexType></xs:element></xs:schema>',
  });
  const convert = (input, ...args) => {
    const { stdout, status } = node(
      [CLI, 'convert', '-s', at('s.xsd'), '--to', 'ndjson', ...args],
      { input },
    );
    return [stdout.split('\n').length - 1, status];
  };

  test.each(['a cut', 'a wrong checksum'])('on standard input, before %s', (name) => {
    expect(convert(DAMAGE[name][0], '--path', 't/r')).toEqual([count, 1]);
  });

  test.each(['{"n":"x"}', '{"n":'])('and in lines of JSON, before %s', (line) => {
    expect(convert(`{"n":1}\n{"n":2}\n${line}\n{"n":3}`, '--root', 'r')).toEqual([2, 1]);
  });
});
