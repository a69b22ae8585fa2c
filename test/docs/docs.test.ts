import { execSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { ROOT, typeCheck } from '../support/compile';
import { folderWith } from '../support/files';
import { CLI, node } from '../support/run';
import { commandsOf, filesOf, PAGES, programOf, textOf } from './pages';

const ONE_LINE = `Object.assign(require('util').inspect.defaultOptions, { breakLength: Infinity, compact: true, depth: 9 });`;

function compileAll(folder, dialect) {
  const compilerOptions = { target: 'es2022', module: 'esnext', ...dialect };
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) compileAll(path, dialect);
    if (!path.endsWith('.ts')) continue;
    const { outputText } = ts.transpileModule(readFileSync(path, 'utf8'), { compilerOptions });
    writeFileSync(path.replace(/ts$/, 'js'), outputText);
  }
}

/** Makes a user's project of a page's files and code, and runs its commands there. */
function projectOf(page, code, dialect) {
  const files = {
    ...filesOf(page),
    'main.ts': code,
    'package.json': '{"type":"module"}',
    'setup.cjs': ONE_LINE,
  };
  const at = folderWith(files, join(ROOT, 'out'));
  mkdirSync(at('node_modules'));
  symlinkSync(ROOT, at('node_modules/xmlbind'), 'junction');
  for (const command of commandsOf(page)) {
    execSync(command.replace('npx xmlbind', `"${process.execPath}" "${CLI}"`), {
      cwd: at(),
      stdio: 'pipe',
    });
  }
  compileAll(at(), dialect);
  return at;
}

describe.each([
  ['standard', {}],
  ['experimental', { experimentalDecorators: true, emitDecoratorMetadata: true }],
])('with %s decorators', (name, dialect) => {
  const programs = PAGES.map((page) => ({
    page,
    ...programOf(page, name === 'experimental'),
  })).filter(({ page, code }) => code || commandsOf(page).length > 0);
  const mains = [];

  test.each(programs)('$page runs, and prints what it says', ({ page, code, printed }) => {
    const at = projectOf(page, code, dialect);
    mains.push(at('main.ts'));
    const result = node(['--require', './setup.cjs', 'main.js'], { cwd: at(), timeout: 60_000 });
    expect(result).toEqual({ status: 0, stdout: printed, stderr: '' });
  });

  test('the examples compile under strict', () => {
    expect(mains).toHaveLength(programs.length);
    expect(typeCheck(mains, dialect)).toEqual([]);
  });
});

// A newcomer copies these pages before knowing which dialect their compiler speaks.
test.each(['README.md', 'docs/tutorial.md'])('%s runs with no decorator metadata', (page) => {
  const { code, printed } = programOf(page, false);
  const at = projectOf(page, code, { experimentalDecorators: true });
  const result = node(['--require', './setup.cjs', 'main.js'], { cwd: at(), timeout: 60_000 });
  expect(result).toEqual({ status: 0, stdout: printed, stderr: '' });
});

test('every link leads to a file, and the README links every page', () => {
  const linksOf = (page) =>
    [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)[^)]*\)/g)].map(([, target]) =>
      join(dirname(page), target),
    );
  expect(PAGES.flatMap(linksOf).filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
  expect(linksOf('README.md')).toEqual(expect.arrayContaining(PAGES.slice(1)));
});

test('the table of error codes has each code, and no other', () => {
  const all = (text, pattern) => [...text.matchAll(pattern)].map(([, code]) => code).sort();
  const codes = all(textOf('src/xml/errors.ts'), /^ {2}\| '([A-Z_]+)'/gm);
  expect(codes).toContain('MALFORMED');
  expect(all(textOf('docs/errors.md'), /^\| `([A-Z_]+)`/gm)).toEqual(codes);
});
