import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { XML_NS } from '../../xml/names.js';
import { isTree, parseTree, type XmlTree } from '../../xml/tree.js';
import { located } from './document.js';

/** For each kind of entry: the attribute with what it matches, and the one with where that leads. */
const ENTRIES: Readonly<Record<string, readonly ['exact' | 'start' | 'end', string, string]>> = {
  uri: ['exact', 'name', 'uri'],
  system: ['exact', 'systemId', 'uri'],
  public: ['exact', 'publicId', 'uri'],
  rewriteURI: ['start', 'uriStartString', 'rewritePrefix'],
  rewriteSystem: ['start', 'systemIdStartString', 'rewritePrefix'],
  uriSuffix: ['end', 'uriSuffix', 'uri'],
  systemSuffix: ['end', 'systemIdSuffix', 'uri'],
};
const FURTHER = ['nextCatalog', 'delegateURI', 'delegateSystem', 'delegatePublic'];

interface Entry {
  readonly how: 'exact' | 'start' | 'end';
  readonly key: string;
  readonly target: string;
}

/** OASIS XML catalogs, which map locations and namespaces to local files. */
export class Catalog {
  private readonly entries: Entry[] = [];
  private readonly read = new Set<string>();

  async add(url: URL): Promise<void> {
    if (url.protocol !== 'file:' || this.read.has(url.href)) return;
    this.read.add(url.href);
    const content = await readFile(url);
    const further: URL[] = [];
    this.collect(
      located(fileURLToPath(url), () => parseTree(content)),
      url,
      further,
    );
    for (const next of further) await this.add(next);
  }

  /** An exact entry wins, and then the longest that matches the start, and then the end. */
  find(key: string): string | undefined {
    const longest = (how: Entry['how'], matches: (entry: string) => boolean): Entry | undefined =>
      this.entries
        .filter((entry) => entry.how === how && matches(entry.key))
        .sort((a, b) => b.key.length - a.key.length)[0];
    const start = longest('start', (entry) => key.startsWith(entry));
    return (
      longest('exact', (entry) => entry === key)?.target ??
      (start && start.target + key.slice(start.key.length)) ??
      longest('end', (entry) => key.endsWith(entry))?.target
    );
  }

  private collect(element: XmlTree, outer: URL, further: URL[]): void {
    const value = (name: string, namespace = ''): string | undefined =>
      element.attributes.find((each) => each.local === name && each.namespace === namespace)?.value;
    const base = new URL(value('base', XML_NS) ?? '', outer);
    if (FURTHER.includes(element.local)) further.push(new URL(value('catalog') ?? '', base));
    if (Object.hasOwn(ENTRIES, element.local)) {
      const [how, from, to] = ENTRIES[element.local]!;
      const [key, target] = [value(from), value(to)];
      if (key !== undefined && target !== undefined)
        this.entries.push({ how, key, target: new URL(target, base).href });
    }
    for (const child of element.children) if (isTree(child)) this.collect(child, base, further);
  }
}
