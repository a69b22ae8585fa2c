import { readFile as readBytes, realpath } from 'node:fs/promises';
import { positionOf } from '../../api/positions.js';
import type { XmlPosition, XmlWarning } from '../../xml/errors.js';
import { isInput, type XmlInput } from '../../xml/input/input.js';
import { XML_NS } from '../../xml/names.js';
import { supplyXPath } from '../xpath/load.js';
import type { Catalog, Copy } from './catalog.js';
import { readFile, schemaError, type SchemaDocument, type SchemaFile } from './document.js';
import { isLocal, isWeb, shown, targetOf, urlOf, withoutCredentials } from './locations.js';
import type { LinkKind, XsdVersion } from './syntax.js';

export const NOT_DOWNLOADED = 'is not downloaded';
const TO_DOWNLOAD =
  'Add --download DIR to xmlbind generate, which saves it in that folder. After that, DIR/catalog.xml finds it (the catalog option, or --catalog)';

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
  /** The version of XML Schema to apply. By default 1.0, unless the schemas load only as 1.1. */
  xsdVersion?: '1.0' | '1.1';
}

export type SchemaPaths = string | URL | readonly (string | URL)[];

/** The files of a schema set, read but not yet related to each other. */
export interface Gathered {
  /** The schemas that were named, or that a WSDL holds or imports. */
  readonly entries: SchemaDocument[];
  readonly wsdls: {
    readonly location: string;
    readonly content: XmlInput;
    readonly file: SchemaFile;
    /** Where each of its `wsdl:import`s leads, by the location as it is written. */
    readonly imported: Map<string | undefined, SchemaFile>;
  }[];
  /** The version of XML Schema that they were read as. */
  readonly version: XsdVersion;
  /** Set when the schemas of a WSDL have failed as they stand, and no more files can be found. */
  readonly lastTry?: boolean;
}

/** An import, include, redefine or override that leads nowhere. */
export interface MissingLink {
  readonly kind: LinkKind | 'wsdl';
  /** As written, but for a user name and password. */
  readonly location: string | undefined;
  readonly namespace: string | undefined;
  readonly why: string;
  /** The file that has the link, and the place in it. */
  readonly from: URL;
  readonly at: XmlPosition;
  /** Whether that file was downloaded, and so is not trusted. */
  readonly downloaded: boolean;
  /** Makes the link lead to this file. */
  fill(file: SchemaFile): void;
}

/** Gives the local copy of a URL, after saving it if the catalog has none; or else the reason why not. */
export type Download = (url: URL, catalog: Catalog) => Promise<Copy | string>;

/** Reads schemas or WSDLs, and all that they link to. */
export class Gatherer implements Gathered {
  readonly wsdls: Gathered['wsdls'] = [];
  /** The files that were named. */
  readonly named: { readonly url: URL; readonly file: SchemaFile }[] = [];
  /** All that have been read, a local one by its real path. */
  readonly files = new Map<string, SchemaFile>();
  /** By the link's own syntax. */
  readonly missing = new Map<object, MissingLink>();
  private readonly tops = new Set<SchemaDocument>();

  constructor(
    private readonly options: SchemaOptions,
    readonly version: XsdVersion,
    readonly catalog: Catalog,
    private readonly download?: Download,
  ) {}

  get entries(): SchemaDocument[] {
    return [...this.tops];
  }

  async gather(paths: SchemaPaths): Promise<void> {
    for (const path of [paths].flat()) {
      const url = urlOf(path);
      const mapped = isWeb(url) && this.catalog.find(withoutCredentials(url.href));
      const file = await this.open(mapped ? new URL(mapped) : url);
      if (typeof file === 'string') {
        const fix = isWeb(url) && !mapped && !this.download ? `. ${TO_DOWNLOAD}` : '';
        const name = url.protocol === 'file:' ? String(path) : shown(url);
        throw schemaError(name, `The schema cannot be read: ${file}${fix}`);
      }
      this.named.push({ url, file });
      this.enter(file);
    }
  }

