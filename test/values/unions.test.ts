import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { converters, xs } from 'xmlbind';
import { xsdPattern } from 'xmlbind/schema';

const MEMBERS = [
  ...[xs.int, xs.unsignedByte, xs.positiveInteger, xs.double, xs.decimal, xs.boolean, xs.hexBinary],
  ...[xs.gYear, xs.date, xs.dateTime, xs.time, xs.duration, xs.NCName, xs.language, xs.NMTOKENS],
  xs.list(xs.int),
  xs.union(xs.gYearMonth, xs.boolean),
  xs.enumeration(['a', ' b', 7]),
  xs.restrict(xs.token, { enumeration: ['a b', 'x'] }),
  xs.restrict(xs.decimal, { enumeration: ['1.0'] }),
  xs.restrict(xs.string, { pattern: xsdPattern('[a-c ]+') }),
  converters.number({ decimal: ',' }),
  converters.decimal({ decimal: ',' }),
];
const TEXTS =
  `7|07|+1|-0|1.0|1,5|300|1e3|INF|true|TRUE|a|b|a  b|x|0A|2024|2024-02|2024-02-30|2024-02-29|12:00:00|2024-02-29T12:00:00Z|P1D|en-GB|1 2|`.split(
    '|',
  );
const text = fc
  .tuple(fc.constantFrom('', ' '), fc.constantFrom(...TEXTS))
  .map((parts) => parts.join(''));

function attempts(members, attempt) {
  return members.flatMap((member) => {
    try {
      return [attempt(member)];
    } catch {
      return [];
    }
  });
}

test('a union gives what its first member gives that does not refuse', () => {
  fc.assert(
    fc.property(
      fc.shuffledSubarray(MEMBERS, { minLength: 1, maxLength: 4 }),
      text,
      (members, given) => {
        const union = xs.union(...members);
        const tried = members.filter((member) => member.acceptsEmpty || given.trim() !== '');
        const values = attempts(tried, (member) => member.parse(given));
        expect(attempts([union], () => union.parse(given))).toEqual(values.slice(0, 1));
        for (const value of values) {
          const [usual] = attempts(members, (member) => member.format(value));
          const [written] = attempts([union], () => union.format(value));
          if (
            isDeepStrictEqual(
              attempts([union], () => union.parse(usual)),
              [value],
            )
          )
            expect(written).toBe(usual);
          // An integer has no negative zero.
          else if (written !== undefined && value !== 0)
            expect(union.parse(written)).toEqual(value);
        }
      },
    ),
    { seed: 12, numRuns: 3000 },
  );
});
