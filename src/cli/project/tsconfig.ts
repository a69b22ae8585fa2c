import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve, sep } from 'node:path';
import {
  foldersUpFrom,
  isFile,
  readSettings,
  settingsIn,
  stringsIn,
  type OnUnusable,
  type Settings,
} from './json-file.js';

/** A tsconfig.json, with all that it extends. Its paths and patterns are absolute. */
export interface Tsconfig {
  readonly file: string;
  readonly options: Settings;
  readonly files?: readonly string[];
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  readonly references: readonly string[];
}

/** The file that an `extends` names: a path, or a package or a file in one. */
function findBase(name: string, from: string): string | undefined {
  if (isAbsolute(name) || /^\.\.?([/\\]|$)/.test(name)) {
    const path = resolve(dirname(from), name);
    return [path, `${path}.json`, join(path, 'tsconfig.json')].find(isFile);
  }
  try {
    const exported = createRequire(from).resolve(name);
    if (exported.endsWith('.json')) return exported;
  } catch {
    // A package of settings need have no entry point.
  }
  return foldersUpFrom(dirname(realpathSync(from)))
    .map((folder) => join(folder, 'node_modules', name))
    .flatMap((path) => {
      const manifest = readSettings(join(path, 'package.json'), () => {});
      const [main = 'tsconfig.json'] = stringsIn(manifest.tsconfig);
      return [path, `${path}.json`, join(path, main)];
    })
    .find(isFile);
}

function load(file: string, onUnusable: OnUnusable, extending: readonly string[] = []): Tsconfig {
  const own = readSettings(file, onUnusable);
  const chain = [...extending, file];
  const bases = stringsIn(own.extends).flatMap((name) => {
    const base = findBase(name, file);
    if (base && !chain.includes(base)) return load(base, onUnusable, chain);
    onUnusable(`${name}, which ${file} extends`, base ? 'they form a circle' : 'it is not there');
    return [];
  });
  const absolute = (path: string): string =>
    resolve(
      dirname(file),
      path.replace('${configDir}', () => dirname(chain[0]!)),
    );
  const paths = (key: 'files' | 'include' | 'exclude'): readonly string[] | undefined =>
    own[key] ? stringsIn(own[key]).map(absolute) : bases.findLast((base) => base[key])?.[key];
  const layers = [...bases.map(({ options }) => options), settingsIn(own.compilerOptions)];
  return {
    file,
    options: Object.fromEntries(layers.flatMap((layer) => Object.entries(layer))),
    files: paths('files'),
    include: paths('include'),
    exclude: paths('exclude'),
    references: [own.references]
      .flat()
      .flatMap((reference) => stringsIn(settingsIn(reference).path))
      .map(absolute)
      .map((path) => (path.endsWith('.json') ? path : join(path, 'tsconfig.json'))),
  };
}

/** Whether a pattern of `include` or `exclude` names a file, or a folder that it is in. */
function matches(pattern: string, file: string): boolean {
  const steps = pattern.split(sep).map((step) => {
    if (step === '**') return '(?:[^/]+/)*';
    const literal = step.replace(/[$()+.[\\\]^{|}]/g, '\\$&');
    return `${literal.replaceAll('?', '[^/]').replace(/\*+/g, '[^/]*')}/`;
  });
  return new RegExp(`^${steps.join('')}`).test(`${file.replaceAll(sep, '/')}/`);
}

export function compiles(config: Tsconfig, file: string): boolean {
  const { files, include = files ? [] : [dirname(config.file)], exclude = [] } = config;
  const named = (pattern: string): boolean => matches(pattern, file);
  return files?.includes(file) || (include.some(named) && !exclude.some(named));
}

/** A tsconfig.json and all that it refers to, each after those that it refers to. */
export function withReferences(
  file: string,
  onUnusable: OnUnusable,
  seen = new Set<string>(),
): Tsconfig[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const config = load(file, onUnusable);
  return [...config.references.flatMap((each) => withReferences(each, onUnusable, seen)), config];
}
