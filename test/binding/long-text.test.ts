// A text that outlasts its chunk is handed on in parts, and base64 is decoded part by part.
import {
  unmarshal,
  unmarshalEach,
  unmarshalStream,
  XmlAttribute,
  XmlElement,
  XmlRoot,
  XmlText,
  xs,
} from 'xmlbind';
import { chunked, collect, rejected, thrown, warnings, XSI } from '../support/helpers';

class Attachment {
  @XmlAttribute({ type: String }) name?: string;
  @XmlText({ type: xs.base64Binary }) content?: Uint8Array;
}

@XmlRoot('r')
class Message {
  @XmlElement('data', { type: [Uint8Array] }) data: Uint8Array[] = [];
  @XmlElement('file', { type: () => Attachment }) file?: Attachment;
  @XmlElement({ type: String }) note?: string;
  @XmlElement({ type: String, innerXml: true }) raw?: string;
  @XmlElement({ type: xs.restrict(xs.base64Binary, { maxLength: 100 }) }) small?: Uint8Array;
}

const payload = (length) => Buffer.from(Array.from({ length }, (_, i) => (i * i + (i >> 8)) % 251));
const base64 = (length) => payload(length).toString('base64');
const below = ({ path }) => path.split('/').slice(2).join('/');
const hex = (value) => Buffer.from(value).toString('hex');

const READERS = [
  ['whole', async (xml, options?) => unmarshal(Message, xml, options)],
  ['as bytes', async (xml, options?) => unmarshal(Message, Buffer.from(xml), options)],
  ['in small chunks', (xml, options?) => unmarshalStream(Message, chunked(xml, 1001), options)],
  [
    'as a record',
    async (xml, options?) =>
      (await collect(unmarshalEach(Message, chunked(xml, 9001), { path: 'r', ...options })))[0],
  ],
] as const;

describe.each(READERS)('read %s', (_, read) => {
  test.each([
    ['on one line', (text) => text],
    ['in lines', (text) => `\r\n${text.replace(/.{76}/g, '$&\r\n')}\r\n`],
    ['with references', (text) => text.replace(/.{75}/g, '$&&#13;\n')],
    ['in CDATA', (text) => `<![CDATA[${text}]]>`],
    ['after long white space', (text) => ' '.repeat(70_000) + text],
    ['around a comment', (text) => `${text.slice(0, 3)}<!-- -->${text.slice(3)}`],
  ])('long base64 %s gives its bytes', async (_, spell) => {
    const sizes = [90_000, 90_001, 3, 90_002];
    const items = sizes.map((size) => `<data>${spell(base64(size))}</data>`).join('');
    const { data, file } = await read(
      `<r>${items}<file name="a">${spell(base64(70_000))}</file></r>`,
    );
    expect(data.map(hex)).toEqual(sizes.map((size) => hex(payload(size))));
    expect(data.map((each) => each.buffer.byteLength)).toEqual(sizes);
    expect(hex(file.content)).toBe(hex(payload(70_000)));
  });

  test.each([
    [`${'QUJD'.repeat(20_000)}é${'QUJD'.repeat(9000)}`, '"é" at index 80000 is not base64'],
    [`${'QUJD'.repeat(8191)}QUJ€`, '"€" at index 32767 is not base64'],
    [`${'QUJD'.repeat(20_000)}QQ==${' '.repeat(70_000)}QUJD`, '"Q" at index 150004 is not base64'],
    [`${'QUJD'.repeat(20_000)}QUJ`, 'the base64 is cut short or wrongly padded'],
  ])('a fault in long base64 is told as in a short one (%#)', async (text, problem) => {
    const error = await rejected(read(`<r><data>\n  ${text}</data></r>`));
    expect(error).toMatchObject({ code: 'INVALID_VALUE', line: 1, column: 4 });
    expect(below(error)).toBe('data[1]');
    expect(error.message).toContain(
      `"${'QUJD'.repeat(15)}…" is not a valid Uint8Array: ${problem}`,
    );
  });

  test('a refused or nil value leaves nothing behind for the next', async () => {
    const [options, seen] = warnings({ invalid: 'warn' });
    const long = base64(90_000);
    const { data } = await read(
      `<r ${XSI}><data>${long}!</data><data>${long}<x/></data><file xsi:nil="true">${long}</file><data>QQ==</data></r>`,
      options,
    );
    expect(data.map(hex)).toEqual(['41']);
    expect(seen.map(below)).toEqual(['data[1]', 'data[2]/x', 'file']);
  });

  test('the facets of a binary type see the whole value', async () => {
    const error = await rejected(read(`<r><small>${base64(90_000)}</small></r>`));
    expect(error.message).toContain('100');
    expect(below(error)).toBe('small');
  });

  test('a long string and long inner XML are whole', async () => {
    const text = 'é😀 &amp;\n'.repeat(30_000);
    const { note, raw } = await read(`<r><note>${text}</note><raw>${text}</raw></r>`);
    expect(note).toBe(text.replaceAll('&amp;', '&'));
    expect(raw).toBe(text);
  });

  test.each(['data', 'skipped'])(
    'maxTokenLength holds for the parts of <%s> together',
    async (name) => {
      const options = { limits: { maxTokenLength: 100_000 } };
      const error = await rejected(read(`<r><${name}>${base64(150_000)}</${name}></r>`, options));
      expect(error.message).toContain('limits.maxTokenLength');
    },
  );
});

test('bad UTF-8 after chunks that are not ASCII is placed, and does not harm the next document', () => {
  const start = `<r><note>${'é'.repeat(100_000)}\n`;
  for (const bad of [
    [0xe2, 0x82],
    [0xed, 0xa0, 0x80],
    [0xc0, 0xaf],
  ]) {
    const input = Buffer.concat(
      [start, bad, '</note></r>'].map((part) => Buffer.from(part as never)),
    );
    expect(thrown(() => unmarshal(Message, input))).toMatchObject({
      code: 'BAD_ENCODING',
      line: 2,
      column: 1,
    });
    expect(unmarshal(Message, Buffer.from(`${start}</note></r>`)).note).toHaveLength(100_001);
  }
});

test('U+FEFF at the start of a later chunk is content', async () => {
  const chunks = ['<r><note>é', '\uFEFF', '\uFEFF</note></r>'].map((chunk) => Buffer.from(chunk));
  expect((await unmarshalStream(Message, chunks)).note).toBe('é\uFEFF\uFEFF');
});
