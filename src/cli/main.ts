#!/usr/bin/env node
import { run } from './program.js';

// Whoever closed the pipe, as `head` does, has all they wanted.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') console.error(`xmlbind: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? (process.exitCode ?? 0) : 2);
});

void run(process.argv).then((code) => (process.exitCode = code));
