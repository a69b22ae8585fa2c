// What the adapters share: Node.js's own requests and responses.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import * as zlib from 'node:zlib';
import type { Class } from '../model/types.js';
import { resolveLimits } from '../xml/limits.js';
import type { FetchHandler } from './fetch.js';
import { streamOf, useZlib } from './inflate.js';
import {
  bounded,
  MAX_BYTES,
  readMessage,
  serviceOptions,
  type ReadBodyOptions,
} from './message.js';
import type { Reply } from './reply.js';
import { bodyIn, BodyLimitError, drain } from './request-body.js';

useZlib(zlib);

/** Streams a request's body into a class. `payload` is that body, if a framework has wrapped it. */
export async function readRequest<T>(
  type: Class | undefined,
  request: IncomingMessage,
  options: ReadBodyOptions = {},
  payload: Readable = request,
): Promise<T> {
  const header = (name: string): string | undefined => request.headers[name]?.toString();
  const { maxBytes } = resolveLimits(serviceOptions(options).limits);
  try {
    return await readMessage<T>(type, { header, ...bodyIn(request, payload, maxBytes) }, options);
  } finally {
    drain(request, payload);
  }
}

/** Whether an error is only that the client has gone, so that there is nobody to answer. */
export function isHangUp(error: unknown, response: ServerResponse): boolean {
  const { code } = (error ?? {}) as { code?: string };
  return (
    (code === 'ECONNRESET' || code === 'ERR_STREAM_PREMATURE_CLOSE') &&
    response.socket?.destroyed !== false
  );
}

/** A body as frameworks take it. A stream is closed when the client hangs up. */
export function payloadOf(body: Reply['body'], response: ServerResponse): Buffer | Readable {
  if (ArrayBuffer.isView(body)) return Buffer.from(body.buffer, body.byteOffset, body.byteLength);
  const stream = Readable.fromWeb(body as Parameters<typeof Readable.fromWeb>[0]);
  if (response.destroyed) stream.destroy();
  else response.once('close', () => stream.destroy());
  return stream;
}

export async function send(
  response: ServerResponse,
  body: Reply['body'] | Readable | null,
): Promise<void> {
  const payload = body && (body instanceof Readable ? body : payloadOf(body, response));
  if (!(payload instanceof Readable)) return void response.end(payload ?? undefined);
  // Node.js would discard the body as fast as it comes, and hold back the headers until its end.
  if (response.req.method === 'HEAD') {
    payload.destroy();
    return void response.end();
  }
  try {
    await pipeline(payload, response);
  } catch (error) {
    if (!isHangUp(error, response)) throw error;
  }
}

/** Sends a Fetch response. Its headers add to those that middleware has set. */
export function sendResponse(response: ServerResponse, answer: Response): Promise<void> {
  response.statusCode = answer.status;
  // `fetch` has inflated the body, and left the headers that describe it as it came.
  const inflated = answer.type !== 'default' && answer.headers.has('content-encoding');
  for (const [name, value] of answer.headers) {
    if (inflated && (name === 'content-encoding' || name === 'content-length')) continue;
    if (name === 'content-type') response.setHeader(name, value);
    else response.appendHeader(name, value);
  }
  return send(response, answer.body);
}

/** The Content-Type that has been set on a response, or on Fastify's reply. */
export function typeOf(response: Pick<ServerResponse, 'getHeader'>): string | undefined {
  return response.getHeader('content-type')?.toString();
}

export function addVary(response: ServerResponse): void {
  response.setHeader('vary', [response.getHeader('vary') ?? [], 'Accept'].flat().join(', '));
}

/** The body for a Fetch handler. `headers` are made to agree with it. */
function handedBody(
  request: IncomingMessage,
  payload: Readable,
  headers: Headers,
  bodyLimit: number | undefined,
): ReadableStream<Uint8Array> {
  const limit = bodyLimit ?? Infinity;
  const refusal = (): BodyLimitError => new BodyLimitError(limit);
  if (Number(headers.get('content-length')) > limit) throw refusal();
  const { body, decoded } = bodyIn(request, payload, bodyLimit ?? MAX_BYTES);
  if (decoded === true) {
    headers.delete('content-encoding');
    headers.delete('content-length');
  }
  return streamOf(bounded(body, limit, refusal));
}

/** The URL that a request was sent to, with the path at which its handler is mounted. */
function urlOf(request: IncomingMessage & { originalUrl?: string }): URL {
  const { headers, socket, originalUrl, url = '/' } = request;
  const scheme = 'encrypted' in (socket ?? {}) ? 'https' : 'http';
  const stated = `${scheme}://${String(headers[':authority'] ?? headers.host ?? '')}`;
  const origin = URL.canParse(stated) ? new URL(stated).origin : `${scheme}://localhost`;
  const target = originalUrl ?? url;
  // Resolved as a reference, a path that starts with two slashes would name another host.
  const whole = target.startsWith('/') ? origin + target : target;
  const result = new URL(URL.canParse(whole) ? whole : origin);
  result.username = result.password = '';
  return result;
}

/**
 * Asks a Fetch handler about a Node.js request. Its signal is aborted if the client hangs up.
 * `payload` is the body if a framework has wrapped it, and `bodyLimit` is the framework's limit on it.
 */
export async function callHandler(
  handler: FetchHandler,
  request: IncomingMessage,
  response: ServerResponse,
  payload: Readable = request,
  bodyLimit?: number,
): Promise<Response> {
  const controller = new AbortController();
  response.once('close', () => response.writableFinished || controller.abort());
  const headers = new Headers();
  for (const [name, value] of Object.entries(request.headers))
    if (!name.startsWith(':')) headers.set(name, String(value));
  const { method = 'GET' } = request;
  try {
    const body =
      method === 'GET' || method === 'HEAD'
        ? null
        : handedBody(request, payload, headers, bodyLimit);
    return await handler(
      new Request(urlOf(request), {
        method,
        headers,
        body,
        signal: controller.signal,
        duplex: 'half',
      } as RequestInit),
    );
  } finally {
    drain(request, payload);
  }
}

/**
 * Hands the error of a handler to `next`, if the caller gave one. Express 4 ignores the promise that
 * a handler returns, so a rejection would leave the request open and end the process.
 */
export function passingErrors<Req, Res>(
  handle: (request: Req, response: Res, next?: () => void) => Promise<void>,
): (request: Req, response: Res, next?: (error?: unknown) => void) => Promise<void> {
  return (request, response, next) =>
    handle(request, response, next).catch((error: unknown) => {
      if (!next) throw error;
      // Express takes a falsy value to mean that all went well.
      next(error || new Error('A handler failed, and gave no error'));
    });
}

/** Serves a Fetch handler, such as a SOAP service, as Express middleware or in a NestJS method. */
export function serve(
  handler: FetchHandler,
): (
  request: IncomingMessage,
  response: ServerResponse,
  next?: (error?: unknown) => void,
) => Promise<void> {
  return passingErrors(async (request, response) => {
    try {
      await sendResponse(response, await callHandler(handler, request, response));
    } catch (error) {
      if (!isHangUp(error, response)) throw error;
    }
  });
}
