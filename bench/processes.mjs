import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';

/** Runs Node.js to its end, and gives what it printed. */
export const node = (...args) =>
  execFileSync(process.execPath, ['--expose-gc', ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });

/** Generates classes into a folder and compiles them with tsc. Gives the ms that generating took, and the module to load. */
export function generatedClasses(folder, schemas, flags = [], cli = 'dist/cjs/cli/main.js') {
  const compiled = `${folder}-js`;
  for (const each of [folder, compiled]) rmSync(each, { recursive: true, force: true });
  const start = performance.now();
  execFileSync(process.execPath, [cli, 'generate', ...schemas, '--out', folder, ...flags], {
    stdio: 'ignore',
  });
  const generating = performance.now() - start;
  node(
    'node_modules/typescript/bin/tsc',
    '--ignoreConfig',
    '--noCheck',
    '--target',
    'es2022',
    '--module',
    'node16',
    '--rootDir',
    folder,
    '--outDir',
    compiled,
    join(folder, 'index.ts'),
  );
  return { generating, index: join(compiled, 'index.js') };
}
