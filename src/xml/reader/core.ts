import { Cursor } from '../cursor.js';
import { argumentError } from '../errors.js';
import type { XmlDeclarationEvent, XmlEvent } from '../events.js';
import { EventFeed } from '../input/event-feed.js';
import type { ReaderOptions } from '../options.js';
import type { Sink } from '../sink.js';
import type { Supply } from './supply.js';

/** What a step of an operation gives when it needs more events before it can go on. */
export const MORE = Symbol('more');
/** Does as much of an operation as the events at hand allow. It is called again after `MORE`. */
export type Step<T> = () => T | typeof MORE;

/** A position in a stream of events. Operations are written once, as steps, for both kinds of reader. */
export class ReaderCore {
  /** Follows the events that have been taken, while the parser's own cursor runs ahead. */
  readonly cursor: Cursor;
  readonly feed: EventFeed;
  current: XmlEvent | undefined = undefined;
  declaration: XmlDeclarationEvent | undefined = undefined;
  private ready: XmlEvent[] = [];
  private index = 0;
  protected ended = false;
  protected fault: { error: unknown } | undefined = undefined;

  constructor(
    readonly supply: Supply,
    readonly options: ReaderOptions,
  ) {
    this.cursor = new Cursor(options);
    this.feed = new EventFeed(this.cursor, true);
  }

  /** The next event, without moving to it. A fault is thrown only when all before it has been taken. */
  peek(): XmlEvent | undefined | typeof MORE {
    if (this.index === this.ready.length)
      [this.ready, this.index] = [this.supply.events.splice(0), 0];
    const event = this.ready[this.index];
    if (event) return event;
    if (this.fault) throw this.fault.error;
    return this.ended ? undefined : MORE;
  }

  /** Moves to the next event. On an end event, its element still counts as open. */
  advance(): XmlEvent | undefined | typeof MORE {
    const event = this.peek();
    if (event === MORE) return MORE;
    if (this.current?.type === 'endElement') this.cursor.pop();
    this.current = event;
    if (!event) return undefined;
    this.index++;
    this.feed.locate(event);
    if (event.type === 'startElement') this.feed.enter(event);
    else if (event.type === 'endElement') this.feed.checkEnd(event);
    else if (event.type === 'declaration') this.declaration = this.feed.declare(event);
    return event;
  }

  /** The step that moves to the current element's end, and shows each event inside it on the way. */
  through<T>(visit: (event: XmlEvent) => void, result: () => T): Step<T> {
    const { depth } = this.cursor;
    return () => {
      for (;;) {
        const event = this.advance();
        if (event === MORE) return MORE;
        if (!event) this.feed.end();
        if (event!.type === 'endElement' && this.cursor.depth === depth) return result();
        visit(event!);
      }
    };
  }

  /** The step that plays the current element, from its start to its end, into a sink. */
  play<T>(sink: Sink, result: () => T): Step<T> {
    const visit = (event: XmlEvent): void => {
      const { name } = this.cursor.element!;
      if (event.type === 'startElement') sink.startElement(name, this.feed.attributes);
      else if (event.type === 'endElement') sink.endElement(name);
      else if (event.type === 'text' || event.type === 'cdata')
        sink.text(event.text, event.type === 'cdata');
      else sink.misc(event);
    };
    visit(this.current!);
    return this.through(visit, () => {
      visit(this.current!);
      return result();
    });
  }

  /** Runs an operation to its end. */
  run<T>(start: () => Step<T>): T | Promise<T> {
    const step = start();
    for (;;) {
      const result = step();
      if (result !== MORE) return result;
      try {
        this.ended = !(this.supply.more() as boolean);
      } catch (error) {
        this.fault = { error };
      }
    }
  }

  close(): void | Promise<void> {
    this.ended = true;
    this.fault = undefined;
    this.index = this.ready.length = this.supply.events.length = 0;
    return this.supply.release();
  }
}

/** The core of a reader over a stream, whose operations give promises. */
export class StreamCore extends ReaderCore {
  private busy = false;

  override async run<T>(start: () => Step<T>): Promise<T> {
    if (this.busy) throw argumentError('The reader is still busy. Await each call before the next');
    this.options.signal?.throwIfAborted();
    const step = start();
    for (;;) {
      const result = step();
      if (result !== MORE) return result;
      this.busy = true;
      try {
        if (!(await this.supply.more())) this.ended = true;
      } catch (error) {
        this.fault = { error };
      } finally {
        this.busy = false;
      }
    }
  }
}
