// A bundler sets modules down in the order in which they are first imported. Related code compresses
// better side by side, so the main entry point names the core's modules in a chosen order. A bundler
// still leaves out the modules that a program does not use.
import { readdirSync, readFileSync } from 'node:fs';

export const ORDER_FILE = 'scripts/build/module-order.txt';
const FOLDERS =
  'values xml/input xml xml/dtd xml/output machine xml/reader model plan read write api preserve';

/** The modules as ORDER_FILE lists them. One that it lacks comes last, and one that is gone is left out. */
export function orderedModules() {
  const files = FOLDERS.split(' ').flatMap((folder) =>
    readdirSync(`dist/esm/${folder}`)
      .filter((file) => file.endsWith('.js'))
      .sort()
      .map((file) => `${folder}/${file}`),
  );
  const listed = readFileSync(ORDER_FILE, 'utf8').split(/\s+/);
  return [...new Set([...listed.filter((file) => files.includes(file)), ...files])];
}

/** Statements that name the modules and take nothing from them. */
export const mentions = (modules) =>
  modules.map((file) => `export {} from './${file}';\n`).join('');
