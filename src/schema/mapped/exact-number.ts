import { plainDigits } from '../../values/facets.js';
import { decimal, jsNumber } from '../../values/numbers.js';
import { builtin, invalid, wrongType, type SimpleType } from '../../values/simple-type.js';
import { xs } from '../../values/xs.js';
import { quote } from '../../xml/errors.js';

/** Beyond this, neighbouring integers share one number, so none of them can be trusted. */
function isSafe(value: number): boolean {
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER;
}

/** Decimal digits as a number that is written with the same digits again. */
export function exactNumber(): SimpleType<number> {
  return builtin('number', 'decimal', {
    ...jsNumber.definition,
    name: 'number',
    mayRead: (text) => decimal.definition.mayRead!(text),
    read(text, context) {
      // Adding zero turns -0 into 0.
      const value = Number(decimal.read(text, context)) + 0;
      // A number keeps any 15 digits.
      if (text.length <= 15) return value;
      return isSafe(value) && decimal.keyOf(plainDigits(value)) === decimal.keyOf(text)
        ? value
        : invalid(
            `a number cannot hold ${quote(text)} exactly`,
            'Map this field or its type to string, bigint or a converter',
          );
    },
    write: (value) =>
      typeof value === 'number' && isSafe(value)
        ? plainDigits(value)
        : wrongType(value, `a number of at most ${Number.MAX_SAFE_INTEGER} in size`),
  });
}

/** A whole number as a bigint, even if it is spelled with a point, as `10.00` is. */
export function exactBigInt(): SimpleType<bigint> {
  const integer = xs.integer as SimpleType<bigint>;
  return builtin('bigint', 'integer', {
    ...integer.definition,
    mayRead: undefined,
    read: (text, context) => integer.read(text.replace(/\.0*$/, ''), context),
  });
}
