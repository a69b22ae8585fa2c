import type { Binding, ClassPlan, Member } from '../plan/plan.js';

/** With fewer optional fields than this, asking for each is as quick. */
const MANY = 5;

// What a key is to the writer.
const UNBOUND = 0;
const NEEDED = 1;
const OPTIONAL = 2;
const LIST = 3;

const NONE: readonly never[] = [];

/** The fields of one instance that may have something to write, in order. */
export interface Filled {
  attributes: readonly Binding[];
  members: readonly Member[];
}

/**
 * Finds the few fields that are set, in a class that has many. Asking an instance for a key that is
 * known only at run time costs four times what a step of `for…in` does.
 */
export class SparseClass {
  private constructor(
    /** The keys of its instances, in their order. */
    private readonly keys: readonly string[],
    private readonly bindings: readonly (Binding | undefined)[],
    private readonly roles: Uint8Array,
  ) {}

  /** One for a class whose instances, to judge by one, have a key for each field, in the order of writing. */
  static of({ content, bindings }: ClassPlan, sample: object): SparseClass | undefined {
    if (bindings.filter(({ optionalKey }) => optionalKey).length < MANY) return undefined;
    const keys = Object.keys(sample);
    const byKey = new Map(bindings.map((binding) => [binding.key, binding]));
    const found = keys.map((key) => byKey.get(key));
    const inOrder = (members: readonly Member[]): boolean => {
      const own = new Set<Member | undefined>(members);
      const met = found.filter((binding) => own.has(binding));
      return (
        met.length === members.length &&
        met.every((binding, i) => binding === members[i] && !binding!.group)
      );
    };
    const complete = content.members.length + content.attributeMembers.length === bindings.length;
    if (!complete || !inOrder(content.members) || !inOrder(content.attributeMembers))
      return undefined;
    const roleOf = (binding: Binding | undefined): number =>
      binding === undefined
        ? UNBOUND
        : binding.optionalKey === undefined
          ? NEEDED
          : binding.many
            ? LIST
            : OPTIONAL;
    return new SparseClass(keys, found, Uint8Array.from(found, roleOf));
  }

  /** Fills `into` for an instance, unless that has other keys than the first had. */
  scan(instance: object, into: Filled): boolean {
    const { keys, roles } = this;
    let attributes: Binding[] | undefined;
    let members: Member[] | undefined;
    let i = 0;
    for (const key in instance) {
      if (i === keys.length || key !== keys[i]) return false;
      const value = (instance as Record<string, unknown>)[key];
      const role = roles[i++];
      if (value === undefined ? role !== NEEDED : role === UNBOUND) continue;
      if (role === LIST && Array.isArray(value) && value.length === 0) continue;
      const binding = this.bindings[i - 1]!;
      if (!binding.inTag) members = added(members, binding);
      else attributes = added(attributes, binding);
    }
    into.attributes = attributes ?? NONE;
    into.members = members ?? NONE;
    return i === keys.length;
  }
}

/** An empty array that is pushed to makes room for 17, and most of these stay at one. */
function added<T>(list: T[] | undefined, item: T): T[] {
  if (list === undefined) return [item];
  list.push(item);
  return list;
}
