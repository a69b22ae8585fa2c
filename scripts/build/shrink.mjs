// Makes dist/esm smaller in ways that a user's minifier cannot. Its source maps stay right.
import { readdirSync, readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import * as esbuild from 'esbuild';
import * as rolldown from 'rolldown';
import { findInternalNames } from './internal-names.mjs';
import { compiledModules, failOnWarning } from './rolldown.mjs';

const CORE = 'xml values model machine plan read write preserve api';
/** Those that are commonest in minified code come first, as they compress best. */
const LETTERS = [...'etsinroalchudfpmgvwybxkjqzETSINROALCHUDFPMGVWYBXKJQZ'];

function shortNames() {
  const rarity = (name) => Math.max(...[...name].map((letter) => LETTERS.indexOf(letter)));
  const pairs = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));
  return [...LETTERS, ...pairs.sort((a, b) => rarity(a) - rarity(b))];
}

/** Gives the commonest names the shortest replacements, and none that is a property already. */
function replacements({ internal, taken }, files) {
  const uses = new Map([...internal].sort().map((name) => [name, 0]));
  for (const file of files)
    for (const [, name] of readFileSync(file, 'utf8').matchAll(/\.([\w$]+)/g))
      if (uses.has(name)) uses.set(name, uses.get(name) + 1);
  const free = shortNames().filter((name) => !taken.has(name));
  const commonest = [...uses].sort((a, b) => b[1] - a[1]);
  return Object.fromEntries(commonest.map(([name], i) => [name, free[i]]));
}

async function shortenNames(files, mangleCache) {
  const names = Object.keys(mangleCache).join('|').replaceAll('$', '\\$');
  await esbuild.build({
    entryPoints: files,
    outdir: 'dist/esm',
    allowOverwrite: true,
    sourcemap: true,
    tsconfigRaw: {},
    mangleProps: new RegExp(`^(${names})$`),
    mangleCache,
  });
}

/** Each module is an entry point and each import is external, so nothing is joined or moved. */
async function shortenSyntax(files) {
  await rolldown.build({
    input: Object.fromEntries(files.map((file) => [relative('dist/esm', file).slice(0, -3), file])),
    external: (_, importer) => importer !== undefined,
    makeAbsoluteExternalsRelative: false,
    plugins: [compiledModules],
    treeshake: false,
    onLog: failOnWarning,
    output: {
      dir: 'dist/esm',
      sourcemap: true,
      minify: {
        compress: { target: 'es2022', keepNames: { class: true, function: true } },
        mangle: false,
        codegen: { removeWhitespace: false },
      },
    },
  });
}

/** Shortens internal property names, and syntax. Variables, functions and classes keep their names. */
export async function shrink(manifest) {
  const files = readdirSync('dist/esm', { recursive: true })
    .filter((file) => file.endsWith('.js'))
    .map((file) => resolve('dist/esm', file));
  const names = findInternalNames({
    project: 'tsconfig.json',
    declarations: Object.values(manifest.exports).flatMap((entry) => entry.require?.types ?? []),
    compiled: files,
    core: CORE.split(' ').map((folder) => `src/${folder}`),
    adapters: ['src/http'],
    builtIn: ['dist/esm/xml/input/saxes.js'],
  });
  await shortenNames(files, replacements(names, files));
  await shortenSyntax(files);
}
