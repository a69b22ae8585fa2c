import type { Class } from '../model/types.js';
import { ContextRegistry } from '../plan/context-registry.js';
import { NO_CONTEXT, type Registry, type XmlConverters, type XmlModule } from '../plan/registry.js';
import type { XmlRecords } from '../read/records.js';
import type { XmlInput } from '../xml/input/input.js';
import { readInput, readSource } from '../xml/input/pump.js';
import type { XmlSource } from '../xml/input/source.js';
import type { OutputOptions } from '../xml/output/options.js';
import { joinFeatures } from './extensions.js';
import {
  overlay,
  type MarshalOptions,
  type MarshalStreamOptions,
  type UnmarshalEachOptions,
  type UnmarshalOptions,
  type ValidationOptions,
  type XmlData,
} from './options.js';
import { readingOptions } from './read-extensions.js';
import { inContext, XmlReader, XmlStreamReader, type XmlReaderOptions } from './reader.js';
import { documentReading, recordsOf } from './reading.js';
import { CHECKED, warnOfUnknown } from './unknown-options.js';
import { warnOfUnusedConverters } from './unused-converters.js';
import { writerIn, type XmlWriter } from './writer.js';
import { writeStream, writeString } from './writing.js';

/** Defaults for all of a context's calls, and its converters. */
export interface XmlContextOptions
  extends
    Omit<UnmarshalOptions, 'encoding' | 'rootName' | 'fragment'>,
    Omit<OutputOptions, 'encoding' | 'fragment'>,
    Pick<MarshalOptions, 'schemaLocation' | 'validate'> {
  converters?: XmlConverters;
}

const internals = new WeakMap<
  XmlContext,
  { registry?: ContextRegistry; defaults: XmlContextOptions }
>();

/** What a context knows, compiled on first use. Without a context, what the plain functions know. */
export function registryOf(context: XmlContext | undefined): Registry {
  if (!context) return NO_CONTEXT;
  const own = internals.get(context)!;
  if (!own.registry) {
    own.registry = new ContextRegistry(context);
    joinFeatures(own.registry);
    warnOfUnusedConverters(own.registry, own.defaults.onWarning);
  }
  return own.registry;
}

/** A call's options over a context's defaults. */
export function withDefaults<O extends object>(
  context: XmlContext | undefined,
  options: O | undefined,
): O {
  return overlay(context ? internals.get(context)!.defaults : {}, options);
}

const checkedDefaults = new WeakSet<XmlContext>();

/** The same for writing, with a warning for each name that is neither its option nor one of `others`. */
export function withWriteDefaults<O extends ValidationOptions>(
  context: XmlContext | undefined,
  options: O | undefined,
  others?: readonly string[],
): O {
  const merged = withDefaults(context, options);
  if (options) warnOfUnknown(options, others, merged);
  if (context && !checkedDefaults.has(context)) {
    checkedDefaults.add(context);
    // `loadSchema` passes its own options on as defaults.
    const known = [...readingOptions(), 'catalog', 'resolve', 'xsdVersion'];
    warnOfUnknown(internals.get(context)!.defaults, known, merged);
  }
  (merged as O & { [CHECKED]?: true })[CHECKED] = true;
  return merged;
}

/** Sorts out arguments whose first, the class, may be left out. */
export function withType<A extends unknown[]>(args: unknown[]): [Class | undefined, ...A] {
  return (typeof args[0] === 'function' ? args : [undefined, ...args]) as [Class | undefined, ...A];
}

/**
 * A set of classes with default options. It picks a class by the root element, and knows subtypes
 * and wildcard content. It is a module itself, so contexts can be joined.
 */
export class XmlContext implements XmlModule {
  readonly classes: readonly (Class | XmlModule)[];
  readonly converters: XmlConverters;

