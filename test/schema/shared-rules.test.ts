import { warnings } from '../support/helpers';
import { load, root } from '../support/xsd';

const faultsOf = (context, xml) => {
  const [options, seen] = warnings({ invalid: 'warn' });
  context.unmarshal(xml, options);
  return [...new Set(seen.map(({ code, path }) => `${code} ${path}`))];
};

test('types that derive from one base each keep their own rules for an attribute', async () => {
  const narrowed = {
    same: 'type="Code"',
    needed: 'type="Code" use="required"',
    short: 'type="Short"',
    one: 'type="Code" fixed="1"',
    two: 'type="Code" fixed="2"',
  };
  const elements = Object.entries(narrowed).map(
    ([name, how]) => `<xs:element name="${name}"><xs:complexType><xs:complexContent>
      <xs:restriction base="Base"><xs:attribute name="a" ${how}/></xs:restriction>
    </xs:complexContent></xs:complexType></xs:element>`,
  );
  const context = await load(`
    <xs:simpleType name="Code"><xs:restriction base="xs:string"/></xs:simpleType>
    <xs:simpleType name="Short"><xs:restriction base="Code"><xs:maxLength value="1"/></xs:restriction></xs:simpleType>
    <xs:complexType name="Base"><xs:attribute name="a" type="xs:string"/></xs:complexType>
    ${root(`<xs:sequence>${elements.join('')}</xs:sequence>`)}`);
  expect(
    faultsOf(context, '<r><same/><needed a="xy"/><short a="x"/><one a="1"/><two a="2"/></r>'),
  ).toEqual([]);
  expect(
    faultsOf(context, '<r><same a="xy"/><needed/><short a="xy"/><one a="2"/><two a="1"/></r>'),
  ).toEqual([
    'MISSING_REQUIRED /r/needed',
    'INVALID_VALUE /r/short/@a',
    'INVALID_VALUE /r/one/@a',
    'INVALID_VALUE /r/two/@a',
  ]);
});

test('keys are compared without their surplus white space, and with the defaults of their fields', async () => {
  const context = await load(`<xs:element name="r">
    <xs:complexType><xs:sequence><xs:element name="k" maxOccurs="9"><xs:complexType>
      <xs:attribute name="id" type="xs:token"/><xs:attribute name="version" type="xs:token" default="any"/>
    </xs:complexType></xs:element></xs:sequence></xs:complexType>
    <xs:key name="keys"><xs:selector xpath="k"/><xs:field xpath="@id"/><xs:field xpath="@version"/></xs:key>
  </xs:element>`);
  const xml = '<r><k id="a b"/><k id="a b" version="2"/><k id=" a  b " version=" any"/></r>';
  expect(faultsOf(context, xml)).toEqual(['DUPLICATE_KEY /r/k[3]']);
  const [options, seen] = warnings({ invalid: 'ignore' });
  context.marshal(context.unmarshal(xml, options), { onWarning: options.onWarning });
  expect(seen.map(({ code }) => code)).toEqual(['DUPLICATE_KEY']);
});

test('equal lists and bytes are each an object of their own, though checking them has made them', async () => {
  const context = await load(
    root(`<xs:sequence>
      <xs:element name="data" type="xs:base64Binary" maxOccurs="9"/>
      <xs:element name="words" type="xs:NMTOKENS" maxOccurs="9"/>
    </xs:sequence>`),
  );
  const { data, words } = context.unmarshal(
    '<r><data>AQI=</data><data>AQI=</data><data> </data><words>a b</words><words>a b</words></r>',
  );
  expect(data.map((bytes) => [...bytes])).toEqual([[1, 2], [1, 2], []]);
  expect(data[0].buffer).not.toBe(data[1].buffer);
  expect(words).toEqual([
    ['a', 'b'],
    ['a', 'b'],
  ]);
  expect(words[0]).not.toBe(words[1]);
});
