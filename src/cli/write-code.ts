import { generateWith } from '../schema/generate.js';
import { classesOf } from '../schema/infer/infer.js';
import { Samples } from '../schema/infer/samples.js';
import type { Download } from '../schema/load/gather.js';
import { generateSchema } from '../schema/xsd/generate-xsd.js';
import { parseSaxStream } from '../xml/pipeline/sax.js';
import { Downloads } from './download/downloads.js';
import { InputFile, note, output, UsageError, writeFolder } from './io.js';
import { loadClasses } from './model.js';
import { reading, type ReadFlags } from './report.js';

export interface GenerateFlags {
  out: string;
  root?: string[];
  catalog?: string[];
  download?: string;
  importExtension: 'js' | 'ts' | 'none';
}

export async function generate(schemas: readonly string[], flags: GenerateFlags): Promise<number> {
  const {
    out,
    root: roots,
    catalog: catalogs = [],
    download: folder,
    importExtension: extension,
  } = flags;
  const importExtension = extension === 'none' ? '' : (`.${extension}` as const);
  const onFound = (file: string, namespace: string): void =>
    note(`Using ${file}${namespace && ` for ${namespace}`}`);
  const work = (catalog: readonly string[], download?: Download): Promise<Map<string, string>> =>
    generateWith({ onFound, download }, schemas, { roots, catalog, importExtension });
  const files = await (folder === undefined
    ? work(catalogs)
    : new Downloads(folder, note).during(catalogs, work));
  await writeFolder(out, files);
  return 0;
}

export async function infer(
  paths: readonly string[],
  flags: ReadFlags & { out?: string },
): Promise<number> {
  const samples = new Samples();
  for (const path of paths.length > 0 ? paths : ['-']) {
    const file = new InputFile(path);
    if (await reading(file, flags, (options) => parseSaxStream(file.open(), samples, options)))
      return 1;
  }
  const { out } = flags;
  if (out === undefined || /(^-|\.[cm]?ts)$/.test(out)) await output(out, [classesOf(samples)]);
  else await writeFolder(out, new Map([['index.ts', classesOf(samples)]]));
  return 0;
}

export async function schema(module: string, { out }: { out?: string }): Promise<number> {
  const files = generateSchema(await loadClasses(module));
  if (out !== undefined && !/(^-|\.xsd)$/.test(out)) await writeFolder(out, files);
  else if (files.size === 1) await output(out, files.values());
  else
    throw new UsageError(
      `The classes use ${files.size} namespaces, and each needs a file. Name a folder with --out`,
    );
  return 0;
}
