import { createHash } from 'node:crypto';
import { readFile as readBytes, realpath, stat } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import type { XmlEvent } from '../../xml/events.js';
import { XS_NS } from '../../xml/names.js';
import { pipeline, stages } from '../../xml/pipeline/stages.js';
import { KINDS, spaceOf } from '../grammar/table.js';
import { readFile, type SchemaDocument } from '../load/document.js';
import { fileNameOf, isLocal, shown, targetOf } from '../load/locations.js';
import type { XsdVersion } from '../load/syntax.js';
import type { Head } from './folder.js';
import { nameKey } from './gaps.js';

/** A file that might stand in for a missing link, with the files that it includes. */
export interface Candidate extends Head {
  readonly url: URL;
  /** By real path, less those that the schema set has already. */
  readonly parts: Set<string>;
  /** The part that defines each name. */
  readonly names: Map<string, string>;
  /** The same for two that differ only in layout, comments and documentation. */
  digest: string;
  redefines: boolean;
  /** Whether it includes what cannot be seen from here, and so may define more. */
  partial: boolean;
  /** Why it cannot be read. */
  fault?: string;
}

function essenceOf({ events }: SchemaDocument): string {
  const keep = (event: XmlEvent): boolean =>
    event.type === 'startElement' && !(event.namespace === XS_NS && event.local === 'annotation');
  const tags = [...pipeline(events, stages.filter(keep))].map((event) =>
    event.type === 'startElement'
      ? [
          event.local,
          Object.entries(event.namespaces ?? {}).sort(),
          event.attributes.map(({ local, value }) => `${local}=${value}`).sort(),
        ]
      : 0,
  );
  return JSON.stringify(tags);
}

/** Where an include leads; or else, as for one given by URL, the file of that name in the same folder. */
async function included(location: string | undefined, base: URL): Promise<URL | undefined> {
  const beside = new URL(`./${encodeURIComponent(fileNameOf(location ?? ''))}`, base);
  for (const url of [targetOf(location, base), beside])
    if (url && isLocal(url) && (await stat(url).catch(() => undefined))?.isFile()) return url;
  return undefined;
}

/** Looks at a file without adding it to the schema set, so that one which is not chosen has no effect. */
export async function examine(
  head: Head,
  version: XsdVersion,
  isLoaded: (path: string) => boolean,
): Promise<Candidate> {
  const candidate: Candidate = {
    ...head,
    url: pathToFileURL(head.path),
    parts: new Set(),
    names: new Map(),
    digest: '',
    redefines: false,
    partial: false,
  };
  const hash = createHash('sha256');
  const visit = async (url: URL): Promise<void> => {
    const path = await realpath(url);
    if (candidate.parts.has(path) || isLoaded(path)) return;
    candidate.parts.add(path);
    const content = await readBytes(url);
    const { wsdl, documents } = readFile(shown(url), content, version);
    if (wsdl) return void hash.update(content);
    const { schema } = documents[0]!;
    hash.update(essenceOf(documents[0]!));
    for (const kind of KINDS)
      for (const { name = '' } of schema[kind])
        candidate.names.set(nameKey(spaceOf(kind), name), path);
    for (const { name: kind, value: link } of schema.links) {
      if (kind === 'import') continue;
      candidate.redefines ||= kind !== 'include';
      const target = await included(link.schemaLocation, url);
      if (target) await visit(target);
      else candidate.partial = true;
    }
  };
  try {
    await visit(candidate.url);
  } catch (error) {
    candidate.fault = (error as Error).message;
  }
  candidate.digest = hash.digest('hex');
  return candidate;
}
