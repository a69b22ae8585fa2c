import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const suites = resolve(
  process.env.XMLBIND_SUITES ?? join(import.meta.dirname, '../../shared/suites'),
);

const folders = [];
process.on('exit', () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A folder that is removed when the process ends. */
export function scratch(parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, 'xmlbind-'));
  folders.push(folder);
  return folder;
}

/** The cases of a suite, with absolute paths. An archive is unpacked first. */
export function casesOf(name) {
  if (!existsSync(suites)) {
    throw new Error(`${suites} is missing. Set XMLBIND_SUITES to the folder of the public suites`);
  }
  let folder = join(suites, name);
  if (!existsSync(folder)) {
    const into = scratch();
    execFileSync('tar', ['-xzf', `${folder}.tar.gz`, '-C', into]);
    folder = join(into, name);
  }
  const lines = readFileSync(join(folder, 'cases.jsonl'), 'utf8').trim().split('\n');
  return lines.map((line) => {
    const found = JSON.parse(line);
    for (const key of ['document', 'schema', 'canonical', 'wsdl']) {
      if (found[key]) found[key] = join(folder, found[key]);
    }
    found.imports &&= found.imports.map((path) => join(folder, path));
    return found;
  });
}

export const formatCases = () => casesOf('formats');

/** The W3C cases of XML Schema 1.1. Some of their schemas would load as 1.0, and mean something else. */
export const cases11 = () =>
  casesOf('xml-schema-1.1').map((found) => ({ ...found, xsdVersion: '1.1' }));

/** A case's schema, and the files that stand in for what it imports by URL. */
export const schemasOf = ({ schema, imports = [] }) => [schema, ...imports];

/**
 * Makes a function of a case run once for each set of schemas. It keeps only the latest results:
 * a schema's cases stand together, and large contexts that stay alive slow the whole run.
 */
export function perSchema(make, keep = 4) {
  const made = new Map();
  return (found) => {
    const key = schemasOf(found).join('\n');
    if (!made.has(key)) made.set(key, make(found));
    if (made.size > keep) made.delete(made.keys().next().value);
    return made.get(key);
  };
}

const known = JSON.parse(readFileSync(join(import.meta.dirname, 'known-failures.json'), 'utf8'));

export const knownFailures = (title) => new Set(Object.values(known[title] ?? {}).flat());

/** The cases whose id has one of the texts in `CASE`, which commas separate, or all. */
export const chosenOf = (cases) =>
  cases.filter(({ id }) => (process.env.CASE ?? '').split(',').some((text) => id.includes(text)));

/**
 * Runs a check, which throws to fail, over cases. The run fails unless the failures are just the
 * known ones: one that passes now must leave the list. `least` is the share that must pass.
 */
export async function measure(title, cases, check, least = 0) {
  const expected = knownFailures(title);
  const only = process.env.CASE;
  const chosen = chosenOf(cases);
  let passed = 0;
  for (const found of chosen) {
    try {
      await check(found);
      passed++;
      if (!expected.has(found.id)) continue;
      console.log(`  passes, but is listed as a known failure: ${found.id}`);
    } catch (error) {
      if (expected.has(found.id) && !only) continue;
      const full = only && chosen.length <= 3;
      console.log(`  FAILED ${found.id}: ${full ? error.stack : error.message.slice(0, 400)}`);
    }
    process.exitCode = 1;
  }
  if (cases.length === 0) throw new Error(`${title} has no cases`);
  console.log(`${title}: ${passed} of ${chosen.length}`);
  if (only || passed >= least * chosen.length) return;
  console.log(`  FAILED: that is under ${least * 100}%`);
  process.exitCode = 1;
}
