// Import and first validated read of generated classes, in new processes, beside the release.
// FAMILY=fhir picks one family.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { formatCases, schemasOf, suites } from '../../conformance/suite.mjs';
import { median } from '../contest.mjs';
import { generatedClasses } from '../processes.mjs';
import { fixed, table } from '../report.mjs';
import { builtRelease, projectWith, RELEASE } from '../release.mjs';

const FAMILIES = ['pain.001', 'cii', 'fhir', 'netex'];
const ROUNDS = 9;

const start = (...args) =>
  JSON.parse(
    execFileSync(process.execPath, [join(import.meta.dirname, 'worker.cjs'), ...args], {
      encoding: 'utf8',
      maxBuffer: Infinity,
    }),
  );

/** The medians for the release, for today's version, and for today's with the release's classes. */
function measure(found, release, today) {
  const [theirs, ours] = [release, today].map(
    ({ project, cli }) =>
      generatedClasses(join(project, found.family), schemasOf(found), [], cli).index,
  );
  const kept = join(today.project, `${found.family}-kept`);
  cpSync(join(theirs, '..'), kept, { recursive: true });
  const modules = [theirs, ours, join(kept, 'index.js')];

  // This round also brings the files into the system's cache.
  const [expected, ...others] = modules.map(
    (classes) => start(classes, found.document, '--check').outcome,
  );
  assert.equal(expected.refusal, 'UNEXPECTED_CONTENT', 'The release does not validate');
  for (const outcome of others) assert.deepEqual(outcome, expected);

  const rounds = Array.from({ length: ROUNDS }, () =>
    modules.map((classes) => start(classes, found.document)),
  );
  return modules.map((_, i) =>
    Object.fromEntries(
      Object.keys(rounds[0][i]).map((key) => [key, median(rounds.map((round) => round[i][key]))]),
    ),
  );
}

export function cold() {
  const archive = join(suites, 'formats.tar.gz');
  if (!existsSync(archive)) return console.log(`\nCold start is left out: ${archive} is missing.`);
  const only = process.env.FAMILY;
  if (only && !FAMILIES.includes(only))
    return console.log(`\nCold start is left out: it has only ${FAMILIES.join(', ')}.`);
  const cases = formatCases();
  const projects = [builtRelease(), resolve('.')].map((each) => projectWith(each));
  const titles = [RELEASE, 'today', `today, with the classes of ${RELEASE}`];
  const rows = (only ? [only] : FAMILIES).flatMap((family) => {
    const first = cases.find((found) => found.family === family);
    const results = measure(first, ...projects);
    return results.map((result, i) => [
      family,
      titles[i],
      fixed(result.importing),
      ...['ms', 'cpu', 'peak'].flatMap((key) => [
        fixed(result[key]),
        fixed(result[key] / results[0][key], 2),
      ]),
    ]);
  });
  const share = `× ${RELEASE}`;
  table(
    'Import and first validated read, in a new process',
    ['family', 'version', 'import, ms', 'both, ms', share, 'CPU, ms', share, 'peak MB', share],
    rows,
  );
}
