import { lstat, readFile } from 'node:fs/promises';
import { posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SOURCE, type Copy } from '../../schema/load/catalog.js';
import { located } from '../../schema/load/document.js';
import { XML_NS, type QName } from '../../xml/names.js';
import { isTree, parseTree, type XmlNode, type XmlTree } from '../../xml/tree.js';
import { MarkupWriter } from '../../xml/writer.js';
import { output, UsageError } from '../io.js';

const CATALOG_NS = 'urn:oasis:names:tc:entity:xmlns:xml:catalog';
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const EMPTY = `<catalog xmlns="${CATALOG_NS}" xmlns:${SOURCE.prefix}="${SOURCE.namespace}">\n</catalog>`;
const NAME = { namespace: '', local: 'name' };

function valueOf(node: XmlNode | undefined, { namespace, local }: QName): string | undefined {
  if (!isTree(node)) return undefined;
  return node.attributes.find((each) => each.namespace === namespace && each.local === local)
    ?.value;
}

/** The catalog of a download folder. All that the user has written in it stays. */
export class CatalogFile {
  constructor(readonly path: string) {}

  /** Its root, if it exists. One that we could not add to is refused. */
  async read(): Promise<XmlTree | undefined> {
    const { path } = this;
    const found = await lstat(path).catch(() => undefined);
    if (!found) return undefined;
    const refuse = (what: string): never => {
      throw new UsageError(`${path} is ${what}. Move it, or give --download another folder`);
    };
    // Writing through a symbolic link could change a file outside the folder.
    if (!found.isFile()) refuse(found.isSymbolicLink() ? 'a symbolic link' : 'not a file');
    const content = await readFile(path);
    const root = located(path, () => parseTree(content));
    const isCatalog = root.local === 'catalog' && [CATALOG_NS, ''].includes(root.namespace);
    return isCatalog ? root : refuse('not an XML catalog');
  }

  async create(): Promise<void> {
    if (!(await this.read())) await this.write(parseTree(EMPTY));
  }

  /** Maps addresses to copies, in place of any that they led to before. */
  async add(copies: ReadonlyMap<string, Copy>): Promise<void> {
    const root = (await this.read()) ?? parseTree(EMPTY);
    const isStale = (node: XmlNode | undefined): boolean =>
      valueOf(node, SOURCE) !== undefined && copies.has(valueOf(node, NAME) ?? '');
    const children = root.children.filter(
      (node, i, all) => !isStale(node) && !(typeof node === 'string' && isStale(all[i + 1])),
    );
    if (typeof children.at(-1) === 'string') children.push((children.pop() as string).trimEnd());
    // A relative path lets the folder be moved.
    const base = new URL(
      valueOf(root, { namespace: XML_NS, local: 'base' }) ?? '',
      pathToFileURL(this.path),
    );
    for (const [name, { file, source }] of copies) {
      const uri =
        base.protocol === 'file:'
          ? posix.relative(new URL('.', base).pathname, file.pathname)
          : file.href;
      const attributes = [
        { ...NAME, value: name },
        { namespace: '', local: 'uri', value: uri },
        { ...SOURCE, value: source.href },
      ];
      const { namespace, prefix } = root;
      children.push('\n  ', {
        type: 'element',
        namespace,
        prefix,
        local: 'uri',
        attributes,
        children: [],
      });
    }
    await this.write({ ...root, children: [...children, '\n'] });
  }

  private write(root: XmlTree): Promise<void> {
    return output(this.path, [
      DECLARATION,
      new MarkupWriter({ declaration: false }).tree(root).end(),
      '\n',
    ]);
  }
}
