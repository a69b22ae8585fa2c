// The JSON of an answer holds what its XML would, and what `@Expose` adds. Nothing else may leave.

import { registryOf, withDefaults, type XmlContext } from '../api/context.js';
import type { MarshalStreamOptions } from '../api/options.js';
import { topNode } from '../api/writer.js';
import { baseNodeOf, PlainWriter } from '../json/to-plain.js';
import { define, run, runAsync, type Plain, type Walk } from '../json/walk.js';
import { isAnnotated } from '../model/declarations.js';

type AnswerOptions = MarshalStreamOptions & { context?: XmlContext };

/** A list that never waits would keep the server from noticing that its client has gone. */
const ITEMS_PER_TURN = 4096;

export function isInstance(value: unknown): value is object {
  return typeof value === 'object' && value !== null && isAnnotated(value.constructor);
}

/** An instance as JSON data, checked as its XML would be. It is a promise if there are async lists. */
export function jsonAnswer(
  value: object,
  given: AnswerOptions,
  unwanted: AbortSignal,
): Plain | Promise<Plain> {
  const options = withDefaults(given.context, given);
  const registry = registryOf(options.context);
  async function gather(list: AsyncIterable<unknown>): Promise<unknown[]> {
    const items: unknown[] = [];
    for await (const item of list) {
      if (items.push(item) % ITEMS_PER_TURN === 0) await new Promise((next) => setTimeout(next));
      unwanted.throwIfAborted();
      options.signal?.throwIfAborted();
    }
    return items;
  }
  const writer = new PlainWriter(registry, options, { exposedOnly: true, checked: true, gather });
  return runAsync(writer.write(topNode(registry, value, options), value));
}

/** Whether a framework would send an object property by property. Streams and files it would not. */
function isContainer(value: unknown): value is Plain {
  if (Array.isArray(value)) return true;
  return (
    Object.prototype.toString.call(value) === '[object Object]' &&
    !['toJSON', 'pipe', 'getStream'].some((key) => typeof (value as Plain)[key] === 'function')
  );
}

function shallowCopy(container: object): object {
  if (Array.isArray(container)) return (container as unknown[]).slice();
  return Object.setPrototypeOf(
    { ...container },
    Object.getPrototypeOf(container) as object,
  ) as object;
}

/**
 * For a value that the framework sends as JSON itself, such as an array of instances: the same value
 * with each instance in it as JSON data. One that holds no instance is not copied.
 */
export function withAnswers(value: unknown, given: AnswerOptions): unknown {
  const done = new Map<unknown, unknown>();
  function* replace(held: object): Walk<unknown> {
    if (isInstance(held)) {
      const options = withDefaults(given.context, given);
      const registry = registryOf(options.context);
      const writer = new PlainWriter(registry, options, { exposedOnly: true });
      return yield writer.write(baseNodeOf(registry, held), held);
    }
    if (!isContainer(held)) return held;
    let copy: object | undefined;
    for (const [key, item] of Object.entries(held as Plain)) {
      if (typeof item !== 'object' || item === null) continue;
      // The first entry ends a cycle, which is the framework's to refuse.
      if (!done.has(item)) done.set(item, item).set(item, yield replace(item));
      if (done.get(item) !== item) define((copy ??= shallowCopy(held)), key, done.get(item));
    }
    return copy ?? held;
  }
  return typeof value === 'object' && value !== null ? run(replace(value)) : value;
}
