import { codeAt } from '../xml/strings.js';
import { civilDate, dateOf, DAY, epochDay, isDate, millisecondsOf, offsetOf } from './calendar.js';
import { builtin, invalid, notValid, wrongType } from './simple-type.js';

const ISO =
  /^(\d{4}|[+-]?\d{4,6})-(\d\d)-(\d\d)(?:T(\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?(Z|[+-]\d\d(?::?\d\d)?)?$/;
/** What `toISOString` writes, which most data uses, and whose digits have fixed places. */
const USUAL = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{3})?Z$/;

/** Names the converter for a date that is written another way. */
export function dateHint(text: string): string {
  const use = (converter: string): string => `For this form use type: converters.${converter}`;
  if (text.length > 60) return '';
  if (/\d [A-Za-z]{3,9} \d/.test(text)) return use('rfc822Date');
  if (/^\d{9,}$/.test(text)) return use(text.length > 11 ? 'epochMilliseconds' : 'epochSeconds');
  if (/^\d{8}$/.test(text)) return use("date('yyyyMMdd')");
  if (/^\d{4}-\d\d-\d\d \d/.test(text)) return use("date('yyyy-MM-dd HH:mm:ss')");
  const [, first = '', by] = /^(\d+)([./-])\d+\2\d+/.exec(text) ?? [];
  if (!by || (by === '-' && first.length >= 4)) return '';
  if (first.length === 4) return use(`date('yyyy${by}MM${by}dd')`);
  return use(`date('dd${by}MM${by}yyyy'), or 'MM${by}dd${by}yyyy' if the month is first`);
}

function twoAt(text: string, index: number): number {
  return codeAt(text, index) * 10 + codeAt(text, index + 1) - 0x30 * 11;
}

function readUsual(text: string): Date | undefined {
  return dateOf({
    year: twoAt(text, 0) * 100 + twoAt(text, 2),
    month: twoAt(text, 5),
    day: twoAt(text, 8),
    hour: twoAt(text, 11),
    minute: twoAt(text, 14),
    second: twoAt(text, 17),
    millisecond: text.length === 20 ? 0 : twoAt(text, 20) * 10 + codeAt(text, 22) - 0x30,
    offset: 0,
  });
}

function readIso(text: string): Date | undefined {
  const [, year, month, day, hour = 0, minute = 0, second = 0, fraction, zone] =
    ISO.exec(text) ??
    notValid(text, 'Date', 'expected 2024-12-31 or 2024-12-31T23:59:00Z', dateHint(text));
  return dateOf({
    year: Number(year),
    month: Number(month),
    day: Number(day),
    hour: Number(hour),
    minute: Number(minute),
    second: Number(second),
    millisecond: millisecondsOf(fraction),
    offset: offsetOf(zone),
  });
}

export function asDate(value: unknown): Date {
  if (!isDate(value)) return wrongType(value, 'a Date');
  return Number.isNaN(value.getTime()) ? invalid('expected a Date, found an Invalid Date') : value;
}

function digit(number: number, place: number): number {
  return 0x30 + (((number / place) | 0) % 10);
}

const FIRST_DAY = epochDay(1000, 1, 1);
const LAST_DAY = epochDay(9999, 12, 31);

/** As `toISOString`, but quicker, and with no `+` before a long year. */
function writeDate(value: unknown): string {
  const date = asDate(value);
  const days = Math.floor(date.getTime() / DAY);
  if (days < FIRST_DAY || days > LAST_DAY)
    return date.toISOString().replace(/^\+0?|(?<=^-)0{1,2}/, '');
  const civil = civilDate(days | 0);
  const time = (date.getTime() - days * DAY) | 0;
  const [hour, minute, second] = [
    (time / 3_600_000) | 0,
    ((time / 60_000) | 0) % 60,
    ((time / 1000) | 0) % 60,
  ];
  // prettier-ignore
  return String.fromCharCode(
    digit(civil, 1e7), digit(civil, 1e6), digit(civil, 1e5), digit(civil, 1e4), 0x2d,
    digit(civil, 1000), digit(civil, 100), 0x2d, digit(civil, 10), digit(civil, 1), 0x54,
    digit(hour, 10), digit(hour, 1), 0x3a, digit(minute, 10), digit(minute, 1), 0x3a,
    digit(second, 10), digit(second, 1), 0x2e, digit(time, 100), digit(time, 10), digit(time, 1), 0x5a,
  );
}

export const DATE = {
  holds: isDate,
  js: 'Date',
  compare: (a: Date, b: Date): number => a.getTime() - b.getTime(),
};

export const jsDate = builtin<Date>('Date', 'dateTime', {
  ...DATE,
  write: writeDate,
  read: (text) =>
    (USUAL.test(text) ? readUsual(text) : readIso(text)) ??
    notValid(text, 'Date', 'there is no such day, time or offset'),
});
