// What each compiler makes of literals, with the built package.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { generateClasses } from 'xmlbind/schema';
import { pinnedFiles } from '../released/pinned';
import { ROOT } from '../support/compile';
import { folderWith } from '../support/files';
import { node } from '../support/run';
import { root, xsd } from '../support/xsd';
import { shopSchema } from './shop';

const OWN = `
class Part { sku!: string; count?: number; note: string | undefined; made?: Date; unit?: 'kg' | 'g'; tags: string[] = [] }
class Shape { draw(): void {} }
class Circle extends Shape { r?: number }
class Own {
  shapes: Shape[] = [];
  id!: string;
  parts: Part[] = [];
  set = new Set<Part>();
  map = new Map<string, Part>();
  stream?: AsyncIterable<Part>;
  others: Record<string, string> = {};
  point?: [number, number];
  trees: XmlTree[] = [];
  parent?: Own;
  version = '2.0';
  private secret = 1;
  get total(): number { return this.secret; }
  beforeMarshal(): void {}
}
interface Own extends XmlInitRules<{ optional: 'version' }> {}
declare const read: Required<G.Order>;
declare const rows: AsyncIterable<{ sku: string }>;
`;

/** Each must compile. */
const RIGHT = [
  "const own: Own = build(Own, { id: '1' });",
  "build(Own, { id: '1', parts: [{ sku: 'a', count: undefined }, new Part()], parent: new Own() });",
  "build(Own, { id: '1', set: [{ sku: 'a' }], map: { a: { sku: 'a' } }, stream: rows });",
  "build(Own, { id: '1', set: new Set([{ sku: 'a' }]), map: new Map([['a', { sku: 'a' }]]) });",
  "build(Own, { ...new Own(), others: { a: 'b' }, point: [1, 2] });",
  '<T extends object>(type: Class<T>, init: XmlInit<T>): T => build(type, init);',
  "build(Own, { id: '1', shapes: [{}, new Shape(), build(Circle, { r: 1 })] });",
  '(type: Class) => build(type, { any: 1 });',
  "build(G.Order, { id: '1' });",
  "build(G.Order, { id: '1', status: 'x', release: 2, fee: { value: '1' }, mail: 'm', phone: undefined });",
  "build(G.Order, { id: '1', buyer: { name: 'N', vat: 'V' }, box: { size2: 1 }, extra: 'text' });",
  "build(G.Order, { id: '1', payment: [{ id: 'p', code: 'cash' }, { id: 'p', iban: 'I', amount: { value: '1' } }] });",
  "build(G.Order, { id: '1', payment: ['a'].map((id) => ({ id, code: 'gift' })) });",
  "build(G.Order, { id: '1', aOrBOrC: [{ a: '1' }, { $type: G.C, b: '2' }, new G.B()] });",
  "build(G.Order, { id: '1', shipment: [{ name: 'shipment', value: { stops: [], weight: 3 } }] });",
  "build(G.Order, { id: '1', reading: { xsiNil: true }, terms: { content: ['a', { a: 'b' }] } });",
  "build(G.Order, { id: '1', reading: { level: 'low' }, whenGroup: [{ when: 'now' }] });",
  'build(G.Order, { id: read.id, buyer: read.buyer, payment: read.payment, shipment: read.shipment, reading: read.reading, box: read.box });',
  "build(G.Order, { id: '1', buyer: build(G.Person, { name: 'N', born: 'B' }), payment: [new G.Payment()] });",
  "G.context.marshal(build(G.Order, { id: '1', shipment: [1].map(() => ({ name: 'pickup', value: { stops: [] } })) }));",
  "build(G.Order, { id: '1', any: [build(G.Order, { id: '2', payment: ['a'].map((id) => ({ id, code: 'gift' })) })] });",
  "build(Own, { id: '1', map: new Map(['a'].map((sku) => [sku, { sku, unit: 'kg' }])), set: new Set([{ sku: 'a', unit: 'kg' }]) });",
  "build(Own, { id: '1', map: [['a', { sku: 'a' }]], parts: Array.from('ab', (sku) => ({ sku, unit: 'g' })) });",
  "build(Own, { id: '1', parts: ['a'].flatMap((sku) => [{ sku, unit: 'kg' }]), others: Object.fromEntries([['a', 'b']]) });",
  "build(Renamed.XmlInitRules, { id: 'p', pan: 'c' });",
  "build(Released.PaymentType, { iban: 'I' });",
  "build(Wide.R, { a1: 'x', b2: 'x', c3: 'x', d4: 'x', e5: 'x' });",
  "build(Wide.Long, { content: { name: 'e399', value: 'x' } });",
  // The rules leave the types of the classes as they were.
  'const keys: Record<keyof G.Amount, 1> = { currency: 1, value: 1 };',
  "const literal: Required<G.Amount> & G.Amount = { currency: 'EUR', value: '1' };",
  "const both: G.Payment = { id: 'p', card: 'c', iban: 'i' };",
  'const alike: G.Shipment = read.shipment[0]!.value as G.Parcel as G.Pickup;',
  "class Mine implements G.Amount { currency = ''; value = '' }",
];

