// A user's node_modules: the versions that a folder of e2e/pinned locks, and the packed package.
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { run } from './shell.mjs';

export const ROOT = join(import.meta.dirname, '../..');

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'xmlbind-e2e-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));

let packing;
/** Packs dist/ as it is. `npm run test:e2e` builds it once for all test files. */
async function pack() {
  const { stdout } = await run(
    `npm pack --ignore-scripts --silent --pack-destination "${scratch}"`,
    { cwd: ROOT },
  );
  return join(scratch, stdout.trim().split('\n').at(-1));
}

/** The version of each package that a folder of e2e/pinned names. */
export function versionsOf(name) {
  const { dependencies, devDependencies, optionalDependencies } = JSON.parse(
    readFileSync(join(ROOT, 'e2e/pinned', name, 'package.json'), 'utf8'),
  );
  return { ...dependencies, ...devDependencies, ...optionalDependencies };
}

/** Gives the folder of the installation. A peer range that does not fit makes it fail. */
export async function install(name) {
  const cwd = join(scratch, name);
  cpSync(join(ROOT, 'e2e/pinned', name), cwd, { recursive: true });
  // The binaries come in packages of their own, so no script has to fetch anything.
  const flags = '--prefer-offline --ignore-scripts --strict-peer-deps';
  const [tarball] = await Promise.all([(packing ??= pack()), run(`npm ci ${flags}`, { cwd })]);
  await run(`npm install ${flags} "${tarball}"`, { cwd });
  return cwd;
}
