import { marshal, unmarshal, XmlAttribute, XmlRoot } from 'xmlbind';
import { fromPlain } from 'xmlbind/json';
import { generateClasses } from 'xmlbind/schema';
import { folderWith } from '../support/files';
import { make, XSI } from '../support/helpers';
import { importGenerated, load, root, xsd } from '../support/xsd';

const schema = root(`
  <xs:attribute name="scheme" type="xs:token" fixed="EAN"/>
  <xs:attribute name="taxed" type="xs:boolean" default="true"/>
  <xs:attribute name="tags" type="xs:NMTOKENS" default="a b"/>
  <xs:attribute name="version" type="xs:int" fixed="2" use="required"/>`);
const fragment = { fragment: true };
let R, context;

beforeAll(async () => {
  const files = await generateClasses(folderWith({ 's.xsd': xsd(schema) })('s.xsd'));
  ({ R, context } = importGenerated(files));
});

test.each([
  '<r version="2"/>',
  '<r taxed="true" version="2"/>',
  '<r scheme="EAN" taxed="true" tags="a b" version="2"/>',
])('%s reads with the defaults, and is written as it was', async (xml) => {
  for (const api of [context, await load(schema)]) {
    const value = api.unmarshal(xml);
    expect(value).toEqual({ scheme: 'EAN', taxed: true, tags: ['a', 'b'], version: 2 });
    expect(api.marshal(value, fragment)).toBe(xml);
  }
  expect(marshal(unmarshal(R, xml), fragment)).toBe(xml);
});

test('a default that is changed is written, also when it is changed in place', () => {
  const value = context.unmarshal('<r version="2"/>');
  value.taxed = false;
  value.tags.push('c');
  expect(context.marshal(value, fragment)).toBe('<r taxed="false" tags="a b c" version="2"/>');
  value.scheme = 'UPC';
  expect(() => context.marshal(value)).toThrow(/is not its fixed value "EAN"/);
});

test('a new object writes what was set, and what is required', () => {
  expect(context.marshal(new R(), fragment)).toBe('<r version="2"/>');
  for (const value of [make(R, { taxed: true }), fromPlain(R, { taxed: true, version: 2 })])
    expect(context.marshal(value, fragment)).toBe('<r taxed="true" version="2"/>');
});

test('a hand-written default is written', () => {
  @XmlRoot('r')
  class Mine {
    @XmlAttribute({ fixed: 'EAN' }) scheme?: string;
    @XmlAttribute({ default: 'net' }) kind?: string;
  }
  expect(marshal(unmarshal(Mine, '<r/>'), fragment)).toBe('<r scheme="EAN" kind="net"/>');
});

test('a schema location survives on a simple element too', async () => {
  const schema = await load(
    root('<xs:sequence><xs:element name="n" type="xs:int"/></xs:sequence>'),
  );
  const xml = `<r ${XSI}><n xsi:noNamespaceSchemaLocation="n.xsd">1</n></r>`;
  expect(schema.marshal(schema.unmarshal(xml), fragment)).toBe(xml);
});
