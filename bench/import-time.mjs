// How long loading the package takes in a new process, beside fast-xml-parser.
import { median } from './contest.mjs';
import { node } from './processes.mjs';
import { fixed, table } from './report.mjs';

const ROUNDS = 31;
const PEER = 'fast-xml-parser';

/** The ms that one load takes, without the start of Node.js itself. */
function timeOf(name, how) {
  const load = how === 'import' ? `await import('${name}')` : `require('${name}')`;
  const code = `const start = performance.now(); ${load}; const ms = performance.now() - start; process.stdout.write(String(ms));`;
  return Number(node(`--input-type=${how === 'import' ? 'module' : 'commonjs'}`, '--eval', code));
}

/** Prints the median times. The two packages take turns, so that a slow spell hits both. */
export function importTime() {
  const rows = ['require', 'import'].map((how) => {
    const rounds = Array.from({ length: ROUNDS }, () => [
      timeOf('xmlbind', how),
      timeOf(PEER, how),
    ]);
    const [ours, peer] = [0, 1].map((i) => median(rounds.map((round) => round[i])));
    return [`\`${how}\``, fixed(ours, 1), fixed(peer, 1), fixed(ours / peer, 1)];
  });
  table('Time to load', ['by', 'xmlbind, ms', `${PEER}, ms`, 'ratio'], rows);
}
