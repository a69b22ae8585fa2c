// What the uses of rolldown share.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** Loads each module of dist/esm with its source map, so that the next map leads to the TypeScript. */
export const compiledModules = {
  name: 'compiled-modules',
  load(file) {
    if (!file.startsWith(resolve('dist/esm'))) return undefined;
    return { code: readFileSync(file, 'utf8'), map: readFileSync(`${file}.map`, 'utf8') };
  },
};

export function failOnWarning(level, log, handle) {
  // This one says only that the machine is busy.
  if (log.code === 'PLUGIN_TIMINGS') return;
  handle(level === 'warn' ? 'error' : level, log);
}
