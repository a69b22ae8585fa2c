import { readFileSync } from 'node:fs';
import { generateClasses, inferClasses } from 'xmlbind/schema';
import { chooseStyle } from '../../src/cli/project/choose';
import { folderWith } from '../support/files';
import { CLI, node } from '../support/run';
import { root, xsd } from '../support/xsd';

const projectWith = (files) =>
  folderWith(
    Object.fromEntries(
      Object.entries(files).map(([name, content]) => [
        name,
        typeof content === 'string' ? content : JSON.stringify(content),
      ]),
    ),
  );
const options = (compilerOptions, rest = {}) => ({ compilerOptions, ...rest });
const tsconfig = (compilerOptions) => ({ 'tsconfig.json': options(compilerOptions) });
const having = (name, rest = {}) => ({
  'package.json': { devDependencies: { [name]: '*' }, ...rest },
});
const running = (start) => ({ 'package.json': { scripts: { start } } });
const next = (version, build = 'next build') => ({
  'package.json': { dependencies: { next: version }, scripts: { build } },
});
const ONLY_CHECKED = { target: 'esnext', noEmit: true };
const ERASING = { erasableSyntaxOnly: true, allowImportingTsExtensions: true };

function chosen(files, source = 'src/gen/index.ts') {
  const log = jest.spyOn(console, 'error').mockImplementation(() => {});
  try {
    const { decorators, importExtension } = chooseStyle(projectWith(files)(source), {});
    const style = `${decorators ? 'decorators' : 'decorate'} ${importExtension}`;
    return { style, said: log.mock.calls.join('\n') };
  } finally {
    log.mockRestore();
  }
}

test.each([
  ['a bare package', { 'package.json': {} }, 'decorators js'],
  ['tsc', tsconfig({ target: 'es2022', module: 'nodenext' }), 'decorators js'],
  ['tsc --init', tsconfig({ target: 'ESNext', module: 'nodenext' }), 'decorate js'],
  ['legacy esnext', tsconfig({ target: 'esnext', experimentalDecorators: true }), 'decorators js'],
  ['erasing', tsconfig({ erasableSyntaxOnly: true, experimentalDecorators: true }), 'decorate js'],
  ['.ts imports', tsconfig({ allowImportingTsExtensions: true }), 'decorators ts'],
  ['rewritten imports', tsconfig({ rewriteRelativeImportExtensions: true }), 'decorators ts'],
  ['Vite', having('vite'), 'decorate js'],
  ['Vitest', { ...having('vitest'), ...tsconfig({ target: 'es2022' }) }, 'decorate js'],
  [
    'legacy Vite',
    { ...having('vite'), ...tsconfig({ experimentalDecorators: true }) },
    'decorators js',
  ],
  ['Next.js 16', { ...next('16.0.1'), ...tsconfig({ target: 'ES2017' }) }, 'decorators none'],
  ['the latest Next.js', { ...next('latest'), ...tsconfig(ONLY_CHECKED) }, 'decorators none'],
  ['Next.js 15', next('^15.5.0'), 'decorate none'],
  ['Next.js of any version', { ...next('*'), ...tsconfig(ONLY_CHECKED) }, 'decorate none'],
  ['Next.js on webpack', next('^16', 'next build --webpack'), 'decorate none'],
  [
    'legacy Next.js 15',
    { ...next('15.5.0'), ...tsconfig({ experimentalDecorators: true }) },
    'decorators none',
  ],
  [
    'Next.js beside Vitest',
    { 'package.json': { dependencies: { next: '^16', vitest: '*' } }, ...tsconfig(ONLY_CHECKED) },
    'decorate none',
  ],
  ['bun init', { ...having('@types/bun'), ...tsconfig(ONLY_CHECKED) }, 'decorators js'],
  ['Wrangler', { ...having('wrangler'), ...tsconfig(ONLY_CHECKED) }, 'decorators js'],
  ['tsc beside Bun', { ...having('@types/bun'), ...tsconfig({ target: 'esnext' }) }, 'decorate js'],
  ['esnext for an unknown tool', tsconfig(ONLY_CHECKED), 'decorate js'],
  ['webpack', having('webpack'), 'decorators none'],
  [
    'webpack beside Node.js modules',
    { ...having('webpack', { type: 'module' }), ...tsconfig({ module: 'NodeNext' }) },
    'decorators js',
  ],
  ['Jest', { ...having('jest'), ...tsconfig({ module: 'nodenext' }) }, 'decorators none'],
  ['Jest beside modules', having('jest', { type: 'module' }), 'decorators js'],
  ['TypeScript 5.1', { 'package.json': { dependencies: { typescript: '~5.1.6' } } }, 'decorate js'],
  ['Deno', { 'deno.jsonc': '// none\n{}' }, 'decorators ts'],
  ['Deno, erasing', { 'deno.json': options({ erasableSyntaxOnly: true }) }, 'decorate ts'],
  ['type stripping', running('node --watch src/main.ts'), 'decorate ts'],
  ['type stripping under tsc', { ...running('node build.ts'), ...tsconfig({}) }, 'decorate js'],
  ['a loader', running('node --import=tsx src/main.ts'), 'decorators js'],
  ['ts-node', running('ts-node src/main.ts && node cli.js a.ts'), 'decorators js'],
  [
    'comments',
    {
      'tsconfig.json': `\uFEFF{ // "x
        "include": ["src/**/*", "a//b",], /* "compilerOptions": {}, */
        "compilerOptions": { "erasableSyntaxOnly": true, // yes
          // "allowImportingTsExtensions": true
        }, }`,
    },
    'decorate js',
  ],
  [
    'extends, where the later and the own win',
    {
      'tsconfig.json': options({ erasableSyntaxOnly: false }, { extends: ['./a', './c/b.json'] }),
      'a.json': options({ erasableSyntaxOnly: true, allowImportingTsExtensions: false }),
      'c/b.json': { extends: '../d.json' },
      'd.json': options(ERASING),
    },
    'decorators ts',
  ],
  [
    'extends a package',
    { 'tsconfig.json': { extends: '@a/b' }, 'node_modules/@a/b/tsconfig.json': options(ERASING) },
    'decorate ts',
  ],
  [
    "extends a package's export",
    {
      'tsconfig.json': { extends: 'b/strict' },
      'node_modules/b/package.json': { exports: { './strict': './lib/s.json' } },
      'node_modules/b/lib/s.json': options(ERASING),
    },
    'decorate ts',
  ],
  [
    'the reference that has the output',
    {
      'tsconfig.json': {
        files: [],
        references: ['./a.json', './b.json', './c.json', '.'].map((path) => ({ path })),
      },
      'a.json': { include: ['*.ts'] },
      'b.json': { include: ['src'], exclude: ['**/gen'] },
      'c.json': { extends: './base/c.json' },
      'base/c.json': options(ERASING, { include: ['${configDir}/src/**/*.ts'] }),
    },
    'decorate ts',
  ],
  [
    'the first reference, if none has the output',
    {
      'tsconfig.json': { files: [], references: [{ path: './app.json' }] },
      'app.json': options(ERASING, { include: ['app'] }),
    },
    'decorate ts',
  ],
  ['the nearest tsconfig', { ...tsconfig(ERASING), 'src/tsconfig.json': {} }, 'decorators js'],
  ['a tsconfig above the package', { ...tsconfig(ERASING), 'src/package.json': {} }, 'decorate ts'],
  [
    "another package's settings",
    {
      ...having('vite'),
      'tsconfig.json': options(ERASING, { include: ['lib'] }),
      'src/package.json': {},
    },
    'decorators js',
  ],
  [
    'a workspace',
    { ...having('vitest', { workspaces: ['src'] }), 'src/package.json': {} },
    'decorate js',
  ],
])('%s', (_, files, style) => {
  expect(chosen(files)).toEqual({ style, said: expect.stringMatching(/^Chose .*\nChose .*$/) });
});

