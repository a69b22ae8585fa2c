// npm run bench [-- PART...] [-- --chart]   Prints Markdown tables; --chart also redraws docs/benchmark.svg.
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { chart } from './chart.mjs';
import { cold } from './cold/part.mjs';
import { compare } from './compare.mjs';
import { contest, jaxbCommand, median } from './contest.mjs';
import { formats } from './formats/part.mjs';
import { importTime } from './import-time.mjs';
import { growth } from './growth.mjs';
import { jobs } from './jobs.mjs';
import { kilobyteXml, ordersXml, quantityOf } from './orders.mjs';
import { generatedClasses, node } from './processes.mjs';
import { fixed, table } from './report.mjs';

process.chdir(join(import.meta.dirname, '..'));
const out = resolve('out/bench');
rmSync(out, { recursive: true, force: true });
mkdirSync(out, { recursive: true });

// tsc translates the decorators, as in this project's own build. esbuild only joins the files.
const source = join(out, 'source');
cpSync('bench', source, { recursive: true });
for (const name of readdirSync(source, { recursive: true }).filter((each) =>
  each.endsWith('.ts'),
)) {
  const compilerOptions = { target: 'es2022', module: 'esnext' };
  const { outputText } = ts.transpileModule(readFileSync(join(source, name), 'utf8'), {
    compilerOptions,
  });
  writeFileSync(join(source, name.replace(/ts$/, 'js')), outputText);
}

function compile(entry) {
  const outfile = join(out, `${entry.replaceAll('/', '-')}.mjs`);
  buildSync({
    entryPoints: [join(source, `${entry}.js`)],
    outfile,
    bundle: true,
    packages: 'external',
    format: 'esm',
    target: 'node20',
    platform: 'node',
  });
  return outfile;
}

const scenario = (name, flags = [], ...args) =>
  JSON.parse(node(...flags, compile(`scenarios/${name}`), ...args));

async function orders(title, direction, xml, repeats, only) {
  const file = join(out, 'orders.xml');

  writeFileSync(file, xml);
  const names =
    only ?? Object.keys((await import(pathToFileURL(compile('scenarios/orders'))))[direction]);
  const worker = compile('worker');
  const commands = names.map((name) => [name, [process.execPath, '--expose-gc', worker]]);
  const jaxb = only ? undefined : jaxbCommand(out);
  const results = await contest(
    jaxb ? [...commands, ['JAXB with Woodstox', jaxb]] : commands,
    { scenario: direction, file, repeats },
    quantityOf(xml),
  );
  const size = statSync(file).size;
  const heading = `${title} (${size > 1e6 ? `${fixed(size / 1e6, 1)} MB` : `${fixed(repeats)} × ${fixed(size)} bytes`})`;
  table(
    heading,
    ['contender', 'ms', '× xmlbind', 'peak MB'],
    results.map(({ name, ms, peak }) => [
      name,
      fixed(ms),
      fixed(ms / results[0].ms, 2),
      fixed(peak),
    ]),
  );
  return {
    title: heading,
    results: results.filter(({ name }) => !/JSON|alone|Each|preserve|Tree/.test(name)),
  };
}

const UBL = resolve(
  process.env.XMLBIND_SUITES ?? '../shared/suites',
  'industry/ubl/schemas/maindoc/UBL-Invoice-2.1.xsd',
);

/** Generates and compiles the classes of UBL Invoice, if the public suites are there. */
function ubl(...flags) {
  if (!existsSync(UBL)) return console.log(`\nUBL is left out: ${UBL} is missing.`);
  return generatedClasses(join(out, 'ubl'), [UBL], flags);
}

