import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { schemaError } from '../load/document.js';
import type { Gatherer, MissingLink } from '../load/gather.js';
import { isLocal, shown } from '../load/locations.js';
import { examine, type Candidate } from './candidate.js';
import { choose, isNamedBy } from './choose.js';
import { Folders, type Head } from './folder.js';
import { gapsOf, type Gap } from './gaps.js';

/** Fills missing links with the files that lie beside the schemas, by namespace. */
export class Search {
  /** Why the files that have a link's namespace were not used. */
  readonly remarks = new Map<MissingLink, string>();
  private readonly folders = new Folders();

  constructor(
    private readonly gatherer: Gatherer,
    private readonly roots: readonly string[],
    private readonly onFound: ((file: string, namespace: string) => void) | undefined,
  ) {}

  /** Says whether it has found anything, or has a remark. */
  async run(): Promise<boolean> {
    let found = false;
    // What is found can have missing links of its own, or supply what another link was for.
    while (await this.fillOne()) found = true;
    return found || this.remarks.size > 0;
  }

  private async fillOne(): Promise<boolean> {
    const gaps = gapsOf(this.gatherer, this.roots);
    for (const gap of gaps) {
      if (gap.link.kind !== 'wsdl' && gap.wanted.size === 0) continue;
      const chosen = await this.chosenFor(gap);
      if (typeof chosen === 'string') this.remarks.set(gap.link, chosen);
      if (typeof chosen !== 'object') continue;
      const siblings = gaps.filter(({ namespace }) => namespace === gap.namespace);
      const same = siblings.filter(
        ({ link }) => link.kind === gap.link.kind && link.location === gap.link.location,
      );
      // Links to other places in the namespace are there to take its other parts.
      for (const { url } of same.length < siblings.length ? chosen.slice(0, 1) : chosen) {
        await this.add(url, gap, same.splice(0));
      }
      return true;
    }
    return false;
  }

  /** Adds a file to the set: where some links lead, or else on its own. */
  private async add(url: URL, { link, namespace }: Gap, filled: readonly Gap[]): Promise<void> {
    const { gatherer } = this;
    const file = await gatherer.open(url);
    if (typeof file === 'string') throw schemaError(shown(link.from), file, link.at);
    if (filled.length === 0) gatherer.enter(file);
    for (const gap of filled) {
      gap.link.fill(file);
      gatherer.missing.delete(gap.syntax);
    }
    this.onFound?.(shown(url), namespace);
  }

  private async chosenFor(gap: Gap): Promise<readonly Candidate[] | string | undefined> {
    const { named, files, catalog, version } = this.gatherer;
    const folders = new Set(
      [gap.link.from, ...named.map(({ url }) => url)]
        .filter(isLocal)
        .map((url) => dirname(fileURLToPath(url))),
    );
    const isLikely = (name: string): boolean => /\.(xsd|wsdl)$/i.test(name) || isNamedBy(gap, name);
    // Looking into a downloaded file would follow its links on this machine.
    const isDownloaded = ({ path }: Head): boolean => !!catalog.sourceOf(pathToFileURL(path));
    // The other files come second: they may be backups, or thousands of documents.
    for (const accepts of [isLikely, (name: string) => !isLikely(name)]) {
      const candidates: Candidate[] = [];
      for (const head of await this.folders.list(folders, accepts))
        if (fits(gap, head) && !files.has(head.realPath) && !isDownloaded(head))
          candidates.push(await examine(head, version, (path) => files.has(path)));
      if (candidates.length > 0) return choose(gap, candidates);
    }
    return undefined;
  }
}

function fits(gap: Gap, { kind, namespace, path }: Head): boolean {
  if (kind === 'wsdl' && gap.link.kind !== 'wsdl') return false;
  // A schema with no namespace can be included anywhere, so only its name can tell.
  const included = gap.link.kind !== 'import' && gap.link.kind !== 'wsdl';
  return namespace === gap.namespace || (included && namespace === '' && isNamedBy(gap, path));
}
