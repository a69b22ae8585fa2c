import { quote, XmlModelError } from '../xml/errors.js';
import { dateOf, millisecondsOf, offsetOf, type Moment } from './calendar.js';
import { asDate, DATE } from './date.js';
import { builtin, invalid, notValid, type SimpleType } from './simple-type.js';
import { midnightOf, offsetText, writableOffset, zoneIn, type DateOptions } from './time-zone.js';

export const MONTHS =
  'January February March April May June July August September October November December'.split(
    ' ',
  );
export const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

type Parts = Moment & { afternoon?: boolean };

interface Letter {
  readonly matches: string;
  read(text: string, into: Parts): void;
  /** Gets a date whose UTC fields are what the zone's clocks show, and the offset of those. */
  write(date: Date, offset: number): string;
  /** The pattern's letter, unless this is literal text. */
  readonly symbol?: string;
}

/** What a single letter, such as `d`, matches. */
const SHORT = '\\d{1,2}';

function numeric(part: keyof Moment, get: (date: Date) => number, width: number): Letter {
  return {
    matches: width === 1 ? SHORT : `\\d{${width}}`,
    read: (text, into) => (into[part] = Number(text)),
    write: (date) => String(get(date)).padStart(width, '0'),
  };
}

function named(names: readonly string[], length: number | undefined, isMonth: boolean): Letter {
  const words = names.map((name) => name.slice(0, length));
  return {
    matches: words.join('|'),
    write: (date) => words[isMonth ? date.getUTCMonth() : date.getUTCDay()]!,
    read(text, into) {
      if (isMonth) into.month = words.findIndex((w) => w.toLowerCase() === text.toLowerCase()) + 1;
    },
  };
}

function clockHour(width: number): Letter {
  const letter = numeric('hour', (date) => date.getUTCHours() % 12 || 12, width);
  const read = (text: string, into: Parts): void => {
    into.hour = Number(text) >= 1 && Number(text) <= 12 ? Number(text) % 12 : NaN;
  };
  return { ...letter, read };
}

