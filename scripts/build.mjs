// Builds dist/: CommonJS for Node.js, thin ES modules over it, and real ES modules for bundlers.
// Node.js gets one copy of the code through `import` and `require`, so classes and errors are shared.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);
process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

function tsc(...options) {
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...options], {
    stdio: 'inherit',
  });
}

rmSync('dist', { recursive: true, force: true });
tsc();
tsc(
  ...['--module', 'esnext', '--moduleResolution', 'bundler', '--outDir', 'dist/esm'],
  ...['--declaration', 'false', '--noCheck'],
);
writeFileSync('dist/esm/package.json', '{ "type": "module" }\n');

// Each build of class-transformer has its own metadata store, and a bundler may pick any of them.
const builds = ['cjs', 'esm5', 'esm2015'];
writeFileSync(
  'dist/esm/model/transformer-storage.js',
  builds
    .map(
      (b) =>
        `import { defaultMetadataStorage as ${b} } from 'class-transformer/${b}/storage.js';\n`,
    )
    .join('') + `export const transformerStores = [${builds.join(', ')}];\n`,
);

for (const entry of Object.values(manifest.exports)) {
  if (typeof entry === 'string') continue;
  const file = entry.require.default;
  const names = Object.keys(require(`../${file}`)).join(', ');
  const inner = `./${basename(file)}`;
  writeFileSync(
    entry.import.default,
    `import inner from '${inner}';\nexport const { ${names} } = inner;\n`,
  );
  writeFileSync(entry.import.types, `export * from '${inner}';\n`);
}
for (const file of Object.values(manifest.bin ?? {})) chmodSync(file, 0o755);
