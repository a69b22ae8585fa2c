import { modelOf } from '../model/describe-class.js';
import type { Class } from '../model/types.js';
import { NO_CONTEXT } from '../plan/registry.js';
import type { XmlRecords } from '../read/records.js';
import type { XmlInput } from '../xml/input/input.js';
import { prepare, readInput, readSource } from '../xml/input/pump.js';
import type { XmlSource } from '../xml/input/source.js';
import type {
  MarshalOptions,
  MarshalStreamOptions,
  UnmarshalEachOptions,
  UnmarshalOptions,
  XmlData,
} from './options.js';
import { documentReading, recordsOf } from './reading.js';
import { writeStream, writeString } from './writing.js';

/** Here the class cannot be left out, as it can in a context. */
function checked(type: Class): Class {
  return modelOf(type).type;
}

/** Reads a document in memory as an instance of a class. */
export function unmarshal<T extends object>(
  type: Class<T>,
  input: XmlInput,
  options: UnmarshalOptions = {},
): T {
  return readInput(input, documentReading<T>(NO_CONTEXT, checked(type), options));
}

/** Reads a streamed document as an instance of a class. */
export function unmarshalStream<T extends object>(
  type: Class<T>,
  source: XmlSource,
  options: UnmarshalOptions = {},
): Promise<T> {
  return readSource(source, () => documentReading<T>(NO_CONTEXT, checked(type), options));
}

/** Streams the elements on a path as instances, in constant memory and no faster than they are taken. */
export function unmarshalEach<T extends object, H = never>(
  type: Class<T>,
  source: XmlSource,
  options: UnmarshalEachOptions<H>,
): XmlRecords<T, H> {
  return recordsOf(
    NO_CONTEXT,
    prepare(source, () => checked(type)),
    source,
    options,
  );
}

/** Writes an instance as a string. */
export function marshal(value: object, options?: MarshalOptions & { type?: undefined }): string;
/** Writes plain data as a string, by the class that `type` names. */
export function marshal<T extends object>(
  value: XmlData<T>,
  options: MarshalOptions & { type: Class<T> },
): string;
export function marshal(value: object, options: MarshalOptions = {}): string {
  return writeString(NO_CONTEXT, value, options);
}

/** Writes an instance as bytes, as fast as they are read. Its lists may be any sync or async iterables. */
export function marshalStream(
  value: object,
  options?: MarshalStreamOptions & { type?: undefined },
): ReadableStream<Uint8Array>;
/** Writes plain data as bytes, by the class that `type` names. Its lists may be any sync or async iterables. */
export function marshalStream<T extends object>(
  value: XmlData<T>,
  options: MarshalStreamOptions & { type: Class<T> },
): ReadableStream<Uint8Array>;
export function marshalStream(
  value: object,
  options: MarshalStreamOptions = {},
): ReadableStream<Uint8Array> {
  return writeStream(NO_CONTEXT, value, options);
}
