// The body of a Node.js request, which parsers, hooks and plugins may have got to first.
import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { argumentError, XmlLimitError, XmlSyntaxError, type XmlError } from '../xml/errors.js';
import { tooLarge, type Message } from './message.js';

/** How long the rest of a refused body is thrown away before the connection is. */
const DRAIN_MS = 5000;

export function alreadyRead(): XmlError {
  return argumentError(
    'The body of this request was already read. Remove the other body parser from this route',
  );
}

/** A body for a Fetch handler is over the framework's limit, which no option of the handler lifts. */
export class BodyLimitError extends XmlLimitError {
  constructor(limit: number) {
    super('LIMIT_EXCEEDED', `The body is too large: bodyLimit is ${limit}`, {});
  }
}

export function hasBody({ headers, httpVersionMajor }: IncomingMessage): boolean {
  const length = headers['content-length'];
  if (length !== undefined) return Number(length) > 0;
  // HTTP/2 needs no header to announce a body, but one that we can read has a type.
  return (httpVersionMajor > 1 ? 'content-type' : 'transfer-encoding') in headers;
}

/** The body, read so that giving up on it leaves the connection open for the answer. */
async function* chunksIn(stream: Readable): AsyncGenerator<Uint8Array, void> {
  // A listener that has let the stream flow has taken its start, though it may not have ended.
  if (stream.readableDidRead && (stream.readableEnded || stream.readableFlowing))
    throw alreadyRead();
  if (stream.readableEnded) return;
  for await (const chunk of stream.iterator({ destroyOnReturn: false }))
    yield typeof chunk === 'string'
      ? Buffer.from(chunk, stream.readableEncoding ?? 'utf8')
      : (chunk as Uint8Array);
}

/** The output of a plugin's zlib stream, with the faults and limits that our own inflating has. */
async function* inflatedBy(
  stream: Readable,
  request: IncomingMessage,
  maxBytes: number,
): AsyncGenerator<Uint8Array, void> {
  // Compressed data can go on for ever and inflate to nothing. What it does inflate to is the reader's to bound.
  // By Fastify's convention, the stream has counted what came before we listen.
  let size = (stream as { receivedEncodedLength?: number }).receivedEncodedLength ?? 0;
  if (size > maxBytes) throw tooLarge(maxBytes);
  const count = (chunk: Uint8Array): void => {
    if ((size += chunk.length) > maxBytes) stream.destroy();
  };
  if (request.readableFlowing !== null) request.on('data', count);
  try {
    for await (const chunk of chunksIn(stream)) {
      size -= chunk.length;
      yield chunk;
    }
  } catch (error) {
    if (size > maxBytes) throw tooLarge(maxBytes);
    // zlib's errors have a number. A connection that the client has closed gives none.
    if (!('errno' in (error as object))) throw error;
    throw new XmlSyntaxError(
      'BAD_MESSAGE',
      'The body is not valid compressed data, or was cut off',
      {},
      error,
    );
  } finally {
    request.off('data', count);
  }
}

/** `payload` is the request itself, or the stream that a hook of the framework has put in its place. */
export function bodyIn(
  request: IncomingMessage,
  payload: Readable,
  maxBytes: number,
): Pick<Message, 'body' | 'decoded'> {
  if (payload === request) return { body: chunksIn(request) };
  const isZlib = 'bytesWritten' in payload && 'flush' in payload;
  return isZlib
    ? { body: inflatedBy(payload, request, maxBytes), decoded: true }
    : { body: chunksIn(payload), decoded: 'perhaps' };
}

/** A client that is still sending may not look at our answer until it is done. */
export function drain(request: IncomingMessage, payload: Readable): void {
  if (request.readableEnded || request.destroyed) return;
  const timer = setTimeout(() => request.destroy(), DRAIN_MS).unref();
  request.once('close', () => clearTimeout(timer));
  // A hook's stream that nobody reads would hold the request back.
  if (payload !== request) request.unpipe();
  request.removeAllListeners('readable').resume();
}
