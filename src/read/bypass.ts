import type { Facts } from '../model/facts.js';
import type { Class } from '../model/types.js';
import type { ClassPlan } from '../plan/plan.js';
import type { PendingInstance } from './pending-instance.js';

/** Makes and fills the instances of one class as reading would, more quickly. */
export interface Bypass {
  instance(pending: PendingInstance, facts: Readonly<Facts> | undefined): object;
}

/** For the classes that may have a bypass: what gives it, if their first instance shows that they can. */
export const bypasses = /* @__PURE__ */ new WeakMap<
  Class,
  (classPlan: ClassPlan, first: object) => Bypass | undefined
>();
