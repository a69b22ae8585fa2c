import fc from 'fast-check';
import { marshal, unmarshal, unmarshalStream } from 'xmlbind';
import { fromPlain, toPlain } from 'xmlbind/json';
import { all, maybe } from '../support/arbitrary';
import { bytes } from '../support/helpers';
import { All } from '../support/shapes';

const settings = { seed: 20_240_229, numRuns: 150 };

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
