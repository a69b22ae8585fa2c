import { readFile as readBytes, realpath } from 'node:fs/promises';
import { isAbsolute, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { argumentError, type XmlWarning } from '../../xml/errors.js';
import { isInput, type XmlInput } from '../../xml/input/input.js';
import { XML_NS } from '../../xml/names.js';
import { Catalog } from './catalog.js';
import { readFile, schemaError, type SchemaDocument, type SchemaFile } from './document.js';

/** A schema that another one asks for. */
export interface SchemaRequest {
  /** As written in `schemaLocation`, which an import may lack. */
  readonly location: string | undefined;
  readonly namespace: string | undefined;
  /** The URL of the schema that asks. */
  readonly base: string;
}

/** Where a schema is: a path or a `file:` URL, or else its content. */
export type SchemaAnswer = string | URL | { content: XmlInput } | undefined;

/** How schemas are found. Nothing is ever downloaded. */
export interface SchemaOptions {
  /** OASIS XML catalogs that map locations or namespaces to local files. */
  catalog?: string | URL | readonly (string | URL)[];
  /** Asked first for each import and include. If it gives nothing, the catalogs and the disk are tried. */
  resolve?: (request: SchemaRequest) => SchemaAnswer | Promise<SchemaAnswer>;
  /** Told of a link that leads nowhere, when nothing needs it. Default `console.warn`. */
  onWarning?: (warning: XmlWarning) => void;
}

export type SchemaPaths = string | URL | readonly (string | URL)[];

/** The files of a schema set, read but not yet related to each other. */
export interface Gathered {
  /** The schemas that were named, or that a WSDL holds or imports. */
  readonly entries: SchemaDocument[];
  readonly wsdls: { readonly location: string; readonly content: XmlInput }[];
}

function urlOf(path: string | URL): URL {
  if (typeof path !== 'string' && typeof (path as Partial<URL> | undefined)?.href !== 'string') {
    throw argumentError('Expected the path of a schema');
  }
  return typeof path === 'string' && !/^[a-z][\w+.-]+:\/\//i.test(path)
    ? pathToFileURL(path)
    : new URL(path);
}

function shown(url: URL): string {
  if (url.protocol !== 'file:' || url.host) return url.href;
  const near = relative('.', fileURLToPath(url));
  return near.startsWith('..') || isAbsolute(near) ? fileURLToPath(url) : near;
}

class Gatherer implements Gathered {
  readonly entries: SchemaDocument[] = [];
  readonly wsdls: Gathered['wsdls'] = [];
  readonly catalog = new Catalog();
  private readonly files = new Map<string, SchemaFile>();

  constructor(private readonly options: SchemaOptions) {}

  /** Reads a file and all that it links to. Gives the reason in its place if it cannot be had. */
  async open(url: URL, given?: XmlInput): Promise<SchemaFile | string> {
    // A file: URL with a host would be a network share.
    if (given === undefined && (url.protocol !== 'file:' || url.host))
      return `${url.href} is not downloaded`;
    let key = url.href;
    let content = given;
    try {
      if (given === undefined) key = await realpath(url);
      if (this.files.has(key)) return this.files.get(key)!;
      content ??= await readBytes(url);
    } catch (error) {
      const { code = 'it cannot be read' } = error as { code?: string };
      return `${shown(url)} ${code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`}`;
    }
    const file = readFile(shown(url), content);
    this.files.set(key, file);
    if (file.wsdl) this.wsdls.push({ location: shown(url), content });
    for (const document of file.documents) await this.followLinks(document, url);
    for (const { location, namespace } of file.wsdl?.imports ?? []) {
      const imported = await this.find({ location, namespace, base: url.href });
      if (typeof imported === 'string')
        throw schemaError(shown(url), missingLink(imported, location, namespace));
      this.entries.push(...imported.documents);
    }
    return file;
  }

  private async followLinks({ schema, links }: SchemaDocument, url: URL): Promise<void> {
    for (const { value: link } of schema.links) {
      const { schemaLocation: location, namespace } = link;
      const file = await this.find({ location, namespace, base: url.href });
      // The xml attributes are built in, so their schema is not missed.
      if (typeof file === 'string' && namespace === XML_NS) continue;
      const found = typeof file === 'string' ? file : (file.documents[0] ?? 'it holds no schema');
      links.set(link, typeof found === 'string' ? missingLink(found, location, namespace) : found);
    }
  }

  private async find(request: SchemaRequest): Promise<SchemaFile | string> {
    const { location, namespace, base } = request;
    const written = location?.replaceAll('\\', '/');
    const url =
      written !== undefined && URL.canParse(written, base) ? new URL(written, base) : undefined;
    const answer = await this.options.resolve?.(request);
    if (typeof answer === 'object' && 'content' in answer && isInput(answer.content)) {
      return this.open(
        url ?? new URL(`urn:namespace:${encodeURIComponent(namespace ?? '')}`),
        answer.content,
      );
    }
    if (answer !== undefined) return this.open(urlOf(answer as string | URL));
    const mapped = [location, url?.href, namespace]
      .map((key) => key && this.catalog.find(key))
      .find(Boolean);
    if (mapped) return this.open(new URL(mapped));
    return url ? this.open(url) : 'it has no schemaLocation';
  }
}

function missingLink(
  why: string,
  location: string | undefined,
  namespace: string | undefined,
): string {
  const what = namespace ? `The schema for ${namespace}` : 'A linked schema';
  const entry = `<uri name="${location ?? namespace ?? ''}" uri="local.xsd"/>`;
  return `${what} is missing: ${why}. Save it locally and map it with ${entry} in an XML catalog (the catalog option, or --catalog), or pass a resolve function`;
}

/** Reads schemas or WSDLs, and all that they link to. */
export async function gather(paths: SchemaPaths, options: SchemaOptions): Promise<Gathered> {
  const gatherer = new Gatherer(options);
  for (const catalog of [options.catalog ?? []].flat()) await gatherer.catalog.add(urlOf(catalog));
  for (const path of [paths].flat()) {
    const file = await gatherer.open(urlOf(path));
    if (typeof file === 'string')
      throw schemaError(String(path), `The schema cannot be read: ${file}`);
    gatherer.entries.push(...file.documents);
  }
  return { entries: [...new Set(gatherer.entries)], wsdls: gatherer.wsdls };
}
