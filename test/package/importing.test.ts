// Importing does no work and needs no global. `npm test` has built the package.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction, createContext, runInContext } from 'node:vm';
import { folderWith } from '../support/files';
import { node } from '../support/run';
import { ENTRIES } from './entries';

type Package = typeof import('xmlbind');

/** Notes the length of each typed array that is made, as any large table is one. */
const WATCH_TABLES = `
  globalThis.lengths = [];
  for (const name of Object.getOwnPropertyNames(globalThis).filter((name) => /\\dArray$/.test(name)))
    globalThis[name] = new Proxy(globalThis[name], {
      construct(type, args) {
        const array = new type(...args);
        lengths.push(array.length);
        return array;
      },
    });
  delete globalThis.console;`;

/** Runs a built file in a context that has only the language's own globals. Other packages run outside. */
function loadBare(entry) {
  const context = createContext();
  runInContext(WATCH_TABLES, context);
  const loaded = new Map();
  const load = (file) => {
    if (loaded.has(file)) return loaded.get(file);
    const outer = createRequire(file);
    const require = (id) => (id.startsWith('.') ? load(outer.resolve(id)) : outer(id));
    const exports = {};
    loaded.set(file, exports);
    const options = { parsingContext: context, filename: file };
    const run = compileFunction(
      readFileSync(file, 'utf8'),
      ['exports', 'require', 'module'],
      options,
    );
    run(exports, require, { exports });
    return exports;
  };
  return { exports: load(entry), run: (code) => runInContext(code, context) };
}

test.each(ENTRIES)('%s loads with no global of its host, and makes no table', (_, file) => {
  const { exports, run } = loadBare(file);
  expect(run('typeof TextDecoder + typeof URL + typeof process')).toBe('undefined'.repeat(3));
  expect(Object.keys(exports)).not.toEqual([]);
  expect(run('Math.max(...lengths)')).toBeLessThanOrEqual(1);
  expect(run('typeof Symbol.metadata + " " + typeof Reflect.metadata')).toBe('symbol function');
});

test('a document in a string needs no global either', () => {
  const { exports } = loadBare(ENTRIES[0][1]);
  const { marshal, unmarshal, XmlAttribute, XmlElement, XmlRoot, xs } = exports as never as Package;
  class Note {}
  XmlAttribute('hëx', { type: xs.hexBinary })(Note.prototype as never, 'hex' as never);
  XmlElement({ type: xs.base64Binary })(Note.prototype as never, 'data' as never);
  XmlElement({ type: xs.string })(Note.prototype as never, 'text' as never);
  XmlRoot('note')(Note);
  const xml = `<note hëx="0AFF"><data>AAEC/w==</data><text>${'é €😀'.repeat(20)}</text></note>`;
  expect(marshal(unmarshal(Note, xml), { declaration: false })).toBe(xml);
  expect(() => unmarshal(Note, '<note><data>AAéA</data></note>')).toThrow('"é" at index 2');
});

test('no entry point parses or writes as it loads', () => {
  const made = (code) => {
    const at = folderWith();
    const loads = ENTRIES.map(([name]) => `require('${name}');`).join('');
    node(['-e', loads + code], { env: { ...process.env, NODE_V8_COVERAGE: at() } });
    const { result } = JSON.parse(readFileSync(at(readdirSync(at())[0]), 'utf8'));
    const called = result
      .filter(({ url }) => url.includes('/dist/cjs/'))
      .flatMap(({ functions }) => functions.filter(({ ranges }) => ranges[0].count > 0))
      .map(({ functionName }) => functionName);
    return ['Tokenizer', 'Markup'].filter((name) => called.includes(name));
  };
  expect(made('')).toEqual([]);
  const work = "const x = require('xmlbind'); x.parseTree('<a/>'); new x.XmlWriter();";
  expect(made(work)).toEqual(['Tokenizer', 'Markup']);
});
