import {
  marshal,
  marshalStream,
  parseTree,
  splitRecords,
  unmarshal,
  unmarshalStream,
  XmlAnyElement,
  XmlAttribute,
  XmlElement,
  XmlReader,
  XmlRoot,
  XmlWriter,
  type XmlTree,
} from 'xmlbind';
import { chunked, collect, make, textOf, thrown, write } from '../support/helpers';

@XmlRoot('r')
class R {
  @XmlAttribute() a?: string;
  @XmlElement() t?: string;
  @XmlElement({ cdata: true }) c?: string;
  @XmlElement({ innerXml: true }) i?: string;
  @XmlAnyElement() rest: XmlTree[] = [];
}

const V10 = '<?xml version="1.0" encoding="UTF-8"?>';
const V11 = V10.replace('1.0', '1.1');
const xml = `${V11}<r a="&#1;"><t>&#27;&#133;&#134;&#8232;</t><i><b>&#2;</b></i><x>&#31;</x></r>`;

test.each<[string, () => unknown]>([
  ['an instance', () => marshal(unmarshal(R, xml))],
  ['streams', async () => textOf(marshalStream(await unmarshalStream(R, chunked(xml, 3))))],
  ['a preserved instance', () => marshal(unmarshal(R, xml, { preserve: true }))],
  ['an instance in a writer', () => new XmlWriter().instance(unmarshal(R, xml)).end()],
  ['a tree', () => new XmlWriter().tree(parseTree(xml)).end()],
  [
    'events',
    () => [...new XmlReader(xml)].reduce((w, event) => w.write(event), new XmlWriter()).end(),
  ],
])('XML 1.1 is written back through %s', async (_, run) => expect(await run()).toBe(xml));

test('a document that XML 1.0 can hold is written as that', () => {
  const plain = '<r><t>&#13;&#133;</t></r>';
  expect(marshal(unmarshal(R, V11 + plain))).toBe(V10 + plain);
  expect(new XmlWriter().tree(parseTree(V11 + plain)).end()).toBe(V10 + plain);
});

test.each(['utf-8', 'windows-1252'] as const)(
  'xmlVersion lets every control but NUL read back from %s',
  async (encoding) => {
    const text = `${String.fromCharCode(...Array.from({ length: 0xff }, (_, i) => i + 1))}\r\x85\u2028😀`;
    const value = make(R, { a: text, t: text, c: text });
    const options = { xmlVersion: '1.1', encoding, newline: '\r\n' } as const;
    expect(await unmarshalStream(R, marshalStream(value, options))).toEqual(value);
    for (const t of ['\0', '\uD800', '\uFFFF'])
      expect(thrown(() => marshal(make(R, { t }), options)).code).toBe('ILLEGAL_CHARACTER');
  },
);

test('a control is refused where the output would be read as 1.0, or no reference can stand', () => {
  for (const run of [
    () => write(unmarshal(R, xml)),
    () => write(unmarshal(R, xml), { xmlVersion: '1.1' }),
    () => marshal(unmarshal(R, xml), { fragment: true }),
    () => marshal(unmarshal(R, xml), { xmlVersion: '1.0' }),
    () => marshal(unmarshal(R, xml, { preserve: true }), { xmlVersion: '1.0' }),
    () => new XmlWriter({ xmlVersion: '1.1' }).comment('\x01'),
    () => new XmlWriter({ xmlVersion: '1.1' }).comment('\x80'),
  ])
    expect(thrown(run).code).toBe('ILLEGAL_CHARACTER');
  expect(V11 + marshal(unmarshal(R, xml), { fragment: true, xmlVersion: '1.1' })).toBe(xml);
});

test('illegalCharacters makes XML 1.0 of it', () => {
  const options = { illegalCharacters: 'remove', onWarning() {} } as const;
  const [given, wanted] = [`${V11}<r><t>a&#1;</t></r>`, `${V10}<r><t>a</t></r>`];
  expect(marshal(unmarshal(R, given), options)).toBe(wanted);
  expect(new XmlWriter(options).tree(parseTree(given)).end()).toBe(wanted);
  const kept = unmarshal(R, given, { preserve: true });
  expect(marshal(kept, { ...options, xmlVersion: '1.0' })).toBe(wanted);
});

test.each([
  ["<?xml version='1.1'?>", undefined, "<?xml version='1.1'?>"],
  ["<?xml version='1.0'?>", '1.1', "<?xml version='1.1'?>"],
  ['', '1.1', V11],
] as const)('an edit under %j can add a control', (before, xmlVersion, after) => {
  const value = unmarshal(R, `${before}<r><t>a</t></r>`, { preserve: true });
  value.t = '\x07';
  expect(marshal(value, { xmlVersion })).toBe(`${after}<r><t>&#7;</t></r>`);
});

test('a preserved NEL does not become a line end in XML 1.1', () => {
  const value = unmarshal(R, '<r><t>\x85</t></r>', { preserve: true });
  expect(marshal(value, { xmlVersion: '1.1' })).toBe(`${V11}<r><t>&#133;</t></r>`);
});

test('a prefix that was undeclared does not stop a tree', () => {
  const tree = parseTree(`${V11}<p:a xmlns:p="urn:p"><b xmlns:p=""/></p:a>`);
  expect(new XmlWriter().tree(tree).end()).toBe(`${V10}<p:a xmlns:p="urn:p"><b/></p:a>`);
});

test('readXml says that its XML is 1.1 if it needs to', () => {
  const xmlOf = (content) => {
    const reader = new XmlReader(`${V11}<t>${content}</t>`);
    for (const event of reader) if (event.type === 'startElement') return reader.readXml();
  };
  expect(xmlOf('&#1;')).toBe('<?xml version="1.1"?><t>&#1;</t>');
  expect(xmlOf('&#13;')).toBe('<t>&#13;</t>');
});

test('a part says that it is XML 1.1 if it needs to', async () => {
  const source = `${V11}<r xmlns:p="urn:p"><t>&#1;</t><t xmlns:p="">&#13;</t></r>`;
  const parts = await collect(splitRecords(source, { path: 'r/t' }));
  expect(parts.filter(({ type }) => type === 'record').map((part) => part.xml)).toEqual([
    '<?xml version="1.1"?><t xmlns:p="urn:p">&#1;</t>',
    '<t>&#13;</t>',
  ]);
});
