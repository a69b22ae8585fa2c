import { fileURLToPath } from 'node:url';
import { registryOf, withWriteDefaults, type XmlContext } from '../api/context.js';
import { unmarshalStream } from '../api/functions.js';
import type { MarshalStreamOptions, UnmarshalOptions, XmlData } from '../api/options.js';
import { writeStream } from '../api/writing.js';
import type { Class } from '../model/types.js';
import { wholeFile } from './file-source.js';
import { gzip as compress } from './gzip.js';
import type { XmlPartition } from './partitions/partition.js';
import { partitionInFile } from './partitions/sources.js';
import { replaceFile } from './replace-file.js';

export { partitionFile, type PartitionOptions } from './partitions/partition-file.js';
export type { XmlPartition, XmlPartitionCut, XmlPartitionPlace } from './partitions/partition.js';
export { partitionSource } from './partitions/sources.js';

/**
 * A file, gzipped or not, as a source for any function that streams, or a partition as a source for
 * `unmarshalEach`. The file is opened when it is first read.
 */
export function fileSource(file: string | URL | XmlPartition): AsyncIterable<Uint8Array> {
  // Node.js also takes bytes for a path, and a URL of another realm.
  const isPath = typeof file !== 'object' || !file || 'href' in file || ArrayBuffer.isView(file);
  return isPath ? wholeFile(file as string | URL) : partitionInFile(file);
}

/** The options of `unmarshalFile`. */
export interface UnmarshalFileOptions extends UnmarshalOptions {
  /** The context to read in. */
  context?: XmlContext;
}

/** The options of `marshalFile`. */
export interface MarshalFileOptions extends MarshalStreamOptions {
  /** The context to write in. */
  context?: XmlContext;
  /** Whether to compress. By default it does if the name ends in `.gz`. */
  gzip?: boolean;
}

/** Reads a file, gzipped or not, as an instance of a class. */
export function unmarshalFile<T extends object>(
  type: Class<T>,
  path: string | URL,
  options: UnmarshalFileOptions = {},
): Promise<T> {
  const source = wholeFile(path);
  return (
    options.context?.unmarshalStream(type, source, options) ??
    unmarshalStream(type, source, options)
  );
}

/** Writes an instance to a file. If anything fails, a file that was there is left whole. */
export function marshalFile(
  value: object,
  path: string | URL,
  options?: MarshalFileOptions & { type?: undefined },
): Promise<void>;
/** Writes plain data to a file, by the class that `type` names. */
export function marshalFile<T extends object>(
  value: XmlData<T>,
  path: string | URL,
  options: MarshalFileOptions & { type: Class<T> },
): Promise<void>;
export async function marshalFile(
  value: object,
  path: string | URL,
  options: MarshalFileOptions = {},
): Promise<void> {
  const name = typeof path === 'string' ? path : fileURLToPath(path);
  const { context, gzip = /\.gz$/i.test(name) } = options;
  async function* content(): AsyncGenerator<Uint8Array> {
    const bytes = writeStream(
      registryOf(context),
      value,
      withWriteDefaults(context, options, ['context', 'gzip']),
    );
    yield* gzip ? compress(bytes) : bytes;
  }
  await replaceFile(name, content());
}
