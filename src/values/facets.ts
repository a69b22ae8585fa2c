import { quote, reasonOf, shorten, XmlModelError } from '../xml/errors.js';
import { withParts } from '../xml/reason-parts.js';
import type { Facets, Pattern } from './facet-types.js';
import { decimal, decimalParts } from './numbers.js';
import { respellings } from './respell.js';
import { invalid, NO_CONTEXT, SimpleType, type WhiteSpace } from './simple-type.js';

/** Says what is wrong with a value, if anything. */
type Check<T> = (value: T) => string | undefined;

const BOUNDS = {
  minInclusive: ['at least', (order: number) => order >= 0],
  maxInclusive: ['at most', (order: number) => order <= 0],
  minExclusive: ['more than', (order: number) => order > 0],
  maxExclusive: ['less than', (order: number) => order < 0],
} as const;
const LENGTHS = {
  length: ['', (order: number) => order === 0],
  minLength: ['at least ', BOUNDS.minInclusive[1]],
  maxLength: ['at most ', BOUNDS.maxInclusive[1]],
} as const;

function misuse(problem: string): never {
  throw withParts(new XmlModelError('INVALID_MODEL', `xs.restrict: ${problem}`), { problem });
}

/** The type without its facets. A facet's own value need not pass those of its base. */
export function unrestricted<T>(type: SimpleType<T>): SimpleType<T> {
  const { derivation } = type.definition;
  return derivation.kind === 'restriction' ? unrestricted(derivation.base as SimpleType<T>) : type;
}

/** Whether a type's values are their own text, and equal only if that is. */
function isOwnKey<T>({ definition }: SimpleType<T>): boolean {
  return definition.verbatim === true && definition.key === undefined;
}

function checkOf<T>(base: SimpleType<T>, facet: string, limit: unknown): Check<T> {
  const { definition, name } = base;
  const inapplicable = (): never => misuse(`${facet} does not apply to ${name}`);
  if (facet === 'enumeration') {
    const keys = new Set((limit as T[]).map((value) => base.keyOf(value)));
    const shown = (limit as T[]).slice(0, 12).map((value) => quote(show(base, value)));
    const allowed = `expected one of ${shown.join(', ')}${keys.size > 12 ? ', …' : ''}`;
    if (isOwnKey(base)) return (value) => (keys.has(value as string) ? undefined : allowed);
    return (value) => (keys.has(base.keyOf(value)) ? undefined : allowed);
  }
  if (facet in BOUNDS) {
    const [words, holds] = BOUNDS[facet as keyof typeof BOUNDS];
    if (!definition.compare) inapplicable();
    const expected = `expected ${words} ${show(base, limit as T)} (${facet})`;
    return (value) => (holds(definition.compare!(value, limit as T)) ? undefined : expected);
  }
  if (facet in LENGTHS) {
    const [words, holds] = LENGTHS[facet as keyof typeof LENGTHS];
    if (!definition.size) inapplicable();
    // A character is one or two units of a string, so the units mostly settle it with no counting.
    const most = facet === 'minLength' ? Infinity : (limit as number);
    const least = facet === 'maxLength' ? 0 : (limit as number) * 2 - 1;
    return (value) => {
      if (typeof value === 'string' && value.length >= least && value.length <= most)
        return undefined;
      const size = definition.size!(value);
      if (holds(size - (limit as number))) return undefined;
      return `its length is ${size}, and must be ${words}${limit as number} (${facet})`;
    };
  }
  if (facet !== 'totalDigits' && facet !== 'fractionDigits') misuse(`${facet} is not a facet`);
  if (!definition.compare || definition.js === 'Date') inapplicable();
  return (value) => {
    const text = plainDigits(value as string | number | bigint);
    // Counting all the digits, zeros too, is quicker and mostly enough.
    const point = facet === 'totalDigits' ? -1 : text.indexOf('.');
    if (text.length - point - 1 <= (limit as number)) return undefined;
    if (point < 0 && facet === 'fractionDigits') return undefined;
    const { whole, fraction } = decimalParts(text);
    const digits = fraction.length + (facet === 'totalDigits' ? whole.length : 0);
    return digits <= (limit as number) ? undefined : `${facet} is ${limit as number}`;
  };
}

