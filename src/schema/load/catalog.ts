import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { XML_NS } from '../../xml/names.js';
import { isTree, parseTree, type XmlTree } from '../../xml/tree.js';
import { located } from './document.js';
import { addressOf } from './locations.js';

/** The attribute of a `uri` entry which says that its file was downloaded, and from where. */
export const SOURCE = { namespace: 'urn:xmlbind:catalog', local: 'source', prefix: 'xmlbind' };

/** A file that was downloaded. */
export interface Copy {
  readonly file: URL;
  /** Where it came from, after any redirects. Its links are relative to this. */
  readonly source: URL;
}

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
  /** By each address that leads to them. They are apart from the entries, so that no namespace matches one. */
  private readonly copies = new Map<string, Copy>();
  private readonly sources = new Map<string, URL>();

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

  copyOf(url: URL): Copy | undefined {
    return this.copies.get(addressOf(url).href);
  }

  /** Where a file was downloaded from, if it was. */
  sourceOf(file: URL): URL | undefined {
    return this.sources.get(file.href);
  }

  addCopy(url: URL, copy: Copy): void {
    this.copies.set(addressOf(url).href, copy);
    this.sources.set(copy.file.href, copy.source);
  }

  /**
   * An exact entry wins, and then the longest that matches the start, and then the end.
   * With `confined`, the key's dot segments cannot lead out of the folder that its start is mapped to.
   */
  find(key: string, confined = false): string | undefined {
    const longest = (how: Entry['how'], matches: (entry: string) => boolean): Entry | undefined =>
      this.entries
        .filter((entry) => entry.how === how && matches(entry.key))
        .sort((a, b) => b.key.length - a.key.length)[0];
    const start = longest('start', (entry) => key.startsWith(entry));
    let rewritten = start && start.target + key.slice(start.key.length);
    if (confined && rewritten && !new URL(rewritten).href.startsWith(start!.target))
      rewritten = undefined;
    return (
      longest('exact', (entry) => entry === key)?.target ??
      rewritten ??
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
      const source = value(SOURCE.local, SOURCE.namespace) ?? '';
      if (key !== undefined && target !== undefined) {
        const file = new URL(target, base);
        if (URL.canParse(source) && URL.canParse(key))
          this.addCopy(new URL(key), { file, source: new URL(source) });
        else this.entries.push({ how, key, target: file.href });
      }
    }
    for (const child of element.children) if (isTree(child)) this.collect(child, base, further);
  }
}
