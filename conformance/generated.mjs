// Generated classes: they must compile under `strict` in both dialects, and then round-trip.
// The industry schemas and formats are also generated with no decorators, and compiled as erasable syntax.
// It takes every industry schema and business format, and every valid W3C case of 1.1. Of those of
// 1.0 it takes every eighth, or all with ALL=1.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { generateClasses } from 'xmlbind/schema';
import { assertRoundTrip } from './judge.mjs';
import {
  cases11,
  casesOf,
  chosenOf,
  formatCases,
  knownFailures,
  measure,
  schemasOf,
  scratch,
} from './suite.mjs';

const require = createRequire(import.meta.url);
const tsc = join(dirname(require.resolve('typescript7/package.json')), 'bin/tsc');
// Inside the package, so that the generated code finds it by its name.
const out = join(import.meta.dirname, '../out');
mkdirSync(out, { recursive: true });

const WITH_DECORATORS = {
  decorators: true,
  dialects: {
    standard: {},
    experimental: { experimentalDecorators: true, emitDecoratorMetadata: true },
  },
};
const WITHOUT_DECORATORS = { decorators: false, dialects: { no: { erasableSyntaxOnly: true } } };

async function check(title, cases, { decorators, dialects } = WITH_DECORATORS) {
  const folder = scratch(out);
  const modules = new Map();
  for (const found of chosenOf(cases)) {
    if (modules.has(found.schema)) continue;
    const name = `m${modules.size}`;
    modules.set(found.schema, name);
    mkdirSync(join(folder, 'src', name), { recursive: true });
    for (const [file, text] of await generateClasses(schemasOf(found), {
      decorators,
      xsdVersion: found.xsdVersion,
      onWarning() {},
    })) {
      writeFileSync(join(folder, 'src', name, file), text);
    }
  }
  if (modules.size === 0 && cases.length > 0) return;
  for (const [dialect, options] of Object.entries(dialects)) {
    const compilerOptions = {
      ...{
        target: 'es2022',
        module: 'node16',
        types: [],
        rootDir: 'src',
        outDir: dialect,
        skipLibCheck: true,
      },
      ...{
        strict: true,
        noImplicitOverride: true,
        noUnusedLocals: true,
        isolatedModules: true,
        ...options,
      },
      paths: {
        xmlbind: ['../../dist/cjs/index.d.ts'],
        'xmlbind/*': ['../../dist/cjs/*/index.d.ts'],
      },
    };
    writeFileSync(
      join(folder, 'tsconfig.json'),
      JSON.stringify({ compilerOptions, include: ['src'] }),
    );
    const { stdout, status } = spawnSync(process.execPath, [tsc, '-p', '.'], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 1e9,
    });
    assert.ok(status === 0 || /^src\//m.test(stdout), `tsc failed: ${stdout}`);
    await measure(`${title}, generated, ${dialect} decorators`, cases, (found) => {
      const name = modules.get(found.schema);
      const complaint = new RegExp(`^src/${name}/.*`, 'm').exec(stdout)?.[0];
      assert.ok(!complaint, complaint);
      const { context } = require(join(folder, dialect, name, 'index.js'));
      assertRoundTrip(found, context);
    });
    for (const loaded of Object.keys(require.cache))
      if (loaded.startsWith(folder)) delete require.cache[loaded];
  }
}

await check('Industry', casesOf('industry'));
await check('Industry', casesOf('industry'), WITHOUT_DECORATORS);
await check('Formats', formatCases());
await check('Formats', formatCases(), WITHOUT_DECORATORS);

const failing = knownFailures('XML Schema, valid');
const valid = casesOf('xml-schema').filter(({ valid, id }) => valid && !failing.has(id));
await check(
  'XML Schema',
  valid.filter((_, i) => process.env.ALL || i % 8 === 0),
);

await check(
  'XML Schema 1.1',
  cases11().filter(({ valid }) => valid),
);
