import { rejected } from '../../support/helpers';
import { load, root, xsd } from '../../support/xsd';
import { derived, element, expectEachWay, r, sequence, type } from './ways';

const attribute = (name, more = '') => `<xs:attribute name="${name}" type="xs:int" ${more}/>`;
const group = (name, content) => `<xs:attributeGroup name="${name}">${content}</xs:attributeGroup>`;

test('defaultAttributes gives each type of its schema a group, unless the type declines', async () => {
  const schema =
    '<xs:include schemaLocation="other.xsd"/>' +
    group('Common', attribute('rev', 'use="required"')) +
    type('Bare', '', 'defaultAttributesApply="false"') +
    type('Text', '<xs:simpleContent><xs:extension base="xs:int"/></xs:simpleContent>') +
    root(sequence(['Bare', 'Text', 'Other'].map((t) => element(t, `type="${t}"`)).join('')));
  const xml = '<r rev="1"><Bare/><Text rev="2">3</Text><Other/></r>';
  const context = await expectEachWay(
    { 'main.xsd': xsd(schema, 'defaultAttributes="Common"'), 'other.xsd': xsd(type('Other', '')) },
    {
      kept: [xml],
      refused: [
        [xml.replace(' rev="2"', ''), /<Text> needs the attribute rev/],
        [xml.replace('<Bare', '<Bare rev="1"'), /rev is not allowed on <Bare>/],
        [xml.replace('<Other', '<Other rev="1"'), /rev is not allowed on <Other>/],
      ],
    },
  );
  expect(context.unmarshal(xml)).toMatchObject({ rev: 1, text: { rev: 2, value: 3 } });
});

test('attribute groups may refer to each other in a circle', async () => {
  const schema =
    group('A', `${attribute('a')}<xs:attributeGroup ref="B"/>`) +
    group('B', `${attribute('b')}<xs:attributeGroup ref="A"/>`) +
    type('T', '<xs:attributeGroup ref="A"/>') +
    root('<xs:attributeGroup ref="B"/>');
  await expectEachWay(schema, { kept: ['<r b="1" a="2"/>'], refused: [['<r a="x"/>', /xs.int/]] });
  const error = await rejected(load(schema, '', {}, { xsdVersion: '1.0' }));
  expect(error.message).toMatch(/attributeGroup A is defined in terms of itself/);
});

test('a local declaration can name its namespace', async () => {
  const foreign = 'targetNamespace="urn:o"';
  const schema =
    type('Open', `${sequence('<xs:any processContents="lax"/>')}<xs:anyAttribute/>`) +
    root(derived('restriction', 'Open', sequence(element('a', foreign)) + attribute('b', foreign)));
  const xml = '<r xmlns:o="urn:o" o:b="1"><o:a>2</o:a></r>';
  const context = await expectEachWay(
    { 'main.xsd': xsd(schema, 'xmlns:o="urn:o"') },
    {
      kept: [xml],
      refused: [
        [r('a'), /expected \{urn:o\}a/],
        [xml.replace('o:b', 'b'), /attribute b is not allowed/],
      ],
    },
  );
  expect(context.unmarshal(xml)).toEqual({ a: 2, b: 1 });
});

test('an element can stand in for several heads, and has the type of the first', async () => {
  const schema =
    element('a') +
    element('b', 'type="xs:decimal"') +
    '<xs:element name="c" substitutionGroup="a b"/>' +
    root(sequence('<xs:element ref="a"/><xs:element ref="b"/>'));
  await expectEachWay(schema, {
    kept: ['ab', 'cb', 'ac', 'cc'].map(r),
    refused: [
      [r('bc'), /expected a or c/],
      ['<r><a>1</a><c>1.5</c></r>', /xs.int/],
    ],
  });
});

describe('a reference to an identity constraint', () => {
  const list = (name, constraints) =>
    `<xs:element name="${name}"><xs:complexType>${sequence(element('a', 'maxOccurs="9"') + element('b', 'minOccurs="0"'))}</xs:complexType>${constraints}</xs:element>`;
  const paths = (name) => `<xs:selector xpath="${name}"/><xs:field xpath="."/>`;
  const defining = type(
    'Elsewhere',
    sequence(
      list(
        'local',
        `<xs:key name="k">${paths('a')}</xs:key><xs:keyref name="to" refer="k">${paths('b')}</xs:keyref>`,
      ),
    ),
  );

  test('applies it to another element', async () => {
    await expectEachWay(list('r', '<xs:key ref="k"/><xs:keyref ref="to"/>') + defining, {
      kept: ['<r><a>1</a><a>2</a><b>2</b></r>'],
      refused: [
        ['<r><a>1</a><a>1</a></r>', /key k: "1" is used twice/],
        [r('ab'), /keyref to: "1" matches no key/],
      ],
    });
  });

  test.each(['<xs:key ref="none"/>', '<xs:unique ref="k"/>'])('%s is refused', async (wrong) => {
    expect((await rejected(load(list('r', wrong) + defining))).message).toMatch(/is not defined/);
  });
});
