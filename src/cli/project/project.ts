import { dirname, join } from 'node:path';
import {
  foldersUpFrom,
  isFile,
  readSettings,
  settingsIn,
  stringsIn,
  type OnUnusable,
  type Settings,
} from './json-file.js';
import { compiles, withReferences, type Tsconfig } from './tsconfig.js';

/** A package.json, as far as it tells how code is run. */
export interface Manifest {
  readonly file: string;
  readonly isModule: boolean;
  /** The version range of each package that it depends on, in any way. */
  readonly dependencies: Settings;
  readonly scripts: readonly string[];
}

/** The files that say how a source file will be compiled and run. */
export interface Project {
  readonly tsconfig?: Tsconfig;
  readonly deno?: { readonly file: string; readonly options: Settings };
  /** The nearest package.json, and then those of the workspaces that it is in. */
  readonly manifests: readonly Manifest[];
}

function manifestsIn(folders: readonly string[], onUnusable: OnUnusable): Manifest[] {
  const files = folders.map((folder) => join(folder, 'package.json')).filter(isFile);
  return files.flatMap((file, i) => {
    const own = readSettings(file, onUnusable);
    if (i > 0 && !own.workspaces && !isFile(join(dirname(file), 'pnpm-workspace.yaml'))) return [];
    return {
      file,
      isModule: own.type === 'module',
      dependencies: { ...settingsIn(own.dependencies), ...settingsIn(own.devDependencies) },
      scripts: stringsIn(Object.values(settingsIn(own.scripts))),
    };
  });
}

/** Looks for the project of a source file, which need not exist yet. The path is absolute. */
export function projectOf(source: string, onUnusable: OnUnusable): Project | undefined {
  const folders = foldersUpFrom(dirname(source));
  const manifests = manifestsIn(folders, onUnusable);
  let inPackage = true;
  let nearest: Tsconfig | undefined;
  for (const folder of folders) {
    const file = join(folder, 'tsconfig.json');
    const configs = isFile(file) ? withReferences(file, onUnusable) : [];
    const own = configs.at(-1);
    const compiling = configs.filter((config) => compiles(config, source));
    // A file that no tsconfig.json lists is still compiled with the code that imports it.
    // One that only refers to others has no options that count, and names the main one first.
    if (inPackage) nearest ??= own?.files?.length === 0 && !own.include?.length ? configs[0] : own;
    // Of several, the one in the deepest folder was written with this file in mind.
    const [tsconfig] = compiling.sort((a, b) => dirname(b.file).length - dirname(a.file).length);
    const deno = ['deno.json', 'deno.jsonc'].map((name) => join(folder, name)).find(isFile);
    if (deno) {
      const options = settingsIn(readSettings(deno, onUnusable).compilerOptions);
      return { tsconfig: tsconfig ?? nearest, deno: { file: deno, options }, manifests };
    }
    if (tsconfig) return { tsconfig, manifests };
    inPackage &&= !isFile(join(folder, 'package.json'));
  }
  return nearest || manifests.length > 0 ? { tsconfig: nearest, manifests } : undefined;
}
