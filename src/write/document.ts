import { flatten } from '../xml/strings.js';
import { outputEncoding, type OutputEncoding } from '../xml/output/encode.js';
import { Markup } from '../xml/output/markup.js';
import { declarationMarkup } from '../xml/output/misc.js';
import type { MarshalOptions, MarshalStreamOptions } from '../api/options.js';
import type { Registry } from '../plan/registry.js';
import { encodingOf, relabel, writeAround } from '../preserve/document.js';
import { originOf } from '../preserve/source.js';
import { writerIn } from '../api/writer.js';
import type { WriteSession } from './session.js';
import { nodeFor, startSession } from './start.js';

/** Output leaves in pieces of about this many characters. */
const PIECE = 1 << 15;
/** What has been written goes out when a lazy list keeps us waiting for longer than this. */
const PATIENCE_MS = 5;

/** One instance being written as a whole document. */
class DocumentWriting {
  readonly session: WriteSession;
  readonly encoding: OutputEncoding;

  constructor(
    registry: Registry,
    value: object,
    private readonly options: MarshalOptions,
    asBytes: boolean,
  ) {
    const node = nodeFor(registry, value, options);
    const origin = originOf(value);
    const document = origin?.parent || options.fragment ? undefined : origin?.document;
    const kept = document && asBytes && options.encoding === undefined;
    this.encoding = kept ? encodingOf(document) : outputEncoding(options.encoding);
    const markup = new Markup(this.encoding, document ? undefined : options.indent);
    this.session = startSession(markup, registry, node, value, options, writerIn);
    if (document) writeAround(this.session, document, options.declaration);
    else if (options.declaration ?? !options.fragment) {
      markup.node(declarationMarkup(this.encoding.label, undefined));
    }
  }

  run(): void {
    this.session.run(PIECE);
    if (this.session.done && !this.options.fragment) this.session.checkReferences();
  }
}

export function writeString(registry: Registry, value: object, options: MarshalOptions): string {
  const writing = new DocumentWriting(registry, value, options, false);
  const { session } = writing;
  let text = '';
  do {
    writing.run();
    session.refuseToWait();
    // Joining each piece frees its many small parts while they are young and cheap to collect.
    text += session.done ? session.markup.take() : flatten(session.markup.take());
  } while (!session.done);
  return session.document && options.encoding === undefined
    ? relabel(text, session.document)
    : text;
}

export function writeStream(
  registry: Registry,
  value: object,
  options: MarshalStreamOptions,
): ReadableStream<Uint8Array> {
  return streamOf(new DocumentWriting(registry, value, options, true), options);
}

/**
 * Writes the first piece at once, so that a fault in it is thrown before a response has started.
 * Gives the bytes if that was all.
 */
export function writeBody(
  registry: Registry,
  value: object,
  options: MarshalStreamOptions,
): Uint8Array | ReadableStream<Uint8Array> {
  const writing = new DocumentWriting(registry, value, options, true);
  const { session, encoding } = writing;
  writing.run();
  return session.done
    ? encoding.encode(encoding.mark + session.markup.take())
    : streamOf(writing, options);
}

function streamOf(
  writing: DocumentWriting,
  options: MarshalStreamOptions,
): ReadableStream<Uint8Array> {
  const { session, encoding } = writing;
  const { signal } = options;
  let { mark } = encoding;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let abort = (): void => undefined;
  let stopped = false;
  const stop = (): void => {
    stopped = true;
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  };
  const cancel = async (): Promise<void> => {
    // A generator that is stuck in an await cannot return, and must not hold up its consumer.
    const stuck = session.waiting !== undefined;
    stop();
    const closed = session.cancel();
    if (!stuck) await closed;
  };

  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    let sent = false;
    const send = (): void => {
      clearTimeout(timer);
      timer = undefined;
      const text = session.markup.take();
      if (text === '') return;
      sent = true;
      controller.enqueue(encoding.encode(mark + text));
      mark = '';
    };
    try {
      for (writing.run(); session.waiting; writing.run()) {
        timer ??= setTimeout(send, PATIENCE_MS);
        await session.waiting.pull();
        session.waiting = undefined;
        if (stopped || sent) return;
      }
    } catch (error) {
      await cancel();
      throw error;
    }
    send();
    if (!session.done) return;
    stop();
    controller.close();
  }

  const start = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
    abort = () => {
      controller.error(signal!.reason);
      void cancel();
    };
    if (signal?.aborted) abort();
    else signal?.addEventListener('abort', abort);
  };
  // With no queue, nothing is written before someone reads.
  return new ReadableStream({ start, pull, cancel }, { highWaterMark: 0 });
}
