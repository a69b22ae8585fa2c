import { parseName, XS_NS, type QName } from '../../xml/names.js';
import { builtinType } from '../grammar/builtins.js';
import { qualified, Table, type Source, type Space } from '../grammar/table.js';
import type { Gatherer, MissingLink } from '../load/gather.js';
import { fileNameOf } from '../load/locations.js';
import { referencesOf } from './references.js';

/** A missing link, with what the schemas lack for want of it. */
export interface Gap {
  /** The link's key in `Gatherer.missing`. */
  readonly syntax: object;
  readonly link: MissingLink;
  /** The namespace that it would fill. */
  readonly namespace: string;
  /** The names in that namespace that are used and not defined, each as `nameKey` gives it. */
  readonly wanted: ReadonlySet<string>;
  /** Whether such a name is defined already. */
  readonly has: (key: string) => boolean;
}

export function nameKey(space: Space, local: string): string {
  return `${space} ${local}`;
}

function undefinedNames(
  table: Table,
  { files }: Gatherer,
  roots: readonly string[],
): Map<string, Set<string>> {
  const byNamespace = new Map(table.missing.map(({ namespace }) => [namespace, new Set<string>()]));
  const want = (space: Space, name: QName): void => {
    const builtIn = name.namespace === XS_NS && space === 'type' && builtinType(name.local, '1.1');
    if (byNamespace.has(name.namespace) && !builtIn && !table.find(space, name))
      byNamespace.get(name.namespace)!.add(nameKey(space, name.local));
  };
  for (const source of table.sources)
    for (const [space, name] of referencesOf(source.document.schema))
      want(space, qualified(name, source));
  for (const { wsdl } of files.values()) {
    for (const name of wsdl?.elements ?? []) want('element', name);
    for (const name of wsdl?.types ?? []) want('type', name);
  }
  for (const { namespace, local } of roots.map(parseName)) {
    if (namespace !== undefined) want('element', { namespace, local });
    else if (!table.all('element').some(({ name }) => name.local === local))
      for (const each of byNamespace.keys()) want('element', { namespace: each, local });
  }
  return byNamespace;
}

/** Whether a file that was named gives the namespace that a WSDL imports. */
function isNamed({ location = '', namespace }: MissingLink, { named }: Gatherer): boolean {
  // A WSDL and its schemas often share a namespace, so a schema counts only if one is asked for.
  return named.some(({ file: { wsdl, documents } }) =>
    wsdl
      ? wsdl.namespace === namespace && wsdl.imports.every((each) => each.namespace !== namespace)
      : /xsd/i.test(location) && documents[0]!.schema.targetNamespace === namespace,
  );
}

/** Whether a schema of the right namespace is the one that a link is for. */
function answers({ kind, location = '' }: MissingLink, { document }: Source): boolean {
  if (kind !== 'include' || !/^https?:/i.test(location)) return kind === 'import';
  return fileNameOf(location) === fileNameOf(document.location);
}

/** The links that are missing, less those whose schemas have come in another way. */
export function gapsOf(gatherer: Gatherer, roots: readonly string[]): Gap[] {
  if (gatherer.missing.size === 0) return [];
  const gaps: Gap[] = [];
  for (const [syntax, link] of gatherer.missing) {
    if (link.kind !== 'wsdl' || isNamed(link, gatherer)) continue;
    const namespace = link.namespace ?? '';
    gaps.push({ syntax, link, namespace, wanted: new Set(), has: () => false });
  }
  const table = new Table(gatherer.entries);
  const lacking = undefinedNames(table, gatherer, roots);
  for (const { namespace, link: syntax } of table.missing) {
    const link = gatherer.missing.get(syntax);
    const wanted = lacking.get(namespace)!;
    if (!link) continue;
    const own = table.sources.filter((source) => source.namespace === namespace);
    if (wanted.size === 0 && own.some((source) => answers(link, source))) continue;
    const has = (key: string): boolean => {
      const [space, local] = key.split(' ') as [Space, string];
      return table.find(space, { namespace, local }) !== undefined;
    };
    gaps.push({ syntax, link, namespace, wanted, has });
  }
  return gaps;
}
