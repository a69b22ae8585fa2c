import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const suites = resolve(
  process.env.XMLBIND_SUITES ?? join(import.meta.dirname, '../../shared/suites'),
);

/** A folder that is removed when the process ends. */
export function scratch(parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, 'xmlbind-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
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
    for (const key of ['document', 'schema', 'canonical']) {
      if (found[key]) found[key] = join(folder, found[key]);
    }
    return found;
  });
}

const known = JSON.parse(readFileSync(join(import.meta.dirname, 'known-failures.json'), 'utf8'));

export const knownFailures = (title) => new Set(Object.values(known[title] ?? {}).flat());

/**
 * Runs a check, which throws to fail, over cases. The run fails unless the failures are just the
 * known ones: one that passes now must leave the list.
 */
export async function measure(title, cases, check) {
  const expected = knownFailures(title);
  const only = process.env.CASE;
  const chosen = only ? cases.filter(({ id }) => id.includes(only)) : cases;
  let passed = 0;
  for (const found of chosen) {
    try {
      await check(found);
      passed++;
      if (!expected.has(found.id)) continue;
      console.log(`  passes, but is listed as a known failure: ${found.id}`);
    } catch (error) {
      if (expected.has(found.id) && !only) continue;
      console.log(`  FAILED ${found.id}: ${only ? error.stack : error.message.slice(0, 400)}`);
    }
    process.exitCode = 1;
  }
  if (cases.length === 0) throw new Error(`${title} has no cases`);
  console.log(`${title}: ${passed} of ${chosen.length}`);
}
