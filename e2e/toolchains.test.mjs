// Each recipe of docs/toolchains.md, followed on the real tool with the packed package.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { launchChromium } from './support/chromium.mjs';
import { RECIPES } from './support/recipes.mjs';
import { freePort, run, serving } from './support/shell.mjs';
import { CORE, SERVER, WEB } from './toolchains/expected.mjs';
import { projectOf } from './toolchains/project.mjs';
import { BUN, DENO, LIBRARY, NEXT, VITE } from './toolchains/templates.mjs';

let launching;
after(async () => (await launching)?.close());

async function shownBy(open) {
  const page = await (await (launching ??= launchChromium())).newPage();
  try {
    page.setDefaultTimeout(300_000);
    const crashed = new Promise((_, reject) => page.on('pageerror', reject));
    const shown = open(page).then(() => page.textContent('output'));
    return JSON.parse(await Promise.race([shown, crashed]));
  } finally {
    await page.close();
  }
}

const shownAt = (url) => shownBy((page) => page.goto(url));

async function expectRoute(url) {
  const text = await (await fetch(url)).text();
  assert.deepEqual(text.startsWith('{') ? JSON.parse(text) : text, WEB);
  const post = (body) =>
    fetch(url, { method: 'POST', headers: { 'content-type': 'text/xml' }, body });
  assert.match(await (await post('<book isbn="07"/>')).text(), /\?><book isbn="07"\/>$/);
  assert.equal((await post('<book>')).status, 400);
}

// A step runs one command of a recipe, and looks at what comes of it.

const prints = async (line, project) =>
  assert.deepEqual(JSON.parse((await run(line, project)).stdout), SERVER);

const reports = (expected) => async (line, project) => {
  await run(line, project);
  assert.deepEqual(JSON.parse(readFileSync(join(project.cwd, 'report.json'), 'utf8')), expected);
};

/** All that is added to a command is where to listen. */
const serves = (flags, visit) => async (line, project) =>
  serving(`${line} ${flags} 127.0.0.1 --port ${await freePort()}`, project, visit);

const vite = serves('--host', async (url) => assert.deepEqual(await shownAt(url), WEB));

const next = serves('--hostname', async (url) => {
  await expectRoute(`${url}/api`);
  assert.deepEqual(await shownAt(`${url}/server`), WEB);
  assert.deepEqual(await shownAt(url), WEB);
});

async function webpack(line, project) {
  await run(line, project);
  const path = join(project.cwd, 'dist/main.js');
  assert.deepEqual(await shownBy((page) => page.addScriptTag({ path })), WEB);
}

/**
 * By the recipe's heading. `steps` has the commands that do more than succeed. `generated` is the
 * form that `generate` must choose. `plain` also tries the tool without the recipe's settings.
 */
const TOOLCHAINS = {
  'Next.js': {
    template: NEXT,
    app: 'next',
    extension: '',
    steps: { 'npx next dev': next, 'npx next start': next },
  },
  'Next.js with webpack': {
    template: NEXT,
    app: 'next',
    extension: '',
    steps: { 'npx next start': next },
  },
  '`tsc --init`': { app: 'server', plain: true, steps: { 'node src/main.js': prints } },
  Vite: {
    template: VITE,
    app: 'browser',
    extension: '.ts',
    generated: 'decorate',
    plain: true,
    steps: { 'npx vite': vite, 'npx vite preview': vite },
  },
  Vitest: {
    template: LIBRARY,
    app: 'vitest',
    plain: true,
    steps: { 'npx vitest run': reports(WEB) },
  },
  webpack: { app: 'browser', extension: '', steps: { 'npx webpack': webpack } },
  Bun: { template: BUN, app: 'server', extension: '.ts', steps: { 'bun src/main.ts': prints } },
  Deno: {
    template: DENO,
    app: 'server',
    extension: '.ts',
    steps: { 'deno run --allow-read --allow-write src/main.ts': prints },
  },
  workerd: {
    app: 'workerd',
    steps: { 'npx wrangler dev': serves('--inspector-port 0 --ip', expectRoute) },
  },
  'Node.js with type stripping': {
    app: 'server',
    form: 'decorate',
    extension: '.ts',
    steps: { 'node src/main.ts': prints },
  },
  'Jest with jsdom': {
    pinned: 'jest',
    app: 'jest',
    extension: '',
    steps: { 'npx jest': reports(CORE) },
  },
};

const DEFAULTS = { pinned: 'tools', form: 'decorators', extension: '.js' };

async function follow(recipe, toolchain) {
  const { steps, form, generated = form, extension } = toolchain;
  assert.deepEqual(
    recipe.commands.filter((line) => line in steps),
    Object.keys(steps),
  );
  const project = await projectOf(recipe, toolchain);
  const setsUp = (line) => /^npm pkg | --init\b/.test(line);
  for (const line of recipe.commands.filter(setsUp)) await run(line, project);

  await run('npx xmlbind generate order.xsd --out src/order', project);
  const read = (name) => readFileSync(join(project.cwd, 'src/order', name), 'utf8');
  assert.match(read('order.ts'), generated === 'decorate' ? /^(\w+\.)?decorate\(/m : /^@/m);
  assert.ok(read('index.ts').includes(`from './order${extension}'`));

  for (const line of recipe.commands) if (!setsUp(line)) await (steps[line] ?? run)(line, project);
}

function withoutSettings(recipe) {
  const commands = recipe.commands.map((line) => line.replace(/ --target \S+/, ''));
  return { ...recipe, files: {}, commands };
}

test('each recipe has a test', () => {
  assert.deepEqual(Object.keys(RECIPES).sort(), Object.keys(TOOLCHAINS).sort());
});

describe('the recipe for', { concurrency: 2 }, () => {
  for (const [name, given] of Object.entries(TOOLCHAINS)) {
    const toolchain = { ...DEFAULTS, ...given };
    test(name, () => follow(RECIPES[name], toolchain));
    if (toolchain.plain) {
      test(`${name}, with decorate in place of the settings`, () =>
        follow(withoutSettings(RECIPES[name]), { ...toolchain, form: 'decorate' }));
    }
  }
});
