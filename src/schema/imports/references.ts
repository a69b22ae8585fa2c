import type { QName } from '../../xml/names.js';
import type { Space } from '../grammar/table.js';
import { Attribute, Constraint, Element, Group, type Schema } from '../load/syntax.js';

export type Reference = readonly [Space, QName];

const SPACES = new Map<string, Space>([
  ['type', 'type'],
  ['base', 'type'],
  ['itemType', 'type'],
  ['memberTypes', 'type'],
  ['substitutionGroup', 'element'],
  ['defaultAttributes', 'attributeGroup'],
]);
/** These can be large, and refer to nothing. */
const SKIPPED = ['annotations', 'facets', 'others'];

function spaceOfRef(node: object): Space {
  if (node instanceof Element) return 'element';
  if (node instanceof Attribute) return 'attribute';
  return node instanceof Group ? 'group' : 'attributeGroup';
}

const known = new WeakMap<Schema, Reference[]>();

/** Every top-level name that a schema refers to. Unlike a grammar, this goes on past one that is not defined. */
export function referencesOf(schema: Schema): readonly Reference[] {
  if (known.has(schema)) return known.get(schema)!;
  const found: Reference[] = [];
  const nodes: object[] = [schema];
  for (const node of nodes) {
    for (const [key, value] of Object.entries(node) as [string, unknown][]) {
      if (typeof value !== 'object' || value === null || SKIPPED.includes(key)) continue;
      // The ref of an identity constraint names no top-level definition.
      if (node instanceof Constraint) continue;
      const space = key === 'ref' ? spaceOfRef(node) : SPACES.get(key);
      if (!space) nodes.push(value);
      else for (const name of [value].flat()) found.push([space, name as QName]);
    }
  }
  known.set(schema, found);
  return found;
}
