import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { scratch } from '../../conformance/suite.mjs';

export const RELEASE = 'a5bceb6';

/** A built checkout of the release: the one that XMLBIND_RELEASE names, or one made from git's history. */
export function builtRelease() {
  if (process.env.XMLBIND_RELEASE) return resolve(process.env.XMLBIND_RELEASE);
  const folder = scratch();
  const archive = join(folder, 'release.tar');
  const run = (command, ...args) =>
    execFileSync(command, args, { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });
  execFileSync('git', ['archive', '--output', archive, RELEASE]);
  run('tar', '-xf', archive);
  run('npm', 'ci', '--ignore-scripts', '--no-audit', '--no-fund');
  run('npm', 'run', 'build');
  return folder;
}