const NOT_STRING = "Type 'number' is not assignable to type 'string'";
const ONE_BRANCH = "'[exactlyOneBranchOfEachChoice]' is missing";
const inOrder = (fields) => `build(G.Order, { id: '1', ${fields} });`;

/** Each must get one error, where it has a `^`, with this in the message. */
const WRONG = [
  ['build(Own, ^{});', "Property 'id' is missing"],
  ["build(Own, { id: '1', parts: [^{ count: 1 }] });", "Property 'sku' is missing"],
  ["build(Own, { id: '1', parent: { id: '2', parts: [{ ^sku: 1 }] } });", NOT_STRING],
  ["build(Own, { id: '1', map: { a: { ^sku: 1 } } });", NOT_STRING],
  ["build(Own, { id: '1', parts: [{ sku: 'a', ^made: 'today' }] });", "to type 'Date'"],
  ["build(Own, { id: '1', shapes: [{ ^r: 1 }] });", "'r' does not exist"],
  ["build(Own, { id: '1', ^colour: 1 });", "'colour' does not exist"],
  ["build(Own, { id: '1', ^beforeMarshal() {} });", "'beforeMarshal' does not exist"],
  ["build(G.Order, ^{ mail: 'm' });", "Property 'id' is missing"],
  [inOrder('^status: 1'), NOT_STRING],
  [inOrder("payment: [{ ^id: 1, card: 'c' }]"), NOT_STRING],
  [inOrder("payment: [{ id: 'p', ^card: 1 }]"), NOT_STRING],
  [inOrder("payment: [{ id: 'p', ^code: 'card' }]"), `'"card"' is not assignable`],
  [inOrder("payment: [{ id: 'p', iban: 'I', amount: { ^value: 1 } }]"), NOT_STRING],
  [inOrder("payment: [^{ card: 'c' }]"), "Property 'id' is missing"],
  [inOrder("payment: [^{ id: 'p' }]"), ONE_BRANCH],
  [inOrder("payment: [^{ id: 'p', iban: 'I' }]"), ONE_BRANCH],
  [inOrder("payment: [^{ id: 'p', card: 'c', code: 'cash' }]"), ONE_BRANCH],
  [inOrder("payment: [^{ id: 'p', card: 'c', bic: 'B' }]"), ONE_BRANCH],
  [inOrder("^payment: ['a'].map((id) => ({ id, card: id, bic: id }))"), ONE_BRANCH],
  [inOrder('payment: [^new G.Reading()]'), "Type 'Reading' is not assignable"],
  [
    "const ^init: XmlInit<G.Order> = { id: '1', mail: 'm', phone: 'p' };",
    "not assignable to type 'undefined'",
  ],
  [inOrder("buyer: { name: 'N', ^vat: 1 }"), NOT_STRING],
  [inOrder("^buyer: { name: 'N' }"), "'[theRequiredFieldsOfOneSubtype]' is missing"],
  [inOrder("^buyer: { name: 'N', vat: 'V', born: 'B' }"), "'[theRequiredFieldsOfOneSubtype]'"],
  [inOrder('aOrBOrC: [{ ^a: 1 }]'), NOT_STRING],
  [inOrder("aOrBOrC: [^{ a: '1', b: '2' }]"), "not assignable to type 'undefined'"],
  [inOrder("shipment: [{ name: 'parcel', value: { stops: [], ^weight: 'x' } }]"), "type 'number'"],
  [inOrder("^reading: { why: 'w' }"), ONE_BRANCH],
  ["build(Renamed.Order, { id: '1', payment: [^{ id: 'p', pan: 'c', bic: 'B' }] });", ONE_BRANCH],
  ['build(G.Parcel, ^{ weight: 1 });', "Property 'stops' is missing"],
  ["build(G.SmallBox, { size2: 1, ^size: '1' });", "'size' does not exist"],
  ["build(Wide.R, { a1: 'x', b2: 'x', c3: 'x', d4: 'x', ^e5: 1 });", NOT_STRING],
];

