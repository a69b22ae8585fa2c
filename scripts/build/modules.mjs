// dist/esm: an ES module for each source file.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { mentions, orderedModules } from './module-order.mjs';

const require = createRequire(import.meta.url);

/** Checks the types, and writes the modules to dist/esm and their declarations to dist/cjs. */
export function compile() {
  const tsc = join(dirname(require.resolve('typescript7/package.json')), 'bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
}

function orderModules() {
  const main = 'dist/esm/index.js';
  writeFileSync(
    main,
    mentions(orderedModules()) + readFileSync(main, 'utf8').replace(/^\/\/#.*/m, ''),
  );
  rmSync(`${main}.map`);
}

/** Makes the changes that only bundlers must see. */
export function finishForBundlers(manifest) {
  // Bundlers look for `sideEffects` in the nearest package.json, and this one hides the package's.
  const sideEffects = manifest.sideEffects
    .filter((file) => file.startsWith('./dist/esm/'))
    .map((file) => file.replace('dist/esm/', ''));
  writeFileSync('dist/esm/package.json', `${JSON.stringify({ type: 'module', sideEffects })}\n`);

  // Each build of class-transformer has its own metadata store, and a bundler may pick any of them.
  const builds = ['cjs', 'esm5', 'esm2015'];
  const imports = builds.map(
    (name) =>
      `import { defaultMetadataStorage as ${name} } from 'class-transformer/${name}/storage.js';\n`,
  );
  const storage = 'dist/esm/model/transformer-storage.js';
  writeFileSync(
    storage,
    `${imports.join('')}export const findTransformerStores = () => [${builds.join(', ')}];\n`,
  );
  rmSync(`${storage}.map`);

  orderModules();

  // No entry point leads to the command line.
  rmSync('dist/esm/cli', { recursive: true });
}
