// What editing a WSDL as a tree needs.
import { expandedName, splitQName } from '../../xml/names.js';
import { isTree, type XmlTree } from '../../xml/tree.js';

export function childrenOf(tree: XmlTree, namespace: string, local: string): XmlTree[] {
  return tree.children
    .filter(isTree)
    .filter((child) => child.namespace === namespace && child.local === local);
}

export function attributeOf({ attributes }: XmlTree, name: string): string | undefined {
  return attributes.find(({ namespace, local }) => namespace === '' && local === name)?.value;
}

/** The expanded name that an attribute holds. `path` leads from the root to its element. */
export function nameIn(path: readonly XmlTree[], attribute: string): string {
  const [prefix = '', local = ''] =
    splitQName(attributeOf(path.at(-1)!, attribute)?.trim() ?? '') ?? [];
  const declaring = path.findLast(({ namespaces = {} }) => Object.hasOwn(namespaces, prefix));
  return expandedName({ namespace: declaring?.namespaces![prefix] ?? '', local });
}

/** A copy in which an attribute has this value, or is gone. */
export function withAttribute(tree: XmlTree, local: string, value: string | undefined): XmlTree {
  const attributes = tree.attributes.filter((each) => each.namespace || each.local !== local);
  if (value !== undefined) attributes.push({ namespace: '', local, value });
  return { ...tree, attributes };
}

export function element(
  namespace: string,
  local: string,
  values: Readonly<Record<string, string>>,
  children: XmlTree[] = [],
): XmlTree {
  const attributes = Object.entries(values).map(([local, value]) => ({
    namespace: '',
    local,
    value,
  }));
  return { type: 'element', namespace, local, attributes, children };
}
