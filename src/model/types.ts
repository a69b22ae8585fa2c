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

/** How to spell the `type` of one value, for the compiler's message. */
type ItemAdvice<F> = [F] extends [string]
  ? string extends F
    ? 'String'
    : 'xs.enumeration([…])'
  : [F] extends [number]
    ? number extends F
      ? 'Number' | 'xs.int'
      : 'xs.enumeration([…])'
    : [F] extends [boolean]
      ? 'Boolean'
      : [F] extends [bigint]
        ? 'BigInt'
        : [F] extends [Date]
          ? 'Date'
          : [F] extends [Uint8Array]
            ? 'Uint8Array'
            : [F] extends [object]
              ? 'TheClass'
              : 'xs.union(…)';

type Spelled<Item extends string, Open extends string, Close extends string> = [Item] extends [
  'TheClass',
]
  ? `{ type: () => ${Open}TheClass${Close} }`
  : 'xs.int' extends Item
    ? `{ type: ${Open}Number${Close} }, or { type: ${Open}xs.int${Close} } for whole numbers`
    : `{ type: ${Open}${Item}${Close} }`;

/** The options that read a field of type `F`. */
type OptionsAdvice<F> = [F] extends [ReadonlyMap<unknown, infer I>]
  ? Spelled<ItemAdvice<NonNullable<I>>, '[', '], key: …'>
  : [F] extends [ReadonlySet<infer I>]
    ? Spelled<ItemAdvice<NonNullable<I>>, '[', '], collection: Set'>
    : [F] extends [string | Uint8Array]
      ? Spelled<ItemAdvice<F>, '', ''>
      : [F] extends [Iterable<infer I> | AsyncIterable<infer I>]
        ? Spelled<ItemAdvice<NonNullable<I>>, '[', ']'>
        : Spelled<ItemAdvice<F>, '', ''>;

/** What the compiler says of a decorator that reads `V`, on a member of type `F`. */
export type Advice<V, F> = [F] extends [never]
  ? 'xmlbind: only instance fields and accessors can be bound'
  : [V] extends [Inferred]
    ? `xmlbind: a field with no type option is read as a string. Add ${OptionsAdvice<NonNullable<F>>}`
    : `xmlbind: the type option does not fit this field. Change the field, or write ${OptionsAdvice<NonNullable<F>>}`;

/** The type of the member that a decorator's two arguments stand for, in either dialect. */
type DecoratedType<T, C> = C extends { static: true } | { kind: 'method' | 'class' }
  ? never
  : C extends keyof T
    ? T[C]
    : MemberType<C>;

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
  // No use matches this one. TypeScript 7 reports only the last signature, so it holds the message.
  <T, C extends string | symbol | object>(
    target: T,
    context: [C] extends [never] ? C : Advice<V, DecoratedType<T, C>>,
    descriptor?: PropertyDescriptor,
  ): void;
}

/**
 * The type of a field whose class is defined further down, as in `author?: Later<Author>`. It is just
 * `T`, but keeps `emitDecoratorMetadata` from using the class before it exists.
 */
export type Later<T> = T;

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
