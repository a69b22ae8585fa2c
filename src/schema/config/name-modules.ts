// The passes that name modules.
import { Names, wordFor } from '../classes/naming.js';
import type { SchemaPlan } from '../classes/plan.js';
import { TAKEN_STEMS, type Modules } from '../emit/modules.js';
import type { Grammar } from '../grammar/grammar.js';
import { nearest, shown } from './faults.js';
import type { Config } from './read.js';

function namespacesOf({ specs }: SchemaPlan): string[] {
  return [...new Set(specs.map(({ namespace }) => namespace))].sort();
}

/** Names for a namespace's module: its telling word with the version after it, and then ever more of what stands before. */
function stemsFor(namespace: string): string[] {
  const parts = namespace
    .replace(/\.(xsd|wsdl)\b/g, '')
    .split(/[/:#]/)
    .filter(Boolean);
  const word = wordFor(namespace, new Map());
  const start = parts.findLastIndex((part) => part.includes(word));
  return Array.from({ length: Math.max(start, 0) + 1 }, (_, back) =>
    parts
      .slice(Math.max(start, 0) - back)
      .join('-')
      .replace(/(?<=[a-z])(?=[A-Z])/g, '-')
      .toLowerCase()
      // Only these characters, so that no namespace can name a path.
      .replace(/[^a-z\d]+/g, '-')
      .slice(-100)
      .replace(/^-|-$/g, '')
      .replace(/^(com|lpt)\d$/, '$&-ns'),
  ).map((stem) => stem || 'types');
}

/** Names each module after its namespace, version and all, so that no order decides between versions. */
export function versionedStems(plan: SchemaPlan): Map<string, string> {
  const wishes = namespacesOf(plan).map((namespace) => [namespace, stemsFor(namespace)] as const);
  const all = wishes.flatMap(([, stems]) => [...new Set(stems)]);
  const isOwn = (stem: string): boolean => all.indexOf(stem) === all.lastIndexOf(stem);
  const names = new Names(TAKEN_STEMS);
  return new Map(
    wishes.map(([namespace, stems]) => [namespace, names.take(...stems.filter(isOwn), stems[0]!)]),
  );
}

/** The names that the configuration has for modules. */
export function chosenStems(
  { table }: Grammar,
  plan: SchemaPlan,
  config: Config,
): Map<string, string> {
  const generated = namespacesOf(plan);
  const chosen = new Map(Object.entries(config.modules ?? {}));
  for (const namespace of chosen.keys()) {
    if (generated.includes(namespace) || table.sources.some((each) => each.namespace === namespace))
      continue;
    const reason = `no schema has the namespace ${shown(namespace)}${nearest(namespace, generated)}`;
    config.fail(['modules', namespace], reason);
  }
  return chosen;
}

/** Refuses two modules of one name. Some file systems cannot tell names apart by their case. */
export function checkStems(plan: SchemaPlan, modules: Modules, config: Config): void {
  const namespaces = namespacesOf(plan);
  for (const [namespace, stem] of Object.entries(config.modules ?? {})) {
    const other = namespaces.find(
      (each) => each !== namespace && modules.stemOf(each).toLowerCase() === stem.toLowerCase(),
    );
    if (other !== undefined && namespaces.includes(namespace))
      config.fail(['modules', namespace], `${shown(stem)} is also the module of ${shown(other)}`);
  }
}