const panels = [];
const PARTS = {
  read: async () => panels.push(await orders('Reading', 'read', ordersXml(40_000), 1)),
  write: async () => panels.push(await orders('Writing', 'write', ordersXml(40_000), 1)),
  profile() {
    const columns = {
      reading: scenario('profile', [], 'read', 'xmlbind'),
      'reading with `preserve`': scenario('profile', [], 'read', 'xmlbind, preserve'),
      writing: scenario('profile', [], 'write', 'xmlbind'),
    };
    const share = (samples, stage) =>
      fixed((100 * samples[stage]) / Object.values(samples).reduce((a, b) => a + b));
    table(
      'Where the time goes on the orders, in percent',
      ['stage', ...Object.keys(columns)],
      Object.keys(columns.reading).map((stage) => [
        stage,
        ...Object.values(columns).map((samples) => share(samples, stage)),
      ]),
    );
  },
  async messages() {
    for (const [title, direction] of [
      ['Reading messages', 'read'],
      ['Writing messages', 'write'],
    ]) {
      await orders(title, direction, kilobyteXml(), 10_000, ['xmlbind', 'fast-xml-parser']);
    }
  },
  shapes() {
    const peers = ['txml', 'fast-xml-parser', 'xml2js'];
    const rows = scenario('shapes', [], ubl()?.index ?? '').flatMap(({ title, megabytes, times }) =>
      Object.keys(times)
        .filter((name) => !peers.includes(name))
        .map((ours) => [
          title + ours.replace('xmlbind', ''),
          fixed(megabytes, 1),
          fixed(times[ours]),
          ...peers.map((peer) => fixed(times[peer] / times[ours], 2)),
        ]),
    );
    table(
      'Other shapes',
      ['document', 'MB', 'xmlbind, ms', ...peers.map((peer) => `${peer}, ×`)],
      rows,
    );
  },
  formats: () => formats(out, compile('peers')),
  cold,
  compare: () => compare(out, compile, UBL),
  scaling() {
    const rows = scenario('scaling', ['--max-old-space-size=8192']).map(
      ({ name, small, large }) => [name, fixed(small), fixed(large), fixed(large / small, 1)],
    );
    table('Ten times the input', ['job', 'ms', 'ms at 10×', '×'], rows);
  },
  growth,
  memory() {
    const { read, readSeconds, written, writeSeconds, kept, keptMegabytes, peak } = scenario(
      'memory',
      ['--max-old-space-size=64'],
    );
    table(
      'Streams under a 64 MB heap',
      ['what', 'result'],
      [
        [`unmarshalEach over ${fixed(read / 1e9, 1)} GB`, `${fixed(readSeconds, 1)} s`],
        [
          `heap left by keeping ${fixed(kept)} of its descriptions`,
          `${fixed(keptMegabytes, 1)} MB`,
        ],
        [
          `marshalStream of ${fixed(written / 1e9, 1)} GB from a generator`,
          `${fixed(writeSeconds, 1)} s`,
        ],
        ['peak memory of the process', `${fixed(peak)} MB`],
      ],
    );
  },
  jobs: () => jobs(out, compile('model')),
  generate() {
    const rows = [['--root', 'Invoice'], []].flatMap((flags) => {
      const { generating, index } = ubl(...flags) ?? {};
      if (!index) return [];
      const firstRead = (call) => {
        const script = `const start = performance.now();
          const { context, Invoice } = require(${JSON.stringify(index)});
          ${call}(Invoice, require('fs').readFileSync('samples/invoice/invoice.xml'));
          console.log(performance.now() - start);`;
        return fixed(median(Array.from({ length: 5 }, () => Number(node('-e', script)))));
      };
      return [
        [
          flags.length > 0 ? '`--root Invoice`' : 'every global element',
          fixed(generating),
          firstRead("require('xmlbind').unmarshal"),
          firstRead('context.unmarshal'),
        ],
      ];
    });
    table(
      'UBL Invoice from its schema',
      ['classes for', 'generating, ms', 'import and first read, ms', 'the same, validating'],
      rows,
    );
  },
  load() {
    const { good, malformed, oversized, cutOff, seconds, memory } = scenario('load');
    table(
      'Load on Express, 50 connections',
      ['what', 'result'],
      [
        ['good requests, each with its own right answer', fixed(good)],
        ['malformed, oversized and cut off', [malformed, oversized, cutOff].join(', ')],
        ['time', `${fixed(seconds, 1)} s`],
        [
          "the server's heap and buffers after each quarter",
          `${memory.map((each) => fixed(each, 1)).join(', ')} MB`,
        ],
      ],
    );
  },
  import: importTime,
  size() {
    const rows = [
      ['`xmlbind`, all of it', '*'],
      [
        '`unmarshal`, `marshal`, three decorators and `xs`',
        '{ unmarshal, marshal, XmlRoot, XmlElement, XmlAttribute, xs }',
      ],
    ].map(([title, names]) => {
      const stdin = { contents: `export ${names} from 'xmlbind';`, resolveDir: '.' };
      const [{ contents }] = buildSync({
        stdin,
        bundle: true,
        minify: true,
        format: 'esm',
        target: 'es2022',
        write: false,
      }).outputFiles;
      return [
        title,
        fixed(contents.length / 1000, 1),
        fixed(gzipSync(contents, { level: 9 }).length / 1000, 1),
      ];
    });
    table(
      'Size in a browser bundle, with dependencies',
      ['imports', 'minified, KB', 'gzipped, KB'],
      rows,
    );
  },
};

const asked = process.argv.slice(2).filter((argument) => argument !== '--chart');
const versions = ['fast-xml-parser', 'txml', 'xml2js', 'libxml2-wasm'].map(
  (name) =>
    `${name} ${JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version}`,
);
console.log(
  `${cpus().length} × ${cpus()[0].model}, Node.js ${process.versions.node}, ${versions.join(', ')}`,
);
for (const part of asked.length > 0 ? asked : Object.keys(PARTS)) {
  if (!Object.hasOwn(PARTS, part))
    throw new Error(`${part} is not one of ${Object.keys(PARTS).join(', ')}`);
  await PARTS[part]();
}
if (process.argv.includes('--chart')) writeFileSync('docs/benchmark.svg', chart(panels));
