import { flatten } from '../xml/strings.js';
import { outputEncoding, type OutputEncoding } from '../xml/output/encode.js';
import { Markup } from '../xml/output/markup.js';
import { declarationMarkup } from '../xml/output/misc.js';
import type { MarshalOptions, MarshalStreamOptions } from '../api/options.js';
import type { Registry } from '../plan/registry.js';
import { encodingOf, relabel, writeAround } from '../preserve/document.js';
import { originOf } from '../preserve/source.js';
import { writerIn } from '../api/writer.js';
import type { Job } from './job.js';
import { nodeFor, startJob } from './start.js';

/** Output leaves in pieces of about this many characters. */
const PIECE = 1 << 15;
/** What has been written goes out when a lazy list keeps us waiting for longer than this. */
const PATIENCE_MS = 5;

/** One instance being written as a whole document. */
class DocumentWriting {
  readonly job: Job;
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
    this.job = startJob(markup, registry, node, value, options, writerIn);
    if (document) writeAround(this.job, document, options.declaration);
    else if (options.declaration ?? !options.fragment) {
      markup.node(declarationMarkup(this.encoding.label, undefined));
    }
  }

  run(): void {
    this.job.run(PIECE);
    if (this.job.done && !this.options.fragment) this.job.checkReferences();
  }
}

export function writeString(registry: Registry, value: object, options: MarshalOptions): string {
  const writing = new DocumentWriting(registry, value, options, false);
  const { job } = writing;
  let text = '';
  do {
    writing.run();
    job.refuseToWait();
    // Joining each piece frees its many small parts while they are young and cheap to collect.
    text += job.done ? job.markup.take() : flatten(job.markup.take());
  } while (!job.done);
  return job.document && options.encoding === undefined ? relabel(text, job.document) : text;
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
  const { job, encoding } = writing;
  writing.run();
  return job.done ? encoding.encode(encoding.mark + job.markup.take()) : streamOf(writing, options);
}

function streamOf(
  writing: DocumentWriting,
  options: MarshalStreamOptions,
): ReadableStream<Uint8Array> {
  const { job, encoding } = writing;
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
    const stuck = job.waiting !== undefined;
    stop();
    const closed = job.cancel();
    if (!stuck) await closed;
  };

  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    let sent = false;
    const send = (): void => {
      clearTimeout(timer);
      timer = undefined;
      const text = job.markup.take();
      if (text === '') return;
      sent = true;
      controller.enqueue(encoding.encode(mark + text));
      mark = '';
    };
    try {
      for (writing.run(); job.waiting; writing.run()) {
        timer ??= setTimeout(send, PATIENCE_MS);
        await job.waiting.pull();
        job.waiting = undefined;
        if (stopped || sent) return;
      }
    } catch (error) {
      await cancel();
      throw error;
    }
    send();
    if (!job.done) return;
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
