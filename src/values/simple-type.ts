import { describe, quote, XmlBindingError } from '../xml/errors.js';
import { joinReason, withParts } from '../xml/reason-parts.js';
import { collapse, replaceBreaks, trim } from '../xml/strings.js';
import type { Facets } from './facet-types.js';

/** What a converter can ask while a value is read. */
export interface ParseContext {
  /** The namespace that a prefix means at this value; `''` asks for the default namespace. */
  readonly resolveNamespace: (prefix: string) => string | undefined;
  /** The `userContext` option of this call. */
  readonly userContext: unknown;
}

/** What a converter can ask while a value is written. */
export interface FormatContext {
  /** A prefix for a namespace, declared if need be. It is `''` for no namespace. */
  readonly prefixFor: (namespace: string) => string;
  /** The `userContext` option of this call. */
  readonly userContext: unknown;
}

/** Turns the text of an element or attribute into a value and back. Either method may throw. */
export interface Converter<T> {
  parse(text: string, context: ParseContext): T;
  format(value: T, context: FormatContext): string;
  /** What to call the type in messages. */
  readonly name?: string;
  /** Whether `parse` also gets empty text. Otherwise that counts as absent. */
  readonly acceptsEmpty?: boolean;
}

/** A built-in type. Outside a document its methods need no context. */
export interface XmlValueType<T> extends Converter<T> {
  parse(text: string, context?: ParseContext): T;
  format(value: T, context?: FormatContext): string;
  readonly name: string;
}

export type WhiteSpace = 'preserve' | 'replace' | 'collapse';

/** How a type is built, for those who derive from it or write its schema. */
export type Derivation =
  | { readonly kind: 'builtin'; readonly xsd: string }
  | { readonly kind: 'restriction'; readonly base: SimpleType; readonly facets: Facets }
  | { readonly kind: 'list'; readonly item: SimpleType }
  | { readonly kind: 'union'; readonly members: readonly SimpleType[] }
  /** The texts of one type with the values of another. */
  | { readonly kind: 'mapped'; readonly schema: SimpleType; readonly target: SimpleType };

export interface Definition<T> {
  readonly name: string;
  readonly derivation: Derivation;
  /** `'trim'` is a quicker `'collapse'` for types that allow no space inside. */
  readonly whiteSpace: WhiteSpace | 'trim';
  readonly acceptsEmpty: boolean;
  /** Set for a user's converter, whose errors are kept as the cause. */
  readonly foreign?: boolean;
  /** Whether it reads or declares prefixes, and so must be formatted inside its start tag. */
  readonly scoped?: boolean;
  /** Whether each value is the very string that is written. */
  readonly verbatim?: boolean;
  /** Gets text whose white space has been handled. */
  read(text: string, context: ParseContext): T;
  /**
   * A quick test that says `false` only for a text that `read` would refuse. It lets a union pass over
   * a member without making an error, which costs as much as reading a hundred values.
   */
  mayRead?(text: string): boolean;
  /** Checks the value first: it comes from JavaScript, where types are not enforced. */
  write(value: unknown, context: FormatContext): string;
  /** A quick test of the JavaScript type, to tell the alternatives of a choice apart. */
  holds(value: unknown): boolean;
  /** The JavaScript type that `holds` tests for, if that is all it tests. */
  readonly js?: string;
  /** Negative, zero or positive, or `NaN` for values that have no order. */
  compare?(a: T, b: T): number;
  /** The same string for equal values. Without it, the written text serves. */
  key?(value: T): string;
  /** What the length facets count. */
  size?(value: T): number;
  /**
   * Other ways to write a value, to try when a pattern refuses the usual one. Those of a number are only
   * named, so that a program with no pattern or union does not bundle them.
   */
  readonly respell?: 'number' | ((text: string) => Iterable<string>);
}

export const NO_CONTEXT: ParseContext & FormatContext = {
  resolveNamespace: () => undefined,
  prefixFor: (namespace) => (namespace === '' ? '' : invalid('a namespace needs a document')),
  userContext: undefined,
};

/** Spells namespaces out, so that two values can be compared by their text. */
const EXPANDING: FormatContext = { prefixFor: (uri) => `{${uri}}`, userContext: undefined };

