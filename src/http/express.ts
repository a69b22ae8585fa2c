import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Class } from '../model/types.js';
import type { RouteOptions } from './fetch.js';
import type { ReadBodyOptions } from './message.js';
import { unlessPlainJson } from './negotiate.js';
import { addVary, isHangUp, passingErrors, readRequest, send, typeOf } from './node-http.js';
import { PROBLEM_TYPE, problemOf } from './problem.js';
import { forWriting, replyOf, type WriteBodyOptions } from './reply.js';

export { serve } from './node-http.js';

/** Reads the body, or answers with a problem and gives `undefined`. */
async function receive<T>(
  type: Class<T>,
  request: IncomingMessage,
  response: ServerResponse,
  options?: ReadBodyOptions,
): Promise<T | undefined> {
  try {
    return await readRequest<T>(type as Class, request, options);
  } catch (error) {
    const problem = problemOf(error);
    if (problem)
      response
        .writeHead(problem.status, { 'content-type': PROBLEM_TYPE })
        .end(JSON.stringify(problem));
    else if (!isHangUp(error, response)) throw error;
    return undefined;
  }
}

/** Middleware that streams the body into `request.body` as a class. A bad body is answered with a problem. */
export function xmlBody<T extends object>(
  type: Class<T>,
  options?: ReadBodyOptions,
): (
  request: IncomingMessage & { body: T },
  response: ServerResponse,
  next: () => void,
) => Promise<void> {
  return passingErrors(async (request, response, next) => {
    const body = await receive(type, request, response, options);
    if (body === undefined) return;
    request.body = body;
    next?.();
  });
}

function sendInstance(
  response: ServerResponse,
  value: object,
  options: WriteBodyOptions,
  own: string | undefined,
): Promise<void> {
  const { contentType, body } = replyOf(value, response.req.headers.accept, options, own);
  addVary(response.setHeader('content-type', contentType));
  return send(response, body);
}

/** Streams an instance as the response: as XML, or as JSON if the request prefers that. */
export function sendXml(
  response: ServerResponse,
  value: object,
  options: WriteBodyOptions = {},
): Promise<void> {
  return sendInstance(response, value, options, unlessPlainJson(typeOf(response)));
}

/** A route that takes a class and returns an instance. Returning nothing is a 204, unless the handler has answered. */
export function xmlRoute<T extends object, Req extends IncomingMessage, Res extends ServerResponse>(
  type: Class<T>,
  handle: (body: T, request: Req, response: Res) => object | void | Promise<object | void>,
  options: RouteOptions = {},
): (request: Req, response: Res, next?: (error?: unknown) => void) => Promise<void> {
  return passingErrors(async (request, response) => {
    const body = await receive(type, request, response, options);
    if (body === undefined) return;
    response.statusCode = options.status ?? response.statusCode;
    const preset = typeOf(response);
    const result = await handle(body, request, response);
    if (response.headersSent) return;
    const own = typeOf(response) === preset ? unlessPlainJson(preset) : typeOf(response);
    if (result) await sendInstance(response, result, forWriting(options), own);
    else response.writeHead(response.statusCode === 200 ? 204 : response.statusCode).end();
  });
}
