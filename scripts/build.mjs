// Builds dist/. Bundlers get an ES module for each source file, so that they can leave out what a
// program does not use. Node.js gets the same code joined into a few files, which load sooner.
// With --quick the modules are not shrunk, which takes most of the time.
import { readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { compile, finishForBundlers } from './build/modules.mjs';
import { joinForNode } from './build/node.mjs';
import { writeNotices } from './build/notices.mjs';
import { includeSaxes } from './build/saxes.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

rmSync('dist', { recursive: true, force: true });
compile();
await includeSaxes();
await joinForNode(manifest);
if (!process.argv.includes('--quick')) {
  const { shrink } = await import('./build/shrink.mjs');
  await shrink(manifest);
}
finishForBundlers(manifest);
writeNotices();
