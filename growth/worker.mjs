// Takes one dimension through some APIs, and prints a line of JSON for each size of each.
import { writeSync } from 'node:fs';
import { XmlError } from 'xmlbind';
import { APIS, FAULTY } from './apis.mjs';
import { DOCUMENTS, STREAMS } from './documents.mjs';
import { modelsIn } from './models.mjs';

/** These would mean that the check itself is wrong, and never reached the document. */
const OUR_MISTAKES = ['INVALID_ARGUMENT', 'INVALID_MODEL', 'INVALID_SCHEMA'];

const { dimension, runs, folder } = JSON.parse(process.argv[2]);
const make = DOCUMENTS[dimension] ?? STREAMS[dimension];
const documents = new Map();
let models;

function documentOf(n) {
  // A stream can be read only once.
  if (dimension in STREAMS || !documents.has(n)) documents.set(n, make(n));
  const made = documents.get(n);
  return made.xml ? made : { xml: made };
}

async function outcomeOf(work) {
  try {
    await work();
    return { outcome: 'result' };
  } catch (error) {
    if (error instanceof XmlError && !OUR_MISTAKES.includes(error.code))
      return { outcome: error.code };
    return {
      fault: String(error?.stack ?? error)
        .split('\n')
        .slice(0, 4)
        .join('\n'),
    };
  }
}

for (const { api, n } of runs) {
  const { xml, options, namespace = '' } = documentOf(n);
  models ??= await modelsIn(namespace);
  const given = { xml, options: { onWarning() {}, ...options }, models, folder };
  const start = process.cpuUsage();
  const outcome = await outcomeOf(() => (APIS[api] ?? FAULTY[api])(given));
  const { user, system } = process.cpuUsage(start);
  writeSync(1, `${JSON.stringify({ ...outcome, ms: (user + system) / 1000 })}\n`);
}