/** The digits of a number with no exponent. */
export function plainDigits(value: string | number | bigint): string {
  if (!String(value).includes('e')) return String(value);
  const [, sign, first, rest = '', exponent] =
    /^(-?)(\d)(?:\.(\d+))?e(.+)$/.exec(String(value)) ?? [];
  if (exponent === undefined) return String(value);
  const shift = Number(exponent);
  return shift < 0
    ? `${sign}0.${'0'.repeat(-shift - 1)}${first}${rest}`
    : `${sign}${first}${rest.padEnd(shift, '0')}`;
}

function show<T>(base: SimpleType<T>, value: T): string {
  return base.format(value, { ...NO_CONTEXT, prefixFor: (uri) => uri && `{${uri}}` });
}

function wholeMatch(pattern: RegExp | Pattern): (text: string) => boolean {
  if (!('flags' in pattern)) return (text) => pattern.test(text);
  const anchored = new RegExp(`^(?:${pattern.source})$`, pattern.flags.replace(/[gmy]/g, ''));
  return (text) => anchored.test(text);
}

export function restrict<T>(
  base: SimpleType<T>,
  facets: Facets<T>,
  name = base.name,
): SimpleType<T> {
  const { pattern, whiteSpace, ...limits } = facets;
  const plain = unrestricted(base);
  let checks: Check<T>[];
  try {
    checks = Object.entries(limits).flatMap(([facet, limit]) =>
      limit === undefined ? [] : [checkOf(plain, facet, limit)],
    );
  } catch (error) {
    if (error instanceof XmlModelError) throw error;
    misuse(`a facet's value does not fit ${base.name}: ${reasonOf(error)}`);
  }
  const matches = pattern ? wholeMatch(pattern) : () => true;
  const refuse = (text: string, why: string): never =>
    invalid(`${quote(text)} is not allowed: ${why}`);
  const mismatch = `it must match ${shorten(pattern?.source ?? '')}`;
  const check = (value: T, text: string): void => {
    for (let i = 0; i < checks.length; i++) {
      const why = checks[i]!(value);
      if (why !== undefined) refuse(text, why);
    }
  };
  const respell = (text: string): string | undefined => {
    for (const other of respellings(base, text)) {
      if (matches(other) && sameValue(base, text, other)) return other;
    }
    return undefined;
  };
  // A decimal is given as it is listed, so that it is one of the literals that its type promises.
  const listed = plain === (decimal as unknown) ? limits.enumeration : undefined;
  const literals = listed?.length
    ? new Map(listed.map((value) => [plain.keyOf(value), value]))
    : undefined;
  const words =
    isOwnKey(plain) && limits.enumeration ? new Set<unknown>(limits.enumeration) : undefined;
  const isList = plain.definition.derivation.kind === 'list' || plain.definition.js === 'Array';
  const type: SimpleType<T> = new SimpleType({
    ...base.definition,
    name,
    derivation: { kind: 'restriction', base: base, facets },
    whiteSpace: isList && pattern ? 'collapse' : stricter(base.whiteSpace, whiteSpace),
    mayRead: (text) =>
      words?.has(text) !== false && matches(text) && base.definition.mayRead?.(text) !== false,
    // A string type whose facets exclude '' still reads it, and refuses it.
    read(text, context) {
      const value = base.read(text, context);
      if (!matches(text)) refuse(text, mismatch);
      check(value, text);
      return literals?.get(plain.keyOf(value)) ?? value;
    },
    write(value, context) {
      const text = base.write(value, context);
      check(value as T, text);
      if (whiteSpace && type.normalize(text) !== text) {
        refuse(text, 'reading would change its white space');
      }
      return matches(text) ? text : (respell(text) ?? refuse(text, mismatch));
    },
  });
  return type;
}

function stricter(base: WhiteSpace | 'trim', given: WhiteSpace | undefined): WhiteSpace | 'trim' {
  return base === 'preserve' || (base === 'replace' && given === 'collapse')
    ? (given ?? base)
    : base;
}

function sameValue<T>(type: SimpleType<T>, a: string, b: string): boolean {
  try {
    return type.keyOf(type.parse(a)) === type.keyOf(type.parse(b));
  } catch {
    return false;
  }
}
