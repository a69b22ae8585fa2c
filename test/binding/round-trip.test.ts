import fc from 'fast-check';
import { marshal, unmarshal, unmarshalStream } from 'xmlbind';
import { fromPlain, toPlain } from 'xmlbind/json';
import { bytes, make } from '../support/helpers';
import {
  Address,
  All,
  Bold,
  Cat,
  Circle,
  Dog,
  Paragraph,
  Reading,
  Square,
} from '../support/shapes';

const settings = { seed: 20_240_229, numRuns: 150 };

const unit = fc.constantFrom(
  ...'ab <>&"\'\t\r\n]é€\u0085\u2028\uFFFD',
  '😀',
  ']]>',
  '&amp;',
  '<!--',
);
const text = fc.string({ unit, maxLength: 8 });
const name = fc.constantFrom('a', 'b-1', 'é', '__proto__', 'constructor');
const maybe = (value) => fc.option(value, { nil: undefined });
const few = (item) => fc.array(item, { maxLength: 3 });
const instance = (type, fields) => fc.record(fields).map((values) => make(type, values));
const decimal = fc.constantFrom('10.50', '-0', '+.5', '007');
const bold = instance(Bold, { text });
const figure = fc.oneof(
  instance(Circle, { radius: maybe(fc.double()) }),
  instance(Square, { side: maybe(fc.bigInt()) }),
);
const entries = (key, value) => few(fc.tuple(key, value)).map((pairs) => new Map(pairs));

/** Texts of mixed content that meet are read as one, and an empty one as none. */
const mixed = few(fc.tuple(text, fc.oneof(bold, fc.integer()))).map((pairs) =>
  pairs.flat().filter((item) => item !== ''),
);

const tree = fc.record({ local: name, value: text }).map(({ local, value }) => ({
  type: 'element',
  namespace: 'urn:any',
  local,
  prefix: 'y',
  attributes: [{ namespace: '', local, prefix: '', value }],
  children: [`${value}.`, { type: 'comment', text: 'c' }],
  namespaces: { y: 'urn:any' },
}));

const all = instance(All, {
  label: maybe(text),
  sizes: few(fc.integer()),
  version: fc.constant('1.0'),
  others: fc.dictionary(fc.constantFrom('{urn:x}a', '{urn:f}a', 'xml:lang'), text),
  note: maybe(fc.option(text)),
  made: maybe(fc.date({ noInvalidDate: true })),
  data: maybe(fc.uint8Array({ minLength: 1 })),
  name: maybe(fc.record({ namespace: fc.constantFrom('', 'urn:all', 'urn:q'), local: name })),
  count: maybe(fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.constant('many'))),
  points: maybe(fc.float64Array()),
  typed: few(figure),
  figures: few(figure),
  pets: few(fc.oneof(instance(Cat, { name: text }), instance(Dog, { good: maybe(fc.boolean()) }))),
  one: maybe(fc.oneof(text, fc.bigInt(), bold)),
  ledger: few(fc.record({ name: fc.constantFrom('debit', 'credit'), value: decimal })),
  readings: few(
    instance(Reading, {
      date: fc.constant('2024-02-29+01:00'),
      time: maybe(fc.constant('24:00:00')),
      values: few(decimal),
    }),
  ),
  address: maybe(instance(Address, { country: maybe(text), street: text })),
  paragraph: maybe(instance(Paragraph, { content: mixed })),
  raw: maybe(fc.constantFrom('', 'a &amp; b', '<b k="1">x</b><!--c--><q:c xmlns:q="urn:q"/>')),
  tags: few(text).map((tags) => new Set(tags)),
  rates: entries(fc.oneof(text, fc.constantFrom('2', '1')), fc.double()),
  self: maybe(text),
  links: few(text),
  properties: entries(name, text),
  rest: few(tree),
}).map((value) => {
  value.chosen = [...value.figures, ...value.typed]
    .map((each, i) => Object.assign(each, { id: `id${i}` }))
    .reverse();
  value.best = value.chosen[0];
  return value;
});

const options = fc.record({
  indent: maybe(fc.constantFrom(2, '\t')),
  prefixes: maybe(fc.constantFrom({ f: 'urn:all' }, { '': 'urn:f', xsi: 'urn:x' })),
});

/** `toEqual` looks past classes and the order of maps and sets, which matter here. */
function expectSame(actual, expected) {
  const detail = (value) => [
    [...value.tags, ...value.rates.keys(), ...value.properties.keys()],
    [...value.typed, ...value.figures, ...value.pets, value.one ?? 0].map(
      (each) => each.constructor,
    ),
    value.chosen.map((each) => [...value.figures, ...value.typed].indexOf(each)),
  ];
  expect(actual).toEqual(expected);
  expect(detail(actual)).toEqual(detail(expected));
}

test('unmarshal(marshal(x)) equals x', () => {
  fc.assert(
    fc.property(all, options, (value, how) => {
      expectSame(unmarshal(All, marshal(value, how), { unknown: 'error', strict: true }), value);
    }),
    settings,
  );
});

test('cutting the bytes anywhere changes nothing', async () => {
  await fc.assert(
    fc.asyncProperty(
      all,
      fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 }),
      async (value, sizes) => {
        const whole = bytes(marshal(value, { indent: '\r\n' }));
        const pieces = [];
        for (let at = 0; at < whole.length; at += pieces.at(-1).length) {
          pieces.push(whole.subarray(at, at + sizes[pieces.length % sizes.length]));
        }
        expectSame(await unmarshalStream(All, pieces), value);
        expect(marshal(await unmarshalStream(All, pieces, { preserve: true }))).toBe(
          new TextDecoder().decode(whole),
        );
      },
    ),
    settings,
  );
});

test('a preserved document that is given any other values reads back as those', () => {
  fc.assert(
    fc.property(all, all, options, fc.infiniteStream(fc.nat(2)), (first, second, how, dice) => {
      const edited = unmarshal(All, marshal(first, how), { preserve: true });
      for (const [key, value] of Object.entries(second)) {
        const die = dice.next().value;
        const linked = ['typed', 'figures', 'chosen', 'best'].includes(key);
        if (die === 0 && !linked) edited[key] = value;
        if (die === 1 && Array.isArray(value) && !linked)
          edited[key] = [...value, ...edited[key]].reverse();
      }
      edited.typed.reverse();
      [edited.typed, edited.figures] = [
        [...edited.typed, ...edited.figures.slice(1)],
        edited.figures.slice(0, 1),
      ];
      expectSame(unmarshal(All, marshal(edited), { unknown: 'error' }), edited);
    }),
    settings,
  );
});

test('JSON text in between loses nothing', () => {
  fc.assert(
    fc.property(all, (value) => {
      const back = fromPlain(All, JSON.parse(JSON.stringify(toPlain(value))));
      expectSame(back, value);
      expect(marshal(back)).toBe(marshal(value));
    }),
    settings,
  );
});
