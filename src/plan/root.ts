import { modelOf } from '../model/describe-class.js';
import { modelError } from '../model/model.js';
import type { Class } from '../model/types.js';
import { argumentError, quote } from '../xml/errors.js';
import { isNCName, parseName, type XmlName } from '../xml/names.js';
import type { XmlNameLike } from '../xml/writer.js';
import type { NodePlan } from './plan.js';
import type { Registry } from './registry.js';

/** The name of a class's document element: its `@XmlRoot`, unless one is given. */
export function rootName(type: Class, given: XmlNameLike | undefined): XmlName | undefined {
  const { root, typeName } = modelOf(type);
  const usual = root?.name ?? typeName;
  if (given === undefined) return root && { ...root.name, namespace: root.name.namespace ?? '' };
  const name = typeof given === 'string' ? { prefix: undefined, ...parseName(given) } : given;
  if (!isNCName(name.local)) {
    throw argumentError(`rootName ${quote(name.local)} is not legal. Write local or {uri}local`);
  }
  const namespace = name.namespace ?? usual.namespace ?? '';
  const prefix = name.prefix ?? (namespace === usual.namespace ? usual.prefix : undefined);
  return { namespace, local: name.local, prefix };
}

/** A class compiled as a document element. */
export function rootNode(
  registry: Registry,
  type: Class,
  given: XmlNameLike | undefined,
): NodePlan {
  const known = given === undefined ? registry.rootNodes.get(type) : undefined;
  if (known) return known;
  const name = rootName(type, given);
  if (name) {
    const node = registry.compiler.top(type, name);
    if (given === undefined) registry.rootNodes.set(type, node);
    return node;
  }
  // A fault in the fields says more than the missing root, which may be no fault of the class.
  const model = modelOf(type);
  registry.compiler.top(type, { namespace: '', local: '_' });
  throw modelError(
    model.name,
    'it has no @XmlRoot to name its element. Add one, or pass the rootName option',
  );
}
