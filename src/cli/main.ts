#!/usr/bin/env node
import { isMainThread } from 'node:worker_threads';
import { serve } from './jobs/worker.js';
import { run } from './program.js';

function main(): void {
  // Whoever closed the pipe, as `head` does, has all they wanted.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') console.error(`xmlbind: ${error.message}`);
    process.exit(error.code === 'EPIPE' ? (process.exitCode ?? 0) : 2);
  });
  void run(process.argv).then((code) => (process.exitCode = code));
}

// The threads of `convert --jobs` start from this file too.
if (isMainThread) main();
else void serve();
