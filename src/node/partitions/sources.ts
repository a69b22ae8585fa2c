import type { RecordSourceFacts } from '../../api/reading.js';
import { argumentError, XmlError } from '../../xml/errors.js';
import { FACTS, Source, type XmlSource } from '../../xml/input/source.js';
import { isBytes } from '../../xml/strings.js';
import { inflated } from '../file-source.js';
import { verified, type Mismatch } from './checksums.js';
import { OpenFile } from './open-file.js';
import { badCut } from './partition-reading.js';
import { changedError, type XmlPartition, type XmlPartitionCut } from './partition.js';
import { readPartition, type Supply } from './records.js';
import { Scanner } from './scanner.js';

const MISMATCHES: Record<Mismatch, string> = {
  short: 'ends early',
  long: 'is too long, as when a server ignores the Range header',
  other: 'has other bytes',
};

/** Of a `Response`, or of an answer of `node:http`. */
function contentRangeIn(headers: Partial<Headers> & { 'content-range'?: string } = {}): string {
  return headers.get?.('content-range') ?? headers['content-range'] ?? '';
}

function sourceOf(partition: XmlPartition, supply: Supply): AsyncIterable<Uint8Array> {
  const facts: RecordSourceFacts = {
    readRecords: (setup, type, _source, options) =>
      readPartition(partition, supply, setup, type, options) as never,
  };
  const refuse = (): never => {
    throw argumentError('A partition is no document. Give it to unmarshalEach, just as it is');
  };
  return Object.assign({ [Symbol.asyncIterator]: refuse }, { [FACTS]: facts });
}

/** Only a file that was not cut may be gzip. */
function unpacked(
  partition: XmlPartition,
  bytes: AsyncIterable<Uint8Array>,
  again?: () => AsyncIterable<Uint8Array>,
): AsyncIterable<Uint8Array> {
  return partition.encoding === undefined ? inflated(bytes, undefined, again) : bytes;
}

/** The bytes of a partition, from a file that has not changed. */
export async function* bytesInFile(partition: XmlPartition): AsyncGenerator<Uint8Array, void> {
  const file = await OpenFile.open(partition.file, partition);
  try {
    const range = (): AsyncIterable<Uint8Array> => file.range(partition.start, partition.end);
    yield* unpacked(
      partition,
      verified(partition, range(), () => changedError(partition)),
      range,
    );
    await file.checkUnchanged();
  } finally {
    await file.close();
  }
}

async function locate(
  partition: XmlPartition,
  encoding = partition.givenEncoding,
  signal?: AbortSignal,
): Promise<XmlPartitionCut | undefined> {
  const file = await OpenFile.open(partition.file, partition);
  try {
    const scanner = await Scanner.of(file, partition.path, encoding);
    if (!scanner) return undefined;
    scanner.onBytes = () => signal?.throwIfAborted();
    const cut = await scanner.cutFrom(partition.start);
    if (cut?.offset === partition.start) return cut.context;
    if (scanner.skimmer.lost) return undefined;
    // Whatever fault the partition has seen, this is its cause.
    throw badCut(partition, partition.start, 'is not at the start of a record');
  } finally {
    await file.close();
  }
}

/** A partition as a source that reads its own file. */
export function partitionInFile(partition: XmlPartition): AsyncIterable<Uint8Array> {
  return sourceOf(partition, {
    bytes: () => bytesInFile(partition),
    locate: (encoding, signal) => locate(partition, encoding, signal),
  });
}

/**
 * A partition as a source for `unmarshalEach`, with its bytes from elsewhere. `range` must give those
 * from `partition.start` up to `partition.end`, as the answer to an HTTP Range request does.
 */
export function partitionSource(
  partition: XmlPartition,
  range: XmlSource,
): AsyncIterable<Uint8Array> {
  let source: Source | undefined;
  const wrong = (
    problem: string,
    code: 'SOURCE_CHANGED' | 'TRUNCATED' | 'HTTP_STATUS',
  ): XmlError => {
    const { file, start, end } = partition;
    const reason = `The stream ${problem}. It must give the bytes ${start} to ${end - 1} of ${file}, as they were when it was partitioned`;
    return new XmlError(code, reason);
  };
  const errorFor = (mismatch: Mismatch): XmlError =>
    wrong(MISMATCHES[mismatch], mismatch === 'short' ? 'TRUNCATED' : 'SOURCE_CHANGED');
  async function* chunks(signal: AbortSignal | undefined): AsyncGenerator<Uint8Array, void> {
    source = new Source(range, signal);
    const { ok, status, headers } = range as Partial<Response>;
    if (ok === false) throw wrong(`is an HTTP answer with the status ${status}`, 'HTTP_STATUS');
    // The range of a file that has grown can be just as it was.
    const size = /\/(\d+)$/.exec(contentRangeIn(headers))?.[1];
    if (size !== undefined && Number(size) !== partition.size)
      throw wrong(`is of a file of ${size} bytes, not ${partition.size}`, 'SOURCE_CHANGED');
    if ((source.facts.totalBytes ?? 0) > partition.end - partition.start) throw errorFor('long');
    for (let piece; (piece = await source.next()) !== undefined;) {
      if (!isBytes(piece)) throw argumentError('The range of a partition must be bytes, not text');
      yield piece;
    }
  }
  async function release(): Promise<void> {
    try {
      await (source ??= new Source(range, undefined)).release();
    } catch {
      // A source that cannot be opened holds nothing.
    }
  }
  return sourceOf(partition, {
    bytes: (signal) => unpacked(partition, verified(partition, chunks(signal), errorFor)),
    release,
  });
}
