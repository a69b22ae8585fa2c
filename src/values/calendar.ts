/** A date and time of the proleptic Gregorian calendar. */
export interface Moment {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  millisecond: number;
  /** Minutes east of UTC. */
  offset: number;
}

export const DAY = 86_400_000;
const LAST_TIME = 8.64e15;

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** Days since 1970. Unlike `Date.UTC`, it takes years below 100 as they are. */
export function epochDay(year: number, month: number, day: number): number {
  // Counting years from March puts the leap day last, where it moves no other day.
  const y = month > 2 ? year : year - 1;
  const leapDays = Math.floor(y / 4) - Math.floor(y / 100) + Math.floor(y / 400);
  const sinceMarch = Math.floor((((month + 9) % 12) * 306 + 5) / 10);
  return y * 365 + leapDays + sinceMarch + day - 719_469;
}

/** The date of a day since 1970, as the number yyyymmdd. It is for the years from 1 to 9999. */
export function civilDate(days: number): number {
  // As in `epochDay`, years start in March. Four centuries have 146,097 days, and four years 1,461.
  const inCenturies = (days + 719_468) * 4 + 3;
  const inYears = (inCenturies % 146_097) | 3;
  const sinceMarch = (inYears % 1461) >> 2;
  const months = ((sinceMarch * 5 + 2) / 153) | 0;
  const day = sinceMarch - (((months * 153 + 2) / 5) | 0) + 1;
  const year = ((inCenturies / 146_097) | 0) * 100 + ((inYears / 1461) | 0);
  return (months < 10 ? year * 100 + months + 3 : (year + 1) * 100 + months - 9) * 100 + day;
}

/** Milliseconds since 1970, or `NaN` if there is no such moment. 24:00:00 ends a day. */
export function timeOf(moment: Moment): number {
  const { year, month, day, hour, minute, second, millisecond, offset } = moment;
  const clock = ((hour * 60 + minute) * 60 + second) * 1000 + millisecond;
  const dateExists = month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  if (!dateExists || minute > 59 || second > 59 || !(clock <= DAY)) return NaN;
  return epochDay(year, month, day) * DAY + clock - offset * 60_000;
}

export function dateOf(moment: Moment): Date | undefined {
  const time = timeOf(moment);
  return Math.abs(time) <= LAST_TIME ? new Date(time) : undefined;
}

/** Minutes for `Z`, `+01`, `+0100` or `+01:00`, or `NaN` beyond 14 hours. */
export function offsetOf(zone: string | undefined): number {
  if (!zone || zone === 'Z') return 0;
  const digits = zone.slice(1).replace(':', '');
  const minutes = Number(digits.slice(2) || 0);
  const total = Number(digits.slice(0, 2)) * 60 + minutes;
  return minutes > 59 || total > 14 * 60 ? NaN : zone.startsWith('-') ? -total : total;
}

export function millisecondsOf(fraction: string | undefined): number {
  return Number((fraction ?? '').slice(0, 3).padEnd(3, '0'));
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || Object.prototype.toString.call(value) === '[object Date]';
}
