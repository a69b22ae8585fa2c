// Takes saxes into dist/, without the methods that our tokenizer replaces or never calls. saxes is
// one CommonJS class, so no bundler could leave them out. What remains is saxes' own code, unchanged.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'rolldown';
import { parseAst } from 'rolldown/parseAst';
import { compiledModules, failOnWarning } from './rolldown.mjs';

const IMPORTER = 'dist/esm/xml/input/saxes.js';
const SUBCLASS = 'dist/esm/xml/input/tokenizer.js';

/** Removes code but not its lines, so that the source map's line numbers stay true. */
const blank = (code) => code.replace(/[^\n]/g, '');

function replace(code, pattern, replacement) {
  const changed = code.replace(pattern, replacement);
  if (changed === code) throw new Error(`saxes or xmlchars has changed, and lacks ${pattern}`);
  return changed;
}

/** Rewrites what tsc made of an ES module as one again. */
function asModule(code) {
  return replace(code, /^Object\.defineProperty\(exports.*(\nexports.* = void 0;)?/m, blank)
    .replace(/^const (\w+) = require\((".*")\)/gm, 'import * as $1 from $2')
    .replace(/^exports\.(\w+) = \1;/gm, 'export { $1 };')
    .replace(/^exports\.(\w+) =/gm, 'export const $1 =')
    .replace(/\bexports\./g, '')
    .replaceAll('new RegExp', '/* @__PURE__ */ $&');
}

function membersOf(code, className) {
  const statements = parseAst(code).body.map((node) => node.declaration ?? node);
  return statements.find((node) => node.id?.name === className).body.body;
}

/** The names that follow `this.` or `super.` in some code. */
function namesOn(object, code) {
  return Array.from(code.matchAll(new RegExp(`\\b${object}\\.(\\w+)`, 'g')), ([, name]) => name);
}

function withoutUnused(whole, subclass) {
  // Our parser resolves namespaces, so saxes' `xmlns` option is never set.
  let code = replace(whole, /if \(xmlnsOpt\) \{[^]*?\n {8}else /, blank);
  const unused = new Map(membersOf(code, 'SaxesParser').map((node) => [node.key.name, node]));
  const overridden = new Set(membersOf(subclass, 'Tokenizer').map((node) => node.key.name));
  const inherited = (body) => namesOn('this', body).filter((name) => !overridden.has(name));

  const used = new Set(['constructor', ...namesOn('super', subclass), ...inherited(subclass)]);
  for (const name of used) {
    const method = unused.get(name);
    if (!method) continue;
    unused.delete(name);
    for (const called of inherited(code.slice(method.start, method.end))) used.add(called);
  }
  for (const { start, end } of [...unused.values()].reverse())
    code = code.slice(0, start) + blank(code.slice(start, end)) + code.slice(end);
  return code;
}

/** Joins saxes, and the character classes that it needs, to the one module that imports it. */
export async function includeSaxes() {
  const load = (file) => {
    if (file === resolve(IMPORTER)) return undefined;
    const code = asModule(readFileSync(file, 'utf8'));
    return file.endsWith('saxes.js') ? withoutUnused(code, readFileSync(SUBCLASS, 'utf8')) : code;
  };
  await build({
    input: IMPORTER,
    plugins: [
      { name: 'saxes', load: { filter: { id: { exclude: /^\0/ } }, handler: load } },
      compiledModules,
    ],
    onLog: failOnWarning,
    output: { file: IMPORTER, sourcemap: true, comments: false },
  });
}
