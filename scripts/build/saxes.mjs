// Takes saxes into dist/, without the code that our tokenizer replaces or never reaches. saxes is one
// CommonJS class, so no bundler could leave that out. What remains is saxes' own code.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'rolldown';
import { parseAst } from 'rolldown/parseAst';
import { compiledModules, failOnWarning } from './rolldown.mjs';

const IMPORTER = 'dist/esm/xml/input/saxes.js';
const SUBCLASS = 'dist/esm/xml/input/tokenizer.js';

/** Removes code but not its lines, so that the source map's line numbers stay true. */
const blank = (code) => code.replace(/[^\n]/g, '');

function without(code, spans) {
  for (const { start, end } of spans.toSorted((a, b) => b.start - a.start))
    code = code.slice(0, start) + blank(code.slice(start, end)) + code.slice(end);
  return code;
}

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

/** What our tokenizer gives saxes no occasion to run. */
const UNREACHED = [
  // `fragment` is the only option that is set. Our parser resolves namespaces.
  /const xmlnsOpt = [^]*?\n {8}else /,
  /let \{ defaultXMLVersion \} = this\.opt;[^]*?\n {8}\}/,
  /if \(!this\.opt\.forceXMLVersion\)/,
  // It is given strings, is never used again after its end, and is not asked for `columnIndex`.
  /(if \(this\.closed\)|else if \(typeof chunk === "object"\)) \{[^}]*\}/g,
  /this\.(_closed|positionAtNewLine) = .*;|\(_a = this\.readyHandler\).*/g,
  // It checks itself here.
  /(default:|if \(this\.text\.length !== 0\) \{)\s*throw new Error\("(impossible state"\);|no-empty text at start"\);\s*\})/g,
  // The listener keeps the open tags and their attributes.
  /this\.((process|push)Attribs? = this\.\w+Plain|(tags|attribList) = \[\]|(tag|topNS) = null);/g,
  // References are read by our tokenizer.
  /this\.(isName = isName|ENTITIES = Object\.create\(XML_ENTITIES\));/g,
  // A missing quote is fatal, so this state is never entered. Its place in the table stays.
  /this\.sAttribValueUnquoted(?=,)|const ATTRIB_VALUE_UNQUOTED_TERMINATOR.*/g,
];

/** What has only one outcome there: our tokenizer has every handler, and starts with XML 1.0. */
const SETTLED = [
  [/\(_a = (this\.\w+Handler)\) === null .*? _a\.call\(this, /g, '$1('],
  [/(?<=setXMLVersion\()defaultXMLVersion/, '"1.0"'],
];

/** Our `fail` always throws, where that of saxes may return. This drops what would recover then. */
function withoutRecovery(code) {
  const fails = (node) =>
    node.type === 'ExpressionStatement' && code.startsWith('this.fail(', node.start);
  const spans = [];
  const visit = (node) => {
    if (node === null || typeof node !== 'object') return;
    const at = Array.isArray(node) ? node.findIndex((each) => each && fails(each)) : -1;
    if (at < 0) return Object.values(node).forEach(visit);
    node.slice(0, at).forEach(visit);
    spans.push({ start: node[at].end, end: node.at(-1).end });
  };
  visit(membersOf(code, 'SaxesParser'));
  return without(code, spans);
}

function withoutUnused(whole, subclass) {
  const edits = [...UNREACHED.map((part) => [part, blank]), ...SETTLED];
  const code = withoutRecovery(edits.reduce((rest, edit) => replace(rest, ...edit), whole));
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
  return without(code, [...unused.values()]);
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
