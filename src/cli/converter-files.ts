import { dirname, relative, resolve } from 'node:path';
import { shown } from '../schema/config/faults.js';
import type { Config } from '../schema/config/read.js';
import { isFile } from './project/json-file.js';

const ENDINGS = 'ts tsx mts cts js jsx mjs cjs d.ts'.split(' ');

/** Whether a compiler or a bundler could find a module for this import. */
function isModule(path: string): boolean {
  const stems = [path, path.replace(/\.[cm]?[jt]sx?$/, ''), `${path}/index`];
  return isFile(path) || stems.some((stem) => ENDINGS.some((end) => isFile(`${stem}.${end}`)));
}

/** Makes the check that each converter's module is where the generated files will look for it. */
export function convertersCheck(out: string, file = ''): (config: Config) => void {
  return ({ types = {}, fail }) => {
    for (const [key, mapping] of Object.entries(types)) {
      const from = typeof mapping === 'object' && 'from' in mapping ? mapping.from : '';
      if (!/^\.\.?\//.test(from) || isModule(resolve(out, from))) continue;
      // The likely slip is a path that starts at the configuration file.
      const meant = resolve(dirname(file), from);
      const path = relative(out, meant)
        .replaceAll('\\', '/')
        .replace(/^(?!\.\.\/)/, './');
      const hint = isModule(meant) ? `. Did you mean ${shown(path)}?` : '';
      const reason = `the files in ${out} import ${shown(from)} as it is written, and from there it leads to no module`;
      fail(['types', key, 'from'], reason + hint);
    }
  };
}
