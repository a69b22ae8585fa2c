import { XmlContext } from 'xmlbind';
import { fileSource, partitionFile } from 'xmlbind/node';
import { loadSchema } from 'xmlbind/schema';
import { folderWith } from '../../support/files';
import { collect, thrown, warnings } from '../../support/helpers';
import { load, root, xsd } from '../../support/xsd';
import { derived, element, expectEachWay, sequence, type } from './ways';

const assert = (test) => `<xs:assert test="${test}"/>`;
const RANGE = type(
  'Range',
  `<xs:attribute name="min" type="xs:int"/><xs:attribute name="max" type="xs:int"/>${assert('@min le @max')}`,
);
const RANGES = RANGE + root(sequence(element('range', 'type="Range" maxOccurs="unbounded"')));
const restriction = (name, base, test) =>
  `<xs:simpleType name="${name}"><xs:restriction base="${base}"><xs:assertion test="${test}"/></xs:restriction></xs:simpleType>`;

describe('assert', () => {
  test('is reported with its test and its place', async () => {
    const context = await expectEachWay(RANGES, {
      kept: ['<r><range min="9" max="10"/></r>'],
      refused: [['<r><range min="10" max="9"/></r>', /fails the assertion/]],
    });
    const xml = '<r>\n<range min="1" max="2"/>\n <range min="2" max="1">\n</range></r>';
    expect(thrown(() => context.unmarshal(xml.replace('">\n', '">')))).toMatchObject({
      code: 'INVALID_VALUE',
      reason: '<range> fails the assertion "@min le @max"',
      line: 3,
      column: 2,
      path: '/r/range[2]',
    });
  });

  test('follows the validate policy on writing, and names the field', async () => {
    const context = new XmlContext([await load(RANGES)]);
    const value = context.unmarshal('<r><range min="1" max="2"/><range min="1" max="2"/></r>');
    value.range[1].min = 3;
    expect(thrown(() => context.marshal(value, { validate: 'error' }))).toMatchObject({
      reason: 'R.range: <range> fails the assertion "@min le @max"',
      path: '/r/range[2]',
    });
    const [options, seen] = warnings({});
    context.marshal(value, options);
    expect(seen).toHaveLength(1);
    expect(context.marshal(value, { ...options, validate: 'ignore' })).toContain('min="3"');
    expect(seen).toHaveLength(1);
  });

  test.each(['extension', 'restriction'])('is inherited by %s', (how) =>
    expectEachWay(RANGE + root(derived(how, 'Range', assert('@max lt 100'))), {
      kept: ['<r min="1" max="2"/>'],
      refused: [
        ['<r min="2" max="1"/>', /@min le @max/],
        ['<r min="2" max="100"/>', /@max lt 100/],
      ],
    }),
  );

  test('has the typed $value of simple content, or of its default', () =>
    expectEachWay(
      type(
        'T',
        `<xs:simpleContent><xs:extension base="xs:int"><xs:attribute name="most" type="xs:int"/>${assert('$value le @most')}</xs:extension></xs:simpleContent>`,
      ) + root(sequence(element('a', 'type="T" default="5"'))),
      {
        kept: ['<r><a most="10">9</a></r>'],
        refused: [
          ['<r><a most="9">10</a></r>', /fails the assertion/],
          ['<r><a most="4"/></r>', /fails the assertion/],
        ],
      },
    ));

  test('sees its own element as the root, inside another that has assertions', () =>
    expectEachWay(
      type('In', sequence(element('n')) + assert('empty(..) and n gt 0')) +
        root(
          sequence(element('seen', 'type="In"') + element('unseen', 'type="In"')) +
            assert('seen/n lt 5'),
        ),
      {
        kept: ['<r><seen><n>1</n></seen><unseen><n>9</n></unseen></r>'],
        refused: [
          ['<r><seen><n>9</n></seen><unseen><n>1</n></unseen></r>', /<r> fails/],
          ['<r><seen><n>0</n></seen><unseen><n>1</n></unseen></r>', /<seen> fails/],
          ['<r><seen><n>1</n></seen><unseen><n>0</n></unseen></r>', /<unseen> fails/],
        ],
      },
    ));

  test('sees the texts of mixed content', () =>
    expectEachWay(
      root(sequence(element('b', 'minOccurs="0"')) + assert(". eq 'a 1 c'"), 'mixed="true"'),
      { kept: ['<r>a <b>1</b> c</r>'], refused: [['<r>a<b>1</b> c</r>', /fails/]] },
    ));

  test('holds in a WSDL whose schema has to be mended', async () => {
    const twice = element('other').repeat(2);
    const wsdl = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/"><types>${xsd(root(assert('false()')) + twice)}</types></definitions>`;
    const context = await loadSchema(folderWith({ 'a.wsdl': wsdl })('a.wsdl'), { onWarning() {} });
    expect(() => context.unmarshal('<r/>')).toThrow(/fails the assertion/);
  });

  test('keeps the prefixes that it has asked for', async () => {
    const context = await load(root(assert("in-scope-prefixes(.) = 'a'")));
    const value = context.unmarshal('<r xmlns:a="urn:a"/>');
    expect(context.marshal(value, { validate: 'error' })).toContain('xmlns:a="urn:a"');
  });

  test('lets records stream, and is checked when the element around them ends', async () => {
    const context = await load(
      RANGE +
        root(
          sequence(element('range', 'type="Range" maxOccurs="9"')) + assert('count(range) lt 2'),
        ),
    );
    const order = [];
    async function* chunks() {
      for (const chunk of ['<r><range min="1" max="1"/>', '<range min="2" max="2"/>', '</r>']) {
        order.push('chunk');
        yield chunk;
      }
    }
    async function* noted() {
      for await (const { min } of context.unmarshalEach(chunks(), { path: 'r/range' }))
        yield order.push(min);
    }
    await expect(collect(noted())).rejects.toThrow(/count\(range\) lt 2/);
    expect(order.indexOf(1)).toBeGreaterThan(0);
    expect(order.indexOf(1)).toBeLessThan(order.lastIndexOf('chunk'));
  });
});

