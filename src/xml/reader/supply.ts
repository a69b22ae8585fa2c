import { Cursor } from '../cursor.js';
import { argumentError, describe } from '../errors.js';
import { EventSink } from '../event-sink.js';
import type { XmlEvent } from '../events.js';
import { Input, isInput, piecesOf, type XmlInput } from '../input/input.js';
import { Pump, type Reading } from '../input/pump.js';
import type { XmlSource } from '../input/source.js';
import { warmParser } from '../input/warm-input.js';
import type { ReaderOptions } from '../options.js';

/** Small pieces keep a reader that stops early from parsing much that it will never show. */
const PIECE = 1 << 13;

/** Where a reader's events come from. */
export interface Supply {
  /** Events that are ready. The reader takes them out. */
  readonly events: XmlEvent[];
  /** Reads on, and tells whether more may follow. */
  more(): boolean | Promise<boolean>;
  release(): void | Promise<void>;
  readonly input?: Input;
}

export function eventReading(options: ReaderOptions): Reading<void> & { sink: EventSink } {
  const cursor = new Cursor(options);
  const sink = new EventSink(cursor, options);
  return { cursor, sink, options, finish: () => sink.flush() };
}

export function supplyInMemory(
  document: XmlInput | Iterable<XmlEvent>,
  options: ReaderOptions,
): Supply {
  if (!isInput(document)) return supplyEvents(checkEvents(document));
  warmParser();
  const { cursor, sink } = eventReading(options);
  const input = new Input(cursor, sink, options, { totalBytes: document.length });
  const pieces = piecesOf(document, PIECE);
  const more = (): boolean => {
    const piece = pieces.next();
    if (!piece.done) input.write(piece.value);
    else {
      input.end();
      sink.flush();
    }
    return !piece.done;
  };
  return { events: sink.events, input, more, release: () => undefined };
}

function checkEvents(source: Iterable<XmlEvent>): Iterable<XmlEvent> {
  if (
    typeof (source as Partial<Iterable<XmlEvent>> | undefined)?.[Symbol.iterator] !== 'function'
  ) {
    throw argumentError(
      `Expected a string, a Uint8Array or events, not ${describe(source)}. For a stream use XmlReader.stream`,
    );
  }
  return source;
}

export function supplyEvents(source: Iterable<XmlEvent>): Supply {
  const iterator = source[Symbol.iterator]();
  const events: XmlEvent[] = [];
  const more = (): boolean => {
    const next = iterator.next();
    if (!next.done) events.push(next.value);
    return !next.done;
  };
  return { events, more, release: () => void iterator.return?.() };
}

export function supplyStream(source: XmlSource, options: ReaderOptions): Supply {
  const reading = eventReading(options);
  const pump = new Pump(source, reading);
  return {
    events: reading.sink.events,
    input: pump.input,
    more: () => pump.step(),
    release: () => pump.release(),
  };
}
