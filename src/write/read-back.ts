// Names and attributes decide which field reads an element. Where the data gives them, it could pick another.

import { isOfSchema } from '../model/generated.js';
import type { Binding, Container, Destination, NodePlan } from '../plan/plan.js';
import { invalid } from '../values/simple-type.js';
import { quote } from '../xml/errors.js';
import { attributeKey, showName, type QName } from '../xml/names.js';
import type { Attributes } from '../xml/sink.js';
import { emptyRecord } from '../xml/strings.js';
import type { Task } from './session.js';
import type { WrittenAttribute } from './tags.js';
import { ContentTask } from './tasks.js';

/** The content that an element is read as part of, and the instance that has its fields. */
export interface Surroundings {
  readonly container: Container;
  readonly holder: object;
}

/** A group has no element, so its fields compete with those of the element around it. */
export function surroundingsOf(
  stack: readonly Task[],
  binding: Binding,
  holder: object,
): Surroundings {
  let found: Surroundings = { container: binding.container!, holder };
  for (let i = stack.length - 1; i >= 0; i--) {
    const task = stack[i];
    if (!(task instanceof ContentTask)) continue;
    const leadsHere =
      task.container === found.container ||
      task.container.members.some(
        (member) => member.kind === 'group' && member.group!.content === found.container,
      );
    if (leadsHere) found = task;
    if (!leadsHere || task.name !== undefined) break;
  }
  return found;
}

/** Refuses an element that would be read as another field, or as another alternative. A tree has no `node`. */
export function checkReader(
  { container, holder }: Surroundings,
  binding: Binding,
  node: NodePlan | undefined,
  name: QName,
  attributes: readonly WrittenAttribute[],
): void {
  if (binding.wildcard && isOfSchema(binding.field.owner)) return;
  let reader = container.elements.get(name);
  while (reader?.node?.when?.(asRead(attributes)) === false) reader = reader.next;
  reader ??= container.wildcards.find(
    (other) =>
      other.binding.wildcard?.admits(name.namespace) !== false &&
      (other.binding === binding || hasRoom(other, holder)),
  );
  // What only fails its own filter is left out on reading, as the model asks.
  if (reader === undefined) return;
  if (reader.binding === binding && !reader.wrapper) {
    if (!reader.node || reader.node === node || isStandIn(node, reader.node)) return;
    const alternative = reader.node.tag ?? name.local;
    invalid(
      `the element <${showName(name)}> would be read back as the alternative ${quote(alternative)}. Give it as that`,
    );
  }
  const other = `${reader.wrapper ? 'the wrapper of ' : ''}${reader.binding.label}`;
  invalid(
    `the element <${showName(name)}> would be read back as ${other}. Put the value there, or give this field a wrapper`,
  );
}

/** Whether a class that the field does not declare is written in the place of one that it does. */
function isStandIn(node: NodePlan | undefined, { binding, family }: NodePlan): boolean {
  if (!node || binding.nodes.includes(node)) return false;
  return !binding.wildcard || family?.byClass.has(node.family?.declared.type) === true;
}

function hasRoom({ groups, binding }: Destination, holder: object): boolean {
  if (groups.length > 0 || binding.max === Infinity) return true;
  const held = binding.get(holder) as { length?: number; size?: number } | undefined;
  if (held == null) return binding.max > 0;
  // A lazy list has been used up, so it has the benefit of the doubt.
  return binding.many && (held.length ?? held.size ?? Infinity) < binding.max;
}

/** As much of a start tag as a filter asks for. */
function asRead(attributes: readonly WrittenAttribute[]): Attributes {
  const record = emptyRecord<string>();
  for (const attribute of attributes) record[attributeKey(attribute)] = attribute.value;
  return {
    get: (namespace, local) => record[attributeKey({ namespace, local })],
    toRecord: () => record,
  } as Attributes;
}
