import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scratch } from '../conformance/suite.mjs';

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

/** A project in which `xmlbind` is the package in a folder. */
export function projectWith(xmlbind, project = scratch()) {
  mkdirSync(join(project, 'node_modules'), { recursive: true });
  symlinkSync(xmlbind, join(project, 'node_modules/xmlbind'), 'junction');
  // Inside this repository, the name would otherwise mean the repository itself.
  writeFileSync(join(project, 'package.json'), '{}');
  return { project, cli: join(xmlbind, 'dist/cjs/cli/main.js') };
}