/** A context in which a text can be written and read back, with no effect on any document. */
export function trialContext(userContext: unknown): ParseContext & FormatContext {
  const namespaces: string[] = [];
  return {
    prefixFor: (namespace) => namespace && `p${namespaces.push(namespace)}`,
    resolveNamespace: (prefix) =>
      prefix[0] === 'p' ? namespaces[+prefix.slice(1) - 1] : undefined,
    userContext,
  };
}

export function invalid(problem: string, advice?: string): never {
  const parts = advice ? { problem, advice } : undefined;
  throw withParts(new XmlBindingError('INVALID_VALUE', parts ? joinReason(parts) : problem), parts);
}

export function notValid(text: string, name: string, expected: string, advice?: string): never {
  return invalid(`${quote(text)} is not a valid ${name}: ${expected}`, advice);
}

export function wrongType(value: unknown, expected: string): never {
  return invalid(`expected ${expected}, found ${describe(value)}`);
}

/** A value type as the rest of the library sees it. */
export class SimpleType<T = unknown> implements XmlValueType<T> {
  readonly name: string;
  readonly acceptsEmpty: boolean;
  readonly whiteSpace: WhiteSpace | 'trim';
  readonly read: Definition<T>['read'];
  readonly write: Definition<T>['write'];

  constructor(readonly definition: Definition<T>) {
    this.name = definition.name;
    this.acceptsEmpty = definition.acceptsEmpty;
    this.whiteSpace = definition.whiteSpace;
    /* eslint-disable @typescript-eslint/unbound-method -- definitions do not use `this` */
    this.read = definition.read;
    this.write = definition.write;
    /* eslint-enable @typescript-eslint/unbound-method */
  }

  normalize(text: string): string {
    const { whiteSpace } = this;
    if (whiteSpace === 'preserve') return text;
    if (whiteSpace === 'trim') return trim(text);
    return whiteSpace === 'collapse' ? collapse(text) : replaceBreaks(text);
  }

  parse(text: string, context: ParseContext = NO_CONTEXT): T {
    return this.read(this.normalize(text), context);
  }

  format(value: T, context: FormatContext = NO_CONTEXT): string {
    return this.write(value, context);
  }

  /** The same string for equal values. */
  keyOf(value: T, userContext?: unknown): string {
    return this.definition.key?.(value) ?? this.write(value, { ...EXPANDING, userContext });
  }

  /** Whether this type can write the value. */
  accepts(value: unknown, userContext?: unknown): boolean {
    if (!this.definition.holds(value)) return false;
    try {
      this.write(value, { ...EXPANDING, userContext });
      return true;
    } catch {
      return false;
    }
  }
}

/** Defines one of XML Schema's types, or a type that is written as one. */
export function builtin<T>(
  name: string,
  xsd: string,
  parts: Pick<Definition<T>, 'read' | 'write' | 'holds'> & Partial<Definition<T>>,
): SimpleType<T> {
  const derivation = { kind: 'builtin', xsd } as const;
  return new SimpleType({ name, derivation, whiteSpace: 'trim', acceptsEmpty: false, ...parts });
}

export function isConverter(value: unknown): value is Converter<unknown> {
  const converter = value as Partial<Converter<unknown>> | null | undefined;
  return typeof converter?.parse === 'function' && typeof converter.format === 'function';
}

const wrapped = new WeakMap<object, SimpleType>();

export function fromConverter<T>(converter: Converter<T>): SimpleType<T> {
  if (converter instanceof SimpleType) return converter as SimpleType<T>;
  const known = wrapped.get(converter);
  if (known) return known as SimpleType<T>;
  const type = builtin<T>(converter.name ?? 'value', 'string', {
    whiteSpace: 'preserve',
    acceptsEmpty: converter.acceptsEmpty === true,
    foreign: true,
    scoped: true,
    holds: () => true,
    read(text, context) {
      const value = converter.parse(text, context);
      return value === undefined ? invalid(`the converter gave nothing for ${quote(text)}`) : value;
    },
    write(value, context) {
      const text: unknown = converter.format(value as T, context);
      return typeof text === 'string' ? text : wrongType(text, 'a string from the converter');
    },
  });
  wrapped.set(converter, type);
  return type;
}
