import type { Binding, ClassPlan, Member } from '../plan/plan.js';

/** With fewer optional fields than this, asking for each is as quick. */
const MANY = 3;

// What a key is to the writer.
const UNBOUND = 0;
const NEEDED = 1;
const OPTIONAL = 2;
const LIST = 3;
const IN_TAG = 4;

/** A stack of fields, each followed by its value. It is reused, so it is not cut back. */
export class FieldStack {
  readonly items: unknown[] = [];
  top = 0;

  push(binding: Binding, value: unknown): void {
    this.items[this.top++] = binding;
    this.items[this.top++] = value;
  }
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
    if (bindings.filter(({ optional }) => optional).length < MANY) return undefined;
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
      binding === undefined ? UNBOUND : !binding.optional ? NEEDED : binding.many ? LIST : OPTIONAL;
    const roles = Uint8Array.from(
      found,
      (binding) => roleOf(binding) | (binding?.inTag ? IN_TAG : 0),
    );
    return new SparseClass(keys, found, roles);
  }

  /** Pushes the fields that may have something to write, unless the instance has other keys than the first had. */
  scan(instance: object, attributes: FieldStack, members: FieldStack): boolean {
    const { keys, roles, bindings } = this;
    const tagTop = attributes.top;
    const memberTop = members.top;
    let i = 0;
    for (const key in instance) {
      if (i >= keys.length || key !== keys[i]) {
        i = -1;
        break;
      }
      const value = (instance as Record<string, unknown>)[key];
      const role = roles[i++]!;
      if (value === undefined ? (role & ~IN_TAG) !== NEEDED : role === UNBOUND) continue;
      if (role === LIST && Array.isArray(value) && value.length === 0) continue;
      ((role & IN_TAG) === 0 ? members : attributes).push(bindings[i - 1]!, value);
    }
    if (i === keys.length) return true;
    [attributes.top, members.top] = [tagTop, memberTop];
    return false;
  }
}
