import { rejected } from '../support/helpers';
import { answered, connect, generate, wsdlOf } from './wsdls';

const DIFFGRAM = 'urn:schemas-microsoft-com:xml-diffgram-v1';
const AT = 'http://example.invalid/Stock.asmx?schema=Stock';
const schemaOf = (namespace, mark = 'm:IsDataSet="true"') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:m="urn:schemas-microsoft-com:xml-msdata" targetNamespace="${namespace}">
    <xs:element name="Stock" ${mark}><xs:complexType><xs:choice minOccurs="0" maxOccurs="unbounded">
      <xs:element name="Row" type="xs:string"/>
    </xs:choice></xs:complexType></xs:element></xs:schema>`;
const holding = (content, imports = '', attributes = '') =>
  wsdlOf(
    'document',
    '',
    [['go', 'p=t:r', 'p=t:r']],
    `${imports}<xs:element name="r"><xs:complexType><xs:sequence><xs:element name="set" minOccurs="0">
      <xs:complexType><xs:sequence>${content}</xs:sequence>${attributes}</xs:complexType>
    </xs:element></xs:sequence></xs:complexType></xs:element>`,
  );
const typed = (namespace, location) =>
  holding(
    `<xs:any namespace="${namespace}"/>`,
    location && `<xs:import namespace="${namespace}" schemaLocation="${location}"/>`,
  );
const ANSWER = `<t:r><set>${schemaOf('urn:s')}<d:diffgram xmlns:d="${DIFFGRAM}">
  <s:Stock xmlns:s="urn:s"><Row d:id="Row1">bolt</Row></s:Stock></d:diffgram></set></t:r>`;
const byWsdl = typed('urn:Stock.xsd').replace(
  '<types>',
  `<import namespace="urn:Stock.xsd" location="${AT}"/><types>`,
);

test.each([
  ['is there', typed('urn:s', 's.xsd'), { 's.xsd': schemaOf('urn:s') }, 0],
  ['is imported from the service', typed('urn:s', AT), {}, 1],
  ['is imported by the WSDL', byWsdl, {}, 1],
  ['is not imported', typed('urn:Stock.xsd'), {}, 0],
])('a typed DataSet whose schema %s is read and sent as trees', async (_, wsdl, files, missing) => {
  const { code, warnings } = await generate(wsdl, files);
  expect(warnings).toEqual(Array(missing).fill(expect.stringContaining('?schema=Stock')));
  const answer = await answered(code, ANSWER).go({});
  expect(answer.set.any).toMatchObject([{ local: 'schema' }, { local: 'diffgram' }]);
  const { client, bodies } = connect(code);
  expect((await client.go(answer)).set.any).toHaveLength(2);
  expect(bodies[1]).toContain('<Row d:id="Row1">bolt</Row>');
});

test('a wildcard for a namespace that has no DataSet stays strict', async () => {
  const files = { 's.xsd': schemaOf('urn:s.xsd', '') };
  const { code } = await generate(typed('urn:s.xsd', 's.xsd'), files);
  const stock = '<t:r><set><s:Stock xmlns:s="urn:s.xsd"/></set></t:r>';
  expect((await answered(code, stock).go({})).set.any).toBeInstanceOf(code.Stock);
  expect((await rejected(answered(code, ANSWER).go({}))).message).toContain('schema');
});

test('a DataTable is read as trees', async () => {
  const { code } = await generate(
    holding(
      `<xs:any minOccurs="0" maxOccurs="unbounded" namespace="http://www.w3.org/2001/XMLSchema" processContents="lax"/>
      <xs:any namespace="${DIFFGRAM}" processContents="lax"/>`,
      '',
      '<xs:attribute name="namespace" fixed="urn:s"/><xs:attribute name="tableTypeName" fixed="Rows"/>',
    ),
  );
  const { set } = await answered(code, ANSWER).go({});
  expect(Object.values(set).flat()).toContainEqual(expect.objectContaining({ local: 'diffgram' }));
});
