// Checks that JSON needs in both directions.

import { checkFixed } from '../plan/checks.js';
import type { Binding, NodePlan } from '../plan/plan.js';
import { invalid } from '../values/simple-type.js';
import { quote } from '../xml/errors.js';
import { parseName } from '../xml/names.js';

export function checkFixedValue(node: NodePlan, value: unknown, userContext: unknown): void {
  if (node.binding.field.fixed === undefined) return;
  const text = node.simple!.format(value, { prefixFor: (uri) => uri && `{${uri}}`, userContext });
  checkFixed(node, value, text, userContext);
}

/** Refuses an element or an attribute that a field's wildcard does not take. */
export function checkNamespace({ wildcard }: Binding, what: string, namespace = ''): void {
  if (wildcard!.admits(namespace)) return;
  invalid(`${what} is outside the wildcard's namespaces, ${wildcard!.description}`);
}

export function checkAttributeNames(binding: Binding, keys: readonly string[]): void {
  for (const key of keys)
    checkNamespace(binding, `the attribute ${quote(key)}`, parseName(key).namespace);
}

/** Whether a field holds anything that a nil element could not. */
export function hasContent(value: unknown): boolean {
  if (value === undefined || value === null) return false;
  return (
    (value instanceof Map || value instanceof Set ? value.size : (value as unknown[]).length) !== 0
  );
}
