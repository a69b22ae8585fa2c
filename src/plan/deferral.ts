import type { Class } from '../model/types.js';
import type { ClassFamily, ClassPlan } from './plan.js';

/** Makes a family that compiles its declared class, or all its classes, only when it is asked for them. */
export type DeferFamily = (declared: () => ClassPlan, whole: () => ClassFamily) => ClassFamily;

/** The classes that need not be compiled before a document reaches them. */
export const deferrals = /* @__PURE__ */ new WeakMap<Class, DeferFamily>();
