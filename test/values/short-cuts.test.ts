// The quick paths for common values, against the platform's own conversions.
import fc from 'fast-check';
import { xs } from 'xmlbind';

const settings = { seed: 7, numRuns: 1000 };

test('an amount is written as JavaScript spells it, and read back', () => {
  const amounts = fc.tuple(
    fc.oneof(fc.integer(), fc.integer({ min: 0, max: 999 })),
    fc.constantFrom(1, 10, 100, 1000),
  );
  fc.assert(
    fc.property(amounts, ([digits, divisor]) => {
      const value = digits / divisor;
      expect(xs.double.format(value)).toBe(String(value));
      expect(xs.double.parse(String(value))).toBe(value);
    }),
    settings,
  );
  expect([0.1 + 0.2, 1.005, 1e-7].map((value) => xs.double.format(value))).toEqual([
    '0.30000000000000004',
    '1.005',
    '1e-7',
  ]);
});

const encoded = fc
  .uint8Array({ minLength: 1, maxLength: 20 })
  .map((bytes) => [bytes, Buffer.from(bytes).toString('base64')]);
const insert = (text, at, more) =>
  text.slice(0, at % text.length) + more + text.slice(at % text.length);

test('base64 is read with white space at any place', () => {
  fc.assert(
    fc.property(
      encoded,
      fc.nat(),
      fc.constantFrom('', ' ', '\r\n', '\n\t  '),
      ([bytes, text], at, space) => {
        const value = xs.base64Binary.parse(insert(text, at, space));
        expect([...value]).toEqual([...bytes]);
        expect(value.buffer.byteLength).toBe(bytes.length);
      },
    ),
    settings,
  );
});

test('base64 is refused with anything else at any place', () => {
  fc.assert(
    fc.property(
      encoded,
      fc.nat(),
      fc.constantFrom('-', '====', 'ÁÁÁÁ', 'ŁŁŁŁ', 'A'),
      ([, text], at, other) => {
        expect(() => xs.base64Binary.parse(insert(text, at, other))).toThrow(
          /not a valid xs.base64Binary/,
        );
      },
    ),
    settings,
  );
});

test('a Date is written as toISOString does, in every kind of year', () => {
  const type = xs.list(Date);
  for (const year of [1000, 1600, 1900, 1969, 2000, 2023, 2024, 2100, 9999]) {
    const dates = Array.from(
      { length: 365 },
      (_, day) =>
        new Date(Date.UTC(year, 0, 1 + day + (year === 9999 ? 0 : 1), 23, 59, 59, 999 - day)),
    );
    expect(type.format(dates)).toBe(dates.map((date) => date.toISOString()).join(' '));
  }
});

test('every day of a leap year and of another is a date, and no other is', () => {
  const two = (n) => String(n).padStart(2, '0');
  for (const year of [2023, 2024])
    for (let month = 0; month <= 13; month++)
      for (let day = 0; day <= 32; day++) {
        const text = `${year}-${two(month)}-${two(day)}`;
        const exists = new Date(Date.UTC(year, month - 1, day)).toISOString().startsWith(text);
        const parse = () => xs.dateTime.parse(`${text}T23:59:59+13:59`);
        if (exists) expect(parse()).toContain(text);
        else expect(parse).toThrow(/no such day/);
      }
});
