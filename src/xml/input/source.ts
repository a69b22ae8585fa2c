import { argumentError, describe } from '../errors.js';
import type { XmlEvent } from '../events.js';
import { NO_BYTES } from './codecs.js';
import { isInput, piecesOf, type SourceFacts, type XmlInput } from './input.js';
import { charsetOf } from './media-type.js';

/** Anything that XML can be streamed from. A Node.js stream is an async iterable. */
export type XmlSource =
  | XmlInput
  | ArrayBuffer
  | ReadableStream<Uint8Array>
  | ReadableStream<string>
  | AsyncIterable<XmlInput>
  | Iterable<XmlInput>
  | AsyncIterable<XmlEvent>
  | Iterable<XmlEvent>
  | Response
  | Request
  | Blob;

/** The key under which an iterable of ours says what it knows about its content. */
export const FACTS = Symbol('facts');

interface Chunks {
  next(): Promise<{ done?: boolean; value?: unknown }> | IteratorResult<unknown>;
  release(): unknown;
}

/** Pulls pieces of bounded size from any source, and lets go of it when asked or aborted. */
export class Source {
  readonly facts: SourceFacts;
  private readonly chunks: Chunks;
  private pieces: Iterator<XmlInput, void> | undefined;
  private finished = false;
  private waiting = false;

  constructor(
    source: XmlSource,
    private readonly signal: AbortSignal | undefined,
  ) {
    [this.chunks, this.facts] = open(source);
  }

  /** The next piece, or `undefined` at the end. */
  async next(): Promise<XmlInput | XmlEvent | undefined> {
    for (;;) {
      this.signal?.throwIfAborted();
      const piece = this.pieces?.next();
      if (piece && !piece.done) return piece.value;
      if (this.finished) return undefined;
      const { done, value } = await this.pull();
      if (done) this.finished = true;
      else if (isEvent(value)) return value;
      else this.pieces = piecesOf(asInput(value) ?? notAChunk(value));
    }
  }

  /** Cancels a source that has not ended. Its own failure to close must not hide why we stopped. */
  async release(): Promise<void> {
    this.pieces = undefined;
    if (this.finished) return;
    this.finished = true;
    const released = (async () => await this.chunks.release())().catch(() => undefined);
    // A generator that is stuck in an await cannot return, and an abort must not wait for it.
    if (!this.waiting) await released;
  }

  private async pull(): Promise<{ done?: boolean; value?: unknown }> {
    const { signal } = this;
    if (!signal) return this.chunks.next();
    let abort = (): void => undefined;
    try {
      return await new Promise((resolve, reject) => {
        abort = () => {
          this.waiting = true;
          reject(signal.reason as Error);
        };
        signal.addEventListener('abort', abort);
        Promise.resolve(this.chunks.next()).then(resolve, reject);
      });
    } finally {
      signal.removeEventListener('abort', abort);
    }
  }
}

export function isEvent(value: unknown): value is XmlEvent {
  return typeof (value as XmlEvent | null)?.type === 'string' && !('size' in (value as object));
}

function asInput(value: unknown): XmlInput | undefined {
  if (isInput(value)) return value;
  const isBuffer = Object.prototype.toString.call(value) === '[object ArrayBuffer]';
  return isBuffer ? new Uint8Array(value as ArrayBuffer) : undefined;
}

function notAChunk(value: unknown): never {
  throw argumentError(`A source must give strings, Uint8Arrays or events, not ${describe(value)}`);
}

// Sources are told apart by shape, so that those of other realms and libraries work too.
function open(source: unknown): [Chunks, SourceFacts] {
  const whole = asInput(source);
  if (whole !== undefined) return [iterate([whole]), { totalBytes: whole.length }];
  if (typeof source === 'object' && source !== null) {
    if ('getReader' in source) return [readStream(source as ReadableStream<unknown>), {}];
    if (Symbol.asyncIterator in source || Symbol.iterator in source) {
      return [iterate(source), (source as { [FACTS]?: SourceFacts })[FACTS] ?? {}];
    }
    if ('bodyUsed' in source) return openMessage(source as Response);
    if ('stream' in source && 'size' in source) {
      const blob = source as Blob;
      return [readStream(blob.stream()), { charset: charsetOf(blob.type), totalBytes: blob.size }];
    }
  }
  const sources = 'a string, bytes, a stream, an async iterable, a Response, a Request or a Blob';
  const hint = source instanceof Promise ? '. Await it first' : '';
  throw argumentError(`Expected ${sources}, not ${describe(source)}${hint}`);
}

function openMessage({ body, bodyUsed, headers }: Response): [Chunks, SourceFacts] {
  if (bodyUsed) throw argumentError('The body of this request or response was already read');
  // Content-Length counts the bytes before they were inflated.
  const length = headers.has('content-encoding') ? 0 : Number(headers.get('content-length'));
  const charset = charsetOf(headers.get('content-type'));
  return [open(body ?? NO_BYTES)[0], { charset, totalBytes: length || undefined }];
}

function readStream(stream: ReadableStream<unknown>): Chunks {
  const reader = stream.getReader();
  return {
    async next() {
      const result = await reader.read();
      if (result.done) reader.releaseLock();
      return result;
    },
    release() {
      // Not awaited: cancelling one branch of a cloned response settles only with the other.
      reader.cancel().catch(() => undefined);
      reader.releaseLock();
    },
  };
}

function iterate(source: object): Chunks {
  const iterator =
    Symbol.asyncIterator in source
      ? (source as AsyncIterable<unknown>)[Symbol.asyncIterator]()
      : (source as Iterable<unknown>)[Symbol.iterator]();
  let active = false;
  let started = false;
  let fault: { error: unknown } | undefined;
  return {
    async next() {
      active = started = true;
      try {
        if (!fault) return await iterator.next();
      } catch (error) {
        fault = { error };
      } finally {
        active = false;
      }
      // The iterator of a Node.js stream that has failed passes over what is still in its buffer.
      const value = 'readableLength' in source && (source as { read?(): unknown }).read?.();
      if (value) return { value };
      throw fault.error;
    },
    release() {
      // The iterator of a Node.js stream closes it only while it rests between two chunks.
      if (active || !started) (source as { destroy?: () => void }).destroy?.();
      return iterator.return?.();
    },
  };
}
