// Documents built from nothing. Each program in built/ must compile against the classes that are
// generated for it, and write a document that libxml2 finds valid.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { generateClasses } from 'xmlbind/schema';
import { assertValid } from './judge.mjs';
import { formatCases, measure, schemasOf, scratch } from './suite.mjs';

const PROGRAMS = { 'pain.001': 'pain.ts', cii: 'cii.ts' };

const require = createRequire(import.meta.url);
const tsc = join(dirname(require.resolve('typescript7/package.json')), 'bin/tsc');
const compilerOptions = {
  ...{ strict: true, target: 'es2022', module: 'node16', types: [], skipLibCheck: true },
  paths: {
    xmlbind: ['../../dist/cjs/index.d.ts'],
    'xmlbind/*': ['../../dist/cjs/*/index.d.ts'],
  },
};
// Inside the package, so that the programs find it by its name.
const out = join(import.meta.dirname, '../out');
mkdirSync(out, { recursive: true });

const formats = formatCases();
const cases = Object.keys(PROGRAMS).map((family) => ({
  ...formats.find((found) => found.family === family),
  id: `built/${family}`,
}));

await measure('Built from nothing', cases, async (found) => {
  const folder = scratch(out);
  mkdirSync(join(folder, 'generated'));
  for (const [file, text] of await generateClasses(schemasOf(found), { onWarning() {} }))
    writeFileSync(join(folder, 'generated', file), text);
  copyFileSync(join(import.meta.dirname, 'built', PROGRAMS[found.family]), join(folder, 'main.ts'));
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const { status, stdout } = spawnSync(process.execPath, [tsc], { cwd: folder, encoding: 'utf8' });
  assert.equal(status, 0, stdout);

  const { xml, expected } = require(join(folder, 'main.js'));
  assertValid(found, Buffer.from(xml));
  // Where a namespace is declared makes no difference.
  const bare = xml.replace(/ xmlns(:\w+)?="[^"]*"/g, '');
  for (const part of expected) assert.ok(bare.includes(part), `${part} is not in ${bare}`);
});
