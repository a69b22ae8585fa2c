import type { DocumentOptions, ReadOptions, RecordOptions } from '../read/options.js';
import type { WriteOptions } from '../write/options.js';
import type { XmlWarning } from '../xml/errors.js';
import type { OutputOptions } from '../xml/output/options.js';
import type { XmlPolicy } from '../xml/policy.js';

/** The options of everything that makes instances. */
export interface BindOptions extends ReadOptions {
  /** Records where each instance and field was read, for `positionOf`. */
  positions?: boolean;
}

/** The options of `unmarshal` and `unmarshalStream`. */
export interface UnmarshalOptions extends DocumentOptions, BindOptions {
  /** Keeps all that the model does not bind, and how it was written, for `marshal` to put back. */
  preserve?: boolean;
}

/** The options of `unmarshalEach`. */
export interface UnmarshalEachOptions<H = never> extends RecordOptions<H>, BindOptions {}

/** How what is written is checked against the schema of its context. */
export interface ValidationOptions {
  /** For what the schema forbids: a wrong choice or order of elements, a broken key. Default `'warn'`. */
  validate?: XmlPolicy;
  /** Receives every warning. Without it the first few go to `console.warn`. */
  onWarning?: (warning: XmlWarning) => void;
}

/** How one instance is written. */
export interface InstanceOptions extends WriteOptions, ValidationOptions {}

/** The options of `marshal`. */
export interface MarshalOptions extends OutputOptions, InstanceOptions {}

/** The options of `marshalStream`. */
export interface MarshalStreamOptions extends MarshalOptions {
  /** Stops the writing, and closes the lists that are being read. */
  signal?: AbortSignal;
}

type Atom = string | number | bigint | boolean | null | undefined | Date | ArrayBufferView;

/** The data of a class as plain objects, in which a list may be any iterable. A binary field may also hold a `Binary`. */
export type XmlData<T, Binary = never> = T extends Atom
  ? T | (T extends Uint8Array ? Binary : never)
  : T extends ReadonlyMap<infer K, infer V>
    ? ReadonlyMap<K, XmlData<V, Binary>>
    : T extends Iterable<infer I>
      ? Iterable<XmlData<I, Binary>> | AsyncIterable<XmlData<I, Binary>>
      : {
          [K in keyof T as T[K] extends (...args: never[]) => unknown ? never : K]?: XmlData<
            T[K],
            Binary
          >;
        };

/** Options over their defaults. One that is `undefined` is one that was left out. Limits are merged one by one. */
export function overlay<D extends object, O extends object>(
  defaults: D,
  options: O | undefined,
): D & O {
  const merged = { ...defaults, ...options } as Record<string, unknown>;
  for (const key in defaults) merged[key] ??= defaults[key];
  const { limits } = defaults as UnmarshalOptions;
  if (limits) merged.limits = overlay(limits, (options as UnmarshalOptions | undefined)?.limits);
  return merged as D & O;
}
