// Converts one file to NDJSON in several processes, with BullMQ as the scheduler.
// npm run sample:queue [-- FILE]   Kill a worker while it runs, and another takes over its partition.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { FlowProducer, QueueEvents } from 'bullmq';
import { partitionFile } from 'xmlbind/node';
import { QUEUE, type Convert, type Join } from './jobs';
import { exampleOrders, PATH } from './model';
import { startRedis, type Connection } from './redis';

const WORKERS = 3;
/** More partitions than workers, so that a death costs little and no worker waits long for the last. */
const PARTITIONS = 8;

async function exampleFile(): Promise<string> {
  const file = 'out/orders.xml';
  await writeFile(file, [...exampleOrders(160_000)].join(''));
  return file;
}

/** Starts the workers, and fails if none is left. */
async function runWorkers(connection: Connection): Promise<never> {
  const env = { ...process.env, REDIS_CONNECTION: JSON.stringify(connection) };
  const workers = Array.from({ length: WORKERS }, () =>
    fork(join(__dirname, 'worker.ts'), { env }),
  );
  process.prependListener('exit', () => workers.forEach((worker) => worker.kill()));
  await Promise.all(workers.map((worker) => once(worker, 'exit')));
  throw new Error('All the workers have died');
}

async function main(): Promise<void> {
  mkdirSync('out', { recursive: true });
  const file = process.argv[2] ?? (await exampleFile());
  const partitions = await partitionFile(file, { path: PATH, count: PARTITIONS });
  const connection = await startRedis();
  const out = resolve('out/orders.ndjson');
  const folder = mkdtempSync(resolve('out/partitions-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));

  const events = new QueueEvents(QUEUE, { connection, lastEventId: '0' });
  events.on('progress', ({ jobId, data }) => {
    const { records, pid } = data as { records: number; pid: number };
    console.log(`${jobId}: ${records} records so far, in process ${pid}`);
  });
  events.on('stalled', ({ jobId }) =>
    console.log(`${jobId}: its worker is gone, so it runs again`),
  );
  events.on('failed', ({ jobId, failedReason }) => console.error(`${jobId}: ${failedReason}`));

  // A parent job waits for all its children, and fails if one does.
  const { job } = await new FlowProducer({ connection }).add({
    name: 'join',
    queueName: QUEUE,
    data: { count: partitions.length, folder, out } satisfies Join,
    opts: { jobId: 'join' },
    children: partitions.map((partition, index) => ({
      name: 'convert',
      queueName: QUEUE,
      data: { partition, index, folder } satisfies Convert,
      opts: { jobId: `partition-${index}`, attempts: 3, failParentOnFailure: true },
    })),
  });
  await Promise.race([job.waitUntilFinished(events), runWorkers(connection)]);
  const counts = Object.values(await job.getChildrenValues<number>());
  const records = counts.reduce((sum, count) => sum + count, 0);
  console.log(`Wrote ${records} records from ${counts.length} partitions to ${out}`);
}

// Ending the process ends Redis and the workers too.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
main().then(
  () => process.exit(0),
  (error: Error) => {
    console.error(error.message);
    process.exit(1);
  },
);
