// Data may be nested more deeply than the call stack allows, so its walks are generators that share
// a stack on the heap.

import type { ClassPlan, ClassFamily } from '../plan/plan.js';
import { XmlBindingError, XmlError, XmlLimitError, XmlModelError } from '../xml/errors.js';
import { expandedName } from '../xml/names.js';

export type Plain = Record<string, unknown>;

/** Yields another walk, or under `runAsync` a promise, and is resumed with its result. */
export type Walk<T> = Generator<Walk<unknown> | Promise<unknown>, T, unknown>;

/** Runs a walk and all that it yields, and yields only the promises among them. */
function* flatten<T>(walk: Walk<T>): Generator<Promise<unknown>, T, unknown> {
  const stack: Walk<unknown>[] = [walk];
  let result: unknown;
  let failed = false;
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    let step: ReturnType<typeof top.next>;
    try {
      step = failed ? top.throw(result) : top.next(result);
      failed = false;
    } catch (error) {
      step = { done: true, value: error };
      failed = true;
    }
    if (step.done) {
      stack.pop();
      result = step.value;
    } else if ('then' in step.value) {
      try {
        result = yield step.value;
      } catch (error) {
        [result, failed] = [error, true];
      }
    } else stack.push(step.value);
  }
  if (failed) throw result;
  return result as T;
}

/** The result of a walk that waits for nothing. */
export function run<T>(walk: Walk<T>): T {
  return flatten(walk).next().value as T;
}

/** The result of a walk, which is a promise only if the walk had to wait. */
export function runAsync<T>(walk: Walk<T>): T | Promise<T> {
  const steps = flatten(walk);
  const follow = (step: ReturnType<typeof steps.next>): T | Promise<T> =>
    step.done
      ? step.value
      : step.value.then(
          (result) => follow(steps.next(result)),
          (error: unknown) => follow(steps.throw(error)),
        );
  return follow(steps.next());
}

/** The properties and items that lead to where a walk is. A fault leaves it as it was, to be reported. */
export class Trail {
  readonly steps: (string | number)[] = [];
  /** The field at each step, as `Class.field`. */
  private readonly labels: string[] = [];

  get path(): string {
    return this.steps.map((step) => `/${step}`).join('');
  }

  get label(): string {
    return this.labels[this.steps.length - 1] ?? '';
  }

  enter(step: string | number, label: string): void {
    this.labels[this.steps.length] = label;
    this.steps.push(step);
  }

  leave(): void {
    this.steps.pop();
  }

  /** Runs a walk, and gives a fault in it the field and the path at which it was found. */
  *placing<T>(walk: Walk<T>): Walk<T> {
    try {
      return yield* walk;
    } catch (error) {
      if (!(error instanceof XmlError) || error instanceof XmlModelError || this.steps.length === 0)
        throw error;
      const { label } = this;
      // An error that has a path, even an empty one, has named its field too.
      const named = error.path !== undefined;
      const Fault = error instanceof XmlLimitError ? XmlLimitError : XmlBindingError;
      const reason = named ? error.reason : `${label}: ${error.reason}`;
      throw new Fault(error.code, reason, { path: this.path + (error.path ?? '') }, error.cause);
    }
  }
}

/** Sets a property whose name comes from data, and so may be `__proto__`. */
export function define(target: object, key: string, value: unknown): void {
  if (!(key in target)) return void ((target as Record<string, unknown>)[key] = value);
  Object.defineProperty(target, key, {
    value,
    enumerable: true,
    writable: true,
    configurable: true,
  });
}

/** The `$type` of a subtype: its local name, unless another has the same. */
export function typeLabel({ byClass }: ClassFamily, { typeName }: ClassPlan): string {
  const shared =
    [...byClass.values()].filter((other) => other.typeName.local === typeName.local).length > 1;
  return shared ? expandedName(typeName) : typeName.local;
}
