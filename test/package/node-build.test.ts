// The few files that Node.js loads. `npm test` has built them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/compile';
import { node } from '../support/run';
import { ENTRIES } from './entries';

const BUILT = join(ROOT, 'dist/cjs');

function printed(code, ...flags) {
  const { stdout, stderr } = node([...flags, '-e', code]);
  expect(stderr).toBe('');
  return stdout.trim();
}

test('the main entry point loads few files, its dependencies included', () => {
  const count = printed("require('xmlbind'); console.log(Object.keys(require.cache).length)");
  expect(Number(count)).toBeLessThanOrEqual(2);
});

test('@Type counts, even if modules are reset before the class is first used', () => {
  const code = `
    const { unmarshal, XmlElement, XmlRoot } = require('xmlbind');
    class Root {}
    Reflect.metadata('design:type', Array)(Root.prototype, 'n');
    require('class-transformer').Type(() => Number)(Root.prototype, 'n');
    XmlElement()(Root.prototype, 'n');
    XmlRoot('r')(Root);
    for (const file in require.cache) delete require.cache[file];
    console.log(unmarshal(Root, '<r><n>1</n></r>'));`;
  expect(printed(code)).toBe('Root { n: [ 1 ] }');
});

test('no source file is built into two files', () => {
  const sources = readdirSync(BUILT, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.js.map'))
    .flatMap((name) => JSON.parse(readFileSync(join(BUILT, name), 'utf8')).sources)
    .map((source) => source.replace(/^(\.\.\/)+/, ''));
  expect(sources).toContain('src/xml/errors.ts');
  expect(sources).toEqual([...new Set(sources)]);
});

test.each(ENTRIES)('%s gives import and require the same objects', (name) => {
  const code = `import('${name}').then((imported) => assert.deepStrictEqual({ ...imported }, { ...require('${name}') }))`;
  expect(node(['-e', code])).toMatchObject({ status: 0, stderr: '' });
});

test('one file reaches into another with no getter between', () => {
  const code = `console.log(Object.values(Object.getOwnPropertyDescriptors(require('./dist/cjs/shared/core.js'))).some(({ get }) => get))`;
  expect(printed(code)).toBe('false');
});

test('exported classes and functions have their own names', () => {
  const code = `for (const entry of ${JSON.stringify(ENTRIES.map(([name]) => name))})
    for (const [key, value] of Object.entries(require(entry)))
      if (typeof value === 'function' && value.name !== key) console.log(key, value.name);`;
  expect(printed(code)).toBe('xmlPlugin plugin');
});

test('an uncaught error shows a short line of source, and the names of functions', () => {
  const { stderr } = node(['-e', "require('xmlbind').parseTree('<a>&</a>')"]);
  expect(stderr).toMatch(/at Tokenizer\.bareAmpersand [^]*at Tokenizer\.feed /);
  expect(Math.max(...stderr.split('\n').map((line) => line.length))).toBeLessThan(400);
});

test('a stack trace leads to the line of TypeScript that threw', () => {
  const code =
    "try { require('xmlbind').parseTree('<a>&</a>') } catch (e) { console.log(e.stack) }";
  const stack = printed(code, '--enable-source-maps');
  const [, file, line] = /at .*\((.*\.ts):(\d+):\d+\)/.exec(stack)!;
  expect(readFileSync(file, 'utf8').split('\n')[Number(line) - 1]).toContain('new XmlSyntaxError');
  expect(stack).toMatch(/at Tokenizer\.bareAmpersand \(.*tokenizer\.ts:/);
});
