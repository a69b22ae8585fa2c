import { argumentError, quote } from '../../xml/errors.js';
import { parseName, showName } from '../../xml/names.js';
import { boundTypeOf } from '../grammar/alternatives.js';
import { ANY_TYPE } from '../grammar/builtins.js';
import {
  admits,
  leavesOf,
  type AttributeUse,
  type ComplexDefinition,
  type ElementDeclaration,
  type TypeDefinition,
  type Wildcard,
} from '../grammar/components.js';
import type { Grammar } from '../grammar/grammar.js';
import type * as syntax from '../load/syntax.js';
import { contentOf } from './content.js';

/** The components that classes are made for. */
export interface Selection {
  /** The elements that get a class with `@XmlRoot`. */
  readonly roots: Set<ElementDeclaration>;
  readonly elements: Set<ElementDeclaration>;
  readonly attributes: Set<AttributeUse>;
  readonly types: Set<TypeDefinition>;
  /** The complex types that derive directly from each: the named ones, and those of alternatives. */
  readonly derived: ReadonlyMap<TypeDefinition, ComplexDefinition[]>;
}

function findRoot(globals: readonly ElementDeclaration[], text: string): ElementDeclaration {
  const { namespace, local } = parseName(text);
  const found = globals.filter(
    ({ name }) => name.local === local && (namespace ?? name.namespace) === name.namespace,
  );
  if (found.length === 1) return found[0]!;
  const near =
    found.length > 1
      ? found
      : globals.filter(({ name }) => name.local.toLowerCase().includes(local.toLowerCase()));
  const names = (near.length > 0 ? near : globals).slice(0, 8).map(({ name }) => showName(name));
  throw argumentError(
    `The root ${quote(text)} is ${found.length > 1 ? 'ambiguous' : 'no global element'}. There are ${names.join(', ')}`,
  );
}

/** Whether a wildcard's verdict on a name depends on the global declarations. */
function needsGlobals({ process, excludes }: Wildcard): boolean {
  return process === 'strict' || excludes?.defined !== undefined;
}

/** Finds everything, or all that some root elements need. Doing so resolves it, and so checks it. */
export function select(grammar: Grammar, rootNames: readonly string[] | undefined): Selection {
  const { table } = grammar;
  const globals = table.all<syntax.Element>('element').map((global) => grammar.elementOf(global));
  const named = table.all('type').map((global) => grammar.typeOf(global));
  const derived = new Map<TypeDefinition, ComplexDefinition[]>();
  const addDerived = (type: TypeDefinition): void => {
    let { base } = type;
    while (base?.kind === 'complex' && !base.name) base = base.base;
    if (type.kind === 'complex' && base && !derived.get(base)?.push(type))
      derived.set(base, [type]);
  };
  named.forEach(addDerived);
  const roots = new Set(rootNames?.map((name) => findRoot(globals, name)) ?? globals);
  const selection: Selection = {
    roots,
    derived,
    elements: new Set(roots),
    attributes: new Set(),
    types: new Set(rootNames ? [] : named),
  };
  const { elements, types, attributes } = selection;
  const addFamily = (type: TypeDefinition): void => {
    types.add(type);
    if (type.kind === 'complex' && type !== ANY_TYPE) derived.get(type)?.forEach(addFamily);
  };
  const visited = new Set<TypeDefinition | ElementDeclaration>();
  for (let size = -1; size !== visited.size;) {
    size = visited.size;
    for (const element of elements) {
      if (visited.has(element)) continue;
      visited.add(element);
      addFamily(boundTypeOf(element));
      for (const { type } of element.alternatives ?? []) {
        if (!type.name) addDerived(type);
        addFamily(type);
      }
      for (const substitute of element.substitutes) elements.add(substitute);
    }
    for (const type of types) {
      if (visited.has(type)) continue;
      visited.add(type);
      if (type.base && type.base !== ANY_TYPE) types.add(type.base);
      if (type.kind === 'simple') continue;
      for (const { term } of leavesOf(contentOf(type))) {
        if (term.kind === 'element') elements.add(term);
        if (term.kind !== 'wildcard' || !needsGlobals(term)) continue;
        for (const global of globals.filter(({ name }) => admits(term, name.namespace))) {
          elements.add(global);
          roots.add(global);
        }
      }
      if (!type.anyAttribute || !needsGlobals(type.anyAttribute)) continue;
      for (const global of table.all<syntax.Attribute>('attribute')) {
        if (admits(type.anyAttribute, global.name.namespace))
          attributes.add(grammar.attributeOf(global));
      }
    }
  }
  return selection;
}