  constructor(classes: Iterable<Class | XmlModule>, defaults: XmlContextOptions = {}) {
    const { converters = [], ...rest } = defaults;
    this.classes = Object.freeze([...classes]);
    this.converters = Object.freeze([...converters]);
    internals.set(this, { defaults: rest });
  }

  /** Reads a document as an instance of a class. */
  unmarshal<T extends object>(type: Class<T>, input: XmlInput, options?: UnmarshalOptions): T;
  /** Reads a document as the class that its root element picks. */
  unmarshal(input: XmlInput, options?: UnmarshalOptions): object;
  unmarshal(...args: unknown[]): object {
    const [type, input, options] = withType<[XmlInput, UnmarshalOptions?]>(args);
    return readInput(
      input,
      documentReading<object>(registryOf(this), type, withDefaults(this, options)),
    );
  }

  /** Reads a streamed document as an instance of a class. */
  unmarshalStream<T extends object>(
    type: Class<T>,
    source: XmlSource,
    options?: UnmarshalOptions,
  ): Promise<T>;
  /** Reads a streamed document as the class that its root element picks. */
  unmarshalStream(source: XmlSource, options?: UnmarshalOptions): Promise<object>;
  unmarshalStream(...args: unknown[]): Promise<object> {
    const [type, source, options] = withType<[XmlSource, UnmarshalOptions?]>(args);
    return readSource(source, () =>
      documentReading<object>(registryOf(this), type, withDefaults(this, options)),
    );
  }

  /** Streams the elements on a path as instances of a class. */
  unmarshalEach<T extends object, H = never>(
    type: Class<T>,
    source: XmlSource,
    options: UnmarshalEachOptions<H>,
  ): XmlRecords<T, H>;
  /** Streams the elements on a path, each as the class that its name picks. */
  unmarshalEach<H = never>(
    source: XmlSource,
    options: UnmarshalEachOptions<H>,
  ): XmlRecords<object, H>;
  unmarshalEach(...args: unknown[]): XmlRecords<object, unknown> {
    const [type, source, options] = withType<[XmlSource, UnmarshalEachOptions<unknown>]>(args);
    return recordsOf(registryOf(this), type, source, withDefaults(this, options));
  }

  /** Writes an instance as a string. */
  marshal(value: object, options?: MarshalOptions & { type?: undefined }): string;
  /** Writes plain data as a string, by the class that `type` names. */
  marshal<T extends object>(
    value: XmlData<T>,
    options: MarshalOptions & { type: Class<T> },
  ): string;
  marshal(value: object, options?: MarshalOptions): string {
    return writeString(registryOf(this), value, withWriteDefaults(this, options));
  }

  /** Writes an instance as bytes. Its lists may be any sync or async iterables. */
  marshalStream(
    value: object,
    options?: MarshalStreamOptions & { type?: undefined },
  ): ReadableStream<Uint8Array>;
  /** Writes plain data as bytes, by the class that `type` names. */
  marshalStream<T extends object>(
    value: XmlData<T>,
    options: MarshalStreamOptions & { type: Class<T> },
  ): ReadableStream<Uint8Array>;
  marshalStream(value: object, options?: MarshalStreamOptions): ReadableStream<Uint8Array> {
    return writeStream(registryOf(this), value, withWriteDefaults(this, options));
  }

  /** A reader whose `readInstance` works in this context. */
  reader(input: XmlInput, options?: XmlReaderOptions): XmlReader {
    return inContext(registryOf(this), new XmlReader(input, withDefaults(this, options)));
  }

  /** A reader over a stream, whose `readInstance` works in this context. */
  streamReader(source: XmlSource, options?: XmlReaderOptions): XmlStreamReader {
    return inContext(registryOf(this), new XmlStreamReader(source, withDefaults(this, options)));
  }

  /** A writer whose `instance` works in this context. */
  writer(options?: OutputOptions & ValidationOptions): XmlWriter {
    return writerIn(registryOf(this), withWriteDefaults(this, options));
  }
}
