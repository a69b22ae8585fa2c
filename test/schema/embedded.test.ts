import { generateClasses, schemaContext } from 'xmlbind/schema';
import { folderWith } from '../support/files';
import { importGenerated, inNamespace, xsd } from '../support/xsd';

const SCHEMA = xsd(
  `<xs:element name="r"><xs:complexType><xs:sequence>
    <xs:element name="r2" minOccurs="0"><xs:complexType><xs:sequence>
      <xs:element name="deep" type="Sign" default="/>"/>
    </xs:sequence></xs:complexType></xs:element>
    <xs:element ref="head" minOccurs="0" maxOccurs="unbounded"/>
    <xs:element name="rare" type="Rare" minOccurs="0"/>
  </xs:sequence><xs:attributeGroup ref="marks"/></xs:complexType></xs:element>
  <xs:attribute name="odd" type="xs:string" default=" substitutionGroup=&quot;head&quot;"/>
  <xs:attributeGroup name="marks"><xs:attribute name="a" type="Sign"/><xs:attribute ref="odd"/></xs:attributeGroup>
  <xs:element type="xs:int" name="head"/>
  <xs:element xmlns:own="urn:t" substitutionGroup="own:head" name="small">
    <xs:simpleType><xs:restriction base="xs:int"><xs:maxInclusive value="9"/></xs:restriction></xs:simpleType>
  </xs:element>
  <xs:element name=" spaced " substitutionGroup="small"/>
  <xs:element name="tiny" substitutionGroup="small"/>
  <xs:simpleType name="Sign"><xs:restriction base="xs:string">
    <xs:enumeration value="/>"/><xs:enumeration value="&lt;/xs:simpleType>"/>
  </xs:restriction></xs:simpleType>
  <xs:complexType name="Rare"><xs:sequence><xs:element name="x" maxOccurs="77"/></xs:sequence></xs:complexType>`,
  inNamespace('urn:t'),
);
const inRoot = (content) => `<r xmlns="urn:t" a="&lt;/xs:simpleType>">${content}</r>`;

/** The classes of the schema, with a change to the text that they carry. */
async function contextWith(change = (xml: string) => xml, more = {}) {
  const files = await generateClasses(folderWith({ 'main.xsd': SCHEMA })('main.xsd'));
  const { schemas } = importGenerated(files, 'schemas');
  const documents = schemas.documents.map(change);
  return schemaContext([importGenerated(files)], { ...schemas, documents, ...more });
}

test.each([
  ['as it is generated', (xml) => xml],
  ['with > unescaped', (xml) => xml.replaceAll('&gt;', '>')],
  ['with line breaks', (xml) => xml.replaceAll(' name=', '\nname=')],
  ['with a comment', (xml) => xml.replace('<xs:sequence>', '$&<!--</xs:element>-->')],
  ['with single quotes', (xml) => xml.replaceAll('"', "'")],
])('each definition is found in a schema %s', async (_, change) => {
  const context = await contextWith(change);
  const members = '<head>10</head><small>1</small><spaced>2</spaced><tiny>3</tiny>';
  expect(context.unmarshal(inRoot(`<r2><deep/></r2>${members}<rare><x/></rare>`))).toMatchObject({
    a: '</xs:simpleType>',
    r2: { deep: '/>' },
  });
  expect(() => context.unmarshal(inRoot('<tiny>10</tiny>'))).toThrow('9');
  expect(() => context.unmarshal(inRoot('<tiny>1</tiny><r2><deep/></r2>'))).toThrow(
    'is not allowed here',
  );
});

test('a definition is parsed only when a document reaches it', async () => {
  const context = await contextWith((xml) => xml.replace('"77"', '"many"'));
  expect(context.unmarshal(inRoot('<tiny>1</tiny>'))).toBeDefined();
  for (let i = 0; i < 2; i++)
    expect(() => context.unmarshal(inRoot('<rare><x/></rare>'))).toThrow('many');
});

test('a newer format is refused', async () => {
  await expect(contextWith(undefined, { format: 1 })).resolves.toBeDefined();
  await expect(contextWith(undefined, { format: 2 })).rejects.toThrow(
    /format 2, and this version of xmlbind reads up to format 1\. Update xmlbind/,
  );
});
