import { NameTable } from '../machine/name-table.js';
import { isAnnotated, lineage } from '../model/declarations.js';
import { modelOf } from '../model/describe-class.js';
import { modelError, type WildcardModel } from '../model/model.js';
import type { Class } from '../model/types.js';
import { showName, type QName } from '../xml/names.js';
import type { NodePlan, Wildcard } from './plan.js';

export function rootNameOf(type: Class): QName | undefined {
  const name = modelOf(type).root?.name;
  return name && { namespace: name.namespace ?? '', local: name.local };
}

/** Classes by their root elements. A subclass that only inherits `@XmlRoot` yields to its base. */
export function rootTable(classes: Iterable<Class>, where: string): NameTable<Class> {
  const table = new NameTable<Class>();
  const inherits = (type: Class): boolean => modelOf(type).root?.owner !== type;
  const all = [...new Set(classes)];
  for (const type of [...all.filter((each) => !inherits(each)), ...all.filter(inherits)]) {
    const name = rootNameOf(type);
    const other = name && table.get(name);
    if (name && !other) table.add(name, type);
    else if (other && !inherits(type)) {
      const both = `${modelOf(other).name} and ${modelOf(type).name}`;
      throw modelError(where, `${both} both have the root ${showName(name)}. Leave one out`);
    }
  }
  return table;
}

/**
 * Known classes are compiled when they are first met: a context may know thousands that a
 * document never uses.
 */
export function wildcardOf(
  model: WildcardModel,
  label: string,
  inherited: string,
  lookUp: (name: QName) => Class | undefined,
  compile: (type: Class, name: QName) => NodePlan,
): Wildcard {
  const target = model.target ?? inherited;
  const named = model.namespaces.map((namespace) =>
    namespace === '##local' ? '' : namespace === '##targetNamespace' ? target : namespace,
  );
  const [any, other] = [named.includes('##any'), named.includes('##other')];
  const own = rootTable(model.types, label);
  const nodes = new Map<Class, NodePlan>();
  const nodeOf = (type: Class): NodePlan => {
    let node = nodes.get(type);
    if (!node) nodes.set(type, (node = compile(type, rootNameOf(type)!)));
    return node;
  };
  return {
    description: model.namespaces.join(' '),
    admits: (namespace) =>
      any || named.includes(namespace) || (other && namespace !== '' && namespace !== target),
    known(name) {
      const type = model.trees ? undefined : (own.get(name) ?? lookUp(name));
      return type && nodeOf(type);
    },
    nodeFor(value) {
      const type = (Object.getPrototypeOf(value) as { constructor?: Class } | null)?.constructor;
      const known = type && nodes.get(type);
      if (known || typeof type !== 'function') return known;
      const bound = lineage(type).findLast((at) => hasRoot(at));
      return bound && nodeOf(bound);
    },
  };
}

function hasRoot(type: Class): boolean {
  return isAnnotated(type) && modelOf(type).root !== undefined;
}
