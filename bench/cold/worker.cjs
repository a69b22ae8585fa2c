// Imports generated classes and reads one document with them. The start of Node.js itself is left out.
/* eslint-disable @typescript-eslint/no-require-imports -- the time of `require` is what it measures */
const { readFileSync } = require('node:fs');

const [classes, document] = process.argv.slice(2);
const bytes = readFileSync(document);

const start = performance.now();
const cpuBefore = process.cpuUsage();
const { context } = require(classes);
const imported = performance.now();
const value = context.unmarshal(bytes);
const end = performance.now();
const { user, system } = process.cpuUsage(cpuBefore);
const peak = process.resourceUsage().maxRSS / 1000;

/** What the parent compares between versions, to see that both did the same work. */
function outcome() {
  const read = JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? `${part}` : part));
  // The binding is told to pass over this child, so only validation can refuse it.
  const spoiled = bytes.toString().replace(/<\/[^>]+>[^<]*(<!--[^]*)?$/, '<spoiled/>$&');
  try {
    context.unmarshal(spoiled, { unknown: 'ignore' });
    return { read };
  } catch (error) {
    return { read, refusal: error.code };
  }
}

console.log(
  JSON.stringify({
    ms: end - start,
    importing: imported - start,
    cpu: (user + system) / 1000,
    peak,
    ...(process.argv.includes('--check') && { outcome: outcome() }),
  }),
);
