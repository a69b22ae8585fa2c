// Takes each dimension of a document through each API, at n and at 10 n, in processes with a small heap.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { APIS, STREAMING } from './apis.mjs';
import { DOCUMENTS, STREAMS } from './documents.mjs';

export const HEAP_MB = 256;
/** Not a measure of speed: only a run that would never end is to take this long. */
const GIVE_UP_MS = 300_000;

/** Runs a worker until it ends or dies, and gives the outcomes that it got to. */
async function inWorker(dimension, runs, folder) {
  const script = join(import.meta.dirname, 'worker.mjs');
  const job = JSON.stringify({ dimension, runs, folder });
  const child = spawn(process.execPath, [`--max-old-space-size=${HEAP_MB}`, script, job], {
    cwd: folder,
  });
  const closed = once(child, 'close');
  const timer = setTimeout(() => child.kill('SIGKILL'), GIVE_UP_MS);
  let complaint = '';
  child.stderr.on('data', (text) => (complaint += text));
  const outcomes = [];
  for await (const line of createInterface(child.stdout)) {
    timer.refresh();
    outcomes.push(JSON.parse(line));
  }
  const [code, signal] = await closed;
  clearTimeout(timer);
  if (outcomes.length < runs.length || code !== 0) {
    const why =
      /.*(?:FATAL ERROR|Error:).*/.exec(complaint)?.[0] ??
      (child.killed ? 'it hung' : 'no message');
    const fault = `The process ended with ${signal ?? `code ${code}`}: ${why}`;
    outcomes[Math.min(outcomes.length, runs.length - 1)] = { fault };
  }
  return outcomes;
}

/** For each API and size: its `outcome` and `ms`, or its `fault`. After a death, a new worker goes on. */
export async function runDimension(dimension, apis, sizes) {
  const runs = apis.flatMap((api) => sizes.map((n) => ({ api, n })));
  const folder = mkdtempSync(join(tmpdir(), 'xmlbind-growth-'));
  const outcomes = [];
  try {
    while (outcomes.length < runs.length)
      outcomes.push(...(await inWorker(dimension, runs.slice(outcomes.length), folder)));
  } finally {
    rmSync(folder, { recursive: true });
  }
  return runs.map((run, i) => ({ dimension, ...run, ...outcomes[i] }));
}

/** Runs the cases whose `dimension / API` matches `only`, in so many processes at a time. */
export async function runMatrix({ sizes, processes, only = /(?:)/ }) {
  const waiting = [...Object.keys(STREAMS), ...Object.keys(DOCUMENTS)];
  const runs = [];
  async function work() {
    for (let dimension; (dimension = waiting.shift());) {
      const apis = Object.keys(dimension in STREAMS ? STREAMING : APIS);
      const chosen = apis.filter((api) => only.test(`${dimension} / ${api}`));
      runs.push(...(await runDimension(dimension, chosen, sizes)));
    }
  }
  await Promise.all(Array.from({ length: processes }, work));
  return runs;
}
