// XML Schema's dates and date-times as a `Date`, in a chosen time zone.
import { quote } from '../xml/errors.js';
import { offsetOf } from './calendar.js';
import { asDate, DATE, dateHint, jsDate } from './date.js';
import { builtin, invalid, notValid, type SimpleType } from './simple-type.js';
import { midnightOf, offsetText, writableOffset, type TimeZone } from './time-zone.js';

const DAY_FORM = /^(-?\d{4,6}-\d\d-\d\d)(Z|[+-]\d\d:\d\d)?$/;
const TIME_FORM = /^(-?\d{4,6}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?)(Z|[+-]\d\d:\d\d)?$/;

function existing(text: string, time: number | undefined, zone: TimeZone): Date {
  const date = new Date(time ?? invalid(`the clocks of ${zone.name} skip ${quote(text)}`));
  return Number.isNaN(date.getTime())
    ? notValid(text, 'Date', 'there is no such day, time or offset')
    : date;
}

/** What clocks with an offset show at an instant, as `2024-12-31T23:59:00.000`. */
export function wallText(time: number, offset: number): string {
  return jsDate.format(new Date(time + offset)).slice(0, -1);
}

/** The day on which a `Date` falls in a zone. It reads as the first instant of that day. */
export function isoDate(zone: TimeZone): SimpleType<Date> {
  return builtin('ISO date', 'date', {
    ...DATE,
    read(text) {
      const [, day, given] =
        DAY_FORM.exec(text) ?? notValid(text, 'date', 'expected 2024-12-31', dateHint(text));
      const midnight = jsDate.parse(day!).getTime();
      const date = existing(text, zone.startOfDay(midnight), zone);
      if (given === undefined || midnight - offsetOf(given) * 60_000 === date.getTime())
        return date;
      // As an instant it would fall on another day, and as a day it would lose its offset.
      return invalid(
        `${quote(text)} has an offset that is not that of ${zone.name}`,
        'Set timeZone, or keep it as an xs.date string',
      );
    },
    write(value) {
      const time = asDate(value).getTime();
      return wallText(midnightOf(time + zone.offsetAt(time)), 0).replace(/T.*/, '');
    },
  });
}

/** A date and time with the zone's offset. Milliseconds are written only if asked for, and not zero. */
export function isoDateTime(zone: TimeZone, milliseconds: boolean): SimpleType<Date> {
  return builtin('ISO date and time', 'dateTime', {
    ...DATE,
    read(text) {
      const [, clock, given] =
        TIME_FORM.exec(text) ??
        notValid(text, 'date and time', 'expected 2024-12-31T23:59:00Z', dateHint(text));
      if (given) return jsDate.parse(text);
      return existing(text, zone.instantAt(jsDate.parse(clock!).getTime()), zone);
    },
    write(value) {
      const time = asDate(value).getTime();
      const offset = writableOffset(zone.offsetAt(time));
      const clock = wallText(time, offset).replace(milliseconds ? /\.000$/ : /\.\d+$/, '');
      return clock + (offset === 0 ? 'Z' : offsetText(offset));
    },
  });
}
