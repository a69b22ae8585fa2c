import { codeAt, detach } from '../xml/strings.js';
import { builtin, notValid, wrongType, type SimpleType } from './simple-type.js';
import { isString } from './strings.js';

const DOUBLE = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const INTEGER = /^[+-]?\d+$/;
const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];
/** The point and the digits of each count of hundredths, once it has been written. */
const HUNDREDTHS: string[] = [];
/** Turning digits into a bigint takes more than linear time. */
const MAX_DIGITS = 10_000;

function isNumber(value: unknown): value is number {
  return typeof value === 'number';
}

function notANumber(text: string, name: string, expected: string): never {
  if (!/^[+-]?\d[\d.,' \u00A0\u202F]{0,40}$/.test(text) || DECIMAL.test(text)) {
    return notValid(text, name, expected);
  }
  const comma = text.lastIndexOf(',') > text.lastIndexOf('.');
  const options = comma ? "{ decimal: ',', group: '.' }" : "{ decimal: '.', group: ',' }";
  const converter = name === 'xs.decimal' ? 'decimal' : 'number';
  const hint = `For other separators use a converter, such as type: converters.${converter}(${options})`;
  return notValid(text, name, expected, hint);
}

/**
 * Reads up to 15 digits with an optional point, or gives `NaN`. Digits and divisor are both exact,
 * so the one division rounds as `Number` would, at a fraction of its cost.
 */
function shortNumber(text: string, allowPoint: boolean): number {
  const { length } = text;
  if (length > 15 || length === 0) return NaN;
  const start = codeAt(text, 0) === 0x2d ? 1 : 0;
  let value = 0;
  let point = -1;
  for (let i = start; i < length; i++) {
    const digit = codeAt(text, i) - 0x30;
    if (digit >= 0 && digit <= 9) value = value * 10 + digit;
    else if (digit === -2 && point < 0 && allowPoint) point = i;
    else return NaN;
  }
  if (length - start === (point < 0 ? 0 : 1)) return NaN;
  if (point >= 0) value /= POWERS_OF_TEN[length - 1 - point]!;
  return start === 1 ? -value : value;
}

function readDouble(text: string, name: string): number {
  if (DOUBLE.test(text)) return Number(text);
  if (text === 'INF' || text === '-INF') return text === 'INF' ? Infinity : -Infinity;
  return text === 'NaN' ? NaN : notANumber(text, name, 'expected a number such as 1.5 or 2e3');
}

function writeDouble(value: unknown): string {
  if (typeof value !== 'number') return wrongType(value, 'a number');
  if (value === 0) return 1 / value < 0 ? '-0' : '0';
  // An amount in hundredths has at most 15 digits here, so they are the shortest form of it.
  const cents = Math.round(value * 100);
  if (cents > 0 && cents < 2 ** 31 && cents / 100 === value) {
    return ((cents / 100) | 0) + (HUNDREDTHS[cents % 100] ??= String((cents % 100) / 100).slice(1));
  }
  if (value < 2 ** 53 && value > -(2 ** 53)) return String(value);
  if (!Number.isFinite(value)) return value > 0 ? 'INF' : value < 0 ? '-INF' : 'NaN';
  // String() would pad these with zeros, which spells a different integer.
  return Math.abs(value) < 1e21 ? BigInt(value).toString() : String(value);
}

const NUMBER = {
  mayRead: (text: string) => DOUBLE.test(text) || /^(-?INF|NaN)$/.test(text),
  holds: isNumber,
  js: 'number',
  compare: (a: number, b: number) => (a === b ? 0 : a - b),
  key: (value: number) => String(value),
  respell: 'number' as const,
};

export function floating(xsd: 'double' | 'float'): SimpleType<number> {
  const name = `xs.${xsd}`;
  const read = (text: string): number => {
    const short = shortNumber(text, true);
    return short === short ? short : readDouble(text, name);
  };
  if (xsd === 'double') return builtin(name, xsd, { ...NUMBER, read, write: writeDouble });
  // The digits are kept as written, but two floats are equal if they round to the same 32 bits.
  const compare = (a: number, b: number): number => NUMBER.compare(Math.fround(a), Math.fround(b));
  const key = (value: number): string => String(Math.fround(value));
  return builtin(name, xsd, { ...NUMBER, compare, key, read, write: writeDouble });
}

export const jsNumber = builtin('Number', 'double', {
  ...NUMBER,
  write: writeDouble,
  read(text) {
    const short = shortNumber(text, true);
    if (short === short) return short;
    const value = readDouble(text, 'Number');
    if (Math.abs(value) < 2 ** 53 || !DOUBLE.test(text)) {
      const vanished = value === 0 && /^[^eE]*[1-9]/.test(text);
      return vanished ? notValid(text, 'Number', 'it is too small. Use xs.decimal') : value;
    }
    const digits = /^[+-]?(\d+)(?:\.0*)?$/.exec(text)?.[1]?.replace(/^0+/, '');
    if (Number.isFinite(value) && (!digits || BigInt(Math.abs(value)).toString() === digits)) {
      return value;
    }
    return notValid(text, 'Number', 'a number cannot hold it exactly. Use BigInt or xs.decimal');
  },
});

function range(min: number | bigint | undefined, max: number | bigint | undefined): string {
  if (min === undefined) return max === undefined ? 'an integer' : `an integer up to ${max}`;
  return `an integer from ${min} ${max === undefined ? 'up' : `to ${max}`}`;
}

export function smallInteger(xsd: string, min: number, max: number): SimpleType<number> {
  const name = `xs.${xsd}`;
  const expected = range(min, max);
  return builtin(name, xsd, {
    ...NUMBER,
    mayRead: (text) => INTEGER.test(text) && Number(text) >= min && Number(text) <= max,
    read(text) {
      let value = shortNumber(text, false);
      if (value !== value && INTEGER.test(text)) value = Number(text);
      // Adding zero turns -0 into 0.
      return value >= min && value <= max
        ? value + 0
        : notANumber(text, name, `expected ${expected}`);
    },
    write(value) {
      const fits = Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
      return fits ? String(value) : wrongType(value, expected);
    },
  });
}

export function bigInteger(
  name: string,
  xsd: string,
  min?: bigint,
  max?: bigint,
): SimpleType<bigint> {
  const expected = range(min, max);
  const fits = (value: bigint): boolean =>
    (min === undefined || value >= min) && (max === undefined || value <= max);
  const tooLong = (text: string): never =>
    notValid(text, name, `it has more than ${MAX_DIGITS} digits. Use xs.decimal`);
  return builtin(name, xsd, {
    holds: (value) => typeof value === 'bigint',
    js: 'bigint',
    mayRead: (text) => INTEGER.test(text) && (text.length > 30 || fits(BigInt(text))),
    compare: (a, b) => (a < b ? -1 : a > b ? 1 : 0),
    respell: 'number',
    read(text) {
      if (!INTEGER.test(text)) notANumber(text, name, `expected ${expected}`);
      if (text.length > MAX_DIGITS && text.replace(/^[+-]/, '').length > MAX_DIGITS) tooLong(text);
      const value = BigInt(text);
      return fits(value) ? value : notValid(text, name, `expected ${expected}`);
    },
    write(value) {
      if (typeof value !== 'bigint' || !fits(value)) wrongType(value, `${expected}, as a bigint`);
      const text = value.toString();
      return text.replace('-', '').length > MAX_DIGITS ? tooLong(text) : text;
    },
  });
}

/** The significant digits of a decimal, before and after its point. */
export function decimalParts(text: string): { sign: number; whole: string; fraction: string } {
  const found = text.indexOf('.');
  const point = found < 0 ? text.length : found;
  let start = 0;
  // Zero and both signs come before the other digits.
  while (start < point && codeAt(text, start) <= 0x30) start++;
  let end = text.length;
  while (end > point + 1 && codeAt(text, end - 1) === 0x30) end--;
  const [whole, fraction] = [text.slice(start, point), text.slice(point + 1, end)];
  const sign = whole === '' && fraction === '' ? 0 : codeAt(text, 0) === 0x2d ? -1 : 1;
  return { sign, whole, fraction };
}

function compareDecimals(a: string, b: string): number {
  // Rounding to a double can make two numbers equal, but never turns their order round.
  const difference = Number(a) - Number(b);
  if (difference < 0 || difference > 0) return difference;
  const [x, y] = [decimalParts(a), decimalParts(b)];
  if (x.sign !== y.sign) return x.sign - y.sign;
  if (x.whole.length !== y.whole.length) return x.sign * (x.whole.length - y.whole.length);
  const [first, second] = [x.whole + x.fraction, y.whole + y.fraction];
  return first === second ? 0 : x.sign * (first < second ? -1 : 1);
}

function checkDecimal(text: string): string {
  return DECIMAL.test(text)
    ? text
    : notANumber(text, 'xs.decimal', 'expected digits such as 10.50');
}

export const decimal = /* @__PURE__ */ builtin<string>('xs.decimal', 'decimal', {
  holds: isString,
  js: 'string',
  verbatim: true,
  compare: compareDecimals,
  mayRead: (text) => DECIMAL.test(text),
  read: (text) => detach(checkDecimal(text)),
  write: (value) =>
    isString(value) ? checkDecimal(value) : wrongType(value, "a string of digits such as '10.50'"),
  key(text) {
    const { sign, whole, fraction } = decimalParts(text);
    return `${sign < 0 ? '-' : ''}${whole || '0'}${fraction && '.'}${fraction}`;
  },
});

export function boolean(name: string, anyCase: boolean): SimpleType<boolean> {
  return builtin(name, 'boolean', {
    holds: (value) => typeof value === 'boolean',
    js: 'boolean',
    mayRead: (text) => /^(true|false|1|0)$/i.test(text),
    respell: (text) => [text === 'true' ? '1' : '0'],
    write: (value) => (typeof value === 'boolean' ? String(value) : wrongType(value, 'a boolean')),
    read(text) {
      if (text === 'true' || text === '1') return true;
      if (text === 'false' || text === '0') return false;
      if (anyCase && /^(true|false)$/i.test(text)) return text.length === 4;
      const hint = "For other words use type: converters.boolean({ true: 'yes', false: 'no' })";
      return notValid(text, name, 'expected true, false, 1 or 0', hint);
    },
  });
}
