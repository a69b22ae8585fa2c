import type { Cursor } from '../cursor.js';
import type { InputOptions } from '../options.js';
import type { Sink } from '../sink.js';
import { EventFeed, sendEvent } from './event-feed.js';
import { Input, isInput, type XmlInput } from './input.js';
import { Source, type XmlSource } from './source.js';
import { warmParser } from './warm-input.js';

/** One reading of a document: who listens, and what to do at the end. */
export interface Reading<T> {
  readonly cursor: Cursor;
  readonly sink: Sink;
  readonly options: InputOptions;
  readonly keepSource?: boolean;
  /** Called when the input has ended well. */
  finish(input: Input): T;
  /** Called instead when reading threw. It gives a result or throws. */
  recover?(error: unknown): T;
}

function recover<T>(reading: Reading<T>, error: unknown): T {
  if (reading.recover) return reading.recover(error);
  throw error;
}

/** Runs a reading over a document in memory. */
export function readInput<T>(document: XmlInput, reading: Reading<T>): T {
  const { cursor, sink, options, keepSource } = reading;
  warmParser();
  const facts = { totalBytes: isInput(document) ? document.length : undefined };
  const input = new Input(cursor, sink, options, facts, keepSource);
  try {
    input.readAll(document);
  } catch (error) {
    return recover(reading, error);
  }
  const result = reading.finish(input);
  cursor.close();
  return result;
}

/** Moves a source into a reading, one piece at a time. */
export class Pump<T> {
  result: T | undefined;
  readonly input: Input;
  private readonly source: Source;
  private events: EventFeed | undefined;

  constructor(
    source: XmlSource,
    private readonly reading: Reading<T>,
  ) {
    const { cursor, sink, options, keepSource } = reading;
    warmParser();
    this.source = new Source(source, options.signal);
    this.input = new Input(cursor, sink, options, this.source.facts, keepSource);
  }

  /** Reads one more piece, and tells whether any may follow. The source is released at any end. */
  async step(): Promise<boolean> {
    const { reading } = this;
    try {
      const piece = await this.source.next();
      if (piece === undefined) (this.events ?? this.input).end();
      else if (isInput(piece)) this.input.write(piece);
      else {
        this.events ??= new EventFeed(reading.cursor, reading.options.fragment === true);
        sendEvent(this.events, piece, reading.sink);
      }
      if (piece !== undefined) return true;
    } catch (error) {
      await this.release();
      this.result = recover(reading, error);
      return false;
    }
    this.result = reading.finish(this.input);
    reading.cursor.close();
    return false;
  }

  release(): Promise<void> {
    return this.source.release();
  }
}

/** Prepares a reading, and releases the source if that fails: the caller has handed it over. */
export function prepare<R>(source: XmlSource, make: () => R): R {
  try {
    return make();
  } catch (error) {
    try {
      void new Source(source, undefined).release();
    } catch {
      // A source that cannot be opened holds nothing, and the first error says more.
    }
    throw error;
  }
}

/** Runs a reading over a stream. */
export async function readSource<T>(source: XmlSource, make: () => Reading<T>): Promise<T> {
  const pump = new Pump(source, prepare(source, make));
  while (await pump.step());
  return pump.result as T;
}

/**
 * Yields what a reading puts in `queue`, and reads on only when that is used up. What was queued
 * before a fault comes before the error.
 */
export function drain<Q, T>(
  source: XmlSource,
  reading: Reading<unknown>,
  queue: Q[],
  unpack: (queued: Q) => T,
): AsyncGenerator<T, void, undefined> {
  let started = false;
  async function* generate(): AsyncGenerator<T, void, undefined> {
    started = true;
    const pump = new Pump(source, reading);
    try {
      for (let more = true; more;) {
        let fault: { error: unknown } | undefined;
        try {
          more = await pump.step();
        } catch (error) {
          fault = { error };
        }
        for (const queued of queue.splice(0)) {
          reading.options.signal?.throwIfAborted();
          yield unpack(queued);
        }
        if (fault) throw fault.error;
      }
    } finally {
      await pump.release();
    }
  }
  const generator = generate();
  const close = generator.return.bind(generator);
  // A generator that never started skips its `finally`.
  generator.return = async (value) => {
    if (!started) await new Source(source, undefined).release();
    started = true;
    return close(value);
  };
  return generator;
}
