// In XML Schema 1.1, an element can refer to an identity constraint that another one defines.
import { expandedName } from '../../xml/names.js';
import * as syntax from '../load/syntax.js';
import type { Global, Table } from './table.js';

/** A named constraint, and the top-level definition that it is inside. */
export interface NamedConstraint {
  readonly kind: syntax.Element['constraints'][number]['name'];
  readonly node: syntax.Constraint;
  readonly owner: Global;
}

/** These can be large, and declare no element. */
const SKIPPED = ['annotations', 'facets', 'others'];

const indexes = new WeakMap<Table, Map<string, NamedConstraint>>();

function indexOf(table: Table): Map<string, NamedConstraint> {
  const index = new Map<string, NamedConstraint>();
  const owners = new Set([...table.all('element'), ...table.all('type'), ...table.all('group')]);
  for (const owner of owners) {
    if (owner.previous) owners.add(owner.previous);
    const nodes: object[] = [owner.syntax];
    for (const at of nodes) {
      for (const { name: kind, value: node } of at instanceof syntax.Element
        ? at.constraints
        : []) {
        if (node.name === undefined) continue;
        const name = expandedName({ namespace: owner.source.namespace, local: node.name });
        if (!index.has(name)) index.set(name, { kind, node, owner });
      }
      for (const [key, value] of Object.entries(at) as [string, unknown][])
        if (typeof value === 'object' && value !== null && !SKIPPED.includes(key))
          nodes.push(value);
    }
  }
  return index;
}

/** Finds a constraint by its expanded name. Its element may be local, and not resolved yet. */
export function findConstraint(table: Table, name: string): NamedConstraint | undefined {
  if (!indexes.has(table)) indexes.set(table, indexOf(table));
  return indexes.get(table)!.get(name);
}
