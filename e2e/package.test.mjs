// The packed package, installed in an empty folder and used with each compiler.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import babel from '@babel/core';
import swc from '@swc/core';
import { buildSync } from 'esbuild';

const root = join(import.meta.dirname, '..');
const folder = mkdtempSync(join(tmpdir(), 'xmlbind-consumer-'));
const model = readFileSync(join(root, 'e2e/consumer/model.ts'), 'utf8');
const EXPECTED =
  'true 007 <Shelf xmlns="urn:example" code="007"><count>1</count><inner><shelf><count>2</count><total>2</total></shelf></inner><total>3</total></Shelf>';
let tarball;

function run(command, args, cwd = folder) {
  try {
    return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();
  } catch (error) {
    throw new Error(`${command} ${args.join(' ')}\n${error.stdout}${error.stderr}`, {
      cause: error,
    });
  }
}
const node = (...args) => run(process.execPath, args);

function install(into, spec) {
  mkdirSync(into, { recursive: true });
  cpSync(join(root, 'e2e/consumer'), into, { recursive: true });
  writeFileSync(join(into, 'package.json'), '{ "private": true }');
  writeFileSync(join(into, 'note.xml'), '<note> 07 </note>');
  run('npm', ['install', '--prefer-offline', spec], into);
}

function expectToRun(file, code) {
  if (code) writeFileSync(join(folder, file), code);
  assert.equal(node('--disallow-code-generation-from-strings', file), EXPECTED);
}

before(() => {
  tarball = join(
    folder,
    run('npm', ['pack', '--silent', '--pack-destination', folder], root).split('\n').at(-1),
  );
  install(folder, tarball);
});
after(() => rmSync(folder, { recursive: true }));

for (const legacy of [false, true]) {
  const dialect = legacy ? 'experimentalDecorators' : 'standard decorators';

  for (const compiler of ['typescript5', 'typescript', 'typescript7']) {
    const { version } = JSON.parse(
      readFileSync(join(root, 'node_modules', compiler, 'package.json'), 'utf8'),
    );
    test(`tsc ${version}, ${dialect}, as CommonJS and as an ES module`, () => {
      const compilerOptions = {
        strict: true,
        target: 'es2022',
        module: 'node16',
        types: [],
        experimentalDecorators: legacy,
        emitDecoratorMetadata: legacy,
      };
      writeFileSync(join(folder, 'model.mts'), model);
      writeFileSync(
        join(folder, 'tsconfig.json'),
        JSON.stringify({ compilerOptions, files: ['model.ts', 'model.mts'] }),
      );
      node(join(root, 'node_modules', compiler, 'bin/tsc'));
      for (const file of ['model.js', 'model.mjs']) {
        expectToRun(file);
        rmSync(join(folder, file));
      }
    });
  }

  const bundle = (entry, platform) => {
    const tsconfigRaw = { compilerOptions: { experimentalDecorators: legacy } };
    buildSync({
      absWorkingDir: folder,
      entryPoints: [entry],
      outfile: 'bundle.js',
      bundle: true,
      target: 'es2022',
      platform,
      tsconfigRaw,
    });
  };
  for (const platform of ['node', 'browser']) {
    test(`esbuild for ${platform}, ${dialect}`, () => {
      bundle('model.ts', platform);
      expectToRun('bundle.js');
      if (!legacy) return;
      bundle('transformer.ts', platform);
      assert.equal(node('bundle.js'), '[1]');
    });
  }

  test(`SWC, ${dialect}`, () => {
    const transform = legacy
      ? { legacyDecorator: true, decoratorMetadata: true }
      : { decoratorVersion: '2022-03' };
    const jsc = { parser: { syntax: 'typescript', decorators: true }, target: 'es2022', transform };
    expectToRun('swc.mjs', swc.transformSync(model, { jsc }).code);
  });

  test(`Babel, ${dialect}`, () => {
    const plugins = [
      ['@babel/plugin-proposal-decorators', { version: legacy ? 'legacy' : '2023-11' }],
      ...(legacy ? ['@babel/plugin-transform-class-properties'] : []),
    ];
    expectToRun(
      'babel.mjs',
      babel.transformSync(model, {
        cwd: root,
        filename: 'model.ts',
        presets: ['@babel/preset-typescript'],
        plugins,
      }).code,
    );
  });
}

test('import and require share one copy, and no framework is needed to load an entry point', () => {
  assert.equal(node('both.mjs'), '<note>7</note> true function');
});

test("it loads under Jest's CommonJS", () => {
  const entries = JSON.stringify([
    'xmlbind',
    ...['node', 'json', 'schema', 'http', 'soap'].map((entry) => `xmlbind/${entry}`),
  ]);
  writeFileSync(
    join(folder, 'load.test.js'),
    `test.each(${entries})('%s', (name) => expect(Object.keys(require(name))).not.toEqual([]));`,
  );
  node(join(root, 'node_modules/jest/bin/jest.js'), '--config', '{"transform":{}}', 'load.test.js');
});

test('the command runs, and what it generates bundles for a browser', () => {
  writeFileSync(
    join(folder, 'note.xsd'),
    '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="note" type="int"/></schema>',
  );
  run('npx', ['--no', 'xmlbind', 'generate', 'note.xsd', '--out', 'note']);
  const contents =
    "import { context } from './note/index.js'; export * from 'xmlbind/soap'; console.log(context.unmarshal('<note>7</note>').value);";
  buildSync({
    stdin: { contents, resolveDir: folder },
    outfile: join(folder, 'bundle.js'),
    bundle: true,
    target: 'es2022',
    tsconfigRaw: {},
  });
  assert.equal(node('bundle.js'), '7');
});

test('publint and attw are clean', () => {
  run('npx', ['--no', 'publint', 'run', tarball, '--strict'], root);
  run('npx', ['--no', 'attw', tarball], root);
});

test('it installs from a git URL', () => {
  const into = join(folder, 'from-git');
  install(into, `git+${pathToFileURL(root)}`);
  assert.equal(run(process.execPath, ['both.mjs'], into), '<note>7</note> true function');
});