test.each([
  ['{ "compilerOptions": ', /without .*tsconfig\.json: /],
  [{ extends: './gone' }, /without \.\/gone, which .* extends: it is not there/],
  [{ extends: './tsconfig.json' }, /circle/],
])('settings that cannot be used are named, and the rest count: %j', (content, message) => {
  expect(chosen({ 'tsconfig.json': content, ...having('vite') })).toEqual({
    style: 'decorate js',
    said: expect.stringMatching(message),
  });
});

describe('the commands', () => {
  const sample = '<r><n>1</n></r>';
  const at = projectWith({
    's.xsd': xsd(root('<xs:attribute name="n" type="xs:int"/>')),
    's.xml': sample,
    'app/tsconfig.json': options(ERASING),
  });
  const xmlbind = (line, cwd = '') => node([CLI, ...line.split(' ')], { cwd: at(cwd) });
  const read = (name) => readFileSync(at(name), 'utf8');

  test.each([
    ['plain', '', {}, []],
    ['plain', ' --no-decorators', { decorators: false }, []],
    [
      'app/gen',
      '',
      { decorators: false, importExtension: '.ts' },
      [
        /^Chose no decorators, as app.tsconfig.json sets erasableSyntaxOnly \(--decorators /,
        /^Chose imports that end in \.ts, as app.tsconfig.json sets allowImportingTsExtensions/,
      ],
    ],
    ['app/gen', ' --decorators', { importExtension: '.ts' }, [/^Chose imports/]],
    ['app/gen', ' --import-extension js', { decorators: false }, [/^Chose no decorators/]],
  ])('generate --out %s%s', async (out, flags, same, said) => {
    const { stderr } = xmlbind(`generate s.xsd --out ${out}${flags}`);
    expect(stderr.trimEnd().split('\n')).toEqual(
      [...said, /^Wrote /].map((line) => expect.stringMatching(line)),
    );
    for (const [name, text] of await generateClasses(at('s.xsd'), same as never))
      expect(read(`${out}/${name}`)).toBe(text);
  });

  test('infer looks where its output goes, and keeps what it says out of the code', async () => {
    const decorated = await inferClasses([sample]);
    const plain = await inferClasses([sample], { decorators: false });
    expect(xmlbind('infer s.xml')).toEqual({ status: 0, stdout: decorated, stderr: '' });
    expect(xmlbind('infer s.xml --no-decorators').stdout).toBe(plain);
    expect(xmlbind('infer ../s.xml --decorators', 'app').stdout).toBe(decorated);
    expect(xmlbind('infer ../s.xml', 'app')).toMatchObject({
      stdout: plain,
      stderr: expect.stringMatching(/^Chose no decorators.*\n$/),
    });
    xmlbind('infer s.xml --out app/one.ts');
    xmlbind('infer s.xml --out app/two');
    // A file's first line is its checksum.
    const code = (file) => read(file).replace(/^\/\/ Inferred .*\n/, '');
    expect([code('app/one.ts'), code('app/two/index.ts')]).toEqual([plain, plain]);
  });
});
