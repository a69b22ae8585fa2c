// A print of a value is the same for as long as the value would be written the same.

import type { XmlHooks } from '../model/types.js';
import type { Binding, NodePlan } from '../plan/plan.js';
import type { IdContext } from '../plan/reference.js';
import { idOf } from '../write/ids.js';
import { classPlanOf, isAsync, isPresent, itemsOf, resolveItem } from '../write/items.js';
import { sourceOf, type SourceDocument, type SourceInstance } from './source.js';

/** Formats with no effect on any document: it declares no prefix and notes no reference. */
export function printContext(userContext: unknown): IdContext {
  return { prefixFor: (uri) => `{${uri}}`, idOf, userContext };
}

/** The print of a simple value, a tree or an instance that writes itself, if it can be written. */
export function printOf(
  node: NodePlan | undefined,
  value: unknown,
  context: IdContext,
): string | undefined {
  try {
    if (node?.simple) return node.simple.write(value, context);
    if (!node?.family) return JSON.stringify(value);
    // Only running its hook would show what it writes.
    if ((value as XmlHooks).beforeMarshal) return undefined;
    // The calls that it makes stand for its markup, unless they pass instances, which have more to them.
    const calls: unknown[] = [];
    const note =
      (name: unknown) =>
      (...args: unknown[]) => (calls.push(name, ...args), writer);
    const writer: object = new Proxy({}, { get: (_, name) => note(name) });
    (value as { writeXml(writer: unknown): void }).writeXml(writer);
    return calls.includes('instance') ? undefined : JSON.stringify(calls);
  } catch {
    return undefined;
  }
}

/**
 * The print of all that a field holds, which is empty if it has nothing to write. It goes by the
 * model, and so sees into accessors and private fields. Instances of `document` look after themselves.
 */
export function printField(
  binding: Binding,
  held: unknown,
  context: IdContext,
  document?: SourceDocument,
): unknown[] {
  const print: unknown[] = [];
  const seen = new Set<unknown>();
  const add = (binding: Binding, held: unknown): unknown => {
    if (typeof held !== 'object' || !held) return isPresent(binding, held) && print.push(held);
    // Looking into a generator would use it up.
    if (isAsync(held) || (binding.many && 'next' in held)) return print.push(Symbol());
    if (binding.kind === 'anyAttribute') {
      const entries = Symbol.iterator in held ? (held as Map<string, 0>) : Object.entries(held);
      for (const entry of entries) print.push(...entry);
      return;
    }
    for (const raw of binding.many ? itemsOf(binding, held) : [held]) {
      const { node, value, key } = binding.group ? { value: raw } : resolveItem(binding, raw);
      const plan = !value
        ? undefined
        : (binding.group ?? (node?.family && classPlanOf(node.family, value)));
      print.push(key, node?.model.tag);
      if (!plan) print.push(printOf(node, value, context) ?? value);
      else if (plan.custom) print.push(printOf(node, value, context) ?? Symbol());
      else if (seen.has(value) || (node && document && sourceOf(value)?.document === document))
        print.push(value);
      else {
        seen.add(value);
        for (const inner of plan.bindings) {
          print.push(inner.field);
          add(inner, inner.get(value as object));
        }
        print.push(plan.type);
      }
    }
  };
  try {
    add(binding, held);
  } catch {
    // Writing the value will say what is wrong with it.
    print.push(held);
  }
  return print;
}

/**
 * Gives what the document had for a field that still is as reading left it, though that was not the
 * same: the field had a default or an initializer, its setter changed the value, or an id was unknown.
 */
export function asRead(
  source: SourceInstance | undefined,
  binding: Binding,
  held: unknown,
  context: IdContext,
): { given: unknown } | undefined {
  const snapshot = source?.snapshots?.[binding.index];
  if (snapshot?.field !== binding.field) return undefined;
  const now = printField(binding, held, context, source!.document);
  return haveSameItems(now, snapshot.print) ? snapshot : undefined;
}

export function haveSameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, i) => Object.is(item, b[i]));
}
