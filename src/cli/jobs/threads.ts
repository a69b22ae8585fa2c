import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { ConvertFlags } from '../formats.js';
import type { Result, Task } from './messages.js';

interface Thread {
  readonly worker: Worker;
  /** Those who wait for its results, in the order of their tasks. */
  readonly waiting: ((result: Result) => void)[];
}

/** The workers of one job. Each is started when there is a task for it. */
export class Threads {
  private readonly threads: Thread[] = [];
  private hasFailed = false;

  constructor(private readonly flags: ConvertFlags) {}

  run(task: Task): Promise<Result> {
    if (this.hasFailed) return Promise.resolve('whole');
    let [thread] = [...this.threads].sort((a, b) => a.waiting.length - b.waiting.length);
    if (!thread || (thread.waiting.length > 0 && this.threads.length < this.flags.jobs!))
      thread = this.start();
    thread.worker.postMessage(task);
    return new Promise((resolve) => thread.waiting.push(resolve));
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }

  private start(): Thread {
    const worker = new Worker(join(__dirname, 'main.js'), { workerData: this.flags });
    const thread: Thread = { worker, waiting: [] };
    worker.on('message', (result: Result) => thread.waiting.shift()?.(result));
    // A model may not load in a thread, or a record not fit its memory. The main thread then takes over.
    const fail = (): void => {
      this.hasFailed = true;
      for (const resolve of thread.waiting.splice(0)) resolve('whole');
    };
    worker.on('error', fail).on('exit', fail);
    this.threads.push(thread);
    return thread;
  }
}
