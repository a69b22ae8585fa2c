import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../support/compile';
import { textOf } from './pages';

/** The interfaces that hold options. Most say so in their names. */
const HOLDS_OPTIONS =
  /Options$|^(XmlLimits|XmlWildcard|XmlAlternative|AttachmentPolicy|Facets|NumberSeparators)$/;

/** `xmlResponse` also takes the platform's `ResponseInit`, which no report spells out. */
const OF_THE_PLATFORM = ['statusText'];

/** The members of an interface, and those that it picks from a type that may be in no report. */
function namesIn({ members, heritageClauses = [] }) {
  const picked = heritageClauses
    .flatMap(({ types }) => types)
    .filter(({ expression }) => expression.text === 'Pick')
    .flatMap(({ typeArguments: [, keys] }) => keys.types ?? [keys]);
  return [...members.map(({ name }) => name.text), ...picked.map(({ literal }) => literal.text)];
}

function optionsIn(report) {
  const [, code] = /^```ts\r?\n([^]*)^```/m.exec(textOf(`api/${report}`));
  return ts
    .createSourceFile('report.d.ts', code, ts.ScriptTarget.Latest)
    .statements.filter((node) => ts.isInterfaceDeclaration(node))
    .filter(({ name }) => HOLDS_OPTIONS.test(name.text))
    .flatMap(namesIn);
}

test('the table of options has each public option, and no other', () => {
  const declared = new Set([
    ...readdirSync(join(ROOT, 'api')).flatMap(optionsIn),
    ...OF_THE_PLATFORM,
  ]);
  const firstCells = textOf('docs/options.md')
    .match(/^\|[^|]*/gm)
    .join('');
  const listed = new Set([...firstCells.matchAll(/`(\w+)`/g)].map(([, name]) => name));
  expect({
    missing: [...declared].filter((name) => !listed.has(name)),
    stale: [...listed].filter((name) => !declared.has(name)),
  }).toEqual({ missing: [], stale: [] });
});
