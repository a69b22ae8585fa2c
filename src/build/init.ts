// The type of what `build` takes. Much of its shape serves the compiler's error messages, which are tested.

import type { Class } from '../model/types.js';
import type { XmlTree } from '../xml/tree.js';
import type { Rule, Instance } from './rules.js';

/**
 * What `build` makes a `T` from: its fields, as literals or instances at any depth. Lists and `readonly`
 * fields are optional. In a generated class so are fields with a default, and the branches of a choice
 * exclude each other.
 */
export type XmlInit<T> = [T] extends [never]
  ? KeepLiterals
  : Same<T, object> extends true
    ? object
    : XmlLiteral<Family<T>>;

/**
 * What the compiler takes `XmlInit<T>` for until it knows `T`. That is when it settles the types of the
 * calls in a literal, and `rows.map(() => ({ unit: 'kg' }))` must not get `string` for its unit.
 */
type KeepLiterals =
  '' | 0 | 0n | true | KeepLiterals[] | Iterable<KeepLiterals> | { [key: string]: KeepLiterals };

type Same<A, B> =
  (<U>() => U extends A ? 1 : 2) extends <U>() => U extends B ? 1 : 2 ? true : false;

type Method = (...args: never[]) => unknown;

/** `XmlAnyValue` has the wrapper type. */
// eslint-disable-next-line @typescript-eslint/no-wrapper-object-types
type AnyString = String;

/** Values that are taken as they are. */
type Atom =
  AnyString | number | bigint | boolean | null | undefined | Date | ArrayBufferView | XmlTree;

type List = Iterable<unknown> | AsyncIterable<unknown>;

/** What may be given for a field of type `V`. The first test spares a code list being taken apart. */
type Value<V> = [V] extends [Atom]
  ? V
  : unknown extends V
    ? V
    : Data<V> | Objects<Family<Classes<V>>>;

/** The members of a union that are classes. Only the type of a literal has an implicit index signature. */
type Classes<V> = V extends Atom | List | Method | Record<string, unknown>
  ? never
  : Same<V, object> extends true
    ? never
    : V;

/** What may be given for the members of a union that are no classes. */
type Data<V> = V extends Atom | Method
  ? V
  : V extends readonly (infer I)[]
    ? number extends V['length']
      ? readonly Value<I>[]
      : V
    : V extends ReadonlyMap<infer K, infer I>
      ? | Iterable<readonly [K, Value<I>]>
        | (string extends K ? Readonly<Record<string, Value<I>>> : never)
      : V extends ReadonlySet<infer I>
        ? ReadonlySet<Value<I>> | readonly Value<I>[]
        : V extends Iterable<infer I>
          ? Iterable<Value<I>>
          : V extends AsyncIterable<infer I>
            ? AsyncIterable<Value<I>>
            : V extends Record<string, unknown>
              ? { [K in keyof V]: Value<V[K]> }
              : Same<V, object> extends true
                ? V
                : never;

type Family<T> = T extends unknown ? T | Rule<T, 'subtypes'> : never;

/**
 * What may be given where any of some classes may stand. An instance fits the literal of its class, with
 * two exceptions: the type of an instance allows all branches at once, and an abstract class has no literal.
 */
type Objects<F> = [ChoiceKeys<F> | Abstract<F>] extends [never] ? XmlLiteral<F> : XmlOneOf<F>;

/** The second member is always `never`. It makes this a union with a name, which keeps messages short. */
type XmlLiteral<F> = Literals<F, F, never> | Extract<F, never>;

/**
 * The order matters, which is that written here and, from TypeScript 7 on, that of the names. An instance
 * must meet `Instance` first, or it is compared with each literal at every depth.
 */
type XmlOneOf<F> =
  | Instances<F>
  | Literals<F, F, Excluded>
  | (XmlShape<F> & ([ChoiceKeys<F>] extends [never] ? OneSubtype : OneBranch));

type Abstract<T> = T extends unknown ? Rule<T, 'abstract'> : never;

type Instances<T> = T extends unknown ? Instance<T> : never;

/** One literal for each class of a family, and for each way through its choices. */
type Literals<T, F, Ban> = T extends unknown
  ? true extends Abstract<T>
    ? never
    : [Others<T, F> | ChoiceKeys<T> | Ban] extends [never]
      ? XmlFields<T> & NoFields<T>
      : Branches<T, Picks<Rule<T, 'choices', []>>, F, Ban> & NoFields<T>
  : never;

/**
 * A value must share a key with a type whose keys are all optional, which the instances of a class with
 * no fields cannot. A key that every object has lifts that rule.
 */
type NoFields<T> = [Fields<T>] extends [never] ? { constructor: unknown } : unknown;

type Branches<T, P, F, Ban> = P extends [infer Picked] ? XmlBranch<T, Picked, F, Ban> : never;

/** The literal of a class that is alone, and has no choice. */
type XmlFields<T> = {
  -readonly [K in keyof Keys<T, Needed<T>, never>]: K extends keyof T
    ? Value<T[K]> | (K extends Needed<T> ? never : undefined)
    : Class<T>;
};

