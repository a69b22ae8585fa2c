import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/compile';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

function blocksOf(text) {
  return [...text.matchAll(/^```(\w+) ?(.*)\n([^]*?)^```$/gm)].map(([, language, info, code]) => ({
    language,
    info,
    code,
  }));
}

/** The files of a page: blocks that open with `title="name"`. */
export function filesOf(page) {
  const titled = blocksOf(textOf(page)).filter(({ info }) => info.startsWith('title='));
  return Object.fromEntries(titled.map(({ info, code }) => [info.slice(7, -1), code]));
}

/** The lines of a page that call the command line. */
export function commandsOf(page) {
  return blocksOf(textOf(page))
    .filter(({ language }) => language === 'sh')
    .flatMap(({ code }) => code.split('\n'))
    .filter((line) => line.startsWith('npx xmlbind '));
}

/**
 * A page as one program. Each `##` section is a scope, which sees what stands before the first.
 * A block marked `legacy` needs `experimentalDecorators`. `// →` gives a line that is printed.
 */
export function programOf(page, legacy) {
  const [opening, ...sections] = textOf(page)
    .split(/^## /m)
    .map((text) =>
      blocksOf(text)
        .filter(
          ({ language, info }) => language === 'ts' && (!info || (legacy && info === 'legacy')),
        )
        .map(({ code }) => code)
        .join(''),
    );
  const whole = opening + sections.map((code) => code && `{\n${code}}\n`).join('');
  const imports = /^import [^;]*;\n/gm;
  return {
    code: whole && `${(whole.match(imports) ?? []).join('')}${whole.replace(imports, '')}`,
    printed: [...whole.matchAll(/\/\/ → (.*)/g)].map(([, line]) => `${line}\n`).join(''),
  };
}
