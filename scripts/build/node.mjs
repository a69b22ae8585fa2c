// dist/cjs: CommonJS in a few files, with thin ES modules over it. No module is in two files, so all
// entry points share their classes and tables, through `import` and `require` alike.
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, isAbsolute, relative, resolve } from 'node:path';
import { build } from 'rolldown';
import { compiledModules, failOnWarning } from './rolldown.mjs';
import { withShortLines } from './short-lines.mjs';

const GETTER =
  /^Object\.defineProperty\(exports, ['"]([\w$]+)['"], \{\s+enumerable: true,\s+get: function ?\(\) \{\s+return ([\w$]+);\s+\}\s+\}\);/gm;

/**
 * rolldown lets one file reach into another through getters, which cost a call on each use. Only a
 * `let` needs one. They stand at the end of a file, so replacing them moves no mapped line.
 */
const plainExports = {
  name: 'plain-exports',
  renderChunk(code) {
    const variables = new Set(Array.from(code.matchAll(/^let ([\w$]+)/gm), ([, name]) => name));
    const plain = (getter, name, local) =>
      variables.has(local) ? getter : `exports.${name} = ${local};`;
    return { code: code.replace(GETTER, plain), map: null };
  },
};

/** class-transformer's store is four files, and a tenth of the time to load. */
const lazyStorage = {
  name: 'lazy-storage',
  load(file) {
    if (file !== resolve('dist/esm/model/transformer-storage.js')) return undefined;
    return `let stores;
      export function findTransformerStores() {
        return (stores ??= [require('class-transformer/cjs/storage.js').defaultMetadataStorage]);
      }`;
  },
};

const SCHEMA = 'schema/index';
const SCHEMA_TOOLS = 'schema/tools';
const TOOLS_FROM_SCHEMA = './tools.js';

/**
 * Generated code imports `xmlbind/schema` and needs only its runtime. Each of the other exports is a
 * function, which loads the generator when it is called.
 */
const lazySchemaTools = {
  name: 'lazy-schema-tools',
  resolveId(id) {
    if (id === TOOLS_FROM_SCHEMA) return { id, external: true };
    return id === resolve('dist/lazy-schema.js') ? id : undefined;
  },
  load(file) {
    if (file !== resolve('dist/lazy-schema.js')) return undefined;
    const lists = readFileSync(`dist/esm/${SCHEMA}.js`, 'utf8').matchAll(
      /^export \{([^}]*)\} from '(.*)'/gm,
    );
    const exported = Array.from(lists, ([, names, from]) =>
      from === './runtime.js'
        ? `export {${names}} from './esm/schema/runtime.js';`
        : names.replace(/(\w+),?/g, `export function $1(...args) { return tools().$1(...args); }`),
    );
    // A loader that is not Node's own, such as Jest's, may be reset, and then give a second copy of the core.
    const unlessNode = `if (module.constructor?.name !== 'Module') tools();`;
    const tools = `let loaded; const tools = () => (loaded ??= require('${TOOLS_FROM_SCHEMA}'));`;
    return [tools, unlessNode, ...exported].join('\n');
  },
};

/** Changes a file that has been written, and its source map. */
function rewrite(file, change) {
  const map = JSON.parse(readFileSync(`${file}.map`, 'utf8'));
  const { code, mappings } = change(readFileSync(file, 'utf8'), map.mappings);
  writeFileSync(file, code);
  writeFileSync(`${file}.map`, JSON.stringify({ ...map, mappings }));
}

/** rolldown gives its few helpers a file of their own. A copy on a new first line loads sooner. */
function withHelpers(code, mappings) {
  const helpers = readFileSync('dist/cjs/shared/rolldown-runtime.js', 'utf8').trim();
  const first = `"use strict";const rolldownHelpers={};(exports=>{${helpers}})(rolldownHelpers);\n`;
  const inPlace = (call) => 'rolldownHelpers'.padEnd(call.length);
  return {
    code: first + code.replace(/require\(.\.\/rolldown-runtime\.js.\)/, inPlace),
    mappings: ';'.repeat(first.split('\n').length - 1) + mappings,
  };
}

/** Gives `import` the very objects that `require` gives. */
function wrap({ import: wrapper, require: { default: file } }, names) {
  const inner = `./${basename(file)}`;
  writeFileSync(
    wrapper.default,
    `import inner from '${inner}';\nexport const { ${names.join(', ')} } = inner;\n`,
  );
  writeFileSync(wrapper.types, `export * from '${inner}';\n`);
}

export async function joinForNode(manifest) {
  const entries = Object.values(manifest.exports).filter((entry) => typeof entry !== 'string');
  const commands = Object.values(manifest.bin);
  const nameOf = (file) => relative('dist/cjs', file).replace(/\.js$/, '').replaceAll('\\', '/');
  const names = [...entries.map((entry) => entry.require.default), ...commands].map(nameOf);
  const main = resolve('dist/esm/index.js');

  const { output } = await build({
    input: {
      ...Object.fromEntries(names.map((name) => [name, resolve(`dist/esm/${name}.js`)])),
      [SCHEMA]: resolve('dist/lazy-schema.js'),
      [SCHEMA_TOOLS]: resolve(`dist/esm/${SCHEMA}.js`),
    },
    platform: 'node',
    // character-entities is an ES module, which `require` cannot load in early versions of Node.js 20.
    external: (id) => !id.startsWith('.') && !isAbsolute(id) && id !== 'character-entities',
    plugins: [lazyStorage, lazySchemaTools, compiledModules, plainExports],
    // Each module is used by some entry point, so there is nothing to gain.
    treeshake: false,
    onLog: failOnWarning,
    output: {
      dir: 'dist/cjs',
      format: 'cjs',
      strict: true,
      esModule: true,
      generatedCode: { symbols: false },
      sourcemap: true,
      // Two modules may each have a class or a function of one name.
      keepNames: true,
      comments: false,
      // V8 scans a source of one-byte characters sooner.
      charset: 'ascii',
      // Most of the time to load goes on reading and scanning the source. Statements stay as written.
      minify: {
        compress: false,
        mangle: { toplevel: true, keepNames: { class: true, function: true } },
      },
      minifyInternalExports: false,
      chunkFileNames: 'shared/[name].js',
      // All that `require('xmlbind')` needs is one file, in which calls go straight to their functions.
      codeSplitting: { groups: [{ name: 'core', test: (file) => file === main }] },
    },
  });

  for (const { fileName, map } of output) if (map) rewrite(`dist/cjs/${fileName}`, withShortLines);
  rewrite('dist/cjs/shared/core.js', withHelpers);

  for (const entry of entries) {
    const chunk = output.find(({ name }) => name === nameOf(entry.require.default));
    wrap(entry, chunk.exports);
  }
  for (const file of commands) chmodSync(file, 0o755);
}
