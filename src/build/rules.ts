// What a schema says about making a class, and the types of its fields cannot show. It is all in types.
//
// The rules ride on optional, protected members. So `keyof`, mapped types and object literals do not
// see them, and as every class has them from the same declarations, classes stay assignable to each other.

/** A branch of a choice: the name of its field, or a list of names. `'name?'` is one that may be left out. */
type Branch = string | readonly string[];

/** What can be said of a class, and of all that it inherits. */
interface Rules {
  /** Fields that may be left out, although an instance always has them. */
  optional?: string;
  /** Fields that look like lists, but must be given. */
  required?: string;
  /** Inherited fields that this class does not bind. */
  unbound?: string;
  /** For each choice, the union of its branches. */
  choices?: readonly Branch[];
  /** The classes whose literals may stand in for this one's. */
  subtypes?: object;
  /** Only those subtypes have literals. */
  abstract?: true;
}

/** It has no members, so that the rules never make two classes differ. The compiler still infers them. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars
interface Carried<_R> {}

type KeysOf<T> = { [K in keyof T]?: true };

/**
 * Takes an instance of `T`, if that has rules, but no literal with a property: the compiler refuses a
 * value that shares no member with a type whose members are all optional.
 */
export declare class Instance<T> {
  protected readonly xmlInstance?: T;
}

declare class Level0<R> extends Instance<unknown> {
  protected readonly xmlInstance?: this;
  /** Keeps two classes apart that have only these members in common. */
  protected readonly xmlKeys?: KeysOf<this>;
  protected readonly xmlRules0?: Carried<R>;
}
declare class Level1<R> {
  protected readonly xmlRules1?: Carried<R>;
}
declare class Level2<R> {
  protected readonly xmlRules2?: Carried<R>;
}
declare class Level3<R> {
  protected readonly xmlRules3?: Carried<R>;
}
declare class Level4<R> {
  protected readonly xmlRules4?: Carried<R>;
}
declare class Level5<R> {
  protected readonly xmlRules5?: Carried<R>;
}
declare class Level6<R> {
  protected readonly xmlRules6?: Carried<R>;
}
declare class Level7<R> {
  protected readonly xmlRules7?: Carried<R>;
}
declare class Level8<R> {
  protected readonly xmlRules8?: Carried<R>;
}
declare class Level9<R> {
  protected readonly xmlRules9?: Carried<R>;
}
declare class Level10<R> {
  protected readonly xmlRules10?: Carried<R>;
}
declare class Level11<R> {
  protected readonly xmlRules11?: Carried<R>;
}

/** An interface cannot replace what its class inherits, so each generation has a member of its own. */
interface Levels<R> {
  0: Level0<R>;
  1: Level1<R>;
  2: Level2<R>;
  3: Level3<R>;
  4: Level4<R>;
  5: Level5<R>;
  6: Level6<R>;
  7: Level7<R>;
  8: Level8<R>;
  9: Level9<R>;
  10: Level10<R>;
  11: Level11<R>;
}

type Next = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, undefined];

/**
 * Tells `XmlInit` what the types of a class's fields cannot. Generated code merges it into its classes.
 * `Level` is the number of base classes that have rules. The rules replace theirs.
 *
 * @example
 * ```ts
 * interface Order extends XmlInitRules<{ optional: 'version'; choices: ['card' | 'iban'] }> {}
 * ```
 */
export type XmlInitRules<R extends Rules, Level extends keyof Levels<R> = 0> = Levels<R>[Level];

/** The rules of a class, or else of its nearest base that has any. */
type RulesOf<T, Level = 0, Found = unknown> = Level extends keyof Levels<unknown>
  ? T extends Levels<infer R>[Level]
    ? unknown extends R
      ? Found
      : RulesOf<T, Next[Level], R>
    : Found
  : Found;

/** One of the rules of a class. */
export type Rule<T, Name extends keyof Rules, Otherwise = never> =
  RulesOf<T> extends Record<Name, infer R> ? R : Otherwise;
