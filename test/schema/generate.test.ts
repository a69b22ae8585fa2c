import { join } from 'node:path';
import { unmarshal } from 'xmlbind';
import { generateClasses } from 'xmlbind/schema';
import { ROOT, typeCheck } from '../support/compile';
import { folderWith } from '../support/files';
import { rejected } from '../support/helpers';
import { importGenerated, inNamespace, root, xsd } from '../support/xsd';
import { CASES, expectCase } from './cases';

const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };
const generate = (files, options?) => generateClasses(folderWith(files)('main.xsd'), options);

const pair = (own, other, content) =>
  xsd(
    `<xs:import namespace="urn:${other}" schemaLocation="${other}.xsd"/>${content}`,
    `${inNamespace(`urn:${own}`)} xmlns:o="urn:${other}"`,
  );
const extension = (name, base) =>
  `<xs:complexType name="${name}"><xs:complexContent><xs:extension base="${base}"/></xs:complexContent></xs:complexType>`;
const holder = (name, type) =>
  `<xs:complexType name="${name}"><xs:sequence><xs:element name="x" type="${type}" minOccurs="0"/></xs:sequence></xs:complexType>`;

/** Two namespaces that hold each other's types, and two that also extend them. */
const CYCLES = [
  {
    'main.xsd': pair(
      'main',
      'side',
      `${holder('Item', 'o:Item')}<xs:element name="r" type="Item"/>`,
    ),
    'side.xsd': pair('side', 'main', holder('Item', 'o:Item')),
  },
  {
    'main.xsd': pair(
      'main',
      'side',
      `${holder('A', 'o:D')}${extension('B', 'o:C')}<xs:element name="r" type="A"/>`,
    ),
    'side.xsd': pair('side', 'main', holder('C', 'o:B') + extension('D', 'o:A')),
  },
];

const HOSTILE = {
  'main.xsd': xsd(
    `<xs:simpleType name="S"><xs:annotation><xs:documentation>*/ throw 1; /* \u2028 // @ts-nocheck\n\n/ x</xs:documentation></xs:annotation>
      <xs:restriction base="xs:string"><xs:enumeration value="'; throw 2; '\\&#10;\${x}\u2028"/></xs:restriction></xs:simpleType>
    ${root('<xs:attribute name="a" type="S" default="\'; throw 2; \'\\&#10;${x}\u2028"/>')}`,
    inNamespace("../../evil/'*/../x"),
  ),
};

test.each(Object.entries(CASES))(
  'generated classes behave like loadSchema: %s',
  async (_, found) => {
    const files = await generate({ 'main.xsd': xsd(found.schema) });
    for (const dialect of [{}, LEGACY])
      expectCase(importGenerated(files, 'index', dialect).context, found);
  },
);

test('all of it compiles under strict in both dialects', async () => {
  const sets = [
    ...Object.values(CASES).map(({ schema }) => ({ 'main.xsd': xsd(schema) })),
    ...CYCLES,
    HOSTILE,
  ];
  const paths = [];
  for (const set of sets) {
    const files = await generate(set);
    paths.push(...[...files.keys()].map(folderWith(Object.fromEntries(files), join(ROOT, 'out'))));
  }
  const strictest = { noImplicitOverride: true, noUnusedLocals: true, verbatimModuleSyntax: true };
  expect([
    ...typeCheck(paths, strictest),
    ...typeCheck(paths, { ...strictest, ...LEGACY }),
  ]).toEqual([]);
});

test('it reads as a person would write it, and is the same each time', async () => {
  const schema = xsd(
    `<xs:element name="order" type="OrderType"/>
    <xs:simpleType name="status"><xs:restriction base="xs:string"><xs:enumeration value="new"/><xs:enumeration value="paid"/></xs:restriction></xs:simpleType>
    <xs:complexType name="OrderType"><xs:annotation><xs:documentation> An
      order. </xs:documentation></xs:annotation>
      <xs:sequence><xs:element name="BuyerID" type="xs:string"/><xs:element name="total" type="xs:decimal" minOccurs="0"/><xs:element name="note" type="xs:string" minOccurs="0" maxOccurs="unbounded"/></xs:sequence>
      <xs:attribute name="status" type="status" default="new"/></xs:complexType>`,
    inNamespace('urn:example:shop:v2'),
  );
  const files = await generate({ 'main.xsd': schema });
  expect([...files.keys()]).toEqual([
    'context.ts',
    'index.ts',
    'namespaces.ts',
    'schemas.ts',
    'shop.ts',
  ]);
  expect(files.get('shop.ts').split('\n').slice(4).join('\n'))
    .toBe(`export type Status = 'new' | 'paid';
export const Status = xs.restrict(String, { enumeration: ['new', 'paid'] });

/** An order. */
@XmlRoot('order', shopNs)
@XmlType('OrderType', shopNs)
export class Order {
  @XmlAttribute({ type: Status, default: 'new' }) status!: Status;
  @XmlElement('BuyerID', { type: String, required: true }) buyerId!: string;
  @XmlElement({ type: xs.decimal }) total?: string;
  @XmlElement({ type: [String] }) note: string[] = [];
}
`);
  expect(await generate({ 'main.xsd': schema })).toEqual(files);
});

test.each(CYCLES)('modules in a cycle load, whichever comes first (%#)', async (set) => {
  const files = await generate(set);
  for (const entry of ['main', 'o'])
    for (const dialect of [{}, LEGACY])
      expect(Object.keys(importGenerated(files, entry, dialect))).not.toEqual([]);
  const { R } = importGenerated(files);
  expect(unmarshal(R, '<r xmlns="urn:main"><x/></r>').x).toEqual({});
});

test('schema text stays text, and no namespace names a path', async () => {
  const files = await generate(HOSTILE);
  expect([...files.keys()].filter((name) => !/^[a-z\d-]+\.ts$/.test(name))).toEqual([]);
  expect(importGenerated(files).context.unmarshal(`<r xmlns="../../evil/'*/../x"/>`).a).toBe(
    "'; throw 2; '\\\n${x}\u2028",
  );
  expect([...files.values()].join()).not.toMatch(/[^\\]@ts-nocheck/);
});

test('roots keeps only what those elements need', async () => {
  const set = {
    'main.xsd': xsd(
      `${holder('Used', 'xs:int')}${extension('Sub', 'Used')}${holder('Idle', 'xs:int')}<xs:element name="a" type="Used"/><xs:element name="idle" type="Idle"/>`,
    ),
  };
  const files = await generate(set, { roots: ['a'] });
  expect([...files.values()].join()).not.toMatch(/idle/i);
  const { context, Sub } = importGenerated(files);
  expect(
    context.unmarshal('<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="Sub"/>'),
  ).toBeInstanceOf(Sub);
  expect((await rejected(generate(set, { roots: ['A'] }))).message).toMatch(
    /no global element\. There are a/,
  );
});
