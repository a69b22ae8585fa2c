import { registryOf } from '../api/context.js';
import type { NodePlan } from '../plan/plan.js';
import type { Registry } from '../plan/registry.js';
import { rootName } from '../plan/root.js';
import { isAnnotated, lineage } from '../model/declarations.js';
import type { Class } from '../model/types.js';
import { argumentError, describe } from '../xml/errors.js';
import { PlainReader } from './from-plain.js';
import { PlainWriter } from './to-plain.js';
import type { JsonOptions } from './walk.js';

export type { JsonOptions } from './walk.js';

function nodeOf(registry: Registry, type: Class): NodePlan {
  return registry.compiler.top(type, rootName(type, undefined) ?? { namespace: '', local: '_' });
}

/** Turns instances into data that `JSON.stringify` writes whole. */
export function toPlain(
  values: readonly object[],
  options?: JsonOptions,
): Record<string, unknown>[];
/** Turns an instance into data that `JSON.stringify` writes whole, and `fromPlain` reads back. */
export function toPlain(value: object, options?: JsonOptions): Record<string, unknown>;
export function toPlain(value: object, options: JsonOptions = {}): unknown {
  if (Array.isArray(value)) return value.map((item: object) => toPlain(item, options));
  const type: unknown = (value as object | undefined)?.constructor;
  if (!isAnnotated(type))
    throw argumentError(`Expected an instance of an annotated class, not ${describe(value)}`);
  const registry = registryOf(options.context);
  // A declared subtype says what it is, so that it can be read back through its base.
  const base = lineage(type).find((at) => isAnnotated(at) && registry.familyOf(at).includes(type))!;
  return new PlainWriter(options).variant(nodeOf(registry, base).family!, value);
}

/** Makes an instance from JSON data, with the checks, defaults and hooks of reading XML. */
export function fromPlain<T extends object>(
  type: Class<T>,
  plain: unknown,
  options: JsonOptions = {},
): T {
  const registry = registryOf(options.context);
  const reader = new PlainReader(registry, options);
  const instance = reader.element(nodeOf(registry, type), plain, undefined);
  reader.session.settle();
  return instance as T;
}
