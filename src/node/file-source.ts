import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { FACTS } from '../xml/input/source.js';
import { gunzip } from './gzip.js';

/**
 * The bytes of a stream, inflated if they start as gzip does. `plain` is called if they do not, and
 * `again` gives the stream once more, where that is possible.
 */
export async function* inflated(
  stream: AsyncIterable<Uint8Array>,
  plain?: () => void,
  again?: () => AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array, void> {
  const chunks = stream[Symbol.asyncIterator]();
  try {
    // A pipe may give even the first two bytes apart.
    let head = Buffer.alloc(0);
    while (head.length < 2) {
      const next = await chunks.next();
      if (next.done) break;
      head = Buffer.concat([head, next.value]);
    }
    const all = (async function* () {
      yield head;
      yield* { [Symbol.asyncIterator]: () => chunks };
    })();
    if (head[0] === 0x1f && head[1] === 0x8b) return yield* gunzip(all, again);
    plain?.();
    yield* all;
  } finally {
    await chunks.return?.();
  }
}

/** A file, gzipped or not, as a source for any function that streams. It is opened when it is first read. */
export function wholeFile(path: string | URL): AsyncIterable<Uint8Array> {
  const facts: { totalBytes?: number } = {};
  async function* read(): AsyncGenerator<Uint8Array, void> {
    const file = await open(path);
    try {
      const stats = await file.stat();
      yield* inflated(
        file.createReadStream({ autoClose: false }),
        () => (facts.totalBytes = stats.size || undefined),
        stats.isFile() ? () => createReadStream(path) : undefined,
      );
    } finally {
      await file.close();
    }
  }
  return Object.assign({ [Symbol.asyncIterator]: read }, { [FACTS]: facts });
}
