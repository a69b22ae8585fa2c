// One worker process. It knows only where Redis is: all else comes with each job.
import { UnrecoverableError, Worker, type Job } from 'bullmq';
import { XmlError } from 'xmlbind';
import { convert, joinAll, QUEUE } from './jobs';
import type { Connection } from './redis';

async function run(job: Job): Promise<number | void> {
  if (job.name === 'join') return joinAll(job.data);
  try {
    return await convert(job.data, (records) => job.updateProgress({ records, pid: process.pid }));
  } catch (error) {
    // A fault in the file will be there the next time too.
    throw error instanceof XmlError ? new UnrecoverableError(error.message) : error;
  }
}

const connection = JSON.parse(process.env.REDIS_CONNECTION!) as Connection;
// These short times let the sample show a recovery soon. BullMQ's default for both is 30 s.
new Worker(QUEUE, run, {
  connection,
  lockDuration: 4000,
  stalledInterval: 1000,
  maxStalledCount: 3,
});
process.on('disconnect', () => process.exit());
