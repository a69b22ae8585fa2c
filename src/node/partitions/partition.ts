import { argumentError, describe, quote, XmlError } from '../../xml/errors.js';

/** Where some text stands in the whole file. */
export interface XmlPartitionPlace {
  readonly line: number;
  readonly column: number;
  /** How many earlier children of each name its parent has. */
  readonly siblings: readonly (readonly [name: string, count: number])[];
}

/** What a reader must know to start at a record in the middle of a file. */
export interface XmlPartitionCut {
  /** How many elements are open there. */
  readonly depth: number;
  /** Excerpts in base64: the prolog, and each open element from its start tag to its first record. */
  readonly leadIn: readonly string[];
  /** The place of what follows each excerpt. The last is missing unless the file was scanned. */
  readonly placesAfter: readonly XmlPartitionPlace[];
}

/** A range of a file's bytes that holds whole records. It is plain JSON, fit for a queue or a worker. */
export interface XmlPartition {
  /** The version of this format. */
  readonly version: 1;
  /** The absolute path of the file. */
  readonly file: string;
  /** The path of the records. */
  readonly path: string;
  /** The offset of its first byte. */
  readonly start: number;
  /** The offset after its last byte. */
  readonly end: number;
  /** The size of the file when it was cut. */
  readonly size: number;
  /** When the file had last been changed, in milliseconds since 1970. */
  readonly modified: number;
  /** The encoding of the file, if it was cut. */
  readonly encoding?: string;
  /** The `encoding` option of `partitionFile`, which reading takes as its default. */
  readonly givenEncoding?: string;
  /** Checksums of the first and the last bytes of the range, and of all of them if the file was scanned. */
  readonly checksums: { readonly ofStart: string; readonly ofEnd: string; readonly all?: string };
  /** What is in force at `start`. The first partition has none. */
  readonly before?: XmlPartitionCut;
  /** What the next partition assumes, which this one has to prove. The last has none. */
  readonly after?: XmlPartitionCut;
}

/** A cut and its offset. */
export interface Cut {
  readonly offset: number;
  readonly context: XmlPartitionCut;
}

/** Whether the line and column of a cut are known. */
export function isPlaced(cut: XmlPartitionCut | undefined): boolean {
  return cut === undefined || cut.placesAfter.length === cut.leadIn.length;
}

export function changedError({ file }: Pick<XmlPartition, 'file'>): XmlError {
  const reason = `${file} has changed since it was partitioned. Partition it again, and start the job anew`;
  return new XmlError('SOURCE_CHANGED', reason);
}

/** Refuses what is no partition of this release, or has lost a part in storage. */
export function checkPartition(value: unknown): void {
  const partition = (value ?? {}) as Partial<XmlPartition>;
  const { version, file, path, start = NaN, end = NaN, size = NaN, before, after } = partition;
  if (version === undefined)
    throw argumentError(`Expected a partition from partitionFile, not ${describe(value)}`);
  if (version !== 1) {
    const reason = `This partition has the version ${quote(String(version))}, and this release reads only 1. Partition the file again`;
    throw argumentError(reason);
  }
  const fits = (cut: XmlPartitionCut | undefined, needed: boolean): boolean =>
    needed
      ? Array.isArray(cut?.leadIn) && Array.isArray(cut.placesAfter) && !!partition.encoding
      : !cut;
  const whole =
    [file, path, partition.checksums?.ofStart].every((each) => typeof each === 'string') &&
    [start, end - start, size - end].every((each) => Number.isSafeInteger(each) && each >= 0) &&
    fits(before, start > 0) &&
    fits(after, end < size);
  if (!whole) throw argumentError('This partition is damaged. Pass it on as partitionFile gave it');
}
