import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';

/** Runs a job on each file named on the command line, or on the bundled ones. A failure skips only its file. */
export async function forEachInput(
  bundled: string | string[],
  job: (path: string) => Promise<void>,
): Promise<void> {
  const given = process.argv.slice(2);
  for (const path of given.length > 0 ? given : [bundled].flat()) {
    try {
      await job(path);
    } catch (error) {
      console.error(`${path}: ${(error as Error).message}`);
      process.exitCode = 1;
    }
  }
}

/** Where a changed copy of a file goes. */
export function outputFor(path: string): string {
  mkdirSync('out', { recursive: true });
  return join('out', basename(path).replace(/(\.xml)?(\.gz)?$/i, '.changed.xml'));
}
