import { asDate } from '../../values/date.js';
import { isoDate, isoDateTime, wallText } from '../../values/iso-date.js';
import { invalid, SimpleType } from '../../values/simple-type.js';
import {
  offsetText,
  timeZoneOf,
  writableOffset,
  type DateOptions,
} from '../../values/time-zone.js';
import { quote } from '../../xml/errors.js';

/** The options of a type that is mapped to `Date`. */
export interface MappedDateOptions extends DateOptions {
  /** The zone that dates are written in. Without it they are written in UTC, and a time with no offset is an error. */
  readonly timeZone?: string;
  /** Drops what a `Date` or the text has no room for: digits beyond milliseconds, or a date's time of day. */
  readonly truncate?: boolean;
}

/** An `xs:date` as the start of its day. */
export function exactDay({ timeZone, truncate }: MappedDateOptions): SimpleType<Date> {
  const zone = timeZoneOf(timeZone);
  const day = isoDate(zone);
  return new SimpleType({
    ...day.definition,
    write(value, context) {
      const text = day.write(value, context);
      if (truncate || day.read(text, context as never).getTime() === asDate(value).getTime())
        return text;
      return invalid(
        `${asDate(value).toISOString()} is not the start of a day in ${zone.name}, and an xs:date has no time`,
        'Set timeZone or truncate for its type',
      );
    },
    respell(text) {
      const start = day.parse(text).getTime();
      const offset = writableOffset(zone.offsetAt(start));
      return [`${text}Z`, text + offsetText(offset)];
    },
  });
}

/** An `xs:dateTime` as the instant that it names. */
export function exactInstant({ timeZone, truncate }: MappedDateOptions): SimpleType<Date> {
  const zone = timeZoneOf(timeZone);
  const instant = isoDateTime(zone, true);
  return new SimpleType({
    ...instant.definition,
    read(text, context) {
      const date = instant.read(text, context);
      if (timeZone === undefined && !/(Z|[+-]\d\d:\d\d)$/.test(text))
        invalid(
          `${quote(text)} has no offset, so it names no instant`,
          'Set timeZone for its type to say where such times are meant',
        );
      if (!truncate && /\.\d{3}0*[1-9]/.test(text))
        invalid(
          `a Date cannot hold the digits of ${quote(text)} beyond milliseconds`,
          'Set truncate for its type to drop them',
        );
      return date;
    },
    // Schemas have patterns that demand UTC, a numeric offset, no offset, or a number of digits.
    *respell(text) {
      const time = instant.parse(text).getTime();
      const offset = writableOffset(zone.offsetAt(time));
      const forms = [
        [offset, offsetText(offset)],
        [0, 'Z'],
        [0, '+00:00'],
        [offset, ''],
      ] as const;
      for (const [shift, ending] of forms) {
        const [seconds, fraction] = wallText(time, shift).split('.');
        yield seconds + ending;
        for (let digits = 1; digits <= 9; digits++)
          yield `${seconds}.${fraction!.padEnd(digits, '0').slice(0, digits)}${ending}`;
      }
    },
  });
}
