// What `separateModules` does beside naming: nothing may depend on the order in which schemas are given.
import { expandedName } from '../../xml/names.js';
import { camelCase, type Names } from '../classes/naming.js';
import { prefixesOf } from '../classes/plan.js';
import type { Grammar } from '../grammar/grammar.js';
import type { SchemaDocument } from '../load/document.js';
import type { Gathered } from '../load/gather.js';
import { elementsOf, type ServiceModel } from '../wsdl/services.js';
import type { Config } from './read.js';

function namespaceOf({ schema }: SchemaDocument): string {
  return schema.targetNamespace ?? '';
}

function sorted<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  return [...items].sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : +(keyOf(a) > keyOf(b))));
}

export function inFixedOrder({ entries, wsdls, version }: Gathered): Gathered {
  return {
    version,
    entries: sorted(entries, (entry) => `${namespaceOf(entry)} ${entry.location}`),
    wsdls: sorted(wsdls, ({ location }) => location),
  };
}

/** A context picks a class by the name of the root, so of two versions in one namespace it would know only one. */
export function checkVersionsDiffer({ entries }: Gathered, config: Config): void {
  const seen = new Map<string, { location: string; content: string }>();
  for (const entry of entries) {
    // Services often carry copies of one common schema.
    const content = JSON.stringify(entry.schema);
    for (const { name: local = '' } of entry.schema.element) {
      const name = expandedName({ namespace: namespaceOf(entry), local });
      const other = seen.get(name) ?? { location: entry.location, content };
      seen.set(name, other);
      if (other.content === content) continue;
      config.fail(
        ['separateModules'],
        `${other.location} and ${entry.location} both declare the element ${name}. Versions that share a namespace cannot be told apart: generate each into a folder of its own`,
      );
    }
  }
}

/** Every schema that no other imports is a main one, whose namespace is written as the default. */
export function prefixesOfVersions(grammar: Grammar): Map<string, string> {
  const { sources } = grammar.table;
  const imported = new Set(
    sources.flatMap(({ document, namespace }) =>
      document.schema.links.flatMap(({ name, value }) =>
        name === 'import' && value.namespace !== namespace ? [value.namespace ?? ''] : [],
      ),
    ),
  );
  // The first source is the built-in one for the xml attributes.
  const namespaces = sources.slice(1).map(({ namespace }) => namespace);
  return prefixesOf(
    grammar,
    namespaces.filter((namespace) => !imported.has(namespace)),
  );
}

/** Services of one name are named after the modules of their messages. */
export function nameServices(
  services: readonly ServiceModel[],
  stems: ReadonlyMap<string, string>,
): ServiceModel[] {
  return services.map((service) => {
    const stem = stems.get(elementsOf([service])[0]?.namespace ?? '');
    const shared = services.some((other) => other !== service && other.name === service.name);
    return shared && stem ? { ...service, name: stem } : service;
  });
}

/** What the index exports a module as, such as `camt_053_001_02` or `shopV2`. */
export function exportNameOf(stem: string, names: Names): string {
  const parts = stem.split(/[-_]+(?=\d)/);
  const name = [
    camelCase(parts[0]!),
    ...parts.slice(1).map((part) => part.replaceAll('-', '_')),
  ].join('_');
  return names.take(name, `${name}Module`);
}
