import { join } from 'node:path';
import { MANY_FIELDS } from '../schema/emit/form.js';
import type { Form } from '../schema/emit/print.js';
import { generateWith } from '../schema/generate.js';
import { classesOf } from '../schema/infer/infer.js';
import { Samples } from '../schema/infer/samples.js';
import type { Download } from '../schema/load/gather.js';
import type { XsdVersion } from '../schema/load/syntax.js';
import { generateSchema } from '../schema/xsd/generate-xsd.js';
import { parseSaxStream } from '../xml/pipeline/sax.js';
import { convertersCheck } from './converter-files.js';
import { Downloads } from './download/downloads.js';
import { inferredFile } from './inferred-file.js';
import { InputFile, note, output, UsageError, writeFolder } from './io.js';
import { loadClasses } from './model.js';
import { chooseStyle, type Style } from './project/choose.js';
import type { ReadFlags } from './read-flags.js';
import { reading } from './report.js';

export interface GenerateFlags extends Partial<Style> {
  out: string;
  root?: string[];
  catalog?: string[];
  download?: string;
  config?: string;
  xsdVersion?: XsdVersion;
}

export async function generate(schemas: readonly string[], flags: GenerateFlags): Promise<number> {
  const { out, root: roots, catalog: catalogs = [], download: folder, config } = flags;
  const { decorators, importExtension: extension } = chooseStyle(join(out, 'index.ts'), flags);
  const importExtension = extension === 'none' ? '' : (`.${extension}` as const);
  const onFound = (file: string, namespace: string): void =>
    note(`Using ${file}${namespace && ` for ${namespace}`}`);
  const checkConfig = convertersCheck(out, config);
  let form: Form | undefined;
  const onForm = (chosen: Form): void => void (form = chosen);
  const work = (catalog: readonly string[], download?: Download): Promise<Map<string, string>> =>
    generateWith({ onFound, download, checkConfig, onForm }, schemas, {
      roots,
      catalog,
      importExtension,
      // A project can rule decorators out, but only the flag insists on them.
      decorators: decorators ? flags.decorators : false,
      config,
      xsdVersion: flags.xsdVersion,
    });
  const files = await (folder === undefined
    ? work(catalogs)
    : new Downloads(folder, note).during(catalogs, work));
  if (decorators && form !== 'decorators') {
    const why = `classes with more than ${MANY_FIELDS.toLocaleString('en')} fields load much sooner without them`;
    note(`Left the decorators out, as ${why} (--decorators overrides this)`);
  }
  await writeFolder(out, files);
  return 0;
}

export async function infer(
  paths: readonly string[],
  flags: ReadFlags & { out?: string; decorators?: boolean },
): Promise<number> {
  const samples = new Samples();
  for (const path of paths.length > 0 ? paths : ['-']) {
    const file = new InputFile(path);
    if (await reading(file, flags, (options) => parseSaxStream(file.open(), samples, options)))
      return 1;
  }
  const { out = '-' } = flags;
  const toFolder = !/(^-|\.[cm]?ts)$/.test(out);
  // Standard output is taken to stay in the current folder. The one module imports no other.
  const target = toFolder ? join(out, 'index.ts') : out === '-' ? 'index.ts' : out;
  const { decorators } = chooseStyle(target, { ...flags, importExtension: 'none' });
  const classes = classesOf(samples, decorators);
  const code = out === '-' ? classes : await inferredFile(target, classes);
  if (toFolder) await writeFolder(out, new Map([['index.ts', code]]));
  else await output(out, [code]);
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
