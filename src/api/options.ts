import type { MatchOptions } from '../machine/name-table.js';
import type { Class } from '../model/types.js';
import { argumentError, describe, type XmlWarning } from '../xml/errors.js';
import type { InputOptions } from '../xml/options.js';
import type { OutputOptions } from '../xml/output/options.js';
import type { XmlNameLike } from '../xml/writer.js';

/** What to do about a surprise. */
export type XmlPolicy = 'error' | 'warn' | 'ignore';

/** The options of everything that makes instances. */
export interface BindOptions extends MatchOptions {
  /** For an element, attribute or text that nothing binds. Default `'ignore'`. */
  unknown?: XmlPolicy;
  /** For a bad value, a missing `required` and content that does not fit its field. Default `'error'`. */
  invalid?: XmlPolicy;
  /** Reads on after a binding error, and throws one at the end whose `errors` has them all. */
  collectErrors?: boolean;
  /** Records where each instance and field was read, for `positionOf`. */
  positions?: boolean;
  /** Handed to converters and hooks. */
  userContext?: unknown;
}

/** The options of `unmarshal` and `unmarshalStream`. */
export interface UnmarshalOptions extends InputOptions, BindOptions {
  /** The root element to expect, in place of the class's `@XmlRoot`. */
  rootName?: XmlNameLike;
  /** Keeps all that the model does not bind, and how it was written, for `marshal` to put back. */
  preserve?: boolean;
}

/** The options of `unmarshalEach`. */
export interface UnmarshalEachOptions<H = never> extends InputOptions, BindOptions {
  /** The records: element names from the root, joined by `/`. `*` is any element, `**` any depth. */
  path: string;
  /** An element before the records, or around them, to read as a class too. */
  header?: { type: Class<H>; path: string };
}

/** How what is written is checked against the schema of its context. */
export interface ValidationOptions {
  /** For what the schema forbids: a wrong choice or order of elements, a broken key. Default `'warn'`. */
  validate?: XmlPolicy;
  /** Receives every warning. Without it the first few go to `console.warn`. */
  onWarning?: (warning: XmlWarning) => void;
}

/** How one instance is written. */
export interface InstanceOptions extends ValidationOptions {
  /** The element's name, in place of the class's `@XmlRoot`. */
  rootName?: XmlNameLike;
  /** The class to write the value as. A plain object needs it. */
  type?: Class;
  /**
   * Written as `xsi:schemaLocation`: one location for the element's namespace, or pairs of both. It
   * replaces what `@XmlRoot` or the document that was read gave, and `''` writes none.
   */
  schemaLocation?: string;
  /** Handed to converters and hooks. */
  userContext?: unknown;
}

/** The options of `marshal`. */
export interface MarshalOptions extends OutputOptions, InstanceOptions {}

/** The options of `marshalStream`. */
export interface MarshalStreamOptions extends MarshalOptions {
  /** Stops the writing, and closes the lists that are being read. */
  signal?: AbortSignal;
}

type Atom = string | number | bigint | boolean | null | undefined | Date | ArrayBufferView;

/** The data of a class as plain objects, in which a list may be any iterable. */
export type XmlData<T> = T extends Atom
  ? T
  : T extends ReadonlyMap<infer K, infer V>
    ? ReadonlyMap<K, XmlData<V>>
    : T extends Iterable<infer I>
      ? Iterable<XmlData<I>> | AsyncIterable<XmlData<I>>
      : {
          [K in keyof T as T[K] extends (...args: never[]) => unknown ? never : K]?: XmlData<T[K]>;
        };

/** Checks the value of a policy option. */
export function policy(name: string, given: unknown, fallback: XmlPolicy): XmlPolicy {
  if (given === undefined) return fallback;
  if (given === 'error' || given === 'warn' || given === 'ignore') return given;
  throw argumentError(`${name} must be 'error', 'warn' or 'ignore', not ${describe(given)}`);
}

/** Options over their defaults. One that is `undefined` is one that was left out. */
export function overlay<D extends object, O extends object>(
  defaults: D,
  options: O | undefined,
): D & O {
  const merged = { ...defaults, ...options } as Record<string, unknown>;
  for (const key in defaults) merged[key] ??= defaults[key];
  return merged as D & O;
}
