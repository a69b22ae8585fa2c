import { detach, remembering } from '../xml/strings.js';
import { DAY, epochDay, offsetOf, timeOf } from './calendar.js';
import { dateHint } from './date.js';
import { builtin, notValid, wrongType, type SimpleType } from './simple-type.js';
import { isString } from './strings.js';

/** The parts of a date or time. These take any digits, whose sense is checked afterwards. */
const ANY = {
  month: '(?<month>\\d\\d)',
  day: '(?<day>\\d\\d)',
  clock: '(?<hour>\\d\\d):(?<minute>\\d\\d):(?<second>\\d\\d)(?:\\.(?<fraction>\\d+))?',
  zone: '(?<zone>Z|[+-]\\d\\d:\\d\\d)?',
};

/** These take only what is sure to exist, as most values are, and so need no arithmetic. */
const SURE = {
  year: '[1-9]\\d{3}',
  month: '(?:0[1-9]|1[0-2])',
  day: '(?:0[1-9]|1\\d|2[0-8]|(?<!02-)(?:29|30)|(?<!0[2469]-|11-)31)',
  clock: '(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?',
  zone: '(?:Z|[+-](?:0\\d|1[0-3]):[0-5]\\d)?',
};

const LARGEST_OFFSET = 14 * 3_600_000;

const FORMS = {
  dateTime: ['year-month-dayTclock', '2024-12-31T23:59:00Z'],
  date: ['year-month-day', '2024-12-31'],
  time: ['clock', '23:59:00'],
  gYearMonth: ['year-month', '2024-12'],
  gYear: ['year', '2024'],
  gMonthDay: ['--month-day', '--12-31'],
  gDay: ['---day', '---31'],
  gMonth: ['--month', '--12'],
} as const;

function patternOf(form: string, parts: typeof SURE): () => RegExp {
  let pattern: RegExp | undefined;
  const source = (): string => form.replace(/[a-z]+/g, (part) => parts[part as keyof typeof SURE]);
  return () => (pattern ??= new RegExp(`^${source()}${parts.zone}$`));
}

interface Instant {
  readonly time: number;
  /** The digits after the seconds, without trailing zeros. */
  readonly fraction: string;
  readonly zoned: boolean;
}

function checkedString(
  xsd: string,
  form: () => RegExp,
  check: (text: string) => unknown,
  compare: (a: string, b: string) => number,
  key: (text: string) => string,
): SimpleType<string> {
  const checked = (text: string): string => {
    check(text);
    return text;
  };
  return builtin(`xs.${xsd}`, xsd, {
    holds: isString,
    js: 'string',
    verbatim: true,
    compare,
    key,
    mayRead: (text) => form().test(text),
    read: (text) => detach(checked(text)),
    write: (value) => (isString(value) ? checked(value) : wrongType(value, `an xs.${xsd} string`)),
  });
}

/**
 * One of the date and time types: a string that is checked and otherwise left as it is. `notYear`
 * rules out the year 0000, which XML Schema has only since 1.1.
 */
export function temporal(xsd: keyof typeof FORMS, notYear = '(?!0000)'): SimpleType<string> {
  const [form, example] = FORMS[xsd];
  const year = `(?<year>-?(?:[1-9]\\d{4,}|${notYear}\\d{4}))`;
  const [pattern, sure] = [patternOf(form, { ...ANY, year }), patternOf(form, SURE)];
  const instantOf = (text: string): Instant => {
    const parts =
      pattern().exec(text)?.groups ??
      notValid(text, `xs.${xsd}`, `expected a form such as ${example}`, dateHint(text));
    const fraction = withoutTrailingZeros(parts.fraction ?? '');
    const hour = Number(parts.hour ?? 0);
    // The parts that a type lacks come from a January in a leap year, which has room for any.
    const time = timeOf({
      year: Number(parts.year ?? 1972),
      month: Number(parts.month ?? 1),
      day: Number(parts.day ?? 1),
      hour,
      minute: Number(parts.minute ?? 0),
      second: Number(parts.second ?? 0),
      millisecond: hour === 24 && fraction !== '' ? 1 : 0,
      offset: offsetOf(parts.zone),
    });
    if (!Number.isFinite(time)) notValid(text, `xs.${xsd}`, 'there is no such day, time or offset');
    const wraps = xsd === 'time' && hour === 24;
    return { time: wraps ? time - DAY : time, fraction, zoned: parts.zone !== undefined };
  };
  // The second is a facet's bound, and the same each time.
  const boundOf = remembering(instantOf);
  const compare = (a: string, b: string): number => compareInstants(instantOf(a), boundOf(b));

  const check = (text: string): unknown => sure().test(text) || instantOf(text);
  return checkedString(xsd, pattern, check, compare, (text) =>
    Object.values(instantOf(text)).join(),
  );
}

function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

function compareInstants(a: Instant, b: Instant): number {
  const difference = a.time - b.time;
  // A time with no zone could be in any, so it has an order only against times far from it.
  if (a.zoned !== b.zoned) return Math.abs(difference) > LARGEST_OFFSET ? difference : NaN;
  return difference || (a.fraction === b.fraction ? 0 : a.fraction < b.fraction ? -1 : 1);
}

const DURATION =
  /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d*)?|\.\d+)S)?)?$/;

function spanOf(text: string): [months: number, seconds: number] {
  const [, minus, ...parts] =
    DURATION.exec(text) ?? notValid(text, 'xs.duration', 'expected a form such as P1Y2M3DT4H5M6S');
  const [y = 0, m = 0, d = 0, h = 0, min = 0, s = 0] = parts.map((part) => Number(part || 0));
  const sign = minus ? -1 : 1;
  return [sign * (y * 12 + m) + 0, sign * (((d * 24 + h) * 60 + min) * 60 + s) + 0];
}

/** XML Schema orders two durations only if they agree from these months, which differ most in length. */
const REFERENCE_MONTHS = [1696 * 12 + 8, 1697 * 12 + 1, 1903 * 12 + 2, 1903 * 12 + 6];

function compareDurations(a: string, b: string): number {
  const endOf = (text: string, from: number): number => {
    const [months, seconds] = spanOf(text);
    const year = Math.floor((from + months) / 12);
    return epochDay(year, from + months - year * 12 + 1, 1) * 86_400 + seconds;
  };
  const signs = REFERENCE_MONTHS.map((from) => Math.sign(endOf(a, from) - endOf(b, from)));
  return signs.every((sign) => sign === signs[0]) ? signs[0]! : NaN;
}

export const duration = checkedString(
  'duration',
  () => DURATION,
  (text) => DURATION.test(text) || spanOf(text),
  compareDurations,
  (text) => spanOf(text).join(),
);
