import { XSI } from '../support/helpers';
import { root } from '../support/xsd';

const element = (name, more = '') =>
  `<xs:element name="${name}" ${/type=/.test(more) ? '' : 'type="xs:string"'} ${more}/>`;
const sequence = (content, more = '') => `<xs:sequence ${more}>${content}</xs:sequence>`;
const many = 'minOccurs="0" maxOccurs="unbounded"';
const derived = (name, how, base, content, more = '') =>
  `<xs:complexType name="${name}" ${more}><xs:complexContent><xs:${how} base="${base}">${content}</xs:${how}></xs:complexContent></xs:complexType>`;
const simple = (name, base, facets) =>
  `<xs:simpleType name="${name}"><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;
const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';

/** Schemas, each with a document that must come back as it is, its value, and documents to refuse. */
export const CASES = {
  'values and facets': {
    schema:
      simple(
        'Sku',
        'xs:token',
        '<xs:pattern value="\\p{Lu}[a-z-[aeiou]]\\d+$"/><xs:pattern value="\\i"/>',
      ) +
      simple('Size', 'xs:string', '<xs:enumeration value="s"/><xs:enumeration value="it\'s"/>') +
      simple('Code', 'xs:int', '<xs:pattern value="\\d{3}"/><xs:maxExclusive value="500"/>') +
      '<xs:simpleType name="Counts"><xs:list><xs:simpleType><xs:union memberTypes="xs:long Size"/></xs:simpleType></xs:list></xs:simpleType>' +
      root(
        sequence(
          element('Sku-ID', 'type="Sku"') +
            element('code', 'type="Code"') +
            element('data', 'type="xs:hexBinary"') +
            element('text'),
        ) +
          '<xs:attribute name="code" type="Counts" use="required"/><xs:attribute ref="xml:lang"/>',
      ),
    xml: '<r code="1 s" xml:lang="en"><Sku-ID>Ab1$</Sku-ID><code>007</code><data/><text> 01 </text></r>',
    value: {
      codeAttribute: [1n, 's'],
      lang: 'en',
      skuId: 'Ab1$',
      code: 7,
      data: new Uint8Array(),
      text: ' 01 ',
    },
    refused: [
      ['Ab1$', 'Aa1$'],
      ['007', '7'],
      ['007', '500'],
      ['<code>007</code>', '<code/>'],
      ['1 s', '1 m'],
      [' code="1 s"', ''],
      ['"en"', '"e n"'],
      ['<text>', '<text k="1">'],
    ],
  },
  'repeating and nested groups': {
    schema:
      `<xs:group name="g">${sequence(element('date', 'type="xs:date"') + element('n', 'type="xs:int" minOccurs="0"'))}</xs:group>` +
      root(
        sequence(
          `<xs:group ref="g" ${many}/><xs:choice minOccurs="2" maxOccurs="3">${element('a') + element('b')}</xs:choice>${element('x') + element('y') + element('x')}`,
        ),
      ),
    xml: '<r><date>2024-01-01</date><date>2024-01-02</date><n>1</n><b>1</b><a>2</a><b>3</b><x>4</x><y>5</y><x>6</x></r>',
    value: {
      dateGroup: [{ date: '2024-01-01' }, { date: '2024-01-02', n: 1 }],
      aOrB: [...'bab'].map((name, i) => ({ name, value: `${i + 1}` })),
      xOrY: [...'xyx'].map((name, i) => ({ name, value: `${i + 4}` })),
    },
    refused: [
      ['<a>2</a><b>3</b>', ''],
      ['<x>4', '<a/><x>4'],
      ['<y>5</y><x>6</x>', '<x>6</x><y>5</y>'],
      ['<n>1</n>', '<n>1</n><n>2</n>'],
      ['<b>1', 'text<b>1'],
    ],
  },
  'all, defaults and nil': {
    schema: root(
      `<xs:all>${element('a', 'type="xs:int" default="5"') + element('b', 'type="xs:int" default="6" minOccurs="0"') + element('c', 'type="xs:date" nillable="true"') + element('d', 'type="xs:decimal" fixed="1.0"')}</xs:all><xs:attribute name="k" type="xs:boolean" default="1"/>`,
    ),
    input: `<r ${XSI}><d>1.0</d><c xsi:nil="true"/><a/></r>`,
    xml: `<r ${XSI}><a>5</a><c xsi:nil="true"/><d>1.0</d></r>`,
    value: { k: true, a: 5, c: null, d: '1.0' },
    refused: [
      ['<a>5</a>', ''],
      ['<a>5</a>', '<a xsi:nil="true"/>'],
      ['1.0', '1.1'],
      ['true"/>', 'true"> </c>'],
    ],
  },
  'extension, restriction and substitution': {
    schema:
      `<xs:complexType name="Base" abstract="true">${sequence(element('id', 'minOccurs="0"'))}</xs:complexType>` +
      derived('Wide', 'extension', 'Base', sequence(element('more', 'type="xs:int"'))) +
      derived('Again', 'extension', 'Wide', sequence(element('id'))) +
      derived('Narrow', 'restriction', 'Base', '') +
      '<xs:element name="head" type="Base" abstract="true"/><xs:element name="wide" type="Wide" substitutionGroup="head"/><xs:element name="narrow" type="Narrow" substitutionGroup="head"/>' +
      root(
        sequence(
          element('b', `type="Base" ${many} block="restriction"`) +
            `<xs:element ref="head" ${many}/>`,
        ),
      ),
    xml: `<r ${XSI}><b xsi:type="Wide"><more>1</more></b><narrow/><wide xsi:type="Again"><id>a</id><more>2</more><id>b</id></wide></r>`,
    value: { b: [{ more: 1 }], head: [{}, { idOrMore: ['a', 2, 'b'] }] },
    refused: [
      [' xsi:type="Wide"', ''],
      ['"Wide"><more>1</more>', '"Narrow">'],
      ['<narrow/>', '<head/>'],
      ['<narrow/>', '<narrow><id/></narrow>'],
      ['"Again"', '"Narrow"'],
    ],
  },
  'mixed content and wildcards': {
    schema:
      element('known', 'type="xs:int"') +
      `<xs:complexType name="P" mixed="true">${sequence(element('b', many))}</xs:complexType>` +
      root(
        `${sequence(`${element('p', 'type="P"')}<xs:any processContents="lax" ${many}/>`)}<xs:anyAttribute namespace="urn:x" processContents="skip"/>`,
      ),
    xml: '<r xmlns:ns1="urn:x" ns1:k="1"><p> a <b>b</b> </p><known>1</known><p>tree</p></r>',
    value: {
      otherAttributes: { '{urn:x}k': '1' },
      p: { content: [' a ', { name: 'b', value: 'b' }, ' '] },
      any: [{ value: 1 }, expect.objectContaining({ local: 'p' })],
    },
    refused: [
      ['<known>1', '<known>x'],
      ['ns1:k', 'k'],
      ['<b>b</b>', '<i/>'],
    ],
  },
  'xsi:type on simple values and on anyType': {
    schema: `<xs:complexType name="T">${sequence(element('n', 'type="xs:int"'))}</xs:complexType>${root(sequence(`${element('d', 'type="xs:decimal"')}<xs:element name="any" maxOccurs="2"/>`))}`,
    xml: `<r ${XS} ${XSI}><d xsi:type="xs:byte">1</d><any xsi:type="T"><n>2</n></any><any xsi:type="xs:date">2024-01-01</any></r>`,
    value: { d: '1', any: [{ n: 2 }, expect.objectContaining({ content: ['2024-01-01'] })] },
    refused: [
      ['>1<', '>1.5<'],
      ['xs:byte', 'xs:string'],
      ['2024-01-01', 'soon'],
    ],
  },
  'identity constraints': {
    schema: root(
      sequence(
        `<xs:element name="i" ${many}><xs:complexType><xs:attribute name="k" type="xs:decimal"/><xs:attribute name="to" type="xs:int"/><xs:attribute name="id" type="xs:ID"/><xs:attribute name="refs" type="xs:IDREFS"/></xs:complexType></xs:element>`,
      ),
    ).replace(
      /<\/xs:element>$/,
      '<xs:key name="key"><xs:selector xpath=".//i"/><xs:field xpath="@k"/></xs:key><xs:keyref name="ref" refer="key"><xs:selector xpath="i"/><xs:field xpath="@to"/></xs:keyref>$&',
    ),
    xml: '<r><i k="1" to="2" refs="b"/><i k="2.0" id="b"/></r>',
    value: {
      i: [
        { k: '1', to: 2, refs: ['b'] },
        { k: '2.0', id: 'b' },
      ],
    },
    refused: [
      ['k="1"', 'k="02"'],
      ['k="1" ', ''],
      ['to="2"', 'to="3"'],
      ['refs="b"', 'refs="b c"'],
      ['refs="b"', 'id="b"'],
    ],
  },
  'names that JavaScript has taken': {
    schema: `<xs:complexType name="Object"><xs:choice ${many}>${element('__proto__') + element('type', 'type="Object"')}</xs:choice></xs:complexType>${root(sequence(element('constructor', 'type="Object"') + element('toString') + element('to-string')))}`,
    xml: '<r><constructor><__proto__>1</__proto__><type/></constructor><toString>2</toString><to-string>3</to-string></r>',
    value: {
      constructor2: { protoOrType: ['1', { protoOrType: [] }] },
      toString2: '2',
      toString3: '3',
    },
    refused: [['<type/>', '<valueOf/>']],
  },
};

/** Checks a context against a case. */
export function expectCase(context, { xml, input = xml, value, refused }) {
  const read = context.unmarshal(input, { unknown: 'error' });
  expect(read).toEqual(value);
  expect(context.marshal(read, { declaration: false })).toBe(xml);
  for (const [from, to] of refused) {
    expect(xml).toContain(from);
    const broken = xml.replace(from, () => to);
    expect(() => context.unmarshal(broken)).toThrow(
      expect.objectContaining({ name: 'XmlBindingError', line: 1 }),
    );
  }
}
