import { root, xsd } from '../../support/xsd';
import { derived, element, expectEachWay, r, sequence, type } from './ways';

const V11 = { xsdVersion: '1.1' };
const NOT_HERE = /is not allowed here/;
const TOO_SOON = /ends too soon/;
const any = (more = '') =>
  `<xs:any ${/process/.test(more) ? '' : 'processContents="lax"'} ${more}/>`;
const open = (mode, wildcard = any()) =>
  `<xs:openContent mode="${mode}">${wildcard}</xs:openContent>`;
const all = (content, more = '') => `<xs:all ${more}>${content}</xs:all>`;
const AB = sequence(element('a') + element('b', 'minOccurs="0"'));
const MANY = 'minOccurs="0" maxOccurs="unbounded"';
const refusing = (message, ...letters) =>
  letters.map((each): [string, RegExp] => [r(each), message]);
const tree = (local) => expect.objectContaining({ type: 'element', local });

describe('open content', () => {
  test('interleaved, it is one list with the declared elements, which keep their types', async () => {
    const context = await expectEachWay(root(open('interleave') + AB), {
      kept: ['a', 'xaybz', 'bab', 'aab', 'abba'].map(r),
      refused: [...refusing(TOO_SOON, '', 'xb'), ['<r><x/><a>no</a></r>', /xs.int/]],
    });
    expect(context.unmarshal(r('xaa')).content).toEqual([
      { name: '*', value: tree('x') },
      { name: 'a', value: 1 },
      { name: '*', value: tree('a') },
    ]);
  });

  test('as a suffix, it is a list after the declared fields', async () => {
    const context = await expectEachWay(root(open('suffix') + AB), {
      kept: ['a', 'abxy', 'axb', 'aab'].map(r),
      refused: refusing(/expected a \(/, 'xa'),
    });
    expect(context.unmarshal(r('axb'))).toEqual({ a: 0, any: [tree('x'), tree('b')] });
  });

  test('it checks and binds the global elements that it takes', async () => {
    const schema = element('g') + root(open('suffix', any('processContents="strict"')) + AB);
    const context = await expectEachWay(schema, {
      kept: [r('agg')],
      refused: [...refusing(/declared in no schema/, 'ax'), ['<r><a>1</a><g/></r>', /xs.int/]],
    });
    expect(context.unmarshal(r('ag'))).toEqual({ a: 0, any: [{ value: 1 }] });
  });

  test('it stands between the texts of mixed content', () =>
    expectEachWay(root(open('interleave') + AB, 'mixed="true"'), {
      kept: ['<r>1<x/>2<a>3</a>4<y/></r>'],
      refused: refusing(TOO_SOON, 'x'),
    }));

  const usual = (more = '') => `<xs:defaultOpenContent ${more}>${any()}</xs:defaultOpenContent>`;
  test.each([
    ['a type with elements', usual() + root(AB), 'xa', true],
    ['a mixed type with none', usual() + root('', 'mixed="true"'), 'x', true],
    ['an empty type', usual() + root(''), 'x', false],
    ['an empty type with appliesToEmpty', usual('appliesToEmpty="true"') + root(''), 'x', true],
    [
      'a type with the mode none',
      usual() + root(`<xs:openContent mode="none"/>${AB}`),
      'ax',
      false,
    ],
    ['a type with its own', usual() + root(open('suffix') + AB), 'xa', false],
  ])('the default, on %s', (_, schema, letters, takes) =>
    expectEachWay(schema, {
      kept: takes ? [r(letters)] : [],
      refused: takes ? [] : refusing(NOT_HERE, letters),
    }),
  );

  const C = sequence(element('c'));
  test.each([
    ['interleave', '', ['xaybzcw', 'ac'], ['xa']],
    ['interleave', '<xs:openContent mode="none"/>', ['xac'], []],
    ['suffix', '', ['abcxy'], ['axc']],
    ['suffix', open('interleave'), ['xaycz'], []],
    ['none', open('suffix'), ['acx'], ['axc']],
    ['none', open('interleave'), ['xaxcx'], []],
  ])('an extension of %s that says %j', (mode, own, kept, refused) => {
    const base = type('B', (mode === 'none' ? '' : open(mode)) + AB);
    const named = type('D', derived('extension', 'B', own + C)) + element('r', 'type="D"');
    const expected = { kept: kept.map(r), refused: refusing(/./, ...refused) };
    return Promise.all(
      [named, root(derived('extension', 'B', own + C))].map((each) =>
        expectEachWay(base + each, expected),
      ),
    );
  });

  test.each(['interleave', 'suffix'])('an extension widens the wildcard (%s)', (mode) =>
    expectEachWay(
      type('B', open(mode, any('namespace="urn:x"')) + AB) +
        root(derived('extension', 'B', open(mode, any('namespace="##local"')))),
      {
        kept: ['<r><a>1</a><x xmlns="urn:x"/><y/></r>'],
        refused: [['<r><a>1</a><z xmlns="urn:z"/></r>', NOT_HERE]],
      },
    ),
  );

  test('a restriction does not inherit it', () =>
    expectEachWay(type('B', open('interleave') + AB) + root(derived('restriction', 'B', AB)), {
      kept: [r('ab')],
      refused: refusing(NOT_HERE, 'ax'),
    }));
});

describe('xs:all', () => {
  test('counts the repeats of its elements, wherever they stand', async () => {
    const schema = root(
      all(element('a', 'minOccurs="2" maxOccurs="3"') + element('b') + element('c', MANY)),
    );
    const context = await expectEachWay(schema, {
      kept: [r('aab'), [r('acbaca'), '<r><a>0</a><a>3</a><a>5</a><b>2</b><c>1</c><c>4</c></r>']],
      refused: [...refusing(TOO_SOON, 'abc', 'aa'), ...refusing(NOT_HERE, 'abaaa', 'abab')],
    });
    expect(context.unmarshal(r('aba'))).toEqual({ a: [0, 2], b: 1, c: [] });
  });

  test('a wildcard takes what the elements have no room for, and is written last', () =>
    expectEachWay(root(all(any('maxOccurs="2"') + element('a'))), {
      kept: [r('aa'), [r('yax'), '<r><a>1</a><y>0</y><x>2</x></r>']],
      refused: [...refusing(TOO_SOON, 'a'), ...refusing(NOT_HERE, 'xyz')],
    }));

  test('takes in the members of a group', () =>
    expectEachWay(
      `<xs:group name="G">${all(element('a') + element('c'))}</xs:group>` +
        root(all(`<xs:group ref="G"/>${element('b')}`)),
      {
        kept: [[r('abc'), '<r><a>0</a><c>2</c><b>1</b></r>']],
        refused: refusing(TOO_SOON, 'ab'),
      },
    ));

  test('and its extension are one group', () =>
    expectEachWay(
      type('B', all(element('a') + any('minOccurs="0"'))) +
        root(derived('extension', 'B', all(element('b')))),
      {
        kept: [r('abb'), [r('ba'), '<r><a>1</a><b>0</b></r>']],
        refused: refusing(TOO_SOON, 'ax'),
      },
    ));
});

describe('wildcards', () => {
  test('notNamespace', () =>
    expectEachWay(
      root(
        `${sequence(any('notNamespace="##local urn:n"'))}<xs:anyAttribute notNamespace="##local" processContents="skip"/>`,
      ),
      {
        kept: ['<r xml:lang="en"><x xmlns="urn:x"/></r>'],
        refused: [
          [r('x'), /outside the namespaces \[none, urn:n\]/],
          ['<r><x xmlns="urn:n"/></r>', NOT_HERE],
          ['<r a="1"><x xmlns="urn:x"/></r>', /attribute a is not allowed/],
        ],
      },
    ));

  test.each([
    ['x y', 'agm', 'xy', /but for x, y/],
    ['##defined', 'ax', 'ghm', /but for global elements/],
    ['##definedSibling', 'gx', 'ahm', /but for those of this content model/],
  ])('notQName="%s"', (names, taken, others, message) =>
    expectEachWay(
      element('g') +
        element('h') +
        element('m', 'substitutionGroup="h"') +
        root(sequence(`${element('a')}<xs:element ref="h"/>${any(`notQName="${names}"`)}`)),
      {
        kept: [...taken].map((name) => r(`ah${name}`)),
        refused: [...others].map((name) => [r(`ah${name}`), message]),
      },
    ),
  );

  const anyBut = (names) => `<xs:anyAttribute notQName="${names}" processContents="skip"/>`;
  const withAttributes = (schema, taken, others) =>
    expectEachWay(`<xs:attribute name="g"/>${schema}`, {
      kept: [...taken].map((name) => `<r ${name}="1"/>`),
      refused: [...others].map((name) => [`<r ${name}="1"/>`, /is not allowed on <r>/]),
    });

  test('an extension refuses only what both wildcards do', () =>
    withAttributes(
      type('B', anyBut('a b ##defined')) + root(derived('extension', 'B', anyBut('b c'))),
      'acg',
      'b',
    ));

  test('with an attribute group, a type refuses what either wildcard does', () =>
    withAttributes(
      `<xs:attributeGroup name="G">${anyBut('a ##defined')}</xs:attributeGroup>` +
        root(`<xs:attributeGroup ref="G"/>${anyBut('b')}`),
      'c',
      'abg',
    ));

  test('an element wins over a wildcard that could take it', () =>
    expectEachWay(
      root(sequence(element('a', 'minOccurs="0"') + any())),
      { kept: ['aa', 'ax', 'x'].map(r), refused: refusing(TOO_SOON, 'a') },
      V11,
    ));

  test('an instance that it takes goes through JSON beside a simple element of its name', () =>
    expectEachWay(element('a') + root(sequence(`<xs:element ref="a"/>${any()}`, MANY)), {
      kept: [r('aaax')],
      refused: refusing(TOO_SOON, 'aaa'),
    }));

  test('a substitute that its head blocks is left to the wildcard', () =>
    expectEachWay(
      element('h', 'block="substitution"') +
        element('m', 'substitutionGroup="h"') +
        root(sequence(`<xs:element ref="h" minOccurs="0"/>${any()}`)),
      { kept: ['m', 'hm'].map(r), refused: refusing(NOT_HERE, 'mm') },
      V11,
    ));

  test('a declared name cannot have an unrelated type through a wildcard', async () => {
    const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
    const base = sequence(
      ['a', 'b', 'c'].map((name) => element(name, 'minOccurs="0"')).join('') + any(MANY),
    );
    const anyAttribute = '<xs:anyAttribute/>';
    const schema =
      element('a', 'type="xs:byte"') +
      element('b', 'type="xs:string"') +
      '<xs:attribute name="n" type="xs:string"/>' +
      type('B', `${base}<xs:attribute name="n" type="xs:int"/>${anyAttribute}`) +
      root(
        derived(
          'restriction',
          'B',
          `${sequence(any('processContents="strict"'))}<xs:attribute name="n" use="prohibited"/>${anyAttribute}`,
        ),
      );
    const typed = `<r ${XSI} xmlns:s="http://www.w3.org/2001/XMLSchema"><c i:type="s:string"/></r>`;
    await expectEachWay(
      { 'main.xsd': xsd(schema) },
      {
        kept: [r('a')],
        refused: [r('b'), typed, '<r n="1"><a>1</a></r>'].map((xml) => [
          xml,
          /does not derive from int/,
        ]),
      },
      V11,
    );
  });
});
