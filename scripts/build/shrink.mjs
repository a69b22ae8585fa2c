// Makes dist/esm smaller in ways that a user's minifier cannot. Its source maps stay right.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import * as esbuild from 'esbuild';
import * as rolldown from 'rolldown';
import { withArrows } from './arrows.mjs';
import { findInternalNames } from './internal-names.mjs';
import { compiledModules, failOnWarning } from './rolldown.mjs';
import { chooseShortNames } from './short-names.mjs';

const CORE = 'xml values model machine plan read write preserve api';

/** Renames the private members of classes. Padding keeps the columns, and so the source maps, right. */
function shortenPrivates(edits) {
  for (const [file, uses] of edits) {
    let code = readFileSync(file, 'utf8');
    for (const { name, start, isShorthand, short } of uses.toSorted((a, b) => b.start - a.start)) {
      const text = isShorthand ? `${short}:${name}` : short.padEnd(name.length);
      code = code.slice(0, start) + text + code.slice(start + name.length);
    }
    writeFileSync(file, code);
  }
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
  const compiledOf = (source) => resolve('dist/esm', relative('src', source)).replace(/ts$/, 'js');
  const { everywhere, privates } = chooseShortNames(names, files, compiledOf);
  shortenPrivates(privates);
  for (const file of files) writeFileSync(file, withArrows(readFileSync(file, 'utf8')));
  await shortenNames(files, everywhere);
  await shortenSyntax(files);
}
