import { parseTree, unmarshalEach, XmlAttribute, XmlRoot, XmlText } from 'xmlbind';
import { bytes, chunked, collect, thrown } from '../support/helpers';
import { outcome } from '../support/outcome';

@XmlRoot('a')
class A {
  @XmlAttribute() k?: string;
  @XmlText() text?: string;
}

const fragment = { fragment: true } as const;
const start = '<?xml version="1.0" encoding="UTF-8"?>\n';

describe('a fragment can be a run of documents', () => {
  const withDtd = (value) =>
    `${start}<!DOCTYPE a [<!ENTITY e "${value}"><!ATTLIST a k CDATA "${value}">]>\n<a>&e;</a>\n`;

  test.each([1, 7, 1000])('each with its own DTD (pieces of %d)', async (size) => {
    const xml = `${withDtd(1)}\uFEFF${withDtd(2)}<!--end-->${start}<a>é</a>\0\0`;
    const records = unmarshalEach(A, chunked(bytes(xml), size), { ...fragment, path: 'a' });
    expect(await collect(records)).toEqual([
      { k: '1', text: '1' },
      { k: '2', text: '2' },
      { text: 'é' },
    ]);
  });

  test('whose entities the next one does not know', () => {
    const xml = `${withDtd(1)}${start}<a>&e;</a>`;
    expect(thrown(() => parseTree(xml, fragment))).toMatchObject({
      code: 'UNKNOWN_ENTITY',
      line: 5,
    });
  });

  test('a tree has only their nodes', () => {
    const nodes = parseTree(withDtd(1) + withDtd(2), fragment);
    expect(nodes.filter((node) => typeof node !== 'string')).toMatchObject([
      { children: ['1'] },
      { children: ['2'] },
    ]);
  });

  test('bytes must keep to one encoding, unless it is given', () => {
    const xml = `<?xml version="1.0" encoding="ISO-8859-1"?><a/>${start}<a>é</a>`;
    expect(thrown(() => parseTree(bytes(xml), { ...fragment, onWarning() {} })).code).toBe(
      'BAD_ENCODING',
    );
    expect(parseTree(bytes(xml), { ...fragment, encoding: 'utf-8' }).at(-1).children).toEqual([
      'é',
    ]);
    expect(parseTree(xml, fragment).at(-1).children).toEqual(['é']);
  });

  test.each([
    [`<a>${start}</a>`, fragment],
    ['<a><!DOCTYPE a></a>', fragment],
    [`<a/>${start}<a/>`, { ...fragment, strict: true }],
  ])('%j with %j is not one', (xml, options) => {
    expect(thrown(() => parseTree(xml, options)).code).toBe('MALFORMED');
  });

  test('without the option, the error names it', () => {
    expect(thrown(() => parseTree(`${start}<a/>${start}<a/>`)).reason).toMatch('fragment: true');
  });
});

describe('NULs that pad the end', () => {
  test.each([1, 2, 1000])('are forgiven (pieces of %d)', async (size) => {
    const read = (xml) => outcome(bytes(xml), size, {});
    expect(await read('<a>x</a>\n\0\0\0')).toEqual(await read('<a>x</a>\n'));
    expect((await read('<a/>\0\0<!---->')).error).toBe('ILLEGAL_CHARACTER');
    expect((await read('<a>\0\0')).error).toBe('ILLEGAL_CHARACTER');
  });

  test('unless strict', () => {
    expect(thrown(() => parseTree('<a/>\0', { strict: true })).code).toBe('ILLEGAL_CHARACTER');
  });
});
