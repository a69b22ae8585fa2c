import fc from 'fast-check';
import { converters, unmarshal, XmlAttribute, XmlRoot } from 'xmlbind';
import { node } from '../support/run';
import { make, thrown, write } from '../support/helpers';

const berlin = { timeZone: 'Europe/Berlin' };
const CLOCK = 'yyyy-MM-dd HH:mm:ss';
const at = (text) => new Date(text);

test.each([
  ['dd/MM/yyyy', 'Europe/Berlin', '2024-12-30T23:00:00Z', '31/12/2024'],
  ['EEE d MMM yyyy h a', 'America/Los_Angeles', '2025-01-01T03:00:00Z', 'Tue 31 Dec 2024 7 PM'],
  [CLOCK, 'Europe/Berlin', '2024-07-01T10:00:00Z', '2024-07-01 12:00:00'],
  [CLOCK, 'Europe/Berlin', '1880-01-01T00:00:00Z', '1880-01-01 00:53:28'],
  [`${CLOCK}XXX`, 'Europe/Berlin', '1880-01-01T00:00:00Z', '1880-01-01 00:53:00+00:53'],
  [`${CLOCK}XXX`, 'Europe/London', '2024-01-01T00:00:00Z', '2024-01-01 00:00:00Z'],
  [`${CLOCK}XXX`, '+02:00', '2024-04-30T22:30:00Z', '2024-05-01 00:30:00+02:00'],
  [`${CLOCK} Z`, 'America/St_Johns', '2024-01-01T12:00:00Z', '2024-01-01 08:30:00 -0330'],
  [`${CLOCK} Z`, undefined, '2024-01-01T12:00:00Z', '2024-01-01 12:00:00 +0000'],
  ['dd/MM/yyyy', 'America/Sao_Paulo', '2017-10-15T03:00:00Z', '15/10/2017'],
])('%s in %s has %s as %s, both ways', (pattern, timeZone, instant, text) => {
  const type = converters.date(pattern, { timeZone });
  expect(type.format(at(instant))).toBe(text);
  expect(type.parse(text)).toEqual(at(instant));
});

test("a text's own offset counts before the zone", () => {
  const type = converters.date(`${CLOCK}XXX`, berlin);
  expect(type.parse('2024-01-01 00:00:00-05:00')).toEqual(at('2024-01-01T05:00:00Z'));
});

test('a time or a day that the clocks skip is an error', () => {
  expect(() => converters.date(CLOCK, berlin).parse('2024-03-31 02:30:00')).toThrow(
    'the clocks of Europe/Berlin skip it',
  );
  expect(() => converters.isoSeconds(berlin).parse('2024-03-31T02:30:00')).toThrow('skip');
  expect(() => converters.isoDate({ timeZone: 'Pacific/Apia' }).parse('2011-12-30')).toThrow(
    'skip',
  );
});

test('a repeated time reads as the first, and the second is written only with an offset', () => {
  @XmlRoot('r')
  class Row {
    @XmlAttribute({ type: converters.date(CLOCK, berlin) }) at;
  }
  const [first, second] = [at('2024-10-27T00:30:00Z'), at('2024-10-27T01:30:00Z')];
  expect(unmarshal(Row, write(make(Row, { at: first }))).at).toEqual(first);
  expect(thrown(() => write(make(Row, { at: second })))).toMatchObject({
    code: 'INVALID_VALUE',
    message: expect.stringMatching(/^Row\.at: .*"2024-10-27 02:30:00" twice.*XXX/),
  });
  expect(converters.date(`${CLOCK}XXX`, berlin).format(second)).toBe('2024-10-27 02:30:00+01:00');
  expect(converters.date('dd/MM/yyyy', berlin).format(second)).toBe('27/10/2024');
});

test('a day with an offset is written with that of its start, and so reads back as that day', () => {
  const type = converters.date('yyyy-MM-ddXXX', berlin);
  const text = type.format(at('2024-03-31T12:00:00Z'));
  expect(text).toBe('2024-03-31+01:00');
  expect(type.format(type.parse(text))).toBe(text);
});

