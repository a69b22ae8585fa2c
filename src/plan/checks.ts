// What reading and writing both say about a field.

import { invalid } from '../values/simple-type.js';
import { quote } from '../xml/errors.js';
import { showName } from '../xml/names.js';
import type { Binding, NodePlan } from './plan.js';

/** What a field binds, for a message. */
export function boundNames({ kind, nodes, group, field }: Binding): string {
  if (kind === 'text') return 'the text';
  if (group) return `the group ${group.model.name}`;
  if (nodes.length === 0) return 'an element';
  const names = nodes.slice(0, 8).map(({ name }) => showName(name));
  const inside =
    field.wrapper.length > 0 ? ` in ${field.wrapper.map((w) => w.local).join('/')}` : '';
  return kind === 'attribute'
    ? `the attribute ${names[0]}${inside}`
    : `the element ${names.map((name) => `<${name}>`).join(' or ')}${inside}`;
}

/** Refuses a value that is not the fixed one of its field. */
export function checkFixed(
  { binding, simple }: NodePlan,
  value: unknown,
  text: string,
  userContext: unknown,
): void {
  const { fixed } = binding.field;
  if (
    fixed === undefined ||
    simple!.keyOf(value, userContext) === simple!.keyOf(fixed, userContext)
  )
    return;
  const expected = simple!.format(fixed, { prefixFor: (uri) => uri && `{${uri}}`, userContext });
  invalid(`${quote(text)} is not its fixed value ${quote(expected)}`);
}

/** Whether an empty text is zero bytes. It is wherever absence is no option, or would lose the element's name. */
export function takesNoBytes({ many, min, nodes, field }: Binding): boolean {
  return many || min > 0 || nodes.length > 1 || field.tagged;
}
