import { XmlModelError } from '../xml/errors.js';
import { remembering } from '../xml/strings.js';
import { dateOf, offsetOf } from './calendar.js';
import { datePattern, escapeRegExp, MONTHS } from './date-pattern.js';
import { asDate, DATE } from './date.js';
import { plainDigits } from './facets.js';
import { isoDate, isoDateTime } from './iso-date.js';
import { decimal, jsNumber } from './numbers.js';
import {
  builtin,
  invalid,
  notValid,
  wrongType,
  type SimpleType,
  type XmlValueType,
} from './simple-type.js';
import { zoneIn, type DateOptions } from './time-zone.js';

/** How a locale writes numbers. */
export interface NumberSeparators {
  /** Default `'.'`. */
  readonly decimal?: string;
  /** Between groups of digits. It may be left out of a value, and is never written. */
  readonly group?: string;
}

/** Converters for values that are not written as XML Schema says. */
export interface Converters {
  /** A number with the given separators, such as `1.234,5`. */
  number(separators: NumberSeparators): XmlValueType<number>;
  /** The same, as the exact string that `xs.decimal` gives. */
  decimal(separators: NumberSeparators): XmlValueType<string>;
  /** A date by a pattern such as `dd/MM/yyyy HH:mm`, in UTC unless `timeZone` is given. */
  date(pattern: string, options?: DateOptions): XmlValueType<Date>;
  /** A date alone, such as `2024-12-31`. It reads as the start of that day. */
  isoDate(options?: DateOptions): XmlValueType<Date>;
  /** A date and time in whole seconds, such as `2024-12-31T23:59:00+01:00`. */
  isoSeconds(options?: DateOptions): XmlValueType<Date>;
  /** A date as in RSS and e-mail: `Tue, 31 Dec 2024 23:59:00 GMT`. */
  readonly rfc822Date: XmlValueType<Date>;
  /** Seconds since 1970. */
  readonly epochSeconds: XmlValueType<Date>;
  /** Milliseconds since 1970. */
  readonly epochMilliseconds: XmlValueType<Date>;
  /** A boolean with the given words, read in any case. The first of each is written. */
  boolean(words: {
    readonly true: string | readonly string[];
    readonly false: string | readonly string[];
  }): XmlValueType<boolean>;
}

function misuse(reason: string): never {
  throw new XmlModelError('INVALID_MODEL', reason);
}

function localized<T>(base: SimpleType<T>, separators: NumberSeparators): SimpleType<T> {
  const { decimal: point = '.', group } = separators;
  if (point === group || !/^\D$/.test(point) || !/^\D$/.test(group ?? ' ')) {
    misuse('decimal and group must be two different characters that are not digits');
  }
  // Typeset numbers use a no-break space where a space is meant.
  const between = group === ' ' ? '[ \\u00A0\\u202F]' : escapeRegExp(group ?? '');
  // Groups must be in their places, or "1.5" would pass for 15 where the point groups digits.
  const grouped = group ? `|[1-9]\\d{0,2}(?:${between}\\d{2,3}){0,100}${between}\\d{3}` : '';
  const form = new RegExp(`^([+-]?)(\\d*${grouped})(?:${escapeRegExp(point)}(\\d+))?$`);
  const expected = `expected a form such as 1${group ?? ''}234${point}5`;
  return builtin('number', 'string', {
    ...base.definition,
    name: 'number',
    derivation: { kind: 'builtin', xsd: 'string' },
    respell: undefined,
    verbatim: false,
    mayRead: (text) => form.test(text),
    read(text, context) {
      const [, sign, whole, fraction] = form.exec(text) ?? [];
      if (!whole && !fraction) notValid(text, 'number', expected);
      const digits = `${sign}${whole!.replace(/\D/g, '')}${fraction ? `.${fraction}` : ''}`;
      return base.read(digits, context);
    },
    write(value, context) {
      const text = plainDigits(base.write(value, context)).replace(/\.$/, '');
      return /\d/.test(text) ? text.replace('.', point) : wrongType(value, 'a finite number');
    },
  });
}

const RFC_822 =
  /^(?:[a-z]{3,9},? ?)?(\d\d?) ([a-z]{3,9}) (\d\d|\d{4}) (\d\d?):(\d\d)(?::(\d\d))? ?([a-z]{1,4}|[+-]\d\d:?\d\d)?$/i;
/**
 * By their hours from UTC: the zones of RFC 822, and common names that have one meaning. IST, BST and
 * AST have several, and MSK has changed its offset.
 */
