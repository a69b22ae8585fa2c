// A "wall time" here is what a zone's clocks show, as the milliseconds since 1970 of the same reading in UTC.
import { describe, XmlModelError } from '../xml/errors.js';
import { DAY, epochDay, offsetOf } from './calendar.js';

const MINUTE = 60_000;
const LAST_TIME = 8.64e15;
const LARGEST_OFFSET = 14 * 60 * MINUTE;

/** The options of the converters for dates. */
export interface DateOptions {
  /**
   * The zone that dates are written in, and that a text with no offset is read in: an IANA name such as
   * `'Europe/Berlin'`, an offset such as `'+02:00'`, or `'local'`. Default `'UTC'`.
   */
  readonly timeZone?: string;
}

export class TimeZone {
  constructor(
    readonly name: string,
    private readonly rule: (time: number) => number,
  ) {}

  /** How many milliseconds the clocks are ahead of UTC at an instant. */
  offsetAt(time: number): number {
    return this.rule(Math.max(DAY - LAST_TIME, Math.min(time, LAST_TIME - DAY)));
  }

  /** The first instant at which the clocks show a wall time. There is none if they skip it. */
  instantAt(wall: number): number | undefined {
    // Clocks that are put back had the larger offset before, so that one gives the earlier instant.
    for (const near of [wall - DAY, wall + DAY]) {
      const offset = this.offsetAt(near);
      if (this.offsetAt(wall - offset) === offset) return wall - offset;
    }
    return undefined;
  }

  /** The first instant of the day that starts at a wall time. Some zones skip midnight, and a few a whole day. */
  startOfDay(midnight: number): number | undefined {
    const time = this.instantAt(midnight) ?? midnight - this.offsetAt(midnight - DAY);
    return midnightOf(time + this.offsetAt(time)) === midnight ? time : undefined;
  }
}

export function midnightOf(wall: number): number {
  return Math.floor(wall / DAY) * DAY;
}

/** The nearest offset that a text can have. Before standard time, zones had seconds and went beyond 14 hours. */
export function writableOffset(offset: number): number {
  return Math.abs(offset) > LARGEST_OFFSET ? 0 : Math.round(offset / MINUTE) * MINUTE;
}

/** Such as `+01:00`, for a writable offset. */
export function offsetText(offset: number, separator = ':'): string {
  const minutes = Math.abs(offset) / MINUTE;
  const parts = [Math.floor(minutes / 60), minutes % 60].map((n) => String(n).padStart(2, '0'));
  return (offset < 0 ? '-' : '+') + parts.join(separator);
}

/** Asks `Date` each time, as a process can change its zone. `getTimezoneOffset` would drop the seconds. */
function localOffset(time: number): number {
  const date = new Date(time);
  const day = epochDay(date.getFullYear(), date.getMonth() + 1, date.getDate());
  const seconds = (date.getHours() * 60 + date.getMinutes()) * 60 + date.getSeconds();
  return day * DAY + seconds * 1000 + date.getMilliseconds() - time;
}

/** A format is slow to make, and generated classes can name one zone in hundreds of fields. */
const formats = /* @__PURE__ */ new Map<string, Intl.DateTimeFormat>();

function namedRule(timeZone: string): ((time: number) => number) | undefined {
  const key = timeZone.toLowerCase();
  try {
    if (!formats.has(key))
      formats.set(key, new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }));
  } catch {
    return undefined;
  }
  const format = formats.get(key)!;
  return (time) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+\u2212-])(\d+):(\d+)(?::(\d+))?/.exec(format.format(time)) ?? [];
    const size = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
    return sign === '+' ? size : 0 - size;
  };
}

function ruleFor(name: string): ((time: number) => number) | undefined {
  if (name === 'local') return localOffset;
  if (name === 'UTC') return () => 0;
  if (!/^[+-]/.test(name)) return namedRule(name);
  const offset = /^.\d\d(:?\d\d)?$/.test(name) ? offsetOf(name) * MINUTE : NaN;
  return Number.isNaN(offset) ? undefined : () => offset;
}

/** The zone that a `timeZone` option names. */
export function timeZoneOf(name: unknown = 'UTC'): TimeZone {
  const rule = typeof name === 'string' && ruleFor(name);
  if (rule) return new TimeZone(name, rule);
  throw new XmlModelError(
    'INVALID_MODEL',
    `timeZone must be an IANA name such as Europe/Berlin, an offset such as +02:00, or local, not ${describe(name)}`,
  );
}

/** The zone of a converter's options. A slip in them must not mean UTC in silence. */
export function zoneIn(options: DateOptions = {}): TimeZone {
  // `patterns.map(converters.date)` passes an index.
  if (typeof options === 'number') return timeZoneOf();
  const isObject = typeof options === 'object' && options !== null;
  const other = isObject && Object.keys(options).find((key) => key !== 'timeZone');
  if (isObject && !other) return timeZoneOf(options.timeZone);
  throw new XmlModelError(
    'INVALID_MODEL',
    `The options of a date converter are { timeZone }, not ${other ? `{ ${other} }` : describe(options)}`,
  );
}
