// The answers of an Express route that are not instances: files, views, streams and bytes.
import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { payloadOf, send, sendResponse } from './node-http.js';

/** The methods that return before they have sent anything. `download` calls `sendFile`. */
const LATE_METHODS = ['sendFile', 'sendfile', 'render'];

/** Gives a function that tells whether an answer has been begun since, though no header may be out yet. */
export function watchForAnswer(response: ServerResponse): () => boolean {
  let begun = false;
  response.once('pipe', () => (begun = true));
  for (const name of LATE_METHODS) {
    const method: unknown = Reflect.get(response, name);
    if (typeof method !== 'function') continue;
    Reflect.set(response, name, (...given: unknown[]): unknown => {
      const result: unknown = method.apply(response, given);
      begun = true;
      return result;
    });
  }
  return () => begun || response.headersSent;
}

/** Waits for the first chunk, so that a file that cannot be opened still gets an error page. */
async function opened(stream: Readable, response: ServerResponse): Promise<Readable> {
  if (response.destroyed) stream.destroy();
  else response.once('close', () => stream.destroy());
  const chunks = stream[Symbol.asyncIterator]();
  const first = await chunks.next();
  async function* all(): AsyncGenerator<unknown> {
    if (first.done) return;
    yield first.value;
    yield* chunks;
  }
  return Readable.from(all(), { objectMode: false });
}

/** Sends a stream, bytes, a `Blob` or a `Response` as it is. Gives `false` for any other value. */
export async function sendRaw(response: ServerResponse, value: object): Promise<boolean> {
  if ('bodyUsed' in value && 'headers' in value) {
    await sendResponse(response, value as Response);
    return true;
  }
  const blob = Object.prototype.toString.call(value).match(/Blob|File/)
    ? (value as Blob)
    : undefined;
  let body: Buffer | Readable;
  if ('pipe' in value && Symbol.asyncIterator in value) body = value as Readable;
  else if (blob || 'getReader' in value || ArrayBuffer.isView(value))
    body = payloadOf(blob?.stream() ?? (value as Uint8Array), response);
  else return false;
  if (!ArrayBuffer.isView(body)) body = await opened(body, response);
  if (!response.hasHeader('content-type'))
    response.setHeader('content-type', blob?.type || 'application/octet-stream');
  await send(response, body);
  return true;
}
