import { addMentioned, keepBindings } from '../xml/mentions.js';
import {
  attributeKey,
  isSchemaLocation,
  showName,
  XML_NS,
  XSI_NS,
  type QName,
} from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import type { Attributes } from '../xml/sink.js';
import { detach, emptyRecord } from '../xml/strings.js';
import type { Container, NodePlan, Destination } from '../plan/plan.js';
import type { PendingInstance } from './pending-instance.js';
import type { ReadSession } from './session.js';
import { noteMiss } from './skip.js';
import { readValue } from './value.js';

/** Gives a start tag's attributes to the fields of a pending instance. `node` is the element's, if it has one. */
export function bindAttributes(
  pending: PendingInstance,
  container: Container,
  attributes: Attributes,
  node: NodePlan | undefined,
): void {
  const { session } = pending;
  for (let i = 0; i < attributes.count; i++) {
    const name = attributes.names[i]!;
    const destination =
      container.attributes.follow(name) ?? looseDestination(session, container, name, attributes);
    if (destination === undefined) {
      if (!isClaimed(name, node)) bindOther(pending, container, attributes, i);
      continue;
    }
    const target = destination.groups.length === 0 ? pending : pending.enter(destination);
    const { binding } = destination;
    if (target.values[binding.index] !== undefined) {
      const reason = `${binding.label}: it has a value already, and ${showName(name)} is a second`;
      session.faults.invalid('TOO_MANY', reason, session.cursor.position(name.qname));
      continue;
    }

    const value = readValue(session, destination.node!, attributes.values[i]!, attributes, i);
    target.values[binding.index] = value;
    session.extension?.attribute?.(target, binding, value, attributes, i);
  }
}

/** Reports the attributes of an element that has no fields for any. */
export function skipAttributes(session: ReadSession, node: NodePlan, attributes: Attributes): void {
  for (let i = 0; i < attributes.count; i++) {
    const name = attributes.names[i]!;
    if (!isClaimed(name, node)) reportUnknown(session, node.binding.label, name);
  }
}

function looseDestination(
  session: ReadSession,
  container: Container,
  name: Name,
  attributes: Attributes,
): Destination | undefined {
  if (name.namespace === XSI_NS) return undefined;
  const destination = session.findLoosely(container.attributes, name);
  const exact = destination?.node!.name;
  return exact && attributes.get(exact.namespace, exact.local) === undefined
    ? destination
    : undefined;
}

/** Whether an attribute has done its work already: it chose the class, the field or the key. */
function isClaimed({ namespace, local }: Name, node: NodePlan | undefined): boolean {
  if (namespace === XSI_NS) return local === 'nil' || local === 'type';
  const same = (other: QName | undefined): boolean =>
    other?.local === local && other.namespace === namespace;
  return (
    node !== undefined &&
    (same(node.family?.discriminator) ||
      same(node.binding.keyAttribute) ||
      node.given?.some(([name]) => same(name)) === true)
  );
}

function bindOther(
  pending: PendingInstance,
  container: Container,
  attributes: Attributes,
  index: number,
): void {
  const name = attributes.names[index]!;
  const { session } = pending;
  for (const destination of container.anyAttributes) {
    const { binding } = destination;
    if (!binding.wildcard!.admits(name.namespace)) continue;
    const target = pending.enter(destination);
    session.cursor.repeat(name.namespace.length);
    const record = (target.values[binding.index] ??= emptyRecord()) as Record<string, string>;
    const value = (record[attributeKey(name)] = detach(attributes.values[index]!));
    keepMentioned(pending, name, value);
    return session.extension?.attribute?.(target, binding, value, attributes, index);
  }

  if (isSchemaLocation(name) && container === pending.classPlan.content)
    (pending.locations ??= []).push([name.local, detach(attributes.values[index]!)]);
  if (name.namespace !== XSI_NS) noteMiss(pending, container, name, true);
  reportUnknown(session, container.label, name);
}

/** Keeps the declarations that the value of a wildcard's attribute relies on, and then its own too. */
function keepMentioned(pending: PendingInstance, { prefix }: Name, value: string): void {
  const { cursor } = pending.session;
  if (cursor.scope.declarations === undefined) return;
  const found = new Set<string>();
  addMentioned(found, value, cursor, true);
  if (found.size === 0) return;
  pending.namespaces = keepBindings(
    prefix ? [prefix, ...found] : found,
    cursor,
    pending.namespaces,
  );
}

function reportUnknown(session: ReadSession, label: string, name: Name): void {
  const structural =
    name.namespace === XSI_NS || (name.namespace === XML_NS && name.local === 'space');
  if (!session.faults.reportsUnknown || structural) return;
  const reason = `${label} has no field for the attribute ${showName(name)}`;
  session.faults.unknown('UNKNOWN_ATTRIBUTE', reason, session.cursor.position(name.qname));
}