test('around each change of the clocks, what is written is what Intl shows, and reads back or is refused', () => {
  const changes = [
    ['Europe/Berlin', '2024-03-31T01:00Z'],
    ['Europe/Berlin', '2024-10-27T01:00Z'],
    ['America/Havana', '2024-11-03T05:00Z'],
    ['America/Sao_Paulo', '2018-02-18T02:00Z'],
    ['Australia/Lord_Howe', '2024-04-06T15:00Z'],
    ['Pacific/Apia', '2011-12-30T10:00Z'],
  ];
  let refused = 0;
  const property = fc.property(
    fc.constantFrom(...changes),
    fc.integer({ min: -7200, max: 7200 }),
    ([timeZone, change], seconds) => {
      const date = new Date(+at(change) + seconds * 1000);
      const shown = date.toLocaleString('sv', { timeZone });
      const [plain, exact, day] = [
        converters.date(CLOCK, { timeZone }),
        converters.isoSeconds({ timeZone }),
        converters.isoDate({ timeZone }),
      ];
      expect(exact.format(date).slice(0, 19)).toBe(shown.replace(' ', 'T'));
      expect(exact.parse(exact.format(date))).toEqual(date);
      expect(day.format(day.parse(day.format(date)))).toBe(shown.slice(0, 10));
      if (+plain.parse(shown) === +date) return expect(plain.format(date)).toBe(shown);
      refused++;
      expect(+plain.parse(shown)).toBeLessThan(+date);
      expect(() => plain.format(date)).toThrow('twice');
    },
  );
  fc.assert(property, { seed: 1, numRuns: 150 });
  expect(refused).toBeGreaterThan(0);
});

test("'local' is the zone that the process has at the time", () => {
  const program = `
    const type = require('xmlbind').converters.date('dd/MM/yyyy', { timeZone: 'local' });
    for (const zone of ['Europe/Berlin', 'America/Lima']) {
      process.env.TZ = zone;
      console.log(type.format(new Date(2024, 11, 31)), type.parse('31/12/2024').toISOString());
    }`;
  expect(node(['-e', program]).stdout).toBe(
    '31/12/2024 2024-12-30T23:00:00.000Z\n31/12/2024 2024-12-31T05:00:00.000Z\n',
  );
});

test('isoDate has a day alone, and takes no offset but that of its zone', () => {
  expect(converters.isoDate().format(at('2024-12-31T23:59:59Z'))).toBe('2024-12-31');
  expect(converters.isoDate().parse('2024-12-31Z')).toEqual(at('2024-12-31T00:00:00Z'));
  expect(converters.isoDate(berlin).parse('2024-12-31+01:00')).toEqual(at('2024-12-30T23:00:00Z'));
  expect(() => converters.isoDate().parse('2024-12-31+01:00')).toThrow('is not that of UTC');
  for (const text of ['2024-12-31T00:00:00Z', '2024-02-30', '31.12.2024'])
    expect(thrown(() => converters.isoDate().parse(text)).code).toBe('INVALID_VALUE');
});

test('isoSeconds writes no fraction, and reads one', () => {
  const type = converters.isoSeconds();
  expect(type.format(at('1969-12-31T23:59:59.999Z'))).toBe('1969-12-31T23:59:59Z');
  expect(type.parse('2020-01-01T00:00:00.5+01:00')).toEqual(at('2019-12-31T23:00:00.500Z'));
  expect(converters.isoSeconds(berlin).parse('2020-01-01T12:00:00')).toEqual(
    at('2020-01-01T11:00:00Z'),
  );
  expect(() => type.parse('2020-01-01')).toThrow('expected 2024-12-31T23:59:00Z');
});

test.each([
  [{ timeZone: 'Europe/Berlim' }, 'not the string "Europe/Berlim"'],
  [{ timeZone: '+15:00' }, 'an offset such as +02:00'],
  [{ timeZone: 2 }, 'not the number 2'],
  [{ timezone: 'UTC' }, 'not { timezone }'],
  ['Europe/Berlin', 'are { timeZone }, not the string'],
])('the options %j are refused', (options, message) => {
  expect(thrown(() => converters.date(CLOCK, options))).toMatchObject({
    code: 'INVALID_MODEL',
    message: expect.stringContaining(message),
  });
});

test('converters.date can be handed to map', () => {
  const [type] = ['yyyy'].map(converters.date);
  expect(type.parse('2024')).toEqual(at('2024-01-01T00:00:00Z'));
});
