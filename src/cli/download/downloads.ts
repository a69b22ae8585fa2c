import { mkdir, readdir, rm, stat, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Catalog, Copy } from '../../schema/load/catalog.js';
import type { Download } from '../../schema/load/gather.js';
import { UsageError } from '../io.js';
import { CatalogFile } from './catalog-file.js';
import { Client, type Fetched } from './client.js';
import { inspect, withEncoding, withoutLogins } from './content.js';
import { fileNameFor } from './file-name.js';
import { LIMITS, type Limits } from './limits.js';

/** The folder of `--download`. Its files lie side by side, so no path leads through a link in it. */
export class Downloads {
  private readonly catalogFile: CatalogFile;
  private readonly client: Client;
  /** Many schemas may import the same one, and a server that has failed is not asked again. */
  private readonly failures = new Map<string, string>();
  /** The copies that the catalog file does not list yet, by address. */
  private readonly unrecorded = new Map<string, Copy>();
  private saved = 0;

  constructor(
    private readonly folder: string,
    private readonly say: (text: string) => void,
    limits: Limits = LIMITS,
  ) {
    if (folder === '' || /^https?:\/\//i.test(folder))
      throw new UsageError('--download takes the folder to save in, such as --download schemas');
    this.catalogFile = new CatalogFile(join(folder, 'catalog.xml'));
    this.client = new Client(limits);
  }

  /** Runs work that loads schemas. It gets the catalogs to read: the user's, and then this folder's. */
  async during<T>(
    catalogs: readonly string[],
    work: (catalogs: readonly string[], download: Download) => Promise<T>,
  ): Promise<T> {
    const { catalogFile } = this;
    const { path } = catalogFile;
    const all = (await catalogFile.read())
      ? [...catalogs, path]
      : catalogs.filter((each) => resolve(each) !== resolve(path));
    const result = await work(all, (url, catalog) => this.copyOf(url, catalog)).finally(() =>
      this.record(),
    );
    // Even if nothing was needed, so that scripts can count on it.
    await catalogFile.create();
    const { saved } = this;
    const count =
      saved === 0 ? 'Nothing to download' : `Downloaded ${saved} file${saved > 1 ? 's' : ''}`;
    this.say(`${count}. To stay offline, use --catalog ${path} in place of --download`);
    return result;
  }

  private async copyOf(given: URL, catalog: Catalog): Promise<Copy | string> {
    const url = this.client.admit(given);
    const has = async (address: URL): Promise<boolean> => {
      const copy = catalog.copyOf(address);
      return copy !== undefined && (await stat(copy.file).then(Boolean, () => false));
    };
    if (await has(url)) return catalog.copyOf(url)!;
    const fetched = this.failures.get(url.href) ?? (await this.client.get(url, has));
    const copy = typeof fetched === 'string' ? fetched : await this.save(url, fetched, catalog);
    if (typeof copy === 'string') {
      this.failures.set(url.href, copy);
      return `${url.href} could not be downloaded: ${copy}`;
    }
    for (const address of [url, copy.source]) {
      catalog.addCopy(address, copy);
      this.unrecorded.set(address.href, copy);
    }
    // Often, so that a run that is killed keeps what it has, but less so as the catalog grows.
    if (this.unrecorded.size > this.saved / 20) await this.record();
    return copy;
  }

  private async record(): Promise<void> {
    if (this.unrecorded.size > 0) await this.catalogFile.add(this.unrecorded);
    this.unrecorded.clear();
  }

  private async save(
    url: URL,
    { source, body, charset }: Fetched,
    catalog: Catalog,
  ): Promise<Copy | string> {
    if (!body) return catalog.copyOf(source)!;
    const content = withoutLogins(withEncoding(body, charset), source, (link) =>
      this.client.admit(link),
    );
    const found = inspect(content);
    if (typeof found === 'string') return found;
    const { folder } = this;
    await mkdir(folder, { recursive: true });
    // Some file systems ignore case, and the folder may be checked out on one.
    const names = new Set((await readdir(folder)).map((name) => name.toLowerCase()));
    const name = fileNameFor(url, found.kind, (each) => {
      // The catalog may still map another address to a file that was deleted.
      const owner = catalog.sourceOf(pathToFileURL(join(folder, each))) ?? source;
      return names.has(each.toLowerCase()) || owner.href !== source.href;
    });
    const path = join(folder, name);
    try {
      // This flag neither replaces a file nor follows a symbolic link.
      await writeFile(path, content, { flag: 'wx' });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') await rm(path, { force: true });
      throw error;
    }
    this.saved++;
    this.say(`Saved ${url.href} as ${path}`);
    return { file: pathToFileURL(path), source };
  }
}
