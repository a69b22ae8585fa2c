import { aliasOf } from '../machine/name-table.js';
import type { Attributes } from '../xml/sink.js';
import { detach } from '../xml/strings.js';
import type { NodePlan } from '../plan/plan.js';
import type { ReadSession } from './session.js';

/** The key that a start tag gives its entry, for a map keyed by an attribute or by names. */
export function keyOf(
  session: ReadSession,
  node: NodePlan,
  attributes: Attributes,
): string | undefined {
  const { keyAttribute, field } = node.binding;
  if (keyAttribute) {
    const key = attributes.get(keyAttribute.namespace, keyAttribute.local);
    return key && detach(key);
  }
  if (field.mapKey !== '*') return undefined;
  const { namespace, local } = session.cursor.element!.name;
  const { options } = session;
  const usual =
    options.ignoreNamespaces ||
    [namespace, aliasOf(namespace, options)].includes(node.name.namespace);
  if (usual) return local;
  session.cursor.repeat(namespace.length);
  return `{${namespace}}${local}`;
}
