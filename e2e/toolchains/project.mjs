// Makes a user's project by a recipe of the manual.
import assert from 'node:assert/strict';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { install, versionsOf } from '../support/install.mjs';
import { MODEL, RECIPES } from '../support/recipes.mjs';

const installations = {};

/** The files of a folder beside this module, with relative imports that end as the project wants. */
function filesIn(name, extension) {
  const folder = join(import.meta.dirname, name);
  return readdirSync(folder, { recursive: true })
    .filter((file) => /\.\w+$/.test(file))
    .map((file) => [
      file,
      readFileSync(join(folder, file), 'utf8').replace(/(from '\.[^']*)\.js'/g, `$1${extension}'`),
    ]);
}

function merged(old, added) {
  if (old?.constructor !== Object) return added;
  const entries = Object.entries(added).map(([key, value]) => [key, merged(old[key], value)]);
  return { ...old, ...Object.fromEntries(entries) };
}

/** What `npm install` would note in package.json. The packages themselves are in a folder above. */
function dependenciesOf(packages, pinned) {
  const versions = versionsOf(pinned);
  const entries = packages.map((spec) => {
    const [, name, major] = /^(.+?)(?:@(\d+))?$/.exec(spec);
    assert.match(
      versions[name] ?? '',
      new RegExp(`^${major ?? '\\d+'}\\.`),
      `${spec} is not pinned`,
    );
    return [name, versions[name]];
  });
  return { ...Object.fromEntries(entries), xmlbind: '*' };
}

/** Bun's own package only has a script that would move its binary into place. */
function binariesIn(modules) {
  const bun = join(modules, '@oven');
  const folders = existsSync(bun) ? readdirSync(bun).filter((name) => !/musl/.test(name)) : [];
  return [...folders.map((name) => join(bun, name, 'bin')), join(modules, '.bin')];
}

/** Gives the options with which to run the recipe's commands in the new project. */
export async function projectOf(recipe, { pinned, template, app, form, extension }) {
  const installation = await (installations[pinned] ??= install(pinned));
  const cwd = mkdtempSync(join(installation, 'project-'));
  const files = new Map([
    ...['app', form, app].flatMap((name) => filesIn(name, extension)),
    [
      'src/model.ts',
      form === 'decorators' ? MODEL : RECIPES['Node.js with type stripping'].files['src/model.ts'],
    ],
  ]);
  const json = merged(template, {
    'package.json': { private: true, dependencies: dependenciesOf(recipe.packages, pinned) },
  });
  for (const [name, text] of Object.entries(recipe.files)) {
    if (name.endsWith('.json')) json[name] = merged(json[name], JSON.parse(text));
    else files.set(name, text);
  }
  for (const [name, value] of Object.entries(json)) files.set(name, JSON.stringify(value));
  for (const [name, text] of files) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  // Whatever the tools keep between runs stays in the installation, and goes with it.
  const env = { XDG_CONFIG_HOME: join(cwd, '../config'), XDG_CACHE_HOME: join(cwd, '../cache') };
  return { cwd, env, path: binariesIn(join(installation, 'node_modules')) };
}
