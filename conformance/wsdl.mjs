// Each WSDL must give code that compiles under `strict`. Then the generated client calls every
// operation of the generated handler, in both versions of SOAP, and each side must get what the
// other sent. The two meet in this process, so no address of a WSDL is called.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { parseTree } from 'xmlbind';
import { toPlain } from 'xmlbind/json';
import { generateClasses } from 'xmlbind/schema';
import { SoapFault } from 'xmlbind/soap';
import { samplesOf } from './sample.mjs';
import { casesOf, chosenOf, measure, scratch } from './suite.mjs';

const require = createRequire(import.meta.url);
const tsc = join(dirname(require.resolve('typescript7/package.json')), 'bin/tsc');
// Inside the package, so that the generated code finds it by its name.
const out = join(import.meta.dirname, '../out');
mkdirSync(out, { recursive: true });
const folder = scratch(out);

const cases = casesOf('wsdl');
const failures = new Map();
for (const { id, wsdl } of chosenOf(cases)) {
  mkdirSync(join(folder, 'src', id), { recursive: true });
  try {
    for (const [file, text] of await generateClasses(wsdl, { onWarning() {} }))
      writeFileSync(join(folder, 'src', id, file), text);
  } catch (error) {
    failures.set(id, error);
  }
}
const compilerOptions = {
  ...{ target: 'es2022', module: 'node16', types: [], rootDir: 'src', outDir: 'js' },
  ...{ strict: true, noUnusedLocals: true, isolatedModules: true, skipLibCheck: true },
  paths: {
    xmlbind: ['../../dist/cjs/index.d.ts'],
    'xmlbind/*': ['../../dist/cjs/*/index.d.ts'],
  },
};
writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['src'] }));
const compiled = spawnSync(process.execPath, [tsc, '-p', '.'], { cwd: folder, encoding: 'utf8' });
assert.ok(compiled.status === 0 || /^src\//m.test(compiled.stdout), compiled.stdout);

/** How many operations the port types have that a SOAP binding is for. */
function operationsIn(wsdl) {
  const named = (node, name) => node.children.filter(({ local }) => local === name);
  const get = (node, name) => node.attributes.find(({ local }) => local === name).value;
  const bindings = named(parseTree(readFileSync(wsdl)), 'binding').filter((binding) =>
    named(binding, 'binding').some(({ namespace }) => namespace.includes('/wsdl/soap')),
  );
  const counts = new Map(bindings.map((each) => [get(each, 'type'), named(each, 'operation')]));
  return [...counts.values()].flat().length;
}

/** Prefixes may differ, which shows in trees. */
function assertSame(context, actual, expected, what) {
  const plain = (value) =>
    value &&
    JSON.stringify(toPlain(value, { context }), (key, each) =>
      key === 'prefix' || key === 'namespaces' ? undefined : each,
    );
  assert.equal(actual?.constructor, expected?.constructor, what);
  assert.equal(plain(actual), plain(expected), what);
}

async function callAll(generated, stem, service, sampleOf, version) {
  const { context } = generated;
  const options = { validate: 'error', onWarning: ({ message }) => assert.fail(message) };
  const headers = service.headers.map(sampleOf);
  let served;
  let detail;
  const methods = Object.entries(service.operations).map(([name, { output }]) => [
    name,
    (input, call) => {
      served = { name, input, headers: call.headers };
      if (detail) throw new SoapFault('Sender', 'No', { detail });
      return sampleOf(output);
    },
  ]);
  const handler = generated[`create${stem}Handler`](Object.fromEntries(methods), options);
  const fetch = (url, init) => handler(new Request(url, init));
  const client = generated[`create${stem}Client`]('http://127.0.0.1/', {
    ...{ fetch, version, headers },
    ...options,
  });
  for (const [name, { input, output, faults = [] }] of Object.entries(service.operations)) {
    detail = undefined;
    assertSame(context, await client[name](sampleOf(input)), sampleOf(output), `${name}: output`);
    assert.equal(served.name, name);
    assertSame(context, served.input, sampleOf(input), `${name}: input`);
    for (const [i, header] of headers.entries())
      assertSame(context, served.headers[i].value, header, `${name}: header`);
    for (detail of faults.map(sampleOf)) {
      const fault = await client[name](sampleOf(input)).catch((error) => error);
      assertSame(context, fault.detail, detail, `${name}: fault`);
    }
  }
}

let called = 0;
await measure('WSDL, every operation called', cases, async ({ id, wsdl }) => {
  if (failures.has(id)) throw failures.get(id);
  const complaint = compiled.stdout.split('\n').find((line) => line.startsWith(`src/${id}/`));
  assert.ok(!complaint, complaint);
  const generated = require(join(folder, 'js', id, 'index.js'));
  const { schemas } = require(join(folder, 'js', id, 'schemas.js'));
  const samples = new Map();
  for (const xml of samplesOf(schemas.documents)) {
    const instance = generated.context.unmarshal(xml);
    samples.set(instance.constructor, instance);
  }
  const sampleOf = (type) => type && (samples.get(type) ?? assert.fail(`No ${type.name}`));
  const source = readFileSync(join(folder, 'src', id, 'services.ts'), 'utf8');
  let count = 0;
  for (const [, stem, name] of source.matchAll(/create(\w+)Client\(.*?<typeof (\w+)>/gs)) {
    for (const version of ['1.1', '1.2'])
      await callAll(generated, stem, generated[name], sampleOf, version);
    count += Object.keys(generated[name].operations).length;
  }
  assert.equal(count, operationsIn(wsdl), 'operations');
  called += count;
});
console.log(`  ${called} operations`);
