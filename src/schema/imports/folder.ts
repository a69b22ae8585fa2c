import { createReadStream } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { parseSaxStream, type SaxHandler } from '../../xml/pipeline/sax.js';
import { collapse } from '../../xml/strings.js';
import { kindOf } from '../load/document.js';

/** How far into a file its root may start, after a licence and a DOCTYPE. */
const HEAD_BYTES = 2 ** 20;

/** What the root element of a schema or WSDL file says. */
export interface Head {
  readonly path: string;
  readonly realPath: string;
  readonly kind: 'schema' | 'wsdl';
  readonly namespace: string;
}

async function headOf(path: string): Promise<Head | undefined> {
  let root: Pick<Head, 'kind' | 'namespace'> | undefined;
  const stop = new AbortController();
  const handler: SaxHandler = {
    startElement(namespace, local, _, attributes) {
      if (stop.signal.aborted) return;
      stop.abort();
      const kind = kindOf({ namespace, local });
      const target = attributes.find((each) => !each.namespace && each.local === 'targetNamespace');
      root = kind && { kind, namespace: collapse(target?.value ?? '') };
    },
  };
  try {
    // Opening a pipe would wait for ever.
    if (!(await stat(path)).isFile()) return undefined;
    const head = createReadStream(path, { end: HEAD_BYTES, highWaterMark: 4096 });
    await parseSaxStream(head, handler, { signal: stop.signal, onWarning: () => undefined });
  } catch {
    // Stopped at the root, or else it is a file that has nothing to do with us.
  }
  return root && { ...root, path, realPath: await realpath(path) };
}

/** Finds the schemas and WSDLs in folders, reading only the start of each file, and that once. */
export class Folders {
  private readonly heads = new Map<string, Head | undefined>();

  async list(folders: Iterable<string>, accepts: (name: string) => boolean): Promise<Head[]> {
    const found = new Map<string, Head>();
    for (const folder of folders) {
      const names = await readdir(folder).catch(() => []);
      for (const name of names.filter(accepts).sort()) {
        const path = join(folder, name);
        if (!this.heads.has(path)) this.heads.set(path, await headOf(path));
        const head = this.heads.get(path);
        if (head && !found.has(head.realPath)) found.set(head.realPath, head);
      }
    }
    return [...found.values()];
  }
}
