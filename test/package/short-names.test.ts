// Which property names the build for bundlers may shorten. `npm run test:bundler` tests what comes of it.
import { join } from 'node:path';
import { ROOT } from '../support/compile';
import { folderWith } from '../support/files';
import { node } from '../support/run';

/** Each name here is seen from outside in one way only, except those that start with `inner`. */
const CORE = `
  export class Open { published = 1; private hiddenButDeclared = 2; }
  class Closed { innerField = 1; innerMethod() { return this.innerField; } quoted = 2; innerShared = 3; taken = 4; toJSON() {} }
  interface Data { innerKey: number }
  const data: Data = { innerKey: new Closed().innerMethod() };
  const { innerKey } = data;

  class Timer { bytesRead = 0; maxByteLength = 0; }
  void new ArrayBuffer(1).maxByteLength;
  class Failure extends Error { override cause = 1; }

  const table = { computed: 1 };
  void table[String(innerKey) as keyof typeof table];
  const either = { left: 1, right: 2, innerUnasked: 3 };
  export const pick = (side: 'left' | 'right') => either[side];
  class Listed { listed = 1; }
  Object.keys(new Listed());
  class Looped { looped = 1; }
  for (const key in new Looped()) void key;

  interface Sent { sent: { sentInside: number }[] }
  export const send = (sent: Sent): unknown => sent;
  interface Received { received: number }
  export const receive = (text: string): number => (JSON.parse(text) as Received).received;
  interface Claimed { claimed?: number }
  export const claim = (date: Date) => (date as Date & Claimed).claimed;
  interface Guarded { guarded: number }
  function isGuarded(value: unknown): value is Guarded { return value !== null; }
  const copy = <T extends object>(value: T): string => JSON.stringify(value);
  copy({ generic: 1 });
  /** @sealed */
  interface Held { innerHeld: number }
  export const hold = (held: Held): unknown => held;
  /** @sealed */
  interface Printed { printed: number }
  export const print = (held: Printed): string => JSON.stringify(held);
  class Both { framework() {} }`;

test('only names that nothing outside can see are internal', () => {
  const compilerOptions = { strict: true, lib: ['es2024'], types: [], module: 'node16' };
  const at = folderWith({
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['core', 'adapters'] }),
    'core/a.ts': CORE,
    'adapters/b.ts': 'export class Filter { framework() {} }',
    'index.d.ts': `export { Open } from './open.js';`,
    'open.d.ts': `export class Open { published: Read; private hiddenButDeclared; }
      interface Read { bytesRead: number }
      export interface Unreached { innerKey: number }`,
    'compiled.js': "'quoted' in x;",
    'package.js':
      'class P { m() { this.innerOfPackage = this.innerShared + this.option + x.option; const { innerShared } = this; const { taken } = x; } }',
  });
  const code = `import(${JSON.stringify(join(ROOT, 'scripts/build/internal-names.mjs'))})
    .then(({ findInternalNames }) => findInternalNames({
      project: 'tsconfig.json', declarations: ['index.d.ts'], compiled: ['compiled.js'],
      core: ['core'], adapters: ['adapters'], builtIn: ['package.js'],
    }))
    .then(({ internal }) => console.log([...internal].sort().join(' ')))`;
  expect(node(['-e', code], { cwd: at() })).toEqual({
    status: 0,
    stdout: 'innerField innerHeld innerKey innerMethod innerOfPackage innerShared innerUnasked m\n',
    stderr: '',
  });
});

test('members share a short name only if no object can have both', () => {
  const source = `
    export class Base { private first = 1; inherited() { const { first } = this; return first; } }
    export class Derived extends Base { private second = 2; added() { return this.second; } }
    export class Apart { private first = 3; private compared = 4; optional?: number;
      equals(other: Apart) { return other.compared + this.first + this.first + this.first; } }
    export class Copied { copied = 5; }
    export const copy = { ...new Copied() };
    export const pair = { left: 7, right: 8 };
    export class Probed { probed = 9; }
    export const isProbed = (any: Probed | Copied) => (any as Probed).probed !== undefined;
    export class Open { private guarded = 6; }`;
  const compilerOptions = { strict: true, lib: ['es2024'], types: [], module: 'node16' };
  const at = folderWith({
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['core'] }),
    'core/a.ts': source,
    'a.js': source.replace(
      /private |: Apart|optional\?: number;|: Probed \| Copied| as Probed/g,
      '',
    ),
    'index.d.ts': 'export class Open { private guarded; }',
  });
  const script = (name: string) => `import(${JSON.stringify(join(ROOT, 'scripts/build', name))})`;
  const code = `Promise.all([${script('internal-names.mjs')}, ${script('short-names.mjs')}])
    .then(([{ findInternalNames }, { chooseShortNames }]) => chooseShortNames(findInternalNames({
      project: 'tsconfig.json', declarations: ['index.d.ts'], compiled: ['a.js'],
      core: ['core'], adapters: [], builtIn: [],
    }), ['a.js'], () => 'a.js'))
    .then(({ everywhere, privates }) => console.log(JSON.stringify([everywhere, privates.get('a.js')])))`;
  const [everywhere, uses] = JSON.parse(node(['-e', code], { cwd: at() }).stdout) as [
    Record<string, string>,
    { name: string; short: string; start: number }[],
  ];
  const inOrder = uses.sort((a, b) => a.start - b.start);
  expect(inOrder.map(({ name }) => name).join(' ')).toBe(
    'first first second second first first first first',
  );
  const [ofBase, ofDerived, ofApart] = [0, 2, 4].map((i) => inOrder[i]!.short);
  const { inherited, added, compared, equals, optional, copied } = everywhere;
  expect(ofApart).toBe(ofBase);
  expect(new Set([ofBase, ofDerived, inherited, added, optional, copied]).size).toBe(6);
  expect(new Set([ofApart, compared, equals, optional, copied]).size).toBe(5);
  expect(everywhere.left).not.toBe(everywhere.right);
  for (const unshared of [copied, optional, everywhere.probed])
    expect(Object.values(everywhere).filter((short) => short === unshared)).toHaveLength(1);
});

test('a function becomes an arrow unless it needs this, or could be called before its line', () => {
  const source = [
    'export async function early(a) { return a; }',
    'function bound() { return this; }',
    'function* many() {}',
    'export const value = early(1);',
    'function late() {}',
  ];
  const code = `import(${JSON.stringify(join(ROOT, 'scripts/build/arrows.mjs'))})
    .then(({ withArrows }) => console.log(withArrows(${JSON.stringify(source.join('\n'))})))`;
  expect(node(['-e', code]).stdout.trim().split('\n')).toEqual([
    'export const early=async(a)=> { return a; };',
    ...source.slice(1),
  ]);
});
