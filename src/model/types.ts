import type { SimpleTypeLike, SimpleValue } from '../values/js-types.js';

/** Any class, abstract ones and those with constructor arguments too. */
export type Class<T = object> = abstract new (...args: never[]) => T;

type Item = SimpleTypeLike | Class;

/** The type of one value: a simple type, or a class, best given as `() => Class`. */
export type XmlItemType = Item | (() => Item);

/** What the `type` option takes. A list is `[T]` or `() => [Class]`. */
export type XmlFieldType = XmlItemType | readonly [XmlItemType] | (() => Item | readonly Item[]);

/** Stands for a `type` that was left out. */
export interface Inferred {
  readonly 'left out': true;
}

/** The values that a `type` reads. */
export type ValueOf<S> = S extends Inferred
  ? Inferred
  : S extends readonly (infer I)[]
    ? ValueOf<I>[]
    : S extends SimpleTypeLike
      ? SimpleValue<S>
      : S extends Class<infer T>
        ? T
        : S extends () => infer R
          ? ValueOf<R>
          : never;

/** What `default` and `fixed` take. */
export type Preset<S> = S extends Inferred ? unknown : Readonly<ValueOf<S>> | ValueOf<S>;

/** The field's type must take every value that is read. The key is the compiler's message. */
type Fits<Read, Field> = [Read] extends [Field]
  ? unknown
  : { 'xmlbind: the type option does not fit this field': { reads: Read; field: Field } };

type MemberType<C> = C extends { access: { get(object: never): infer F } }
  ? F
  : C extends { access: { set(object: never, value: infer F): void } }
    ? F
    : never;

/** A decorator for a field that takes values of type `V`, in either decorator dialect. */
export interface XmlFieldDecorator<V> {
  <C extends { kind: 'field' | 'accessor' | 'getter' | 'setter'; static: false }>(
    value: unknown,
    context: C & Fits<[V] extends [Inferred] ? string : V, MemberType<C>>,
  ): void;
  <T extends object, K extends string | symbol>(
    target: T,
    key: K & ([V] extends [Inferred] ? unknown : K extends keyof T ? Fits<V, T[K]> : unknown),
    descriptor?: PropertyDescriptor,
  ): void;
}

/** A decorator for a class whose instances are `T`s, in either decorator dialect. */
export type XmlClassDecorator = (target: Class, context?: { kind: 'class' }) => void;

/** Methods that a class may have to take part in reading and writing. */
export interface XmlHooks {
  /** Called when the document or record is complete and its references resolved, children first. */
  afterUnmarshal?(parent: object | undefined, userContext: unknown): void;
  /** Called just before the instance is written. */
  beforeMarshal?(userContext: unknown): void;
}

/**
 * The value of an `xs:anyType` element. It is always read as an object, and a string may be given
 * for one that holds only text.
 */
// The wrapper type takes a string, and yet can be used wherever an object is expected.
// eslint-disable-next-line @typescript-eslint/no-wrapper-object-types
export type XmlAnyValue = object | String;
