import fc from 'fast-check';
import { make } from './helpers';
import { Address, All, Bold, Cat, Circle, Dog, Paragraph, Reading, Square } from './shapes';

const unit = fc.constantFrom(
  ...'ab <>&"\'\t\r\n]é€\u0085\u2028\uFFFD',
  '😀',
  ']]>',
  '&amp;',
  '<!--',
);
const text = fc.string({ unit, maxLength: 8 });
const name = fc.constantFrom('a', 'b-1', 'é', '__proto__', 'constructor');
export const maybe = (value) => fc.option(value, { nil: undefined });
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

/** Instances with every shape. */
export const all = instance(All, {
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
