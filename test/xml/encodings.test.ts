import { gzipSync } from 'node:zlib';
import { parseTree, unmarshalStream, XmlRoot, XmlText, XmlReader } from 'xmlbind';
import { bytes, chunked, rejected, thrown, warnings } from '../support/helpers';

@XmlRoot('r')
class Root {
  @XmlText() text = '';
}

const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>`;
const around = (encoding, hex) =>
  Buffer.concat([bytes(`${declared(encoding)}<r>`), Buffer.from(hex, 'hex'), bytes('</r>')]);
const textOf = (input, options?) => parseTree(input, options).children[0];

function utf32(text, littleEndian) {
  const buffer = Buffer.from(Uint32Array.from([...text], (c) => c.codePointAt(0)).buffer);
  return littleEndian ? buffer : buffer.swap32();
}
const WIDE = {
  'utf-16le': (text) => Buffer.from(text, 'utf16le'),
  'utf-16be': (text) => Buffer.from(text, 'utf16le').swap16(),
  'utf-32le': (text) => utf32(text, true),
  'utf-32be': (text) => utf32(text, false),
};

async function expectText(input, text) {
  const options = { onWarning: (warning) => expect(warning).toBeUndefined() };
  expect(textOf(input, options)).toBe(text);
  expect((await unmarshalStream(Root, chunked(input, 1), options)).text).toBe(text);
}

test.each([
  ['UTF-8', 'c3a9efbfbdf09f9880', 'é\uFFFD😀'],
  ['ISO-8859-1', 'e920ff', 'é ÿ'],
  ['ISO-8859-2', 'b1', 'ą'],
  ['ISO-8859-9', 'f0', 'ğ'],
  ['iso-8859-15', 'a4', '€'],
  ['ISO-8859-16', 'aaff', 'Șÿ'],
  ['windows-1252', '809320', '€“ '],
  ['cp1251', 'c0', 'А'],
  ['KOI8-R', 'c1', 'а'],
  ['Shift_JIS', '93fa967b', '日本'],
  ['EUC-JP', 'c6fccbdc', '日本'],
  ['ISO-2022-JP', '1b2442467c4b5c1b2842', '日本'],
  ['GB18030', 'd6d09439fc36', '中😀'],
  ['GB2312', 'd6d0', '中'],
  ['Big5', 'a4a4', '中'],
  ['EUC-KR', 'c7d1', '한'],
])('%s, whole and a byte at a time', (encoding, hex, text) =>
  expectText(around(encoding, hex), text),
);

test.each(Object.keys(WIDE))('%s, with a byte-order mark or with none', async (encoding) => {
  for (const start of ['\uFEFF', declared(encoding.slice(0, 6)), '']) {
    await expectText(WIDE[encoding](`${start}<r>é😀</r>`), 'é😀');
  }
});

test('the byte-order mark wins, then the option or charset, then the declaration', async () => {
  const latin = around('UTF-8', 'e9');
  expect(textOf(latin, { encoding: 'latin1' })).toBe('é');
  expect(textOf(bytes(`\uFEFF${declared('ISO-8859-1')}<r>é</r>`), { encoding: 'koi8-r' })).toBe(
    'é',
  );
  const response = () =>
    new Response(latin, {
      headers: { 'content-type': 'text/xml; x="charset=no"; Charset="ISO-8859-1"' },
    });
  expect((await unmarshalStream(Root, response())).text).toBe('é');
  expect((await unmarshalStream(Root, response(), { encoding: 'koi8-r' })).text).toBe('И');
  const reader = new XmlReader(around('Shift_JIS', '41'));
  reader.next();
  expect([reader.encoding, reader.declaration.encoding]).toEqual(['shift_jis', 'Shift_JIS']);
});

test.each([
  ['UTF-8', 'e9'],
  ['UTF-8', 'efbf41'],
  ['US-ASCII', 'e9'],
  ['windows-1252', '81'],
  ['Shift_JIS', 'ff'],
  ['EUC-KR', '8c63'],
  ['GB18030', 'ff'],
])('bytes that are not %s (%s) give the place and the option', async (encoding, hex) => {
  const input = around(encoding, `0a4142${hex}`);
  for (const error of [
    thrown(() => parseTree(input)),
    await rejected(unmarshalStream(Root, chunked(input, 1))),
  ]) {
    expect(error).toMatchObject({ code: 'BAD_ENCODING', line: 2, column: 3, path: '/r' });
    expect(error.message).toMatch(/encoding: '/);
  }
});

test('a label that the bytes make unlikely is a warning', () => {
  for (const [hex, likely] of [
    ['c3a9', 'utf-8'],
    ['80', 'windows-1252'],
  ]) {
    const [options, seen] = warnings();
    parseTree(around('ISO-8859-1', hex), options);
    expect(seen).toMatchObject([
      { code: 'SUSPECT_ENCODING', message: expect.stringContaining(`'${likely}'`) },
    ]);
  }
});

test('a string is already decoded', () => {
  expect(textOf(`${declared('no-such-encoding')}<r>é€</r>`, { strict: true })).toBe('é€');
  expect(thrown(() => parseTree(around('no-such-encoding', '41'))).code).toBe('UNKNOWN_ENCODING');
  expect(thrown(() => parseTree('<r>\uD800</r>'))).toMatchObject({
    code: 'ILLEGAL_CHARACTER',
    column: 4,
  });
});

test.each([
  ['a byte-order mark in a string', '\uFEFF<r>é</r>'],
  [
    'blank lines before the declaration',
    Buffer.concat([bytes('\n \r\n'), around('ISO-8859-1', 'e9')]),
  ],
  ['UTF-8 that declares utf-16', bytes(`${declared('utf-16')}<r>é</r>`)],
  ['a mark that the declaration contradicts', bytes(`\uFEFF${declared('ISO-8859-1')}<r>é</r>`)],
])('%s is forgiven, unless strict', async (_, input) => {
  await expectText(input, 'é');
  expect(thrown(() => parseTree(input, { strict: true })).name).toBe('XmlSyntaxError');
});

test('CRLF and CR are line ends', () => expectText(bytes('<r>a\r\nb\rc\r</r>\r'), 'a\nb\nc\n'));

test.each([
  ['', 'EMPTY_INPUT', /empty/],
  [' \n', 'EMPTY_INPUT', /empty/],
  ['<!doctype html><html><body>502</body></html>', 'NOT_XML', /HTML page/],
  ['<!DOCTYPE html>\n<html><meta charset=utf-8>', 'WRONG_ROOT', /HTML page/],
  ['<html lang=en><body><hr></body></html>', 'NOT_XML', /HTML page/],
  ['<html><body>502</body></html>', 'WRONG_ROOT', /HTML page/],
  [' {"error":"denied"}', 'NOT_XML', /JSON/],
  ['Service Unavailable', 'NOT_XML', /starts with "S/],
  [gzipSync('<r/>'), 'NOT_XML', /gzip/],
  ['<r>cut of', 'TRUNCATED', /cut off/],
  ['<r a="cut', 'TRUNCATED', /cut off/],
  [bytes('<r>é').subarray(0, 4), 'TRUNCATED', /cut off/],
  ['<r>R & D</r>', 'BARE_AMPERSAND', /&amp;.*column 6/],
  ['<r a="?x=1&y=2">;</r>', 'BARE_AMPERSAND', /&amp;.*column 11/],
  ['<r>&nbsp;</r>', 'UNKNOWN_ENTITY', /&nbsp;.*entities/],
  ['<r>1 < 2</r>', 'MALFORMED', /&lt;/],
  ['<r/><r/>', 'MALFORMED', /fragment: true/],
  ['<r>\u0001</r>', 'ILLEGAL_CHARACTER', /U\+0001/],
  ['<r x:a="1"/>', 'BAD_NAMESPACE', /xmlns:x/],
  ['<r xmlns:a="u" xmlns:b="u" a:x="1" b:x="2"/>', 'MALFORMED', /twice/],
])('%j is named for what it is', async (input, code, message) => {
  const whole = typeof input === 'string' ? bytes(input) : input;
  for (const source of [input, chunked(whole, 1)]) {
    const error = await rejected(unmarshalStream(Root, source, { invalid: 'ignore' }));
    expect(error.code).toBe(code);
    expect(error.message).toMatch(message);
  }
});

test('a fragment is a run of nodes, which may have a declaration', () => {
  expect(parseTree('<?xml version="1.0"?>a<b/><!--c-->d', { fragment: true })).toMatchObject([
    'a',
    { local: 'b' },
    { text: 'c' },
    'd',
  ]);
});
