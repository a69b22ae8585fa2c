import {
  marshal,
  marshalStream,
  unmarshal,
  XmlAttribute,
  XmlElement,
  XmlRoot,
  XmlWriter,
  type XmlOutputEncoding,
} from 'xmlbind';
import { xmlResponse } from 'xmlbind/http';
import { make, thrown } from '../support/helpers';

@XmlRoot('note')
class Note {
  @XmlAttribute() by?: string;
  @XmlElement() text?: string;
  @XmlElement({ cdata: true }) code?: string;
}

const bytesOf = async (stream) => Buffer.from(await new Response(stream).arrayBuffer());
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const SINGLE_BYTE = [
  ...[...range(1, 10), ...range(13, 16)].map((part) => `iso-8859-${part}`),
  ...[874, ...range(1250, 1258)].map((page) => `windows-${page}`),
  ...['us-ascii', 'koi8-r', 'koi8-u', 'ibm866', 'macintosh', 'x-mac-cyrillic'],
];

test.each(SINGLE_BYTE as XmlOutputEncoding[])('any text in %s reads back', async (encoding) => {
  const codes = [...range(0x20, 0xe7f), ...range(0x2000, 0x26ff), 0xf8ff, 0xfffd, 0x1f600];
  const text = String.fromCodePoint(...codes);
  const note = make(Note, { by: text, text, code: text });
  const bytes = await bytesOf(marshalStream(note, { encoding }));
  // The reader doubts a label when it meets C1 controls, which these CDATA sections hold.
  expect(unmarshal(Note, bytes, { onWarning() {} })).toEqual(note);
});

test.each([
  ['windows-1251', 'windows-1251', 'Жé€', '\xC6&#233;\x88'],
  ['cp1252', 'windows-1252', '€é\x81Ж', '\x80\xE9&#129;&#1046;'],
  ['latin9', 'ISO-8859-15', '€¤', '\xA4&#164;'],
  ['iso-8859-3', 'ISO-8859-3', 'Ħ\uFFFD', '\xA1&#65533;'],
  ['koi8-r', 'KOI8-R', 'а😀', '\xC1&#128512;'],
])('%s has bytes for what it can, and references', async (encoding, label, text, bytes) => {
  const written = await bytesOf(
    marshalStream(make(Note, { text }), { encoding: encoding as XmlOutputEncoding }),
  );
  expect(written.toString('latin1')).toBe(
    `<?xml version="1.0" encoding="${label}"?><note><text>${bytes}</text></note>`,
  );
});

test('where no reference can stand, a character must be in the encoding', () => {
  const writer = () => new XmlWriter({ encoding: 'windows-1251', fragment: true });
  expect(writer().comment('Ж').element('Ж').end()).toBe('<!--Ж--><Ж/>');
  for (const write of [
    () => writer().comment('é'),
    () => writer().element('é'),
    () => writer().processingInstruction('p', 'é'),
  ])
    expect(thrown(write)).toMatchObject({
      code: 'ILLEGAL_CHARACTER',
      message: expect.stringContaining('windows-1251 lacks'),
    });
});

test.each(['shift_jis', 'utf-32', 'gbk', 'iso-2022-jp', 'nonsense', ''] as never[])(
  '%j cannot be written',
  (encoding) => {
    expect(thrown(() => marshal(new Note(), { encoding })).code).toBe('INVALID_ARGUMENT');
  },
);

test('a preserved document stays in its encoding', async () => {
  const xml = "<?xml version='1.0' encoding='cp1251'?><note><!--\xC6--><text>a</text></note>";
  const note = unmarshal(Note, Buffer.from(xml, 'latin1'), { preserve: true });
  note.text = 'Яé';
  const written = await bytesOf(marshalStream(note));
  expect(written.toString('latin1')).toBe(xml.replace('>a<', '>\xDF&#233;<'));
});

test('a response names its encoding', async () => {
  const response = xmlResponse(make(Note, { text: 'Ж' }), { encoding: 'windows-1251' });
  expect(response.headers.get('content-type')).toBe('application/xml; charset=windows-1251');
  expect((await bytesOf(response.body)).toString('latin1')).toContain('<text>\xC6</text>');
});
