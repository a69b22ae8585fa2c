import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/compile';

const { exports: subpaths } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** Each entry point's name, and the built file that `require` loads for it. */
export const ENTRIES = Object.keys(subpaths)
  .filter((subpath) => subpaths[subpath].require)
  .map((subpath) => [`xmlbind${subpath.slice(1)}`, join(ROOT, subpaths[subpath].require.default)]);
