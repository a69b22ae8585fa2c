import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';
import { XmlContext } from '../api/context.js';
import type { XmlModule } from '../plan/registry.js';
import { isAnnotated } from '../model/declarations.js';
import type { Class } from '../model/types.js';
import { loadSchema } from '../schema/load-schema.js';
import type { XsdVersion } from '../schema/load/syntax.js';
import { reasonOf } from '../xml/errors.js';
import { UsageError } from './io.js';

/** The options that say what documents look like. */
export interface ModelFlags {
  schema?: string[];
  catalog?: string[];
  xsdVersion?: XsdVersion;
  classes?: string;
}

/** tsx sets up `import` by itself only in the main thread. The CommonJS form of this call may fail. */
async function registerInThread(require: NodeJS.Require): Promise<void> {
  const manifest = require.resolve('tsx/package.json');
  const { exports } = require(manifest) as {
    exports: Record<string, { import: { default: string } }>;
  };
  const api = new URL(exports['./esm/api']!.import.default, pathToFileURL(manifest));
  ((await import(api.href)) as { register(): void }).register();
}

/** Node.js cannot run decorators, so TypeScript needs the `tsx` of the user's project. */
async function allowTypeScript(path: string): Promise<void> {
  try {
    const require = createRequire(path);
    await import(pathToFileURL(require.resolve('tsx')).href);
    if (!isMainThread) await registerInThread(require);
  } catch {
    throw new UsageError(
      `To load ${path}, install tsx in its project (npm install --save-dev tsx), or compile it and name the JavaScript file`,
    );
  }
}

/** The annotated classes and the contexts that a module exports. */
export async function loadClasses(file: string): Promise<(Class | XmlModule)[]> {
  const path = resolve(file);
  if (/\.[cm]?ts$/.test(path)) await allowTypeScript(path);
  let exported: Record<string, unknown>;
  try {
    exported = (await import(pathToFileURL(path).href)) as Record<string, unknown>;
  } catch (error) {
    throw new UsageError(`${file} cannot be loaded: ${reasonOf(error)}`);
  }
  // What a CommonJS module exports is under `default`.
  const values = [exported, exported.default ?? {}].flatMap((each): unknown[] =>
    Object.values(each),
  );
  const found = [...new Set(values)].filter(
    (value) => isAnnotated(value) || Array.isArray((value as XmlModule | null)?.classes),
  );
  if (found.length === 0)
    throw new UsageError(`${file} exports no annotated class and no XmlContext`);
  return found as (Class | XmlModule)[];
}

export async function contextOf({
  schema,
  catalog,
  xsdVersion,
  classes,
}: ModelFlags): Promise<XmlContext | undefined> {
  if (schema) return loadSchema(schema, { catalog, xsdVersion });
  return classes === undefined ? undefined : new XmlContext(await loadClasses(classes));
}
