import { open } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { XmlSyntaxError } from '../xml/errors.js';
import { FACTS } from '../xml/input/source.js';

/** The bytes of a stream, inflated if they start as gzip does. `plain` is called if they do not. */
export async function* inflated(
  stream: AsyncIterable<Uint8Array>,
  plain?: () => void,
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
    if (head[0] === 0x1f && head[1] === 0x8b) return yield* gunzip(all);
    plain?.();
    yield* all;
  } finally {
    await chunks.return?.();
  }
}

async function* gunzip(compressed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  const source = Readable.from(compressed, { objectMode: false });
  try {
    // An error of either stream comes out of the last one, so the callback has nothing to do.
    yield* pipeline(source, createGunzip({ chunkSize: 1 << 16 }), () => undefined);
  } catch (error) {
    const { code } = error as { code?: string };
    if (!code?.startsWith('Z_')) throw error;
    const cut = code === 'Z_BUF_ERROR';
    const reason = cut
      ? 'The gzip data ends early: the file was cut off'
      : 'The gzip data is damaged';
    throw new XmlSyntaxError(cut ? 'TRUNCATED' : 'NOT_XML', reason, {}, error);
  }
}

/** A file, gzipped or not, as a source for any function that streams. It is opened when it is first read. */
export function fileSource(path: string | URL): AsyncIterable<Uint8Array> {
  const facts: { totalBytes?: number } = {};
  async function* read(): AsyncGenerator<Uint8Array, void> {
    const file = await open(path);
    try {
      const { size } = await file.stat();
      yield* inflated(
        file.createReadStream({ autoClose: false }),
        () => (facts.totalBytes = size || undefined),
      );
    } finally {
      await file.close();
    }
  }
  return Object.assign({ [Symbol.asyncIterator]: read }, { [FACTS]: facts });
}
