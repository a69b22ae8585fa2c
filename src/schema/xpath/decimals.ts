// fontoxpath computes with doubles, in which 0.1 + 0.2 is not 0.3. A sum of prices must be exact.
import { plainDigits } from '../../values/facets.js';

/** How many more digits a quotient gets than a double can keep. */
const QUOTIENT_DIGITS = 40;

/** Numbers as integers, with the count of places by which all their points were moved. */
function scaled(numbers: readonly number[]): [bigint[], number] {
  const parts = numbers.map((number) => plainDigits(number).split('.'));
  const places = parts.reduce((most, [, fraction = '']) => Math.max(most, fraction.length), 0);
  return [
    parts.map(([whole, fraction = '']) => BigInt(whole + fraction.padEnd(places, '0'))),
    places,
  ];
}

const unscaled = (digits: bigint, places: number): number => Number(`${digits}e-${places}`);

export function sum(numbers: readonly number[]): number {
  const [all, places] = scaled(numbers);
  return unscaled(
    all.reduce((a, b) => a + b, 0n),
    places,
  );
}

/** Applies one of XPath's arithmetic operators. */
export function compute(operator: string, first: number, second: number): number {
  const [[a = 0n, b = 0n], places] = scaled([first, second]);
  if (operator === '+') return unscaled(a + b, places);
  if (operator === '-') return unscaled(a - b, places);
  if (operator === '*') return unscaled(a * b, 2 * places);
  if (b === 0n) throw new Error('FOAR0001: it divides by zero');
  if (operator === 'mod') return unscaled(a % b, places);
  if (operator === 'idiv') return Number(a / b);
  return unscaled((a * 10n ** BigInt(QUOTIENT_DIGITS)) / b, QUOTIENT_DIGITS);
}

/** Rounds to so many places after the point. Only the decimal digits show whether it is a half. */
export function roundHalfToEven(number: number, precision: number): number {
  const [[digits = 0n], places] = scaled([Math.abs(number)]);
  if (places <= precision) return number;
  if (places - precision > String(digits).length) return 0;
  const unit = 10n ** BigInt(places - precision);
  const [kept, twiceRest] = [digits / unit, 2n * (digits % unit)];
  const up = twiceRest > unit || (twiceRest === unit && kept % 2n === 1n);
  return Number(`${(up ? kept + 1n : kept) * BigInt(Math.sign(number))}e${-precision}`);
}
