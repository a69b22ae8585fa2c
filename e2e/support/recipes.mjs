// Reads docs/toolchains.md, so that the tests do what the page says and nothing else.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './install.mjs';

function blocksOf(text) {
  return [...text.matchAll(/^```(\w+)(?: title="(.*)")?\n([^]*?)^```$/gm)].map(
    ([, language, title, code]) => ({ language, title, code }),
  );
}

function recipeOf(section) {
  const blocks = blocksOf(section);
  const lines = blocks
    .filter(({ language }) => language === 'sh')
    .flatMap(({ code }) => code.trim().split('\n'));
  const isInstall = (line) => line.startsWith('npm install ');
  assert.ok(blocks.every(({ language, title }) => language === 'sh' || title));
  return {
    files: Object.fromEntries(blocks.flatMap(({ title, code }) => (title ? [[title, code]] : []))),
    packages: lines
      .filter(isInstall)
      .flatMap((line) => line.split(' ').slice(2))
      .filter((word) => word !== '--save-dev'),
    commands: lines.filter((line) => !isInstall(line)),
  };
}

const [opening, ...sections] = readFileSync(join(ROOT, 'docs/toolchains.md'), 'utf8').split(
  /^## /m,
);

/** The classes at the top of the page. */
export const MODEL = blocksOf(opening)[0].code;

/** By heading: the files to write, the packages to install and the other commands. */
export const RECIPES = Object.fromEntries(
  sections.map((section) => [section.split('\n')[0], recipeOf(section)]),
);