/** The literal of a class with some branches picked. The fields of other branches and classes are a `Ban`. */
type XmlBranch<T, Picked, F, Ban> = {
  -readonly [K in keyof Keys<T, Needed<T> | Picked, Others<T, F>>]: K extends '$type'
    ? Class<T>
    : K extends Exclude<Fields<T>, Exclude<ChoiceKeys<T>, Bare<Picked>>>
      ? | Value<K extends Picked ? Exclude<T[K & keyof T], undefined> : T[K & keyof T]>
        | (K extends Needed<T> | Picked ? never : undefined)
        | Padding<T[K & keyof T], Ban>
      : Ban | undefined;
};

/**
 * All the fields of a family, which nothing fits because of `OneBranch` or `OneSubtype`. The compiler looks for the wrong
 * value by the last member of a union that has the most of a literal's keys, and that is this one.
 */
type XmlShape<F> = {
  [K in keyof ShapeKeys<F>]: K extends '$type' ? Class<F> : FieldOf<F, K>;
};

type ShapeKeys<F> = Partial<Record<Fields<F> | '$type', unknown>> &
  Record<Exclude<Fields<F>, NotNeeded<F, Fields<F>>>, unknown>;

type NotNeeded<T, Keys> = T extends unknown ? Exclude<Keys, Needed<T>> : never;

type FieldOf<T, K> = T extends unknown
  ? K extends Fields<T>
    ? Value<T[K]> | Padding<T[K], Excluded> | undefined
    : never
  : never;

declare const exactlyOneBranchOfEachChoice: unique symbol;
declare const theRequiredFieldsOfOneSubtype: unique symbol;

/** The compiler names the key that a literal lacks, which makes that the message. */
interface OneSubtype {
  readonly [theRequiredFieldsOfOneSubtype]: never;
}

interface OneBranch {
  readonly [exactlyOneBranchOfEachChoice]: never;
}

/**
 * The type of a field that another branch excludes. With `never`, the compiler would pick the members
 * of the union by that field, keep `Instance` among them, and then not look inside the literal.
 */
declare class Excluded {
  private readonly byAnotherBranch: never;
}

/** The compiler picks members by a field of literal types too, unless it also has another type. */
type Padding<V, Ban> = [V] extends [string | number | bigint | boolean | null | undefined]
  ? [string extends V ? 1 : number extends V ? 1 : bigint extends V ? 1 : 0] extends [1]
    ? never
    : Ban
  : never;

/**
 * The keys of a literal, each required or optional. Those of `T` keep their documentation. No key is in
 * both parts, as the compiler would multiply the members of its two types.
 */
type Keys<T, Need, Extra extends PropertyKey> = Required<Pick<T, Need & Fields<T>>> &
  Partial<Pick<T, Exclude<Fields<T>, Need>> & Record<Extra | '$type', unknown>>;

/** The fields that can be given. */
type Fields<T> = T extends unknown
  ? keyof T &
      Exclude<
        { [K in keyof T & string]: Exclude<T[K], undefined> extends Method ? never : K }[keyof T &
          string],
        Rule<T, 'unbound'>
      >
  : never;

type Others<T, F> = Exclude<Fields<F>, Fields<T>>;

/** The fields that must be given. */
type Needed<T> =
  | Exclude<
      { [K in Fields<T>]: MayBeLeftOut<T, K> extends true ? never : K }[Fields<T>],
      Rule<T, 'optional'>
    >
  | Rule<T, 'required'>;

/** To the compiler, a getter with no setter is a `readonly` field. */
type MayBeLeftOut<T, K extends keyof T> =
  IsOptional<T, K> extends true
    ? true
    : StartsEmpty<NonNullable<T[K]>> extends true
      ? true
      : Same<Pick<T, K>, Readonly<Pick<T, K>>>;

/** Without `strictNullChecks` every type takes `undefined`, and only the question mark tells. */
type IsOptional<T, K extends keyof T> = undefined extends string
  ? Record<never, never> extends Pick<T, K>
    ? true
    : false
  : undefined extends T[K]
    ? true
    : false;

/** Whether a type is that of a list, or of a record of attributes. */
type StartsEmpty<V> = [V] extends [Atom]
  ? false
  : [V] extends [readonly unknown[]]
    ? number extends V['length']
      ? true
      : false
    : [V] extends [List]
      ? true
      : string extends keyof V
        ? true
        : false;

/** Each way through some choices, as a tuple around the union of its fields. */
type Picks<Choices, Picked = never> = Choices extends readonly [infer Branch, ...infer Rest]
  ? Branch extends unknown
    ? Picks<Rest, Picked | Names<Branch>>
    : never
  : [Picked];

type Names<Branch> = Branch extends readonly (infer Name)[] ? Name : Branch;

type Bare<Name> = Name extends `${infer Key}?` ? Key : Name;

type ChoiceKeys<T> = T extends unknown ? Bare<Names<Names<Rule<T, 'choices'>>>> : never;
