import { rejected } from '../../support/helpers';
import { inNamespace, load, root } from '../../support/xsd';

const escape = (text) => text.replace(/[&<"]/g, (char) => `&#${char.charCodeAt(0)};`);
const assert = (test, more = '') => `<xs:assert test="${escape(test)}" ${more}/>`;
const optional = (name, type, more = '') =>
  `<xs:element name="${name}" type="${type}" minOccurs="0" ${more}/>`;

const schemaWith = (test) =>
  `<xs:simpleType name="Ints"><xs:list itemType="xs:int"/></xs:simpleType>
  <xs:simpleType name="Either"><xs:union memberTypes="xs:int xs:date"/></xs:simpleType>
  <xs:complexType name="Box"><xs:sequence>${optional('n', 'xs:int')}</xs:sequence></xs:complexType>` +
  root(`<xs:sequence>
      ${optional('price', 'xs:decimal', 'maxOccurs="9"')}${optional('day', 'xs:date')}
      ${optional('gone', 'xs:int', 'nillable="true"')}${optional('usual', 'xs:int', 'default="7"')}
      ${optional('box', 'Box')}${optional('name', 'xs:QName')}${optional('either', 'Either', 'maxOccurs="2"')}
      <xs:any namespace="urn:x" processContents="skip" minOccurs="0"/>
    </xs:sequence>
    <xs:attribute name="min" type="xs:int"/><xs:attribute name="max" type="xs:long"/>
    <xs:attribute name="list" type="Ints"/><xs:attribute name="word" type="xs:token"/>
    <xs:attribute name="bytes" type="xs:hexBinary"/><xs:attribute name="plain"/>
    <xs:attribute name="unit" type="xs:string" default="m"/>${assert(test)}`);

const DOCUMENT = `<r xmlns:x="urn:x" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    min="9" max="10" list="1 2 3" word=" a  b " bytes="ab" plain="5">
  <price>0.1</price><price>0.2</price><day>2024-02-29</day><gone xsi:nil="true"/><usual/>
  <!-- unseen --><box><n>4</n></box><name>x:a</name><either>1</either><either>2024-01-01</either>
  <x:free at="1">a<x:b>b</x:b></x:free>
</r>`;

const read = async (test) => (await load(schemaWith(test))).unmarshal(DOCUMENT);

const TRUE = {
  'typed values': [
    '@min le @max',
    'data(@min) instance of xs:int and not(data(@max) instance of xs:int)',
    "day + xs:dayTimeDuration('P1D') eq xs:date('2024-03-01')",
    'count(data(@list)) eq 3 and @list = 2 and sum(@list) eq 6',
    "@word eq 'a b' and @unit eq 'm' and usual eq 7",
    "@bytes eq xs:hexBinary('AB')",
    "@plain eq '5' and @plain = 5.0 and @plain + 1 eq 6",
    "name eq QName('urn:x', 'a') and name ne xs:QName('xs:a')",
    'data(either[1]) instance of xs:int and data(either[2]) instance of xs:date',
    'nilled(gone) and empty(data(gone)) and not(nilled(day))',
    "*:free eq 'ab' and data(*:free/@at) instance of xs:untypedAtomic",
    'day instance of element(day, xs:date) and not(day instance of element(*, xs:int))',
    '@min instance of attribute(*, xs:integer) and empty(element(gone, xs:int))',
    'every $p in price satisfies $p lt 0.3',
  ],
  'exact decimals': [
    '@max gt -9223372036854775808 and -@min eq -9 and (-@min) instance of xs:integer',
    '-price[1] * 3 eq -0.3 and abs(-price[1]) + 0.2 eq 0.3 and +0.1 + 0.2 eq 0.3 and -@plain eq -5',
    "(-1) instance of xs:integer and 1 div -0e0 lt 0 and '1234567890123456789' castable as xs:long",
    'round-half-to-even(2.345, 2) eq 2.34 and round-half-to-even(-2.675, 2) eq -2.68',
    'round-half-to-even(2.5) eq 2 and round-half-to-even(250.0, -2) eq 200 and round-half-to-even(0.04) eq 0',
    'sum(price) eq 0.3 and avg(price) eq 0.15',
    '100.1 - 100 eq 0.1 and 1.1 * 3 eq 3.3 and 0.3 div 0.1 eq 3 and 0.3 mod 0.1 eq 0',
    '7 idiv 2 eq 3 and -7 mod 2 eq -1 and (2 + 2) instance of xs:integer',
    '3000000000 + 1 eq 3000000001 and 0.1e0 + 0.2e0 ne 0.3e0',
    'empty(() + 1) and sum(()) eq 0 and empty(avg(()))',
    "sum((xs:dayTimeDuration('P1D'), xs:dayTimeDuration('PT24H'))) eq xs:dayTimeDuration('P2D')",
  ],
  'dates and times': [
    "xs:time('24:00:00') eq xs:time('00:00:00') and month-from-dateTime(xs:dateTime('2020-01-31T24:00:00')) eq 2",
    "not('24:30:00' castable as xs:time or 'P' castable as xs:duration)",
    "day + xs:yearMonthDuration('P1M') eq xs:date('2024-03-29')",
    "xs:yearMonthDuration('P1M') + xs:date('2023-01-30') eq xs:date('2023-02-28')",
    "day - xs:yearMonthDuration('P1Y') eq xs:date('2023-02-28') and empty(day + ())",
    "day + xs:dayTimeDuration('P731D') eq xs:date('2026-03-01')",
    "day - xs:dayTimeDuration('PT1H') eq xs:date('2024-02-28')",
    "xs:time('10:00:00') + xs:dayTimeDuration('PT15H') eq xs:time('01:00:00')",
    "string(xs:dateTime('2020-01-01T00:00:00Z') - xs:dayTimeDuration('PT0.5S')) eq '2019-12-31T23:59:59.5Z'",
    "xs:time('10:00:00.25+01:00') - xs:time('08:00:00Z') eq xs:dayTimeDuration('PT1H0.25S')",
    "xs:date('0001-01-01') lt xs:date('1900-01-01') and xs:date('-0001-01-01') < xs:date('0000-01-01')",
    "xs:dateTime('0001-01-01T00:00:00') != xs:dateTime('1901-01-01T00:00:00')",
    "xs:untypedAtomic('0001-01-01') = xs:date('0001-01-01') and xs:date('1900-01-01') > xs:untypedAtomic('0001-01-01')",
    "xs:date('0100-01-01') - xs:date('0099-12-31') eq xs:dayTimeDuration('P1D')",
    "not('2023-02-29' castable as xs:date) and ' 2024-02-29 ' castable as xs:date and day castable as xs:dateTime",
    "max((xs:dayTimeDuration('P1D'), xs:dayTimeDuration('PT1H'))) eq xs:dayTimeDuration('P1D')",
    "max((xs:date('2020-01-01'), day, xs:date('2021-01-01'))) eq day and min((day, either[2])) eq either[2]",
  ],
  'the tree': [
    '. instance of element(r, xs:anyType) and not(. instance of element(*, xs:untyped))',
    'empty(..) and empty(text()) and empty(.//comment()) and root() is .',
    'count(*) eq 10 and count(.//n) eq 1 and box/n eq 4',
    'price[1]/following-sibling::*[2] is day and day >> price[last()]',
    'exists(box/n/../../day) and self::r/box/n = 4 and ./day/self::day',
    "local-name() eq 'r' and string(box) eq '4' and price[. gt 0.1] eq 0.2",
    "in-scope-prefixes(.) = 'x' and namespace-uri-for-prefix('x', box) eq 'urn:x'",
    "resolve-QName('x:a', .) eq name",
  ],
  'regular expressions': [
    "matches('abc', 'b') and not(matches('abc', '^b')) and matches('ab', '(^a|x)b$')",
    "matches('É', '^\\w$') and not(matches('-', '\\w')) and matches('b', '[a-c-[a]]')",
    "matches('AB', 'a b', 'ix') and not(matches('A', '[^a]', 'i')) and matches('$', '^[\\$]|\\$')",
    "matches('abab', '^(ab)\\1$') and not(matches('abba', '^(ab)\\1$'))",
    "matches(codepoints-to-string((97, 10, 98)), '^b', 'm')",
    "replace('añb1', '(\\p{L})', '[$1]') eq '[a][ñ][b]1' and replace('aaa', 'a+?', '\\$') eq '$$$'",
    "deep-equal(tokenize('a,b;', '(,|;)'), ('a', 'b', '')) and empty(tokenize('', ','))",
    `not(matches('${'a'.repeat(200)}!', '^(a+)+$'))`,
  ],
  'other functions': [
    "normalize-space(' \u00A0a  b ') eq '\u00A0a b' and box[normalize-space() eq '4'] and normalize-space(@plain) eq '5'",
    "string-to-codepoints('𝒳') eq 119987 and xs:hexBinary('ab') eq @bytes",
    'deep-equal(distinct-values((2, 1.0, 2e0, 1, 0, -0e0)), (2, 1, 0)) and empty(distinct-values(()))',
    "count(distinct-values((@plain, '5', '05'))) eq 2 and count(distinct-values((1, '1', day, day))) eq 3",
    "string(adjust-dateTime-to-timezone(xs:dateTime('2024-01-01T01:00:00.5+02:00'))) eq '2023-12-31T23:00:00.5Z'",
    "string(adjust-date-to-timezone(xs:date('2024-03-07Z'), xs:dayTimeDuration('-PT10H'))) eq '2024-03-06-10:00'",
    "string(adjust-time-to-timezone(xs:time('10:00:00+01:00'), ())) eq '10:00:00'",
    "string-length(normalize-unicode('é', 'NFD')) eq 2 and escape-html-uri('é a') eq '%C3%A9 a'",
    "resolve-uri('b', 'http://example.com/a/') eq 'http://example.com/a/b'",
    "contains('ab', 'a', default-collation()) and string-length('it''s') eq 4",
    "(1 treat as xs:integer) eq 1 and () instance of empty-sequence() and '1' castable as xs:int",
    'deep-equal(for $a in 1 to 2, $b in (10, 20) return $a * $b, (10, 20, 20, 40))',
    "not(doc-available('main.xsd')) and empty(collection()) and empty(static-base-uri())",
    "max(price) eq 0.2 and min((day, xs:date('2030-01-01'))) eq day and round(-price[1]) eq 0",
    "empty($value) and '$typed $v0' eq concat('$typed', ' ', '$v0')",
  ],
};

describe.each(Object.entries(TRUE))('%s', (_, tests) => {
  test.each(tests)('%s', async (test) => {
    expect(await read(test)).toMatchObject({ min: 9 });
    expect((await rejected(read(`not(${test})`))).reason).toMatch(/fails the assertion "[^]*"$/);
  });
});

test.each([
  ['box = 4', 'FOTY0012'],
  ['@plain eq 5', 'XPTY0004'],
  ['string-length(@min) gt 0', 'XPTY0004'],
  ['@min div 0 gt 1', 'FOAR0001'],
  ["exists(xs:date('2023-02-30'))", 'FORG0001'],
  ['exists(day + 1)', 'XPTY0004'],
  ['exists(/r)', 'XPDY0050'],
  ["exists('a' treat as xs:int)", 'XPDY0050'],
  ["matches('a', 'a', 'q')", 'FORX0001'],
  ["replace('a', 'b*', '')", 'FORX0003'],
  ["error((), 'too late')", 'too late'],
  ["exists(doc('main.xsd'))", 'FODC0002'],
  ["exists(collection('.'))", 'FODC0002'],
])('%s is an error, which fails the assertion', async (test, code) => {
  expect((await rejected(read(test))).reason).toMatch(new RegExp(`gives the error .*${code}`));
});

test('trace prints nothing', async () => {
  const spies = (['log', 'error', 'warn'] as const).map((name) => jest.spyOn(console, name));
  await read("trace(@min, 'seen') eq 9");
  expect(spies.flatMap((spy) => spy.mock.calls)).toEqual([]);
  spies.forEach((spy) => spy.mockRestore());
});

test.each([
  ['@min le', /its syntax is wrong/],
  ['p:a', /the prefix p is not declared/],
  ['$other', /there is no variable \$other/],
  ['count()', /count cannot take 0 arguments/],
  ['@min cast as Ints', /Ints is no built-in atomic type/],
  ["compare('a', 'b', 'urn:swedish')", /the only collation/],
  ["unparsed-text('main.xsd')", /XPath 2.0 has no function unparsed-text/],
  ["json-doc('a.json')", /no function json-doc/],
  ["environment-variable('HOME')", /no function environment-variable/],
  ["function-lookup(xs:QName('fn:trace'), 2)", /no function function-lookup/],
  ["Q{http://fontoxml.com/fontoxpath}evaluate('1', map{})", /no names of the form/],
  ['trace#2', /syntax that XPath 2.0 in a schema cannot have/],
  ["1 => trace('a')", /syntax that XPath 2.0 in a schema cannot have/],
  ['let $a := 1 return $a', /syntax that XPath 2.0 in a schema cannot have/],
  ["import module namespace a = 'urn:a' at 'a.xq'; 1", /XQuery|syntax/],
])('%s is refused when the schema is loaded', async (test, says) => {
  const error = await rejected(load(`\n\n${root(`\n${assert(test)}`)}`));
  expect(error).toMatchObject({
    code: 'INVALID_SCHEMA',
    line: 4,
    file: expect.stringMatching(/main/),
  });
  expect(error.reason).toMatch(says);
});

describe('xpathDefaultNamespace', () => {
  const content = (more) =>
    root(
      `<xs:sequence><xs:element name="a"/></xs:sequence><xs:attribute name="b"/>${assert('a and @b', more)}`,
    );
  const xml = '<r xmlns="urn:a" b=""><a/></r>';

  test.each(['##targetNamespace', '##defaultNamespace', 'urn:a'])('%s', async (word) => {
    const given = `xpathDefaultNamespace="${word}"`;
    const contexts = [
      await load(content(given), inNamespace('urn:a')),
      await load(content(''), `${inNamespace('urn:a')} ${given}`),
    ];
    for (const context of contexts) expect(context.unmarshal(xml).b).toBe('');
  });

  test('an assertion can say otherwise than its schema', async () => {
    const outer = `${inNamespace('urn:a')} xpathDefaultNamespace="urn:a"`;
    const context = await load(content('xpathDefaultNamespace="##local"'), outer);
    expect(() => context.unmarshal(xml)).toThrow(/fails the assertion/);
  });

  test('applies to the elements in the paths of a key', async () => {
    const context = await load(
      `<xs:element name="r"><xs:complexType><xs:sequence><xs:element name="a" maxOccurs="2">
        <xs:complexType><xs:attribute name="id"/></xs:complexType></xs:element></xs:sequence></xs:complexType>
      <xs:unique name="u"><xs:selector xpath="a"/><xs:field xpath="@id"/></xs:unique></xs:element>`,
      `${inNamespace('urn:a')} xpathDefaultNamespace="##targetNamespace"`,
    );
    expect(() => context.unmarshal('<r xmlns="urn:a"><a id="1"/><a id="1"/></r>')).toThrow(
      expect.objectContaining({ code: 'DUPLICATE_KEY' }),
    );
  });
});
