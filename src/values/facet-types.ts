/** A test of a value's text that is not a `RegExp`, such as an XML Schema pattern. */
export interface Pattern {
  test(text: string): boolean;
  /** The pattern in XML Schema's syntax. */
  readonly source: string;
}

/** Limits on a type's values. They are checked on reading and on writing. */
export interface Facets<T = unknown> {
  /** The whole text must match it. */
  readonly pattern?: RegExp | Pattern;
  readonly enumeration?: readonly T[];
  readonly minInclusive?: T;
  readonly maxInclusive?: T;
  readonly minExclusive?: T;
  readonly maxExclusive?: T;
  /** In characters, bytes or list items. */
  readonly length?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly totalDigits?: number;
  readonly fractionDigits?: number;
  readonly whiteSpace?: 'preserve' | 'replace' | 'collapse';
}
