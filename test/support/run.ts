import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './compile';

export const CLI = join(ROOT, 'dist/cjs/cli/main.js');

/** Runs Node.js to its end. `npm test` has built the package. */
export function node(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    cwd: ROOT,
    maxBuffer: 1e9,
    ...options,
  });
  return { status, stdout, stderr };
}
