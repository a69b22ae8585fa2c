// npm run growth [-- --long] [-- PATTERN]   Fails unless each run ends in a result or an XmlError.
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { FAULTY } from './apis.mjs';
import { HEAP_MB, runDimension, runMatrix } from './matrix.mjs';

const { values, positionals } = parseArgs({
  options: { long: { type: 'boolean' } },
  allowPositionals: true,
});
const only = positionals.length > 0 ? new RegExp(positionals[0]) : undefined;
const sizes = values.long ? [500, 5000] : [100, 1000];
const problems = [];

const planted = await runDimension('breadth', Object.keys(FAULTY), [1]);
for (const { api, fault } of planted)
  if (!fault) problems.push(`The check misses code that ${api}.`);

const runs = await runMatrix({ sizes, only, processes: Math.min(availableParallelism(), 4) });
for (const { dimension, api, n, fault } of runs)
  if (fault) problems.push(`${dimension} / ${api}, n = ${n}\n${fault}`);
// An API that refused every document would pass, and show nothing.
for (const { dimension, api, outcome, fault } of runs) {
  if (dimension === 'breadth' && outcome !== 'result' && !fault)
    problems.push(`${api} refuses a plain document with ${outcome}.`);
}
if (runs.length === 0) problems.push('No case matches the pattern.');

const count = (test) => runs.filter(test).length;
const results = count(({ outcome }) => outcome === 'result');
const limited = count(({ outcome }) => outcome === 'LIMIT_EXCEEDED');
const faults = count(({ fault }) => fault);
for (const problem of problems) console.error(`${problem}\n`);
console.log(
  `${runs.length} runs at n = ${sizes.join(' and ')} under a ${HEAP_MB} MB heap: ${results} results, ${limited} limit errors, ${runs.length - results - limited - faults} other XmlErrors, ${faults} faults.`,
);
console.log(
  `Of ${planted.length} planted faults, ${planted.filter(({ fault }) => fault).length} were noticed.`,
);
if (problems.length > 0) process.exitCode = 1;
