import type { FieldModel } from '../model/model.js';
import type { Class } from '../model/types.js';
import type { Binding, ClassPlan } from '../plan/plan.js';
import type { PendingInstance } from './pending-instance.js';

/** Makes and fills the instances of one class as reading would, more quickly. */
export interface Bypass {
  instance(pending: PendingInstance): object;
}

/** For the classes that may have a bypass: what gives it, if their first instance shows that they can. */
export const bypasses = /* @__PURE__ */ new WeakMap<
  Class,
  (classPlan: ClassPlan, first: object, factory: InstanceFactory) => Bypass | undefined
>();

/** How the instances of one class are filled. */
export class InstanceFactory {
  /** By index: the key of each field that takes its one value as it is. */
  readonly plainKeys: readonly (string | undefined)[];
  /** By index: whether there is anything to do for a field that got no value. */
  readonly actsIfAbsent: readonly boolean[];
  /** The fields that have a schema's default. */
  readonly implicit: readonly Binding[];

  constructor({ bindings, hasCreate }: ClassPlan) {
    this.plainKeys = bindings.map(({ direct, many, key }) =>
      direct && !many && !hasCreate ? key : undefined,
    );
    this.actsIfAbsent = bindings.map(({ min, fillsAbsence }) => min > 0 || fillsAbsence);
    this.implicit = bindings.filter(({ implicit }) => implicit);
  }

  /** The fields that have a schema's default because the document gave them nothing. */
  defaultedIn(values: readonly unknown[]): FieldModel[] {
    return this.implicit.filter(({ index }) => isAbsent(values[index])).map(({ field }) => field);
  }
}

/** A symbol marks an element or attribute that was there, but gave no value. */
export function isAbsent(value: unknown): boolean {
  return value === undefined || typeof value === 'symbol';
}
