import { encode } from '../xml/output/bytes.js';
import type { DocumentWriting } from './document.js';

/** What has been written goes out when a lazy list keeps us waiting for longer than this. */
const PATIENCE_MS = 5;

/** The bytes of a document, written no faster than they are read. */
export function streamOf(
  writing: DocumentWriting,
  signal: AbortSignal | undefined,
): ReadableStream<Uint8Array> {
  const { session } = writing;
  const { encoding } = session.markup;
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
      controller.enqueue(encode(mark + text, encoding));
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
