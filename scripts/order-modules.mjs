// npm run order-modules [-- TRIES]   Looks for an order of the modules in which a bundle compresses
// better, and saves it for the build. It needs a whole build first, and another one afterwards.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { context } from 'esbuild';
import { ORDER_FILE, orderedModules, mentions } from './build/module-order.mjs';

process.chdir(join(import.meta.dirname, '..'));
const main = resolve('dist/esm/index.js');
const exported = readFileSync(main, 'utf8').replace(/^export \{\} from .*\n/gm, '');
let tried = orderedModules();

const bundler = await context({
  stdin: {
    contents: `export { unmarshal, marshal, XmlRoot, XmlElement, XmlAttribute } from './index.js';`,
    resolveDir: 'dist/esm',
  },
  plugins: [
    {
      name: 'order',
      setup: (build) =>
        build.onLoad({ filter: /index\.js$/ }, ({ path }) =>
          path === main ? { contents: mentions(tried) + exported } : undefined,
        ),
    },
  ],
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  write: false,
});
const size = async () =>
  gzipSync((await bundler.rebuild()).outputFiles[0].contents, { level: 9 }).length;

let seed = 1;
const roll = (bound) => (seed = (seed * 48_271) % 2_147_483_647) % bound;

/** Moves one module or a short run of them, to a place nearby or to any. */
function changed(order) {
  const rest = [...order];
  const from = roll(rest.length);
  const run = rest.splice(from, roll(2) ? 1 : 1 + roll(8));
  rest.splice(roll(2) ? roll(rest.length) : Math.max(0, from + roll(30) - 15), 0, ...run);
  return rest;
}

const before = await size();
let best = { order: tried, bytes: before };
for (let left = Number(process.argv[2] ?? 1500); left > 0; left--) {
  tried = changed(best.order);
  const bytes = await size();
  if (bytes < best.bytes) best = { order: tried, bytes };
}
await bundler.dispose();
writeFileSync(ORDER_FILE, `${best.order.join('\n')}\n`);
console.log(`${before} bytes before, ${best.bytes} now`);
