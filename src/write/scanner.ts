import type { Binding, ClassPlan, Container, Member, NodePlan } from '../plan/plan.js';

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
 * Finds the fields that are set, which in a schema's class are a few among many. Asking an instance
 * for a key that is known only at run time costs four times what a step of `for…in` does.
 */
export class FieldScanner {
  // Copied from the class plan, so that writing an element touches few objects.
  readonly type: unknown;
  readonly content: Container;
  readonly hasText: boolean;
  /** Its text, if it has no other content and that needs nothing but formatting. */
  readonly bareText: NodePlan | undefined;
  /** How many fields have something to write or to refuse even with no value. */
  private readonly needed: number;
  /** By key: whether it has been found to be a list that writes nothing when it is empty. */
  private readonly idleIfEmpty: boolean[];

  private constructor(
    { type, content }: ClassPlan,
    /** The keys of its instances, in their order. */
    private readonly keys: readonly string[],
    private readonly bindings: readonly (Binding | undefined)[],
  ) {
    this.type = type;
    this.idleIfEmpty = keys.map(() => false);
    this.content = content;
    this.hasText = content.text !== undefined;
    const text = content.members.length === 1 ? content.text?.node : undefined;
    this.bareText = text?.bare && text.binding.direct && !text.binding.many ? text : undefined;
    this.needed = bindings.filter((binding) => binding?.optional === false).length;
  }

  /** One for a class whose instances, to judge by one, have a key for each field, in the order of writing. */
  static of(classPlan: ClassPlan, sample: object): FieldScanner | undefined {
    const { content, bindings } = classPlan;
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
    const usable = complete && inOrder(content.members) && inOrder(content.attributeMembers);
    return usable ? new FieldScanner(classPlan, keys, found) : undefined;
  }

  /** Pushes the fields that are set, unless the instance has other keys than the first had, or lacks a needed value. */
  scan(instance: object, attributes: FieldStack, members: FieldStack): boolean {
    const { keys, bindings, idleIfEmpty } = this;
    const memberTop = members.top;
    let { needed } = this;
    let i = -1;
    attributes.top = 0;
    for (const key in instance) {
      const value = (instance as Record<string, unknown>)[key];
      i++;
      if (value === undefined) continue;
      if (i >= keys.length || key !== keys[i]) {
        needed = -1;
        break;
      }
      if (idleIfEmpty[i] === true && Array.isArray(value) && value.length === 0) continue;
      const binding = bindings[i];
      if (binding === undefined) continue;
      if (!binding.optional) needed--;
      else if (binding.emptyIfAbsent) idleIfEmpty[i] = true;
      (binding.inTag ? attributes : members).push(binding, value);
    }
    if (needed === 0 && i === keys.length - 1) return true;
    members.top = memberTop;
    return false;
  }
}
