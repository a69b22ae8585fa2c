import fc from 'fast-check';
import { xs } from 'xmlbind';
import { mapType, xsdPattern } from 'xmlbind/schema';

const matching = (type, pattern) => xs.restrict(type, { pattern: xsdPattern(pattern) });
const at = (text) => new Date(text);

describe('a number', () => {
  const amount = mapType(xs.decimal, Number);

  test.each([
    ['10.50', 10.5, '10.5'],
    ['-0.0', 0, '0'],
    ['+007.', 7, '7'],
    ['0.00000000000000000001000', 1e-20, '0.00000000000000000001'],
    ['9007199254740991.000', 2 ** 53 - 1, '9007199254740991'],
    ['0.30000000000000004', 0.1 + 0.2, '0.30000000000000004'],
  ])('%s reads as %d, which is written as %s', (text, value, written) => {
    expect(amount.parse(text)).toBe(value);
    expect(amount.format(value)).toBe(written);
  });

  test.each(['9007199254740993', '0.10000000000000000001', '1234567890123456.78', '9'.repeat(400)])(
    'cannot hold %s',
    (text) => {
      expect(() => amount.parse(text)).toThrow('a number cannot hold');
      expect(() => mapType(xs.decimal, xs.double).parse(text)).toThrow('a number cannot hold');
    },
  );

  test('either keeps the value of any digits, or refuses them', () => {
    const digits = fc.stringMatching(/^-?\d{1,18}\.\d{1,18}$/);
    const scaled = (text) => {
      const [whole, fraction = ''] = text.split('.');
      return BigInt(whole + fraction.padEnd(18, '0'));
    };
    const seen = new Set();
    const property = fc.property(digits, (text) => {
      let value;
      try {
        value = amount.parse(text);
      } catch {
        return void seen.add('refused');
      }
      seen.add('kept');
      expect(scaled(amount.format(value))).toBe(scaled(text));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
    expect(seen.size).toBe(2);
  });

  test.each([NaN, Infinity, 2 ** 53, '1', 1n])('%p is not written', (value) => {
    expect(() => amount.format(value)).toThrow('expected a number');
  });

  test("meets the facets of the schema's type, both ways", () => {
    const price = mapType(xs.restrict(xs.decimal, { fractionDigits: 2 }), Number);
    expect(() => price.parse('0.125')).toThrow('fractionDigits is 2');
    expect(() => price.format(0.1 + 0.2)).toThrow('fractionDigits is 2');
    expect(() => mapType(xs.positiveInteger, Number).format(0)).toThrow('from 1 up');
    expect(() => mapType(xs.integer, Number).format(1.5)).toThrow('xs.integer');
  });

  test('is spelled as a pattern demands', () => {
    expect(mapType(matching(xs.decimal, '\\d+\\.\\d{2}'), Number).format(10.5)).toBe('10.50');
    expect(mapType(matching(xs.string, '\\d{5}'), Number).format(42)).toBe('00042');
    expect(() => mapType(matching(xs.decimal, '\\d'), Number).format(10)).toThrow('must match');
  });

  test('that a member of a union cannot hold does not pass to a member that rounds', () => {
    const members = xs.union(mapType(xs.integer, Number), xs.double);
    const either = mapType(xs.union(xs.integer, xs.double), members);
    expect(() => either.parse('9007199254740993')).toThrow('cannot hold');
    expect(either.parse(either.format(2 ** 60))).toBe(2 ** 60);
  });
});

test('a bigint takes whole numbers only, and a string is still checked', () => {
  expect(mapType(xs.decimal, BigInt).parse('10.00')).toBe(10n);
  expect(() => mapType(xs.decimal, BigInt).parse('10.01')).toThrow('xs.integer');
  const id = mapType(xs.long, String);
  expect(id.parse(' 007 ')).toBe('007');
  expect(() => id.format('x')).toThrow('xs.long');
  expect(() => id.format(' 7')).toThrow('white space');
});

describe('a Date', () => {
  const berlin = { timeZone: 'Europe/Berlin' };
  const instant = mapType(xs.dateTime, Date);

  test('keeps the instant of a text', () => {
    expect(instant.parse('2024-05-01T00:30:00.250000+02:00')).toEqual(
      at('2024-04-30T22:30:00.25Z'),
    );
    expect(instant.format(at('2024-04-30T22:30:00Z'))).toBe('2024-04-30T22:30:00Z');
    expect(instant.format(at('2024-04-30T22:30:00.25Z'))).toBe('2024-04-30T22:30:00.250Z');
  });

  test('guesses no zone and drops no digit, unless it is told to', () => {
    expect(() => instant.parse('2024-05-01T12:00:00')).toThrow('Set timeZone');
    expect(() => instant.parse('2024-05-01T12:00:00.1234Z')).toThrow('Set truncate');
    const lenient = mapType(xs.dateTime, Date, { ...berlin, truncate: true });
    expect(lenient.format(lenient.parse('2024-05-01T12:00:00.1234567'))).toBe(
      '2024-05-01T12:00:00.123+02:00',
    );
  });

  test.each([
    ['.*Z', '2024-05-01T10:00:00Z'],
    ['.*:\\d\\d\\.\\d{3}\\+.*', '2024-05-01T12:00:00.000+02:00'],
    ['.*T[\\d:]+', '2024-05-01T12:00:00'],
  ])('is spelled as the pattern %s demands', (pattern, text) => {
    const type = mapType(matching(xs.dateTime, pattern), Date, berlin);
    expect(type.format(at('2024-05-01T10:00:00Z'))).toBe(text);
  });

  test('is refused where the pattern leaves no spelling of the same instant', () => {
    const local = mapType(matching(xs.dateTime, '.*T[\\d:]+'), Date, berlin);
    for (const text of ['2024-05-01T10:00:00.5Z', '2024-10-27T01:30:00Z'])
      expect(() => local.format(at(text))).toThrow('must match');
  });

  test('is the start of the day for an xs:date', () => {
    const day = mapType(xs.date, Date, berlin);
    expect(day.parse('2024-12-31')).toEqual(at('2024-12-30T23:00:00Z'));
    expect(day.format(at('2024-12-30T23:00:00Z'))).toBe('2024-12-31');
    expect(() => day.format(at('2024-12-31T00:00:00Z'))).toThrow('not the start of a day');
    expect(mapType(xs.date, Date, { truncate: true }).format(at('2024-12-31T09:00Z'))).toBe(
      '2024-12-31',
    );
  });
});

test('a converter sees only valid text, with its context, and must give valid text', () => {
  const cents = {
    parse: (text, { userContext }) => `${text} ${userContext}`,
    format: (value) => value.split(' ')[0],
  };
  const type = mapType(xs.restrict(xs.decimal, { maxInclusive: '9' }), cents);
  expect(type.parse(' 1.5 ', { userContext: 'EUR' })).toBe('1.5 EUR');
  expect(() => type.parse('10')).toThrow('at most 9');
  expect(() => type.format('10 EUR')).toThrow('at most 9');
});

test('a converter for a name resolves and declares prefixes', () => {
  const uri = mapType(xs.QName, {
    parse: (text, { resolveNamespace }) => resolveNamespace(text.split(':')[0]),
    format: (value, { prefixFor }) => `${prefixFor(value)}:it`,
  });
  expect(uri.parse('a:it', { resolveNamespace: (prefix) => `urn:${prefix}` })).toBe('urn:a');
  expect(uri.format('urn:a', { prefixFor: () => 'x' })).toBe('x:it');
});