const ZONES: readonly (readonly [hours: number, names: string])[] = [
  [-10, 'hst'],
  [-9, 'akst'],
  [-8, 'pst akdt'],
  [-7, 'mst pdt'],
  [-6, 'cst mdt'],
  [-5, 'est cdt'],
  [-4, 'edt'],
  [-3.5, 'nst'],
  [-3, 'brt'],
  [-2.5, 'ndt'],
  [0, 'z ut utc gmt wet'],
  [1, 'cet met mez west wat'],
  [2, 'cest mest mesz eet sast cat'],
  [3, 'eest eat'],
  [5, 'pkt'],
  [7, 'wib'],
  [8, 'hkt sgt awst'],
  [9, 'jst kst'],
  [9.5, 'acst'],
  [10, 'aest'],
  [10.5, 'acdt'],
  [11, 'aedt'],
  [12, 'nzst'],
  [13, 'nzdt'],
];
const hoursOf = /* @__PURE__ */ remembering(
  (zone) => ZONES.find(([, names]) => names.split(' ').includes(zone.toLowerCase()))?.[0],
);

const rfc822Date = builtin<Date>('RFC 822 date', 'string', {
  ...DATE,
  whiteSpace: 'collapse',
  write(value) {
    const text = asDate(value).toUTCString();
    return RFC_822.test(text) ? text : invalid(`an RFC 822 date cannot hold the year of ${text}`);
  },
  read(text) {
    const refuse = (why: string): never => notValid(text, 'RFC 822 date', why);
    const [, day, month = '', year = '', hour, minute, second = 0, zone = 'z'] =
      RFC_822.exec(text) ?? refuse('expected a form such as Tue, 31 Dec 2024 23:59:00 GMT');
    const hours = hoursOf(zone);
    if (hours === undefined && !/\d/.test(zone))
      refuse(`the zone ${zone} is not in RFC 822, and is unknown or has several meanings`);
    const century = year.length === 4 ? 0 : Number(year) < 50 ? 2000 : 1900;
    const date = dateOf({
      year: century + Number(year),
      month: MONTHS.findIndex((name) => name.toLowerCase().startsWith(month.toLowerCase())) + 1,
      day: Number(day),
      hour: Number(hour),
      minute: Number(minute),
      second: Number(second),
      millisecond: 0,
      offset: hours === undefined ? offsetOf(zone) : hours * 60,
    });
    return date ?? refuse('there is no such day, time or offset');
  },
});

function epoch(unit: string, scale: number): SimpleType<Date> {
  return builtin('epoch time', scale === 1 ? 'long' : 'decimal', {
    ...DATE,
    write: (value) => String(asDate(value).getTime() / scale),
    read(text) {
      const date = new Date(/^-?\d+(\.\d+)?$/.test(text) ? Math.round(Number(text) * scale) : NaN);
      if (!Number.isNaN(date.getTime())) return date;
      return notValid(text, 'epoch time', `expected ${unit} since 1970`);
    },
  });
}

function booleanWords(words: Parameters<Converters['boolean']>[0]): SimpleType<boolean> {
  const [yes, no] = [[words.true].flat(), [words.false].flat()];
  const values = new Map<string, boolean>();
  for (const word of yes) values.set(word.toLowerCase(), true);
  for (const word of no) {
    if (values.get(word.toLowerCase())) misuse(`converters.boolean: "${word}" means both`);
    values.set(word.toLowerCase(), false);
  }
  if (yes.length === 0 || no.length === 0) misuse('converters.boolean needs a word for each value');
  return builtin('boolean', 'string', {
    acceptsEmpty: values.has(''),
    holds: (value) => typeof value === 'boolean',
    js: 'boolean',
    read: (text) =>
      values.get(text.toLowerCase()) ??
      notValid(text, 'boolean', `expected one of ${[...yes, ...no].join(', ')}`),
    write: (value) =>
      typeof value === 'boolean' ? (value ? yes : no)[0]! : wrongType(value, 'a boolean'),
  });
}

/** Converters for values that are not written as XML Schema says. */
export const converters: Converters = {
  number: (separators) => localized(jsNumber, separators),
  decimal: (separators) => localized(decimal, separators),
  date: datePattern,
  isoDate: (options) => isoDate(zoneIn(options)),
  isoSeconds: (options) => isoDateTime(zoneIn(options), false),
  rfc822Date,
  epochSeconds: epoch('seconds', 1000),
  epochMilliseconds: epoch('milliseconds', 1),
  boolean: booleanWords,
};