const count = (length, each) => Array.from({ length }, (_, i) => each(i)).join('');
const choice = (name, size) =>
  `<xs:choice>${count(size, (i) => `<xs:element name="${name}${i}" type="xs:string"/>`)}</xs:choice>`;
/** More ways through its choices, and more members in one of them, than the compiler can multiply. */
const WIDE = xsd(
  `${root(`<xs:sequence>${[...'abcde'].map((name) => choice(name, 15)).join('')}</xs:sequence>`)}
  <xs:element name="long"><xs:complexType><xs:sequence><xs:element ref="content"/></xs:sequence></xs:complexType></xs:element>
  <xs:element name="content" type="xs:string"/>
  ${count(400, (i) => `<xs:element name="e${i}" type="xs:string" substitutionGroup="content"/>`)}`,
);

const HEAD = `import { build, type Class, type XmlInit, type XmlInitRules, type XmlTree } from 'xmlbind';
import * as G from './shop/index.js';
import * as Renamed from '../renamed/index.js';
import * as Wide from '../wide/index.js';
import * as Released from '../order/index.js';${OWN}`;
const FORMS = { decorated: true, plain: false };

let at;
beforeAll(async () => {
  const files = Object.fromEntries(pinnedFiles('order'));
  const add = async (folder, schema, options) => {
    for (const [name, text] of await generateClasses(schema, options))
      files[`${folder}/${name}`] = text;
  };
  // The class takes the name that the rules are imported under.
  const config = { classes: { Payment: 'XmlInitRules' }, fields: { 'Payment/card': 'pan' } };
  await add('renamed', shopSchema, { config, roots: ['order'] });
  await add('wide', folderWith({ 'wide.xsd': WIDE })('wide.xsd'), { roots: ['r', 'long'] });
  for (const [form, decorators] of Object.entries(FORMS)) {
    await add(`${form}/shop`, shopSchema, { decorators });
    const lines = [...WRONG.map(([line]) => line.replace('^', '')), ...RIGHT];
    files[`${form}/main.ts`] = HEAD + lines.join('\n');
  }
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, types: [] };
  files['tsconfig.json'] = JSON.stringify({
    compilerOptions: { ...compilerOptions, target: 'es2022', module: 'nodenext' },
  });
  at = folderWith(files, join(ROOT, 'out'));
  mkdirSync(at('node_modules'));
  symlinkSync(ROOT, at('node_modules/xmlbind'), 'junction');
});

const errorsOf = (compiler, ...args) =>
  node([join(ROOT, 'node_modules', compiler, 'bin/tsc'), ...args], { cwd: at() })
    .stdout.split(/^(?=\S)/m)
    .map((text) => ({ place: text.split(':')[0], text }));

const EXPECTED = Object.keys(FORMS).flatMap((form) =>
  WRONG.map(([line, message], i) => ({
    place: `${form}/main.ts(${HEAD.split('\n').length + i},${line.indexOf('^') + 1})`,
    text: expect.stringContaining(message),
  })),
);

test.each(['typescript5', 'typescript', 'typescript7'])('%s finds each mistake', (compiler) => {
  const errors = errorsOf(compiler);
  expect(errors.filter(({ place }) => !EXPECTED.some((each) => each.place === place))).toEqual([]);
  expect(errors).toEqual(EXPECTED);
  // A wrong value takes one line.
  for (const { text } of errors.filter(({ text }) => text.includes(NOT_STRING)))
    expect(text).toMatch(/^\S+ error TS2322: .{0,60}\s*$/);
});

test('the stricter settings refuse no more', () => {
  const errors = errorsOf(
    'typescript7',
    '--exactOptionalPropertyTypes',
    '--noUncheckedIndexedAccess',
  );
  const inMain = errors.map(({ place }) => place).filter((place) => place.includes('main.ts'));
  expect(inMain).toEqual(EXPECTED.map(({ place }) => place));
});
