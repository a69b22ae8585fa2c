import { registryOf, withDefaults } from '../api/context.js';
import { isAnnotated } from '../model/declarations.js';
import type { Class } from '../model/types.js';
import { argumentError, describe } from '../xml/errors.js';
import { policy } from '../xml/policy.js';
import { PlainReader } from './from-plain.js';
import type { JsonOptions } from './options.js';
import { checkSchema } from './schema-check.js';
import { baseNodeOf, elementOf, nodeOf, PlainWriter } from './to-plain.js';
import { run } from './walk.js';

export type { JsonOptions } from './options.js';

/** A context's `unknown` is about XML. Stored JSON has the fields that XML does not bind. */
function settled(options: JsonOptions): JsonOptions {
  return { ...withDefaults(options.context, options), unknown: options.unknown };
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
  const all = settled(options);
  const checked = policy('validate', all.validate, 'ignore') !== 'ignore';
  const writer = new PlainWriter(registry, all, { checked });
  return run(
    writer.write(
      baseNodeOf(registry, value),
      value,
      checked ? elementOf(registry, value) : undefined,
    ),
  );
}

/** Makes an instance from JSON data, with the checks, defaults and hooks of reading XML. */
export function fromPlain<T extends object>(
  type: Class<T>,
  plain: unknown,
  options: JsonOptions = {},
): T {
  const registry = registryOf(options.context);
  const all = settled(options);
  const node = nodeOf(registry, type);
  const instance = run(new PlainReader(registry, all).read(node, plain));
  // `create` may have made something else than an instance.
  const element = isAnnotated(instance.constructor) ? elementOf(registry, instance) : node;
  checkSchema(registry, element, instance, all);
  return instance as T;
}
