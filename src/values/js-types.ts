import { describe, XmlModelError } from '../xml/errors.js';
import { base64 } from './binary.js';
import { jsDate } from './date.js';
import { bigInteger, boolean, jsNumber } from './numbers.js';
import { fromConverter, isConverter, type Converter, type SimpleType } from './simple-type.js';
import { anyText } from './strings.js';

/** What can stand for the type of a text: a JavaScript type, an `xs` type or a converter. */
export type SimpleTypeLike =
  | StringConstructor
  | NumberConstructor
  | BooleanConstructor
  | BigIntConstructor
  | DateConstructor
  | Uint8ArrayConstructor
  | { parse(text: string, context: never): unknown; format(value: never, context: never): string };

/** The values that a simple type reads. */
export type SimpleValue<S> = S extends StringConstructor
  ? string
  : S extends NumberConstructor
    ? number
    : S extends BooleanConstructor
      ? boolean
      : S extends BigIntConstructor
        ? bigint
        : S extends DateConstructor
          ? Date
          : S extends Uint8ArrayConstructor
            ? Uint8Array
            : S extends { parse(text: string, context: never): infer T }
              ? T
              : never;

export const jsString = anyText('String', 'string');

const JS_TYPES = new Map<unknown, Converter<unknown>>([
  [String, jsString],
  [Number, jsNumber],
  [Boolean, boolean('Boolean', true)],
  [BigInt, bigInteger('BigInt', 'integer')],
  [Date, jsDate],
  [Uint8Array, base64('Uint8Array')],
]);

export function findSimpleType(type: unknown): SimpleType | undefined {
  // Fake timers replace the global Date after this module has loaded.
  const converter = type === Date ? jsDate : (JS_TYPES.get(type) ?? type);
  return isConverter(converter) ? fromConverter(converter) : undefined;
}

export function simpleTypeOf(type: unknown): SimpleType {
  const found = findSimpleType(type);
  if (found) return found;
  const reason = `Expected String, Number, Boolean, BigInt, Date, Uint8Array, an xs type or a converter, not ${describe(type)}`;
  throw new XmlModelError('INVALID_MODEL', reason);
}
