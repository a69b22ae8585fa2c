import type { QName } from '../xml/names.js';
import { base64, hexBinary } from './binary.js';
import { enumeration, list, packedList, union, type NumberArray } from './compound.js';
import type { Facets } from './facet-types.js';
import { restrict } from './facets.js';
import { simpleTypeOf, type SimpleTypeLike, type SimpleValue } from './js-types.js';
import { bigInteger, boolean, decimal, floating, smallInteger } from './numbers.js';
import { SimpleType, type XmlValueType } from './simple-type.js';
import {
  anyText,
  language,
  name,
  ncName,
  nmtoken,
  qualifiedName,
  spacedText,
  token,
} from './strings.js';
import { duration, temporal } from './temporal.js';

/** XML Schema's built-in types, and the ways to derive others. */
export interface Xs {
  /** Any text, white space kept. */
  readonly string: XmlValueType<string>;
  /** Any text, white space kept. */
  readonly anySimpleType: XmlValueType<string>;
  /** Text whose tabs and line ends become spaces. */
  readonly normalizedString: XmlValueType<string>;
  /** Text, trimmed, with runs of white space made one space. */
  readonly token: XmlValueType<string>;
  /** A URI reference. Its syntax is not checked. */
  readonly anyURI: XmlValueType<string>;
  /** A language tag such as `en-GB`. */
  readonly language: XmlValueType<string>;
  /** An XML name. */
  readonly Name: XmlValueType<string>;
  /** An XML name with no colon. */
  readonly NCName: XmlValueType<string>;
  /** A run of name characters. */
  readonly NMTOKEN: XmlValueType<string>;
  /** An id, as a string. `@XmlId` makes it a target of references. */
  readonly ID: XmlValueType<string>;
  /** A reference, as a string. `@XmlIdRef` resolves it. */
  readonly IDREF: XmlValueType<string>;
  /** The name of an unparsed entity. */
  readonly ENTITY: XmlValueType<string>;
  /** One or more `NMTOKEN`s. */
  readonly NMTOKENS: XmlValueType<string[]>;
  /** One or more `IDREF`s. */
  readonly IDREFS: XmlValueType<string[]>;
  /** One or more `ENTITY` names. */
  readonly ENTITIES: XmlValueType<string[]>;
  /** A name, resolved with the namespaces in scope. */
  readonly QName: XmlValueType<QName>;
  /** The name of a notation. */
  readonly NOTATION: XmlValueType<QName>;
  /** `true`, `false`, `1` or `0`. */
  readonly boolean: XmlValueType<boolean>;
  /** A floating-point number, `INF`, `-INF` or `NaN`. */
  readonly double: XmlValueType<number>;
  /** As `double`; the digits are not rounded to 32 bits. */
  readonly float: XmlValueType<number>;
  /** Digits as written, such as `'10.50'`. */
  readonly decimal: XmlValueType<string>;
  /** A signed integer of 32 bits. */
  readonly int: XmlValueType<number>;
  /** A signed integer of 16 bits. */
  readonly short: XmlValueType<number>;
  /** A signed integer of 8 bits. */
  readonly byte: XmlValueType<number>;
  /** An unsigned integer of 32 bits. */
  readonly unsignedInt: XmlValueType<number>;
  /** An unsigned integer of 16 bits. */
  readonly unsignedShort: XmlValueType<number>;
  /** An unsigned integer of 8 bits. */
  readonly unsignedByte: XmlValueType<number>;
  /** Any integer. */
  readonly integer: XmlValueType<bigint>;
  /** A signed integer of 64 bits. */
  readonly long: XmlValueType<bigint>;
  /** An unsigned integer of 64 bits. */
  readonly unsignedLong: XmlValueType<bigint>;
  /** An integer from 1 up. */
  readonly positiveInteger: XmlValueType<bigint>;
  /** An integer from 0 up. */
  readonly nonNegativeInteger: XmlValueType<bigint>;
  /** An integer from -1 down. */
  readonly negativeInteger: XmlValueType<bigint>;
  /** An integer from 0 down. */
  readonly nonPositiveInteger: XmlValueType<bigint>;
  /** A checked string such as `2024-12-31T23:59:00+01:00`, offset kept. */
  readonly dateTime: XmlValueType<string>;
  /** A checked string such as `2024-12-31`, offset kept. */
  readonly date: XmlValueType<string>;
  /** A checked string such as `23:59:00`, offset kept. */
  readonly time: XmlValueType<string>;
  /** A checked string such as `2024-12`, offset kept. */
  readonly gYearMonth: XmlValueType<string>;
  /** A checked string such as `2024`, offset kept. */
  readonly gYear: XmlValueType<string>;
  /** A checked string such as `--12-31`, offset kept. */
  readonly gMonthDay: XmlValueType<string>;
  /** A checked string such as `---31`, offset kept. */
  readonly gDay: XmlValueType<string>;
  /** A checked string such as `--12`, offset kept. */
  readonly gMonth: XmlValueType<string>;
  /** A checked string such as `P1DT12H`. */
  readonly duration: XmlValueType<string>;
  /** Bytes in base64. */
  readonly base64Binary: XmlValueType<Uint8Array>;
  /** Bytes in hexadecimal. */
  readonly hexBinary: XmlValueType<Uint8Array>;
  /** One of a list of literals. */
  enumeration<const V extends readonly (string | number)[]>(values: V): XmlValueType<V[number]>;
  /** One of the values of a TypeScript enum. */
  enumeration<E extends Record<string, string | number>>(values: E): XmlValueType<E[keyof E]>;
  /** Values separated by white space. */
  list<S extends SimpleTypeLike>(item: S): XmlValueType<SimpleValue<S>[]>;
  /** Numbers separated by white space, in a typed array. */
  list<A extends NumberArray>(
    item: NumberConstructor | XmlValueType<number>,
    into: { new (items: number[]): NumberArray; readonly prototype: A },
  ): XmlValueType<A>;
  /** A value of the first member that takes it. */
  union<S extends readonly SimpleTypeLike[]>(...members: S): XmlValueType<SimpleValue<S[number]>>;
  /** A type narrowed to the literals of an enumeration. */
  restrict<S extends SimpleTypeLike, const V extends SimpleValue<S> & (string | number | bigint)>(
    base: S,
    facets: Omit<Facets<SimpleValue<S>>, 'enumeration'> & { readonly enumeration: readonly V[] },
  ): XmlValueType<V>;
  /** A type with limits on its values. */
  restrict<S extends SimpleTypeLike>(
    base: S,
    facets: Facets<SimpleValue<S>>,
  ): XmlValueType<SimpleValue<S>>;
}