function letterFor(run: string): Letter | undefined {
  const width = run.length;
  if (run === 'yyyy') return numeric('year', (date) => date.getUTCFullYear(), 4);
  if (run === 'MMM' || run === 'MMMM') return named(MONTHS, width === 3 ? 3 : undefined, true);
  if (run === 'EEE' || run === 'EEEE') return named(WEEKDAYS, width === 3 ? 3 : undefined, false);
  if (run === 'SSS') {
    const read = (text: string, into: Parts): number => (into.millisecond = millisecondsOf(text));
    return { ...numeric('millisecond', (date) => date.getUTCMilliseconds(), 3), read };
  }
  if (run === 'XXX' || run === 'Z') {
    return {
      matches: 'Z|[+-]\\d\\d(?::?\\d\\d)?',
      read: (text, into) => (into.offset = offsetOf(text.toUpperCase())),
      write: (_, offset) =>
        run === 'Z' ? offsetText(offset, '') : offset === 0 ? 'Z' : offsetText(offset),
    };
  }
  if (run === 'a') {
    return {
      matches: '[AP]M',
      read: (text, into) => (into.afternoon = /^p/i.test(text)),
      write: (date) => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
    };
  }
  if (width > 2) return undefined;
  if (run[0] === 'M') return numeric('month', (date) => date.getUTCMonth() + 1, width);
  if (run[0] === 'd') return numeric('day', (date) => date.getUTCDate(), width);
  if (run[0] === 'H') return numeric('hour', (date) => date.getUTCHours(), width);
  if (run[0] === 'h') return clockHour(width);
  if (run[0] === 'm') return numeric('minute', (date) => date.getUTCMinutes(), width);
  return run[0] === 's' ? numeric('second', (date) => date.getUTCSeconds(), width) : undefined;
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

function compile(pattern: string): Letter[] {
  const misuse = (why: string): never => {
    throw new XmlModelError('INVALID_MODEL', `converters.date(${quote(pattern)}): ${why}`);
  };
  const runs = [...pattern.matchAll(/'([^']*)'|([A-Za-z])\2*|[^]/g)];
  const has = (letter: string): boolean => runs.some((run) => run[2] === letter);
  if (has('h') !== has('a')) misuse('h needs a for AM or PM; hours up to 23 are HH');
  return runs.map(([run, quoted, letter]) => {
    if (letter) {
      const letters = 'yyyy M MM MMM MMMM d dd EEE EEEE H HH h hh a m mm s ss SSS XXX Z';
      const found =
        letterFor(run) ?? misuse(`${run} is not one of ${letters}. Quote other letters: 'T'`);
      return { ...found, symbol: letter };
    }
    const text = quoted === undefined ? run : quoted || "'";
    return { matches: escapeRegExp(text), read: () => undefined, write: () => text };
  });
}

export function datePattern(pattern: string, options?: DateOptions): SimpleType<Date> {
  const letters = compile(pattern);
  const zone = zoneIn(options);
  const has = (symbols: RegExp): boolean => letters.some(({ symbol = '' }) => symbols.test(symbol));
  const [hasOffset, hasClock] = [has(/[XZ]/), has(/[HhmsS]/)];
  // Only a text that names an hour of a certain day can be wrong about which of two it means.
  const mayRepeat = zone.name !== 'UTC' && !hasOffset && [/y/, /M/, /d/, /[Hh]/].every(has);
  const form = new RegExp(`^${letters.map(({ matches }) => `(${matches})`).join('')}$`, 'i');
  const unambiguous = (parts: readonly string[]): string | undefined => {
    const found = form.exec(parts.join(''));
    return found && parts.every((part, i) => part === found[i + 1]) ? found[0] : undefined;
  };

  const read = (text: string): Date => {
    const found = form.exec(text) ?? notValid(text, 'date', `expected the form ${pattern}`);
    const clock = { hour: 0, minute: 0, second: 0, millisecond: 0, offset: 0 };
    const parts: Parts = { year: 1970, month: 1, day: 1, ...clock };
    letters.forEach((letter, i) => letter.read(found[i + 1]!, parts));
    if (parts.afternoon) parts.hour += 12;
    const date =
      dateOf(parts) ?? notValid(text, 'date', `there is no such day or time in ${pattern}`);
    if (hasOffset) return date;
    const time = hasClock ? zone.instantAt(date.getTime()) : zone.startOfDay(date.getTime());
    return new Date(time ?? notValid(text, 'date', `the clocks of ${zone.name} skip it`));
  };

  /** The wall time to write for an instant, and the offset to write with it. */
  const shown = (time: number): [wall: number, offset: number] => {
    const offset = zone.offsetAt(time);
    if (!hasOffset) return [time + offset, offset];
    if (hasClock) return [time + writableOffset(offset), writableOffset(offset)];
    // A day reads back as its start, which had another offset if the clocks have changed since.
    const midnight = midnightOf(time + offset);
    return [midnight, writableOffset(midnight - (zone.startOfDay(midnight) ?? midnight - offset))];
  };

  const write = (value: unknown): string => {
    const date = asDate(value);
    const [wall, offset] = shown(date.getTime());
    const clock = new Date(wall);
    const parts = letters.map((letter) => letter.write(clock, offset));
    // Where numbers touch, as in yyyyMd, a short one can take a digit of the next. At full width none does.
    const text =
      unambiguous(parts) ??
      unambiguous(
        parts.map((part, i) => (letters[i]!.matches === SHORT ? part.padStart(2, '0') : part)),
      ) ??
      invalid(`${date.toISOString()} does not fit ${pattern}`);
    if (!mayRepeat || zone.offsetAt(read(text).getTime()) === offset) return text;
    return invalid(
      `the clocks of ${zone.name} show ${quote(text)} twice, and ${date.toISOString()} would be read back as the first time`,
      'Add the offset XXX to the pattern',
    );
  };

  return builtin('date', 'string', { ...DATE, read, write });
}
