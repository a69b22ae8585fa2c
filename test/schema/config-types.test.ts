import { join } from 'node:path';
import Decimal from 'decimal.js';
import { build } from 'xmlbind';
import { fromPlain, toPlain } from 'xmlbind/json';
import { generateClasses, generateSchema } from 'xmlbind/schema';
import { ROOT, typeCheck } from '../support/compile';
import { folderWith } from '../support/files';
import { thrown } from '../support/helpers';
import { importGenerated, libxml2Says, root, xsd } from '../support/xsd';

const restriction = (name, base, facets = '') =>
  `<xs:simpleType name="${name}"><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;
const optional = (types) =>
  Object.entries(types)
    .map(([name, type]) => `<xs:element name="${name}" type="${type}" minOccurs="0"/>`)
    .join('');

const SCHEMA = xsd(`
  ${restriction('Amount', 'xs:decimal', '<xs:fractionDigits value="2"/><xs:minInclusive value="0"/>')}
  ${restriction('Fee', 'Amount', '<xs:maxInclusive value="9.5"/><xs:pattern value="\\d\\.\\d\\d"/>')}
  ${restriction('Price', 'Amount')}
  ${restriction('Exact', 'Amount', '<xs:totalDigits value="30"/>')}
  ${restriction('Level', 'xs:integer', '<xs:enumeration value="1"/><xs:enumeration value="2"/>')}
  <xs:simpleType name="Amounts"><xs:list itemType="Amount"/></xs:simpleType>
  ${restriction('Pair', 'Amounts', '<xs:length value="2"/>')}
  <xs:simpleType name="Limit"><xs:union memberTypes="Amount">
    <xs:simpleType><xs:restriction base="xs:token"><xs:enumeration value="none"/></xs:restriction></xs:simpleType>
  </xs:union></xs:simpleType>
  <xs:simpleType name="When"><xs:union memberTypes="xs:date xs:dateTime"/></xs:simpleType>
  <xs:complexType name="Money"><xs:simpleContent><xs:extension base="Amount">
    <xs:attribute name="rate" type="xs:decimal" default="1.50"/>
  </xs:extension></xs:simpleContent></xs:complexType>
  <xs:complexType name="Tip"><xs:simpleContent><xs:restriction base="Money">
    <xs:maxInclusive value="5"/>
  </xs:restriction></xs:simpleContent></xs:complexType>
  ${root(`<xs:sequence>
    ${optional({ amount: 'Price', fee: 'Fee', exact: 'Exact', level: 'Level', pair: 'Pair', limit: 'Limit' })}
    ${optional({ count: 'xs:positiveInteger', small: 'xs:int', at: 'xs:dateTime', day: 'xs:date', when: 'When' })}
    ${optional({ money: 'Money', tip: 'Tip' })}
    <xs:element name="tax" type="Amount" default="19.00" minOccurs="0"/>
    <xs:choice minOccurs="0" maxOccurs="9"><xs:element name="n" type="xs:int"/><xs:element name="d" type="xs:decimal"/></xs:choice>
  </xs:sequence>
  <xs:attribute name="version" type="Amount" fixed="2.0"/>
  <xs:attribute name="steps" type="Amounts" default="1.0 2.5"/>
  <xs:attribute name="since" type="xs:dateTime" default="2020-01-01T00:00:00Z"/>`)}`);
const DOCUMENT =
  '<r><amount>10.5</amount><fee>1.50</fee><exact>12345678901234567890.25</exact><level>2</level><pair>1 2.5</pair><limit>none</limit>' +
  '<count>3</count><small>4</small><at>2024-05-01T10:00:00Z</at><day>2024-12-31</day><when>2024-12-31</when>' +
  '<money>7</money><tip rate="2">1.25</tip><n>1</n><d>1</d></r>';

const schema = folderWith({ 's.xsd': SCHEMA })('s.xsd');
const CONVERTERS = `import Decimal from 'decimal.js';
  export const money = { parse: (text: string) => new Decimal(text), format: (value: Decimal) => value.toString() };`;
const DATES = { 'xs:dateTime': 'Date', 'xs:date': 'Date' };
const NUMBERS = { 'xs:decimal': 'number', 'xs:integer': 'number', Exact: 'string', ...DATES };
const DECIMALS = { 'xs:decimal': { converter: 'money', from: './money.js' }, ...DATES };

async function filesFor(types, options = {}, path = schema) {
  const files = await generateClasses(path, { config: { types }, ...options });
  return files.set('money.ts', CONVERTERS);
}
const load = (files) => importGenerated(files, 'index', { esModuleInterop: true });
const writeWith = (context, value) =>
  context.marshal(value, { declaration: false, validate: 'error' });

describe.each([true, false])('with decorators: %s', (decorators) => {
  let numbers, decimals;
  beforeAll(async () => {
    numbers = load(await filesFor(NUMBERS, { decorators })).context;
    decimals = load(await filesFor(DECIMALS, { decorators })).context;
  });

  test('derived types, lists, unions and defaults follow a mapping', () => {
    expect(numbers.unmarshal(DOCUMENT)).toEqual({
      amount: 10.5,
      fee: 1.5,
      exact: '12345678901234567890.25',
      level: 2,
      pair: [1, 2.5],
      limit: 'none',
      count: 3,
      small: 4,
      at: new Date('2024-05-01T10:00:00Z'),
      day: new Date('2024-12-31T00:00:00Z'),
      when: '2024-12-31',
      money: { value: 7, rate: 1.5 },
      tip: { value: 1.25, rate: 2 },
      nOrD: [
        { name: 'n', value: 1 },
        { name: 'd', value: 1 },
      ],
      version: 2,
      steps: [1, 2.5],
      since: new Date('2020-01-01T00:00:00Z'),
    });
    expect(numbers.unmarshal('<r><limit>1.5</limit><tax/></r>')).toMatchObject({
      limit: 1.5,
      tax: 19,
    });
  });

  test("they follow a user's converter too, and integers do not follow xs:decimal", () => {
    const value = decimals.unmarshal(DOCUMENT.replace('<n>', '<tax/><n>'));
    const { amount, exact, pair, money, tax, version, steps } = value;
    const all = [amount, exact, ...pair, money.value, money.rate, tax, version, ...steps];
    expect(all.every((each) => each instanceof Decimal)).toBe(true);
    expect(all.join(' ')).toBe('10.5 12345678901234567890.25 1 2.5 7 1.5 19 2 1 2.5');
    expect(value).toMatchObject({ count: 3n, small: 4, level: 2n, limit: 'none' });
  });

  test('a document is written back as it was, also by way of JSON', () => {
    for (const context of [numbers, decimals]) {
      const value = context.unmarshal(DOCUMENT);
      expect(writeWith(context, value)).toBe(DOCUMENT);
      const json = JSON.parse(JSON.stringify(toPlain(value, { context })));
      const again = fromPlain(value.constructor, json, { context });
      expect(context.unmarshal(writeWith(context, again))).toEqual(value);
    }
  });

  test.each([
    ['<r><amount>1.234</amount></r>', 'fractionDigits'],
    ['<r><fee>9.75</fee></r>', 'at most 9.5'],
    ['<r><pair>1</pair></r>', 'length'],
    ['<r><limit>-1</limit></r>', 'fits no member'],
    ['<r><tip>6</tip></r>', 'at most 5'],
    ['<r version="2.1"/>', 'fixed value'],
  ])('facets refuse %s', (xml, why) => {
    for (const context of [numbers, decimals]) expect(() => context.unmarshal(xml)).toThrow(why);
  });

  test.each([
    ['amount', (n) => n(0.1 + 0.2), 'fractionDigits'],
    ['fee', (n) => n(9.75), 'at most 9.5'],
    ['pair', (n) => [n(1)], 'length'],
    ['version', (n) => n(3), 'fixed value'],
  ])('facets refuse to write a wrong %s, even with validation off', (field, make, why) => {
    for (const [context, number] of [
      [numbers, Number],
      [decimals, (n) => new Decimal(n)],
    ]) {
      const value = Object.assign(context.unmarshal('<r/>'), { [field]: make(number) });
      expect(() => context.marshal(value, { validate: 'ignore' })).toThrow(why);
    }
  });

  test.each([
    ['count', '9007199254740993'],
    ['amount', '12345678901234567.89'],
    ['limit', '12345678901234567.89'],
  ])('a %s that no number holds is an error at its place', (name, text) => {
    expect(thrown(() => numbers.unmarshal(`<r>\n<${name}>${text}</${name}></r>`))).toMatchObject({
      code: 'INVALID_VALUE',
      line: 2,
      message: expect.stringContaining(`R.${name}: a number cannot hold "${text}"`),
    });
  });

  test('an edit under preserve leaves the spelling of other values', () => {
    const xml = '<r><amount>010.50</amount><fee>1.50</fee><at>2024-05-01T12:00:00+02:00</at></r>';
    for (const [context, fee] of [
      [numbers, 2],
      [decimals, new Decimal(2)],
    ]) {
      const value = Object.assign(context.unmarshal(xml, { preserve: true }), { fee });
      expect(context.marshal(value)).toBe(xml.replace('1.50</fee', '2.00</fee'));
    }
  });
});

test('the fields have the mapped types, in code that compiles', async () => {
  const uses = {
    numbers: `const all: [number?, string?, (1 | 2)?, number[]?, (number | 'none')?, Date?, (string | Date)?] =
        [r.amount, r.exact, r.level, r.pair, r.limit, r.at, r.when];
      // @ts-expect-error
      r.level = 3;`,
    decimals: `const all: [string?, string?, bigint?] = [r.amount?.toFixed(), r.money?.rate.plus(1).toFixed(), r.count];
      // @ts-expect-error
      r.amount = '1';`,
  };
  const sets = [
    [await filesFor(NUMBERS), uses.numbers],
    [await filesFor(DECIMALS), uses.decimals],
    [await filesFor(DECIMALS, { decorators: false }), uses.decimals],
  ];
  const paths = sets.flatMap(([files, use]) => {
    files.set('use.ts', `import { R } from './index.js'; const r = new R(); export ${use}`);
    const at = folderWith(Object.fromEntries(files), join(ROOT, 'out'));
    return [...files.keys()].map((name) => at(name));
  });
  expect(typeCheck(paths, { noUnusedLocals: true, verbatimModuleSyntax: true })).toEqual([]);
});

test('build takes mapped values, under the names of the configuration', async () => {
  const config = { types: DECIMALS, fields: { 'r/@version': 'edition' }, keepSpelling: true };
  const files = await filesFor(DECIMALS, { config });
  const { context, r } = load(files);
  const init = { money: { value: new Decimal('1.5') }, at: new Date(0) };
  expect(writeWith(context, build(r, init))).toBe(
    '<r><at>1970-01-01T00:00:00Z</at><money>1.5</money></r>',
  );
  files.set(
    'use.ts',
    `import Decimal from 'decimal.js';
    import { build } from 'xmlbind';
    import { r } from './index.js';
    build(r, { money: { value: new Decimal(1) }, at: new Date(0) });
    build(r, { edition: new Decimal(2) });
    // @ts-expect-error
    build(r, { money: { value: 1 } });`,
  );
  const at = folderWith(Object.fromEntries(files), join(ROOT, 'out'));
  expect(typeCheck([at('use.ts')])).toEqual([]);
});

test('the schema that is written for mapped classes keeps the facets', async () => {
  const { context } = load(await filesFor(NUMBERS));
  const says = libxml2Says(generateSchema([context]), [DOCUMENT, '<r><fee>9.75</fee></r>']);
  expect(says).toEqual(['', expect.stringContaining('maxInclusive')]);
});

test('a type can be mapped to another simple type, and the most exact key counts', async () => {
  const content = `${restriction('Flag', 'xs:string', '<xs:pattern value="[01]"/>')}
    ${restriction('Stamp', 'xs:string')}${restriction('Id', 'xs:long')}
    ${restriction('Small', 'xs:int', '<xs:maxInclusive value="9"/>')}${restriction('Digit', 'xs:token')}
    ${root(`<xs:sequence>${optional({ flag: 'Flag', stamp: 'Stamp', id: 'Id', n: 'xs:integer', digit: 'Digit', data: 'xs:base64Binary' })}</xs:sequence>`)}`;
  const types = {
    Flag: 'boolean',
    Stamp: 'xs:dateTime',
    'xs:dateTime': { type: 'Date', timeZone: 'Asia/Tokyo' },
    'xs:integer': 'xs:int',
    Id: 'number',
    '{}Id': 'bigint',
    Digit: 'Small',
    'xs:base64Binary': 'string',
  };
  const { context } = load(await filesFor(types, {}, folderWith({ s: xsd(content) })('s')));
  const data = 'QUJD'.repeat(2000);
  const xml = `<r><flag>1</flag><stamp>2024-01-01T09:00:00+09:00</stamp><id>9007199254740993</id><n>5</n><digit>7</digit><data>${data}</data></r>`;
  const value = context.unmarshal(xml);
  const stamp = new Date('2024-01-01T00:00:00Z');
  expect(value).toEqual({ flag: true, stamp, id: 9007199254740993n, n: 5, digit: 7, data });
  expect(writeWith(context, value)).toBe(xml);
  expect(context.unmarshal('<r><data/></r>').data).toBe('');
  expect(() => context.unmarshal('<r><n>3000000000</n></r>')).toThrow('xs.int');
  expect(() => context.unmarshal('<r><digit>10</digit></r>')).toThrow('at most 9');
});

test("one field, or a complex type's text, can be mapped apart from its type, and subtypes follow", async () => {
  const content = `
    <xs:complexType name="Sum"><xs:simpleContent><xs:extension base="xs:decimal">
      <xs:attribute name="serial" type="xs:integer" default="9007199254740993"/><xs:attribute name="n" type="xs:integer"/>
    </xs:extension></xs:simpleContent></xs:complexType>
    <xs:complexType name="Small"><xs:simpleContent><xs:restriction base="Sum">
      <xs:maxInclusive value="5"/><xs:attribute name="serial" type="xs:positiveInteger" default="9007199254740993"/>
    </xs:restriction></xs:simpleContent></xs:complexType>
    <xs:complexType name="Noted"><xs:simpleContent><xs:extension base="Small"/></xs:simpleContent></xs:complexType>
    ${root(`<xs:sequence>${optional({ sum: 'Noted', rate: 'xs:decimal', other: 'xs:decimal' })}</xs:sequence>`)}`;
  const types = {
    'xs:integer': 'number',
    Sum: DECIMALS['xs:decimal'],
    'Sum/@serial': 'bigint',
    'r/rate': 'number',
  };
  const { context } = load(await filesFor(types, {}, folderWith({ s: xsd(content) })('s')));
  const xml = '<r><sum n="1">4.5</sum><rate>0.5</rate><other>0.50</other></r>';
  const value = context.unmarshal(xml);
  expect(value).toEqual({
    sum: { value: new Decimal(4.5), serial: 9007199254740993n, n: 1 },
    rate: 0.5,
    other: '0.50',
  });
  expect(writeWith(context, value)).toBe(xml);
  value.sum.value = new Decimal(6);
  expect(() => context.marshal(value, { validate: 'ignore' })).toThrow('at most 5');
});

test("text from the configuration stays text in a converter's import", async () => {
  const from = "./x'; throw 1; //\n\u2028";
  const files = await filesFor({ Amount: { converter: 'default', from } });
  expect(files.get('types.ts')).toContain(
    "import { default as defaultConverter } from './x\\'; throw 1; //\\n\\u2028';\n",
  );
});
