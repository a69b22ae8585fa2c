// The built-in types that XML Schema 1.1 adds or changes. They are not in `xs`, so that the core
// does not hold them.
import { simpleTypeOf, type SimpleTypeLike, type SimpleValue } from '../values/js-types.js';
import { floating } from '../values/numbers.js';
import { builtin, invalid, SimpleType, type XmlValueType } from '../values/simple-type.js';
import { anyText, isString } from '../values/strings.js';
import { duration as anyDuration, temporal } from '../values/temporal.js';
import { quote } from '../xml/errors.js';

/** The built-in types that XML Schema 1.1 adds or changes. */
export interface Xs11 {
  /** Any text, white space kept. */
  readonly anyAtomicType: XmlValueType<string>;
  /** A `dateTime` that has a time zone. */
  readonly dateTimeStamp: XmlValueType<string>;
  /** A `duration` with no years or months, such as `P1DT12H`. */
  readonly dayTimeDuration: XmlValueType<string>;
  /** A `duration` of only years and months, such as `P1Y6M`. */
  readonly yearMonthDuration: XmlValueType<string>;
  /** A type that refuses every text. */
  readonly error: XmlValueType<string>;
  /** As `xs.duration`, but a point in the seconds needs digits on both sides. */
  readonly duration: XmlValueType<string>;
  /** As `xs.double`, and it also reads `+INF`. */
  readonly double: XmlValueType<number>;
  /** As `xs.float`, and it also reads `+INF`. */
  readonly float: XmlValueType<number>;
  /** As `xs.dateTime`, with the year 0000. */
  readonly dateTime: XmlValueType<string>;
  /** As `xs.date`, with the year 0000. */
  readonly date: XmlValueType<string>;
  /** As `xs.gYearMonth`, with the year 0000. */
  readonly gYearMonth: XmlValueType<string>;
  /** As `xs.gYear`, with the year 0000. */
  readonly gYear: XmlValueType<string>;
  /** A date or time type whose values must have a time zone, or must have none. */
  explicitTimezone<S extends SimpleTypeLike>(
    base: S,
    timezone: 'required' | 'prohibited',
  ): XmlValueType<SimpleValue<S>>;
}

/** Some of a type's texts. `source` is the pattern that says the same, for those who write its schema. */
function narrowed(
  base: SimpleType,
  name: string,
  source: string,
  test: (text: string) => boolean,
  why: string,
): SimpleType<never> {
  const checked = (text: string): string =>
    test(text) ? text : invalid(`${quote(text)} is not allowed: ${why}`);
  return new SimpleType({
    ...base.definition,
    name,
    derivation: { kind: 'restriction', base, facets: { pattern: { source, test } } },
    mayRead: (text) => test(text) && base.definition.mayRead?.(text) !== false,
    read(text, context) {
      const value = base.read(text, context);
      checked(text);
      return value;
    },
    write: (value, context) => checked(base.write(value, context)),
  }) as SimpleType<never>;
}

function zoned(base: SimpleType, required: boolean, name = base.name): SimpleType<never> {
  return narrowed(
    base,
    name,
    required ? '.*(Z|[+\\-]\\d\\d:\\d\\d)' : '[^:Z]*|.*:\\d\\d:[\\d.]+',
    (text) => /(?:Z|[+-]\d\d:\d\d)$/.test(text) === required,
    required ? 'it needs a time zone, such as Z or +01:00' : 'it must have no time zone',
  );
}

function withPlusInfinity(xsd: 'double' | 'float'): SimpleType<number> {
  const { definition, read } = floating(xsd);
  return new SimpleType({
    ...definition,
    mayRead: (text) => text === '+INF' || definition.mayRead!(text),
    read: (text, context) => (text === '+INF' ? Infinity : read(text, context)),
  });
}

function makeTypes(): Xs11 {
  const dateTime = temporal('dateTime', '');
  const duration = narrowed(
    anyDuration,
    'xs11.duration',
    '[^.]*|.*\\d\\.\\d+S',
    (text) => !/\D\.|\.S/.test(text),
    'a point needs digits on both sides',
  );
  const refuse = (): never => invalid('its type is xs:error, which has no values');
  return {
    anyAtomicType: anyText('xs11.anyAtomicType', 'anySimpleType'),
    dateTimeStamp: zoned(dateTime, true, 'xs11.dateTimeStamp'),
    dayTimeDuration: narrowed(
      duration,
      'xs11.dayTimeDuration',
      '[^YM]*(T.*)?',
      (text) => !/^[^T]*[YM]/.test(text),
      'a dayTimeDuration has no years or months',
    ),
    yearMonthDuration: narrowed(
      duration,
      'xs11.yearMonthDuration',
      '[^DT]*',
      (text) => !/[DT]/.test(text),
      'a yearMonthDuration has only years and months',
    ),
    error: builtin<string>('xs11.error', 'error', {
      acceptsEmpty: true,
      // No decorator takes a field of the type `never`.
      js: 'string',
      holds: isString,
      mayRead: () => false,
      read: refuse,
      write: refuse,
    }),
    double: withPlusInfinity('double'),
    float: withPlusInfinity('float'),
    duration,
    dateTime,
    date: temporal('date', ''),
    gYearMonth: temporal('gYearMonth', ''),
    gYear: temporal('gYear', ''),
    explicitTimezone: (base, timezone) => zoned(simpleTypeOf(base), timezone === 'required'),
  };
}

/** The built-in types that XML Schema 1.1 adds or changes. */
export const xs11: Xs11 = /* @__PURE__ */ makeTypes();
