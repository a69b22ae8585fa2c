// Real business formats through their generated classes. FAMILY=fhir picks one family.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { formatCases, schemasOf, suites } from '../../conformance/suite.mjs';
import { generatedClasses, node } from '../processes.mjs';
import { fixed, table } from '../report.mjs';

const HEADS = {
  validating: 'xmlbind, validating',
  ignoring: "xmlbind, `validate: 'ignore'`",
  peer: 'fast-xml-parser',
  libxml2: 'libxml2-wasm, validating',
};

function chosenFamilies(cases) {
  const all = [...new Set(cases.map(({ family }) => family))];
  const only = process.env.FAMILY;
  if (only && !all.includes(only)) throw new Error(`${only} is not one of ${all.join(', ')}`);
  return only ? [only] : all;
}

const cell = (number, digits) => (Number.isFinite(number) ? fixed(number, digits) : '');

/** A row has each contender's speed, and then each of ours as a multiple of each of theirs. */
function report(title, results, direction, ours, theirs) {
  const names = [...ours, ...theirs];
  const pairs = ours.flatMap((a) => theirs.map((b) => [a, b]));
  const ratioHeads = pairs.map(([a, b]) => `${a}, × ${HEADS[b].split(',')[0]}`);
  table(
    `${title}, in MB/s of input`,
    ['family', 'documents', 'KB', ...names.map((name) => HEADS[name]), ...ratioHeads],
    results.map(({ family, documents, size, [direction]: speeds }) => [
      family,
      documents,
      fixed(size / 1000),
      ...names.map((name) => cell(speeds[name], speeds[name] < 1 ? 3 : 1)),
      ...pairs.map(([a, b]) => cell(speeds[a] / speeds[b], 2)),
    ]),
  );
}

/** `out` is a folder to work in, and `peers` the compiled peers.ts. */
export function formats(out, peers) {
  const archive = join(suites, 'formats.tar.gz');
  if (!existsSync(archive)) return console.log(`\nFormats are left out: ${archive} is missing.`);
  const all = formatCases();
  const results = chosenFamilies(all).map((family) => {
    const cases = all.filter((found) => found.family === family);
    const { index } = generatedClasses(join(out, family), [...new Set(cases.flatMap(schemasOf))]);
    const worker = join(import.meta.dirname, 'worker.mjs');
    const measured = JSON.parse(node(worker, index, peers, JSON.stringify(cases)));
    return { family, documents: cases.length, ...measured };
  });
  report('Reading business formats', results, 'read', ['validating'], ['peer', 'libxml2']);
  report('Writing business formats', results, 'write', ['ignoring', 'validating'], ['peer']);
}
