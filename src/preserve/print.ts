import { isTree } from '../xml/tree.js';
import type { Binding, NodePlan } from '../plan/plan.js';
import type { IdContext } from '../plan/reference.js';
import { idOf } from '../write/ids.js';
import { impliedValues, type Implied } from './source.js';

/** The print of an element or attribute that gave no value. */
export const ABSENT = Symbol('absent');

/** Something that is the same for a value as long as it would be written the same. */
export function printOf(node: NodePlan | undefined, value: unknown, userContext: unknown): unknown {
  if (typeof value === 'symbol') return ABSENT;
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '\0-0' : value;
  if (!node?.simple) return !node && isTree(value) ? `\0${JSON.stringify(value)}` : value;
  try {
    const context: IdContext = { prefixFor: (uri) => `{${uri}}`, idOf, userContext };
    // No text from XML holds NUL, so this cannot be taken for a string value.
    return `\0${node.simple.write(value, context)}`;
  } catch {
    // What cannot be formatted is unchanged only if it is the same object.
    return value;
  }
}

/** A print of any data, deep enough to show a change made inside an initializer's object. */
export function deepPrint(value: unknown, seen = new Set<unknown>()): string {
  if (typeof value !== 'object' || value === null) return `${typeof value} ${String(value)}`;
  if (seen.has(value)) return 'seen';
  seen.add(value);
  const parts =
    Symbol.iterator in value ? [...(value as Iterable<unknown>)] : Object.entries(value);
  const own = (value as { toJSON?: () => unknown }).toJSON?.();
  return JSON.stringify([
    typeof own === 'string' ? own : 0,
    parts.map((part) => deepPrint(part, seen)),
  ]);
}

/** How a field that the document left unset stood then, if it still stands so. */
export function stillImplied(holder: object, binding: Binding): Implied | undefined {
  const implied = impliedValues.get(holder)?.get(binding);
  if (!implied) return undefined;
  const value = binding.get(holder);
  // Printing a generator would use it up.
  const lazy =
    typeof value === 'object' &&
    value !== null &&
    ('next' in value || Symbol.asyncIterator in value);
  return !lazy && implied.print === deepPrint(value) ? implied : undefined;
}