function listOf(xsd: string, item: SimpleType<string>): XmlValueType<string[]> {
  const { definition } = restrict(list(item), { minLength: 1 }, `xs.${xsd}`);
  const derivation = { kind: 'builtin', xsd } as const;
  return new SimpleType({ ...definition, derivation, acceptsEmpty: false }) as SimpleType<never>;
}

/** XML Schema's built-in types, and the ways to derive others. */
export const xs: Xs = {
  string: anyText('xs.string', 'string'),
  anySimpleType: anyText('xs.anySimpleType', 'anySimpleType'),
  normalizedString: spacedText('normalizedString', 'replace'),
  token,
  anyURI: spacedText('anyURI', 'collapse'),
  language,
  Name: name,
  NCName: ncName('NCName'),
  NMTOKEN: nmtoken,
  ID: ncName('ID'),
  IDREF: ncName('IDREF'),
  ENTITY: ncName('ENTITY'),
  NMTOKENS: listOf('NMTOKENS', nmtoken),
  IDREFS: listOf('IDREFS', ncName('IDREF')),
  ENTITIES: listOf('ENTITIES', ncName('ENTITY')),
  QName: qualifiedName('QName'),
  NOTATION: qualifiedName('NOTATION'),
  boolean: boolean('xs.boolean', false),
  double: floating('double'),
  float: floating('float'),
  decimal,
  int: smallInteger('int', -(2 ** 31), 2 ** 31 - 1),
  short: smallInteger('short', -(2 ** 15), 2 ** 15 - 1),
  byte: smallInteger('byte', -(2 ** 7), 2 ** 7 - 1),
  unsignedInt: smallInteger('unsignedInt', 0, 2 ** 32 - 1),
  unsignedShort: smallInteger('unsignedShort', 0, 2 ** 16 - 1),
  unsignedByte: smallInteger('unsignedByte', 0, 2 ** 8 - 1),
  integer: bigInteger('xs.integer', 'integer'),
  long: bigInteger('xs.long', 'long', -(2n ** 63n), 2n ** 63n - 1n),
  unsignedLong: bigInteger('xs.unsignedLong', 'unsignedLong', 0n, 2n ** 64n - 1n),
  positiveInteger: bigInteger('xs.positiveInteger', 'positiveInteger', 1n),
  nonNegativeInteger: bigInteger('xs.nonNegativeInteger', 'nonNegativeInteger', 0n),
  negativeInteger: bigInteger('xs.negativeInteger', 'negativeInteger', undefined, -1n),
  nonPositiveInteger: bigInteger('xs.nonPositiveInteger', 'nonPositiveInteger', undefined, 0n),
  dateTime: temporal('dateTime'),
  date: temporal('date'),
  time: temporal('time'),
  gYearMonth: temporal('gYearMonth'),
  gYear: temporal('gYear'),
  gMonthDay: temporal('gMonthDay'),
  gDay: temporal('gDay'),
  gMonth: temporal('gMonth'),
  duration,
  base64Binary: base64('xs.base64Binary'),
  hexBinary: hexBinary(),
  enumeration: (values: object) => enumeration(values) as SimpleType<never>,
  list: (item: unknown, into?: new (items: number[]) => NumberArray) =>
    (into ? packedList(simpleTypeOf(item), into) : list(simpleTypeOf(item))) as SimpleType<never>,
  union: (...members) => union(members.map(simpleTypeOf)) as SimpleType<never>,
  restrict: (base: unknown, facets: Facets) =>
    restrict(simpleTypeOf(base), facets) as SimpleType<never>,
};
