import { XSI } from '../../support/helpers';
import { load, root, xsd } from '../../support/xsd';
import { derived, element, expectEachWay, sequence, type } from './ways';

const V11 = { xsdVersion: '1.1' };
const TWICE = /The ID "a" is used twice/;

describe('IDs', () => {
  const ids = '<xs:simpleType name="Ids"><xs:list itemType="xs:ID"/></xs:simpleType>';
  const schema =
    ids +
    type(
      'Node',
      sequence(
        element('id', 'type="xs:ID" minOccurs="0" maxOccurs="2"') +
          element('n', 'type="Node" minOccurs="0" maxOccurs="2"'),
      ) +
        '<xs:attribute name="one" type="xs:ID"/><xs:attribute name="more" type="Ids"/><xs:attribute name="to" type="xs:IDREF"/>',
    ) +
    element('r', 'type="Node"');
  const repeated = '<r one="a" more="a b b"><id>a</id><id>a</id><n to="b"/></r>';

  test('one element may have the same one several times, but two may not', () =>
    expectEachWay(
      schema,
      {
        kept: [repeated],
        refused: [
          ['<r one="a"><n more="b a"/></r>', TWICE],
          ['<r><n><id>a</id></n><n><id>a</id></n></r>', TWICE],
          ['<r><id>a</id><n one="a"/></r>', TWICE],
        ],
      },
      V11,
    ));

  test('1.0 allows no repeat', async () => {
    const context = await load(schema);
    expect(() => context.unmarshal(repeated)).toThrow(TWICE);
  });

  test('a default is an ID too', () =>
    expectEachWay(
      type('N', '<xs:attribute name="id" type="xs:ID" default="a"/>') +
        root(sequence(element('n', 'type="N" maxOccurs="2"'))),
      { kept: ['<r><n id="a"/><n id="b"/></r>'], refused: [['<r><n/><n/></r>', TWICE]] },
      V11,
    ));

  test('the text of the root identifies nothing, as it has no parent', () =>
    expectEachWay(
      root(
        '<xs:simpleContent><xs:extension base="xs:ID"><xs:attribute name="to" type="xs:IDREF"/></xs:extension></xs:simpleContent>',
      ),
      { kept: ['<r>a</r>'], refused: [['<r to="a">a</r>', /Nothing has the ID "a"/]] },
      V11,
    ));
});

test('a NOTATION must name a notation of the schema', () =>
  expectEachWay(
    `<xs:notation name="png" public="image/png"/>${root('<xs:attribute name="as" type="xs:NOTATION"/>')}`,
    { kept: ['<r as="png"/>'], refused: [['<r as="gif"/>', /No schema has the notation "gif"/]] },
    V11,
  ));

test('a type can require an xsi attribute, or fix its value', () => {
  const schema =
    type(
      'T',
      '<xs:attribute ref="xsi:type" use="required"/><xs:attribute ref="xsi:nil" fixed="true"/>',
    ) +
    type('U', derived('extension', 'T', '')) +
    root(sequence(element('t', 'type="T" nillable="true"')));
  const holding = (attributes) => `<r ${XSI}><t ${attributes}/></r>`;
  return expectEachWay(
    { 'main.xsd': xsd(schema, XSI) },
    {
      kept: ['xsi:type="T"', 'xsi:type="U"'].map(holding),
      refused: [
        [holding(''), /needs the attribute .*type/],
        [holding('xsi:type="U" xsi:nil="false"'), /not its fixed value/],
      ],
    },
    V11,
  );
});

test('xsi:type cannot name a member of a union that has been restricted', async () => {
  const schema =
    '<xs:simpleType name="N"><xs:restriction base="xs:int"/></xs:simpleType>' +
    '<xs:simpleType name="U"><xs:union memberTypes="N xs:date"/></xs:simpleType>' +
    '<xs:simpleType name="Short"><xs:restriction base="U"><xs:pattern value="."/></xs:restriction></xs:simpleType>' +
    root(`<xs:choice>${element('u', 'type="U"') + element('s', 'type="Short"')}</xs:choice>`);
  const typed = (name) => `<r ${XSI}><${name} xsi:type="N">1</${name}></r>`;
  const context = await load(schema, '', {}, V11);
  expect(context.unmarshal(typed('u'))).toEqual({ u: 1 });
  expect(() => context.unmarshal(typed('s'))).toThrow(/does not derive from Short/);
  expect((await load(schema)).unmarshal(typed('s'))).toEqual({ s: 1 });
});
