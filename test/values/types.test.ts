import { converters, marshal, unmarshal, XmlElement, XmlRoot, xs } from 'xmlbind';
import { thrown } from '../support/helpers';

/** Reads and writes a text through a field of the type. */
function field(type) {
  @XmlRoot('r')
  class Root {
    @XmlElement({ type }) v;
  }
  return {
    read: (text) => unmarshal(Root, `<r><v>${text}</v></r>`).v,
    write: (v) => marshal({ v }, { type: Root, fragment: true }).replace(/<\/?[rv]\/?>/g, ''),
  };
}

enum Colour {
  Red = 'red',
  Dark = 'dark blue',
}
enum Level {
  Low,
  High = 5,
}
const utc = (text) => new Date(`${text}Z`);
const german = { decimal: ',', group: '.' };

test.each(
  [
    [String, ' 007 ', ' 007 '],
    [Number, ' +1.50 ', 1.5, '1.5'],
    [Number, '-0', -0],
    [Number, '.1e-6', 1e-7, '1e-7'],
    [Number, '0.30000000000000004', 0.1 + 0.2],
    [Number, '1152921504606846976', 2 ** 60],
    [xs.double, '-INF', -Infinity],
    [xs.float, 'NaN', NaN],
    [xs.int, '-002147483648', -2147483648, '-2147483648'],
    [xs.byte, '-0', 0, '0'],
    [xs.unsignedLong, '18446744073709551615', 2n ** 64n - 1n],
    [BigInt, '+12', 12n, '12'],
    [xs.decimal, ' +010.50 ', '+010.50', '+010.50'],
    [Boolean, 'FALSE', false, 'false'],
    [xs.boolean, '1', true, 'true'],
    [Date, '2024-02-29', utc('2024-02-29T00:00:00'), '2024-02-29T00:00:00.000Z'],
    [Date, '2024-12-31T24:00:00', utc('2025-01-01T00:00:00'), '2025-01-01T00:00:00.000Z'],
    [
      Date,
      '2024-01-01T00:30:00.0459+01:00',
      utc('2023-12-31T23:30:00.045'),
      '2023-12-31T23:30:00.045Z',
    ],
    [Date, '0050-01-01T00:00:00.000Z', utc('0050-01-01T00:00:00')],
    [xs.date, '-0044-03-15+01:00', '-0044-03-15+01:00'],
    [xs.gMonthDay, '--02-29', '--02-29'],
    [xs.duration, '-P1YT0.5S', '-P1YT0.5S'],
    [Uint8Array, 'AQ\n ID\n/w==', Uint8Array.of(1, 2, 3, 255), 'AQID/w=='],
    [xs.hexBinary, '0aFf', Uint8Array.of(10, 255), '0AFF'],
    [xs.token, ' a \n b ', 'a b', 'a b'],
    [xs.normalizedString, ' a\tb', ' a b', ' a b'],
    [xs.NMTOKENS, ' a  1 ', ['a', '1'], 'a 1'],
    [xs.enumeration(Colour), ' dark blue\n', Colour.Dark, 'dark blue'],
    [xs.enumeration(Level), '05', Level.High, '5'],
    [xs.enumeration(['', 'a']), '', ''],
    [xs.union(xs.int, xs.date, Boolean), '2024-01-01', '2024-01-01'],
    [xs.list(xs.short, Int16Array), '1 -2', Int16Array.of(1, -2)],
    [xs.restrict(xs.int, { pattern: /\d{3}/, maxInclusive: 7 }), '007', 7],
    [
      xs.restrict(xs.decimal, { totalDigits: 3, fractionDigits: 1, minExclusive: '9.9' }),
      '010.50',
      '010.50',
    ],
    [xs.restrict(String, { length: 1 }), '😀', '😀'],
    [converters.number(german), '-1.234,5', -1234.5, '-1234,5'],
    [converters.decimal({ decimal: ',', group: ' ' }), '1\u00A0234,50', '1234.50', '1234,50'],
    [converters.date('dd/MM/yyyy'), '31/12/2024', utc('2024-12-31T00:00:00')],
    [
      converters.date("EEE d MMMM yyyy 'at' h:mm a XXX"),
      'Tue 31 december 2024 at 12:05 AM +01:00',
      utc('2024-12-30T23:05:00'),
      'Mon 30 December 2024 at 11:05 PM Z',
    ],
    [
      converters.rfc822Date,
      'Sat, 7 Sep 02 19:42 EDT',
      utc('2002-09-07T23:42:00'),
      'Sat, 07 Sep 2002 23:42:00 GMT',
    ],
    [converters.epochSeconds, '1.5', new Date(1500)],
    [converters.epochMilliseconds, '-1', new Date(-1)],
    [converters.boolean({ true: ['ja', 'j'], false: 'nein' }), 'J', true, 'ja'],
  ].map(([type, text, value, written = text]) => [type.name, text, type, value, written]),
)('%s reads %j', (_, text, type, value, written) => {
  expect(field(type).read(text)).toEqual(value);
  expect(field(type).write(value)).toBe(written);
});

