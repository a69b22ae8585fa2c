import { pipeline, Readable } from 'node:stream';
import { createGunzip, createGzip } from 'node:zlib';
import { XmlSyntaxError } from '../xml/errors.js';

type Bytes = AsyncIterable<Uint8Array>;

/** The checksum and the length that end gzip data. */
const TRAILER = 8;

/** Compresses no faster than the result is read. Node.js's CompressionStream queues thousands of chunks. */
export function gzip(source: Bytes): Bytes {
  // An error of either stream comes out of the last one, so the callback has nothing to do.
  return pipeline(Readable.from(source, { objectMode: false }), createGzip(), () => undefined);
}

/** How far an inflation has come. */
interface Progress {
  /** Compressed bytes that zlib has taken without a fault. */
  taken: number;
  /** Inflated bytes that have been handed on. */
  given: number;
}

/** Inflates from the start, and gives what lies beyond `progress.given`. All of it comes before an error. */
async function* inflate(source: Bytes, progress: Progress): AsyncGenerator<Uint8Array, void> {
  const stream = createGunzip({ chunkSize: 1 << 16 });
  let size = 0;
  const fresh = (chunk: Uint8Array): Uint8Array => {
    const rest = chunk.subarray(Math.max(progress.given - size, 0));
    size += chunk.length;
    progress.given += rest.length;
    return rest;
  };
  // Each write is waited for, so that a fault of the source cannot overtake the data before it.
  const feed = async (): Promise<void> => {
    progress.taken = 0;
    for await (const chunk of source) {
      await new Promise((resolve) => stream.write(chunk, resolve));
      if (stream.destroyed) return;
      progress.taken += chunk.length;
    }
    stream.end();
  };
  feed().catch((error: unknown) => stream.destroy(error as Error));
  try {
    for await (const chunk of stream as Bytes) yield fresh(chunk);
  } catch (error) {
    // The iterator of a stream that has failed passes over what is still in its buffer.
    const left = stream.read() as Uint8Array | null;
    if (left) yield fresh(left);
    throw error;
  }
}

/** The same bytes, in pieces of a given size from some offset on. */
async function* finely(
  source: Bytes,
  from: number,
  size: number,
): AsyncGenerator<Uint8Array, void> {
  let offset = 0;
  for await (const chunk of source) {
    const whole = Math.min(Math.max(from - offset, 0), chunk.length);
    if (whole > 0) yield chunk.subarray(0, whole);
    for (let i = whole; i < chunk.length; i += size) yield chunk.subarray(i, i + size);
    offset += chunk.length;
  }
}

/** The same bytes, with what may be the trailer as a piece of its own. */
async function* trailerApart(source: Bytes): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of source) {
    if (chunk.length > TRAILER) yield chunk.subarray(0, -TRAILER);
    yield chunk.subarray(-TRAILER);
  }
}

function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | undefined)?.code);
}

/**
 * Inflates gzip data. zlib drops the output of the step in which it finds damage, so data that can be
 * read `again` is then inflated in ever smaller steps around that place.
 */
export async function* gunzip(
  source: Bytes,
  again?: () => Bytes,
): AsyncGenerator<Uint8Array, void> {
  const progress = { taken: 0, given: 0 };
  try {
    yield* inflate(again ? source : trailerApart(source), progress);
  } catch (error) {
    if (!codeOf(error).startsWith('Z_')) throw error;
    const cut = codeOf(error) === 'Z_BUF_ERROR';
    for (const size of again && !cut ? [256, 1] : []) {
      try {
        yield* inflate(finely(again!(), progress.taken, size), progress);
      } catch {
        // It is the same fault, which is reported below.
      }
    }
    const reason = cut
      ? 'The gzip data ends early: the file was cut off'
      : 'The gzip data is damaged';
    throw new XmlSyntaxError(cut ? 'TRUNCATED' : 'NOT_XML', reason, {}, error);
  }
}
