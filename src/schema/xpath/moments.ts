// Sums of dates and times. Those of fontoxpath go wrong at the ends of months, years and days, with
// fractions of seconds, and in the years 0 to 99.
import { offsetOf } from '../../values/calendar.js';
import { plainDigits } from '../../values/facets.js';
import { compute, sum } from './decimals.js';

const MOMENT = /^(?:(-?\d+)-(\d\d)-(\d\d))?T?(?:(\d\d):(\d\d):(\d\d)(\.\d+)?)?(Z|[+-].+)?$/;

/** A date, a time or both. */
class Moment {
  /** Its whole seconds as its own clock shows them, taken as UTC. */
  readonly clock = new Date(0);
  fraction: number;
  zone: string;
  private readonly hasDate: boolean;
  private readonly hasTime: boolean;

  constructor(text: string) {
    const [, year, month = 1, day = 1, hour, minute = 0, second = 0, fraction = 0, zone = ''] =
      MOMENT.exec(text)!;
    this.clock.setUTCFullYear(Number(year ?? 1972), Number(month) - 1, Number(day));
    this.clock.setUTCHours(Number(hour ?? 0), Number(minute), Number(second));
    this.fraction = Number(fraction);
    this.zone = zone;
    this.hasDate = year !== undefined;
    this.hasTime = hour !== undefined;
  }

  /** Its whole seconds since 1970. With no zone it is in UTC. */
  get instant(): number {
    return this.clock.getTime() / 1000 - (this.zone ? 60 * offsetOf(this.zone) : 0);
  }

  /** A day that the new month does not have becomes its last. */
  addMonths(months: number): void {
    const { clock } = this;
    const day = clock.getUTCDate();
    clock.setUTCMonth(clock.getUTCMonth() + months + 1, 0);
    clock.setUTCDate(Math.min(day, clock.getUTCDate()));
  }

  addSeconds(seconds: number): void {
    const total = compute('+', this.fraction, seconds);
    this.fraction = compute('-', total, Math.floor(total));
    this.clock.setTime(this.clock.getTime() + 1000 * Math.floor(total));
  }

  toString(): string {
    const [, sign, date, time] = /^(-?)\+?0{0,2}(\d{4,}-.*)T(.*)\./.exec(this.clock.toISOString())!;
    const parts = [
      this.hasDate && sign! + date!,
      this.hasTime && time! + plainDigits(this.fraction).slice(1),
    ];
    return parts.filter(Boolean).join('T') + this.zone;
  }
}

/** A moment moved to the zone that is so many minutes east, or with no zone. */
export function inZone(text: string, minutes: number | null): string {
  const moment = new Moment(text);
  if (minutes === null) return text.slice(0, text.length - moment.zone.length);
  if (Math.abs(minutes) > 14 * 60 || !Number.isInteger(minutes))
    throw new Error('FODT0003: there is no such time zone');
  if (moment.zone) moment.addSeconds(60 * (minutes - offsetOf(moment.zone)));
  const offset = new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16);
  moment.zone = `${minutes < 0 ? '-' : '+'}${offset}`;
  return moment.toString();
}

export function later(text: string, months: number, seconds: number): string {
  const moment = new Moment(text);
  moment.addMonths(months);
  moment.addSeconds(seconds);
  return moment.toString();
}

export function secondsBetween(end: string, start: string): number {
  const [a, b] = [new Moment(end), new Moment(start)];
  return sum([a.instant - b.instant, a.fraction, -b.fraction]);
}