  /** Makes a file's schemas count, whether or not another links to them. */
  enter({ documents }: SchemaFile): void {
    for (const document of documents) this.tops.add(document);
  }

  /** Reads a file and all that it links to. Gives the reason in its place if it cannot be had. */
  async open(url: URL, given?: XmlInput): Promise<SchemaFile | string> {
    if (given === undefined && isWeb(url)) {
      const copy = await (this.download?.(url, this.catalog) ?? this.catalog.copyOf(url));
      if (typeof copy === 'string') return copy;
      url = copy?.file ?? url;
    }
    if (given === undefined && !isLocal(url))
      return `${shown(url)} ${isWeb(url) ? NOT_DOWNLOADED : 'is not downloaded: it is no local file, and no http or https URL'}`;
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
    const file = readFile(shown(url), content, this.version);
    this.files.set(key, file);
    if (this.version === '1.1') await supplyXPath(file.documents);
    const imported = new Map<string | undefined, SchemaFile>();
    if (file.wsdl) this.wsdls.push({ location: shown(url), content, file, imported });
    await this.followLinks(file, url, imported);
    return file;
  }

  private async followLinks(
    { documents, wsdl }: SchemaFile,
    url: URL,
    imported: Map<string | undefined, SchemaFile>,
  ): Promise<void> {
    const source = this.catalog.sourceOf(url);
    const origin = { from: source ?? url, downloaded: source !== undefined };
    for (const { schema, links } of documents) {
      for (const { name: kind, value: link } of schema.links) {
        const { schemaLocation: location, namespace } = link;
        const at = positionOf(link) ?? {};
        // A WSDL may hold several schemas, and one of them may name it as the place of another.
        const isImported = ({ schema }: SchemaDocument): boolean =>
          kind === 'import' && schema.targetNamespace === namespace;
        const fill = ({ documents: all }: SchemaFile): void =>
          void links.set(link, all.find(isImported) ?? all[0]!);
        await this.follow(link, { kind, location, namespace, at, fill, ...origin });
      }
    }
    for (const link of wsdl?.imports ?? []) {
      const { location, namespace, at } = link;
      const fill = (file: SchemaFile): void => {
        imported.set(location, file);
        this.enter(file);
      };
      await this.follow(link, { kind: 'wsdl', location, namespace, at, fill, ...origin });
    }
  }

  private async follow(syntax: object, link: Omit<MissingLink, 'why'>): Promise<void> {
    const { kind, location, namespace } = link;
    const file = await this.find(link);
    if (typeof file !== 'string' && (kind === 'wsdl' || file.documents.length > 0))
      return link.fill(file);
    // The xml attributes are built in, so their schema is not missed.
    if (namespace === XML_NS) return;
    this.missing.set(syntax, {
      ...link,
      location: location && withoutCredentials(location),
      why: typeof file === 'string' ? file : 'it holds no schema',
    });
  }

  private async find(link: Omit<MissingLink, 'why'>): Promise<SchemaFile | string> {
    const { location, namespace, from, downloaded } = link;
    const url = targetOf(location, from);
    const answer = await this.options.resolve?.({ location, namespace, base: from.href });
    if (typeof answer === 'object' && 'content' in answer && isInput(answer.content)) {
      return this.open(
        url ?? new URL(`urn:namespace:${encodeURIComponent(namespace ?? '')}`),
        answer.content,
      );
    }
    if (answer !== undefined) return this.open(urlOf(answer as string | URL));
    const mapped = [location, url?.href, url && withoutCredentials(url.href), namespace]
      .map((key) => key && this.catalog.find(key, downloaded))
      .find(Boolean);
    if (mapped) return this.open(new URL(mapped));
    if (location === undefined) return 'it has no schemaLocation';
    if (!url) return 'its location is not a valid URL';
    if (downloaded && !isWeb(url))
      return `a downloaded file may link only to http and https URLs, not to ${withoutCredentials(location)}`;
    return namespace === XML_NS && isWeb(url) ? 'it is built in' : this.open(url);
  }
}
