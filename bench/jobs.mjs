// `convert --jobs`: two threads against one. BENCH_JOBS_MB changes the size of the file from 1,000 MB.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, createWriteStream, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { partitionFile } from 'xmlbind/node';
import { orderPieces } from './orders.mjs';
import { fixed, table } from './report.mjs';

const ORDER_BYTES = 716;
const PATH = 'orders/order';

/** Has the command print what its process used, with all its threads. */
const USAGE = `if (require('node:worker_threads').isMainThread)
  process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())));`;

async function convert(out, file, flags) {
  const result = join(out, 'jobs.ndjson');
  const args = ['--require', join(out, 'usage.cjs'), 'dist/cjs/cli/main.js', 'convert', file];
  const sink = createWriteStream(result);
  await once(sink, 'open');
  const start = performance.now();
  const child = spawn(process.execPath, [...args, '--path', PATH, '--to', 'ndjson', ...flags], {
    stdio: ['ignore', sink, 'pipe'],
  });
  let printed = '';
  child.stderr.on('data', (text) => (printed += text));
  const [status] = await once(child, 'close');
  const seconds = (performance.now() - start) / 1000;
  sink.close();
  if (status !== 0) throw new Error(printed);
  const hash = createHash('sha1');
  for await (const chunk of createReadStream(result)) hash.update(chunk);
  rmSync(result);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(printed);
  const cpu = (userCPUTime + systemCPUTime) / 1e6;
  return { seconds, cpu, peak: (maxRSS * 1024) / 1e6, checksum: hash.digest('hex') };
}

/** `classes` is the compiled module of the orders' classes. */
export async function jobs(out, classes) {
  const file = join(out, 'jobs.xml');
  const count = Math.ceil((Number(process.env.BENCH_JOBS_MB ?? 1000) * 1e6) / ORDER_BYTES);
  await pipeline(orderPieces(count), createWriteStream(file, { highWaterMark: 1 << 20 }));
  writeFileSync(join(out, 'usage.cjs'), USAGE);
  const size = `${fixed(statSync(file).size / 1e6)} MB`;
  const rows = [];
  for (const [model, flags] of [
    ['classes', ['--classes', classes]],
    ['none', []],
  ]) {
    const runs = [];
    for (const threads of ['1', '2']) {
      const run = await convert(out, file, [...flags, '--jobs', threads]);
      runs.push(run);
      if (run.checksum !== runs[0].checksum) throw new Error('Two threads gave another output');
      const speed = fixed(runs[0].seconds / run.seconds, 2);
      rows.push([model, threads, fixed(run.seconds, 1), speed, fixed(run.cpu, 1), fixed(run.peak)]);
    }
  }
  table(
    `Converting ${size} to NDJSON in threads`,
    ['model', 'threads', 's', '× one thread', 'CPU, s', 'peak MB'],
    rows,
  );
  const cuts = [];
  for (const scan of [false, true]) {
    const start = performance.now();
    const { length } = await partitionFile(file, { path: PATH, count: 64, scan });
    cuts.push([scan ? 'scanned' : 'guessed', length, fixed(performance.now() - start)]);
  }
  table(`partitionFile on ${size}`, ['cuts', 'partitions', 'ms'], cuts);
  rmSync(file);
}