test.each(
  [
    [Number, '9007199254740993', /exactly/],
    [Number, '1e999', /exactly/],
    [Number, '1e-999', /too small/],
    [Number, '0x10', /expected a number/],
    [Number, '.', /expected a number/],
    [Number, 'Infinity', /expected a number/],
    [Number, '1,5', /converters\.number\(\{ decimal: ','/],
    [xs.decimal, '1,234.5', /converters\.decimal\(\{ decimal: '\.', group: ','/],
    [xs.decimal, '1e3', /digits/],
    [xs.int, '2147483648', /to 2147483647/],
    [xs.int, '1.0', /integer/],
    [xs.positiveInteger, '0', /from 1 up/],
    [BigInt, '9'.repeat(2_000_000), /digits/],
    [Number, '9'.repeat(2_000_000), /exactly/],
    [Boolean, 'yes', /converters\.boolean/],
    [xs.boolean, 'True', /expected true/],
    [Date, '2023-02-29', /no such day/],
    [Date, '2024-02-30T00:00:00Z', /no such day/],
    [Date, '2024-01-01T24:00:01', /no such day/],
    [Date, '31/12/2024', /converters\.date\('dd\/MM\/yyyy'\)/],
    [Date, 'Tue, 31 Dec 2024 10:00:00 GMT', /converters\.rfc822Date/],
    [Date, '1735689600', /converters\.epochSeconds/],
    [xs.date, '1900-02-29', /no such day/],
    [xs.dateTime, '2024-01-01T10:00:00+14:01', /offset/],
    [xs.duration, 'P1YT', /P1Y2M/],
    [Uint8Array, 'AQI', /cut short/],
    [Uint8Array, 'AR==', /padded/],
    [Uint8Array, 'AQ==AQ==', /index 4/],
    [xs.hexBinary, 'abc', /pairs/],
    [xs.NCName, 'a:b', /no colon/],
    [xs.language, 'en_GB', /en-GB/],
    [xs.QName, 'p:x', /not declared/],
    [xs.enumeration(Level), 'High', /number/],
    [xs.enumeration(['a', 'b']), 'toString', /one of "a", "b"/],
    [xs.union(xs.int, Boolean), 'x', /no member/],
    [xs.list(xs.int, Int8Array), '1 128', /Int8Array cannot hold the item 128/],
    [xs.restrict(String, { pattern: /a|b/g }), 'ab', /match/],
    [xs.restrict(xs.date, { maxExclusive: '2024-01-01' }), '2024-01-01', /less than/],
    [xs.restrict(xs.duration, { minInclusive: 'P30D' }), 'P1M', /at least/],
    [converters.number(german), '1.5', /1\.234,5/],
    [converters.date('dd/MM/yyyy'), '12/31/2024', /no such day/],
    [converters.rfc822Date, '1 Jan 2024 10:00 IST', /zone IST/],
  ].map(([type, text, message]) => [type.name, text.slice(0, 40), type, text, message]),
)('%s refuses %j', (_, __, type, text, message) => {
  const error = thrown(() => field(type).read(text));
  expect(error).toMatchObject({ code: 'INVALID_VALUE', path: '/r/v' });
  expect(error.message).toMatch(/^Root\.v: /);
  expect(error.message).toMatch(message);
  expect(error.message.length).toBeLessThan(400);
});

test.each([
  [String, 7],
  [Number, '7'],
  [xs.int, 1.5],
  [xs.long, 7],
  [xs.decimal, 1.5],
  [xs.date, new Date()],
  [Date, new Date(NaN)],
  [xs.token, ' a'],
  [xs.list(String), ['a b']],
  [xs.enumeration(Colour), 'green'],
  [xs.restrict(xs.int, { minInclusive: 1 }), 0],
  [{ parse: String, format: () => 7 }, 'x'],
])('a value that would not read back is not written (%#)', (type, value) => {
  expect(thrown(() => field(type).write(value))).toMatchObject({
    code: 'INVALID_VALUE',
    path: '/r/v',
  });
});

test('a type that is put together wrongly says so at once', () => {
  expect(thrown(() => xs.restrict(String, { minInclusive: 'a' })).message).toMatch(
    /does not apply/,
  );
  expect(thrown(() => xs.restrict(xs.int, { minimum: 1 })).message).toMatch(/not a facet/);
  expect(thrown(() => converters.date('YYYY-MM-DD')).message).toMatch(/YYYY is not one of/);
});
