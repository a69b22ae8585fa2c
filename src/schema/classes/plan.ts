import { bindingFault, XML_NS, XS_NS, XSI_NS } from '../../xml/names.js';
import type { ElementDeclaration } from '../grammar/components.js';
import type { Grammar } from '../grammar/grammar.js';
import { nameSpecs, Names } from './naming.js';
import { Planner, type MakeValues } from './planner.js';
import { planRoots } from './roots.js';
import { select, type Selection } from './select.js';
import type { ClassSpec, Plan } from './spec.js';

export interface SchemaPlan extends Plan {
  readonly selection: Selection;
  readonly roots: ReadonlyMap<ElementDeclaration, ClassSpec>;
  /** The top-level names that are taken. */
  readonly names: Names;
  readonly planner: Planner;
}

/** The prefixes that the schemas use for each other. The main namespaces, or else the first, are left to be the default. */
export function prefixesOf(
  { table: { sources } }: Grammar,
  mains: readonly string[] = [],
): Map<string, string> {
  const prefixes = new Map([
    [XS_NS, 'xs'],
    [XSI_NS, 'xsi'],
  ]);
  const first = sources.find(({ namespace }) => namespace !== XML_NS)?.namespace;
  const unprefixed = mains.length > 0 ? mains : [first];
  for (const { document } of sources) {
    const [start] = document.events;
    for (const [prefix, namespace] of Object.entries(
      (start?.type === 'startElement' && start.namespaces) || {},
    )) {
      const free = !prefixes.has(namespace) && ![...prefixes.values()].includes(prefix);
      if (prefix && free && !unprefixed.includes(namespace) && !bindingFault(prefix, namespace))
        prefixes.set(namespace, prefix);
    }
  }
  return prefixes;
}

/** Plans the classes of a grammar, in passes: choose, lay out each type, add the roots, name. */
export function planClasses(
  grammar: Grammar,
  rootNames?: readonly string[],
  makeValues?: MakeValues,
): SchemaPlan {
  const selection = select(grammar, rootNames);
  const usesNamespaces = grammar.table.sources.some(
    ({ namespace }) => namespace !== '' && namespace !== XML_NS,
  );
  const planner = new Planner(selection, usesNamespaces, makeValues);
  for (const type of selection.types) {
    if (type.kind === 'complex') planner.fill(type);
    else if (type.name) planner.values.use(type);
  }
  const roots = planRoots(planner, selection);
  const prefixes = prefixesOf(grammar);
  const names = Names.ofTypes();
  // Elements have the first pick, as theirs are the names that users see in documents.
  nameSpecs([...new Set([...roots.values(), ...planner.specs])], prefixes, names);
  return { specs: planner.specs, prefixes, selection, roots, names, planner };
}
