import type { ClassTransformOptions } from 'class-transformer';
import type { XmlContext } from '../api/context.js';
import type { ClassPlan, ClassFamily } from '../plan/plan.js';
import { XmlBindingError, XmlError, XmlModelError } from '../xml/errors.js';
import { expandedName } from '../xml/names.js';

/** The options of `toPlain` and `fromPlain`, with those of class-transformer that choose properties. */
export interface JsonOptions extends Pick<
  ClassTransformOptions,
  | 'groups'
  | 'version'
  | 'strategy'
  | 'excludePrefixes'
  | 'excludeExtraneousValues'
  | 'ignoreDecorators'
> {
  /** The context whose subtypes, wildcard classes and converters apply. */
  context?: XmlContext;
  /** Handed to converters. */
  userContext?: unknown;
}

/** Runs the work on one property or item, and gives a fault in it the path that leads there. */
export function within<T>(step: string | number, label: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof XmlError) || error instanceof XmlModelError) throw error;
    const reason = error.path === undefined ? `${label}: ${error.reason}` : error.reason;
    throw new XmlBindingError(
      error.code,
      reason,
      { path: `/${step}${error.path ?? ''}` },
      error.cause,
    );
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
