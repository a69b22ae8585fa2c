import type { Class, ValueOf } from '../model/types.js';
import { NO_CONTEXT, type Registry } from '../plan/registry.js';
import { ReadSession, type ReadSetup } from '../read/session.js';
import { chooser, TopState } from '../read/top.js';
import { plainList } from '../values/compound.js';
import { simpleTypeOf, type SimpleTypeLike } from '../values/js-types.js';
import { reasonOf, XmlBindingError } from '../xml/errors.js';
import type { XmlEvent } from '../xml/events.js';
import type { XmlInput } from '../xml/input/input.js';
import { prepare } from '../xml/input/pump.js';
import type { XmlSource } from '../xml/input/source.js';
import type { ReaderOptions } from '../xml/options.js';
import { ReaderCore, StreamCore } from '../xml/reader/core.js';
import {
  attributeOf,
  EventReader,
  perform,
  readerCore,
  setReaderCore,
  startOf,
  textStep,
  type ReaderResult,
} from '../xml/reader/reader.js';
import { supplyEvents, supplyInMemory, supplyStream } from '../xml/reader/supply.js';
import { isBlank } from '../xml/strings.js';
import { overlay, type BindOptions } from './options.js';
import { readExtensions } from './read-extensions.js';

/** The options of a reader. Those of binding apply to `readInstance` and to converters. */
export interface XmlReaderOptions extends ReaderOptions, BindOptions {}

/** A simple type, or `[T]` for a space-separated list. */
type TextType = SimpleTypeLike | readonly [SimpleTypeLike];

const registries = new WeakMap<object, Registry>();

/** Reads a text as a type, by the same rules as a field. */
function convert(
  core: ReaderCore,
  text: string | undefined,
  type: TextType,
  fallback: unknown,
  attribute?: string,
): unknown {
  const simple = Array.isArray(type) ? plainList(simpleTypeOf(type[0])) : simpleTypeOf(type);
  if (text === undefined || (!simple.acceptsEmpty && isBlank(text))) return fallback;
  const { cursor, options } = core;
  const resolveNamespace = (prefix: string): string | undefined => cursor.scope.resolve(prefix);
  try {
    return simple.parse(text, {
      resolveNamespace,
      userContext: (options as BindOptions).userContext,
    });
  } catch (error) {
    const cause = simple.definition.foreign ? error : undefined;
    throw new XmlBindingError('INVALID_VALUE', reasonOf(error), cursor.position(attribute), cause);
  }
}

/** What the readers over text and over streams share. */
export abstract class TypedReader<Async extends boolean> extends EventReader<Async> {
  /** An attribute of the current start tag, named `local`, `{uri}local` or `xml:local`. */
  attribute(name: string): string | undefined;
  /** An attribute as a type. It is `undefined` if it is absent, or empty for a type that is no string. */
  attribute<S extends TextType>(name: string, type: S): ValueOf<S> | undefined;
  /** An attribute as a type, or else a default. */
  attribute<S extends TextType>(name: string, type: S, fallback: ValueOf<S>): ValueOf<S>;
  attribute(name: string, type: TextType = String, fallback?: unknown): unknown {
    const core = readerCore(this);
    return convert(core, attributeOf(core, name), type, fallback, name);
  }

  /** Reads from a start tag to its end tag, and gives the text between. A child element is an error. */
  elementText(): ReaderResult<Async, string>;
  /** The element's text as a type. It is `undefined` if it is empty and the type is no string. */
  elementText<S extends TextType>(type: S): ReaderResult<Async, ValueOf<S> | undefined>;
  /** The element's text as a type, or else a default. */
  elementText<S extends TextType>(type: S, fallback: ValueOf<S>): ReaderResult<Async, ValueOf<S>>;
  elementText(type: TextType = String, fallback?: unknown): unknown {
    return perform(this, (core) => textStep(core, (text) => convert(core, text, type, fallback)));
  }

  /** Reads the current element, whatever its name, as an instance of a class. */
  readInstance<T extends object>(type: Class<T>, options?: BindOptions): ReaderResult<Async, T> {
    return perform(this, (core) => {
      startOf(core);
      const setup = readSetup(registries.get(this) ?? NO_CONTEXT);
      const session = new ReadSession(
        core.cursor,
        setup,
        overlay(core.options, options),
        'element',
      );
      session.topClass = type;

      let result: object | null | undefined;
      const top = new TopState(session, chooser(session, type), (instance) => (result = instance));
      return core.play(session.sinkFor(top.runner()), () => {
        session.faults.finish();
        if (result) return result as T;
        const reason = `There is no instance to give: the element ${result === null ? 'is nil' : 'was refused'}`;
        throw new XmlBindingError('INVALID_VALUE', reason, core.cursor.position());
      });
    });
  }
}

/** All of `XmlReader` but the ways to make one, which a program that only has `readXml` need not bundle. */
class MemoryReader extends TypedReader<false> implements Iterable<XmlEvent> {
  /** The events from here on. Other methods may be called inside the loop, and after a `break`. */
  *[Symbol.iterator](): Generator<XmlEvent, void, undefined> {
    for (let event = this.next(); event; event = this.next()) yield event;
  }
}

let lentClass = (): { prototype: object } => MemoryReader;

/** Has `readXml` get an instance of a subclass, unless a bundler drops that and this call with it. */
function lentAs(subclass: typeof lentClass): typeof MemoryReader {
  lentClass = subclass;
  return MemoryReader;
}

/** A pull reader over a document in memory, or over recorded events. */
export class XmlReader extends /* @__PURE__ */ lentAs((): { prototype: object } => XmlReader) {
  constructor(input: XmlInput | Iterable<XmlEvent>, options: XmlReaderOptions = {}) {
    super();
    setReaderCore(this, new ReaderCore(supplyInMemory(input, options), options));
  }

  /** A reader over a stream. It has the same methods, which give promises. */
  static stream(source: XmlSource, options: XmlReaderOptions = {}): XmlStreamReader {
    return new XmlStreamReader(source, options);
  }
}

/** A pull reader over a stream, as `XmlReader.stream` gives. */
export class XmlStreamReader extends TypedReader<true> implements AsyncIterable<XmlEvent> {
  constructor(source: XmlSource, options: XmlReaderOptions = {}) {
    super();
    setReaderCore(
      this,
      prepare(source, () => new StreamCore(supplyStream(source, options), options)),
    );
  }

  /** The events from here on. Other methods may be called inside the loop; leaving it releases the source. */
  async *[Symbol.asyncIterator](): AsyncGenerator<XmlEvent, void, undefined> {
    try {
      for (let event = await this.next(); event; event = await this.next()) yield event;
    } finally {
      await this.close();
    }
  }
}

/** Makes a reader read its instances in a context. */
export function inContext<R extends object>(registry: Registry, reader: R): R {
  registries.set(reader, registry);
  return reader;
}

/** What reading needs in order to work in a context. */
export function readSetup(registry: Registry): ReadSetup {
  return { registry, extensions: readExtensions, readerFor };
}

function readerFor(events: XmlEvent[], { registry, options, cursor }: ReadSession): XmlReader {
  const reader = inContext(registry, Object.create(lentClass().prototype) as XmlReader);
  const core = new ReaderCore(supplyEvents(events), options as XmlReaderOptions);
  setReaderCore(reader, core);
  // Its errors then have the whole path.
  core.cursor.element = cursor.element?.parent;
  reader.next();
  return reader;
}
