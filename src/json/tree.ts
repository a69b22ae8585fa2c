import { wrongType } from '../values/simple-type.js';
import type { XmlNode, XmlTree } from '../xml/tree.js';
import { isTree } from '../xml/tree.js';
import { define, type Plain, type Walk } from './walk.js';

const KEYS = {
  element: [
    'type',
    'namespace',
    'local',
    'prefix',
    'attributes',
    'children',
    'namespaces',
    'prolog',
    'epilog',
  ],
  attribute: ['namespace', 'local', 'prefix', 'value'],
};

function pick(source: object, keys?: readonly string[]): Plain {
  const copy: Plain = {};
  for (const [key, value] of Object.entries(source))
    if (value !== undefined && keys?.includes(key) !== false) define(copy, key, value);
  return copy;
}

/** A tree as data of its own. With `exact`, properties that a program has added to it are left out. */
export function* copyTree(node: XmlNode, exact: boolean): Walk<unknown> {
  if (!isTree(node)) return typeof node === 'object' && node !== null ? { ...node } : node;
  const { attributes, children, ...rest } = node;
  const copy = pick(node, exact ? KEYS.element : undefined);
  for (const key of Object.keys(rest))
    if (typeof copy[key] === 'object') copy[key] = JSON.parse(JSON.stringify(copy[key]));
  if (attributes)
    copy.attributes = attributes.map((each) => pick(each, exact ? KEYS.attribute : undefined));
  const copies: unknown[] = (copy.children = []);
  for (const child of children) copies.push(yield copyTree(child, exact));
  return copy;
}

/** Checks that JSON data has the form of a tree all the way down, and gives its height. */
export function checkTree(tree: XmlTree): number {
  let height = 0;
  // A tree that holds itself is found too, as it has no last level.
  const seen = new Set<XmlTree>();
  for (let level = [tree]; level.length > 0; height++) {
    if (height > seen.size) return Infinity;
    const next = new Set<XmlTree>();
    for (const each of level) {
      seen.add(each);
      const { attributes = [], children } = each;
      if (!Array.isArray(attributes)) wrongType(attributes, 'an array of attributes');
      for (const attribute of attributes as (Partial<Plain> | null)[] & typeof attributes)
        if (typeof attribute?.local !== 'string' || typeof attribute.value !== 'string')
          wrongType(attribute, 'an attribute with a local name and a value');
      for (const child of children) {
        if (isTree(child)) next.add(child);
        else if (
          typeof child !== 'string' &&
          !['comment', 'processingInstruction'].includes(child?.type)
        )
          wrongType(child, 'a tree, a text, a comment or a processing instruction');
      }
    }
    level = [...next];
  }
  return height;
}
