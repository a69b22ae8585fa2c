import { createHash, type Hash } from 'node:crypto';
import type { OpenFile } from './open-file.js';
import type { XmlPartition } from './partition.js';

/** So many bytes at each end of a range have a checksum of their own. */
const END = 4096;

export const newHash = (): Hash => createHash('sha256');
export const digest = (hash: Hash): string => hash.digest('hex').slice(0, 32);
const checksumOf = (bytes: Uint8Array): string => digest(newHash().update(bytes));

export async function checksumsOfEnds(
  file: OpenFile,
  start: number,
  end: number,
): Promise<XmlPartition['checksums']> {
  return {
    ofStart: checksumOf(await file.read(start, Math.min(start + END, end))),
    ofEnd: checksumOf(await file.read(Math.max(end - END, start), end)),
  };
}

/** How bytes differ from the range of a partition. */
export type Mismatch = 'short' | 'long' | 'other';

/** Passes on the bytes of a partition, and throws if they are others. Nothing passes until its start is checked. */
export async function* verified(
  { start, end, checksums }: XmlPartition,
  chunks: AsyncIterable<Uint8Array>,
  errorFor: (mismatch: Mismatch) => Error,
): AsyncGenerator<Uint8Array, void> {
  const size = end - start;
  const all = checksums.all === undefined ? undefined : newHash();
  const [first, last] = [Buffer.alloc(Math.min(END, size)), Buffer.alloc(Math.min(END, size))];
  const lastStart = size - last.length;
  let read = 0;
  for await (const chunk of chunks) {
    const at = read;
    if ((read += chunk.length) > size) throw errorFor('long');
    all?.update(chunk);
    if (read > lastStart)
      last.set(chunk.subarray(Math.max(lastStart - at, 0)), Math.max(at - lastStart, 0));
    if (at < first.length) {
      first.set(chunk.subarray(0, first.length - at), at);
      if (read < first.length) continue;
      if (checksumOf(first) !== checksums.ofStart) throw errorFor('other');
    }
    if (read === size && chunk.length > 0) {
      if (checksumOf(last) !== checksums.ofEnd) throw errorFor('other');
      if (all && digest(all.copy()) !== checksums.all) throw errorFor('other');
    }
    if (at > 0 && at < first.length) yield first.subarray(0, at);
    yield chunk;
  }
  if (read < size) throw errorFor('short');
}