describe('in partitions', () => {
  const at = folderWith({
    'main.xsd': xsd(
      RANGE +
        root(
          sequence(element('range', 'type="Range" maxOccurs="9"')) + assert('count(range) eq 4'),
        ),
    ),
    'good.xml': `<r>${'<range min="1" max="2"/>'.repeat(4)}</r>`,
    'bad.xml': `<r>${'<range min="1" max="2"/>'.repeat(3)}<range min="3" max="2"/></r>`,
  });

  async function counts(file) {
    const [context, path] = [await loadSchema(at('main.xsd')), 'r/range'];
    const found = [];
    for (const partition of await partitionFile(at(file), { path, count: 99 }))
      found.push((await collect(context.unmarshalEach(fileSource(partition), { path }))).length);
    return found;
  }

  test('an assertion that spans a cut gives no false error', async () =>
    expect(await counts('good.xml')).toEqual([1, 1, 1, 1]));

  test('those of records are checked', () =>
    expect(counts('bad.xml')).rejects.toThrow(/@min le @max/));
});

describe('the assertion facet', () => {
  const EVEN = restriction('Even', 'xs:int', '$value mod 2 eq 0');
  const attribute = (name) => root(`<xs:attribute name="a" type="${name}"/>`);

  test('adds to those of its base', () =>
    expectEachWay(EVEN + restriction('T', 'Even', '$value lt 10') + attribute('T'), {
      kept: ['<r a="8"/>'],
      refused: [
        ['<r a="7"/>', /The attribute a: "7" fails the assertion "\$value mod 2 eq 0"/],
        ['<r a="12"/>', /\$value lt 10/],
      ],
    }));

  test('applies to each item of a list, and to a list as a whole', () =>
    expectEachWay(
      `${EVEN}<xs:simpleType name="L"><xs:list itemType="Even"/></xs:simpleType>` +
        restriction('T', 'L', 'sum($value) eq 6') +
        attribute('T'),
      {
        kept: ['<r a="2 4"/>'],
        refused: [
          ['<r a="3 3"/>', /mod 2/],
          ['<r a="2 2"/>', /sum/],
        ],
      },
    ));

  test('lets a union go on to its next member', () =>
    expectEachWay(
      `${EVEN}<xs:simpleType name="U"><xs:union memberTypes="Even xs:boolean"/></xs:simpleType>${attribute('U')}`,
      { kept: ['<r a="2"/>', '<r a="true"/>'], refused: [['<r a="3"/>', /The attribute a/]] },
    ));

  test('a union keeps its text if only an assertion tells which member reads it', async () => {
    const either = (other) =>
      `${EVEN}<xs:simpleType name="U"><xs:union memberTypes="Even ${other}"/></xs:simpleType>${attribute('U')}`;
    const context = await expectEachWay(either('xs:NMTOKEN'), {
      kept: ['<r a="2"/>', '<r a="007"/>', ['<r a=" x "/>', '<r a="x"/>']],
      refused: [['<r a="x y"/>', /fits no member/]],
    });
    const value = Object.assign(context.unmarshal('<r a="2"/>'), { a: 'x y' });
    expect(() => context.marshal(value, { validate: 'error' })).toThrow(/fits no member/);
    const none =
      '<xs:simpleType name="None"><xs:restriction base="xs:token"><xs:enumeration value="none"/></xs:restriction></xs:simpleType>';
    for (const other of ['xs:date', 'xs:short', 'None'])
      expect((await load(none + either(other))).unmarshal('<r a="2"/>').a).toBe(2);
  });

  test('keeps xsi:type from naming a member of the union that it restricts', async () => {
    const context = await load(
      '<xs:simpleType name="U"><xs:union memberTypes="xs:int xs:date"/></xs:simpleType>' +
        restriction('T', 'U', '$value ne 1') +
        root(sequence(element('a', 'type="T"'))),
    );
    const xml =
      '<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema"><a xsi:type="xs:int">1</a></r>';
    expect(() => context.unmarshal(xml)).toThrow(/does not derive/);
  });

  test('has no context item', () =>
    expectEachWay(restriction('T', 'xs:int', '. eq 1') + attribute('T'), {
      kept: ['<r/>'],
      refused: [['<r a="1"/>', /XPDY0002/]],
    }));

  test('is checked on writing', async () => {
    const context = await load(EVEN + root(sequence(element('a', 'type="Even"'))));
    const value = Object.assign(context.unmarshal('<r><a>2</a></r>'), { a: 3 });
    expect(() => context.marshal(value, { validate: 'error' })).toThrow(/R.a: <a>: "3" fails/);
  });
});
