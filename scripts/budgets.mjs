// Prints what the packed package adds to a user's bundle, and fails if that is over a budget.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const BINDING = 'unmarshal, marshal, XmlRoot, XmlElement, XmlAttribute';
const STREAMS = 'unmarshalStream, unmarshalEach, marshalStream';
/** In KB of 1,000 bytes, minified and gzipped, with dependencies. */
const BUDGETS = [
  ['a decorator alone', 'XmlElement', 12],
  ['`parseTree`', 'parseTree', 30],
  ['`unmarshal`, `marshal` and three decorators', BINDING, 80],
  ['those and `xs`', `${BINDING}, xs`, 86],
  ['those and the three stream functions', `${BINDING}, xs, ${STREAMS}`, 89],
];

const root = join(import.meta.dirname, '..');

/** Builds and packs the package, and unpacks it where a program in the folder finds it. */
function install(folder) {
  const options = { cwd: root, encoding: 'utf8' };
  const printed = execFileSync('npm', ['pack', '--silent', '--pack-destination', folder], options);
  const tarball = join(folder, printed.trim().split('\n').at(-1));
  const target = join(folder, 'node_modules/xmlbind');
  mkdirSync(target, { recursive: true });
  execFileSync('tar', ['-xzf', tarball, '-C', target, '--strip-components=1']);
}

function bundle(folder, names) {
  return buildSync({
    stdin: { contents: `export { ${names} } from 'xmlbind';`, resolveDir: folder },
    nodePaths: [join(root, 'node_modules')],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
  }).outputFiles[0].contents;
}

const folder = mkdtempSync(join(tmpdir(), 'xmlbind-budgets-'));
try {
  install(folder);
  console.log('| imports | minified, KB | gzipped, KB | budget, KB |\n| --- | --- | --- | --- |');
  for (const [title, names, budget] of BUDGETS) {
    const code = bundle(folder, names);
    const gzipped = gzipSync(code, { level: 9 }).length / 1000;
    const over = gzipped > budget ? `, exceeded by ${(gzipped - budget).toFixed(2)}` : '';
    const sizes = [code.length / 1000, gzipped].map((size) => size.toFixed(1));
    console.log(`| ${title} | ${sizes.join(' | ')} | ${budget}${over} |`);
    if (over) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
