import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Class } from '../model/types.js';
import { sendRaw, watchForAnswer } from './express-answer.js';
import type { RouteOptions } from './fetch.js';
import { isInstance } from './json-answer.js';
import type { ReadBodyOptions } from './message.js';
import { unlessPlainJson } from './negotiate.js';
import { addVary, isHangUp, passingErrors, readRequest, send, typeOf } from './node-http.js';
import { PROBLEM_TYPE, problemOf } from './problem.js';
import { forWriting, replyOf, type WriteBodyOptions } from './reply.js';
import { hasBody } from './request-body.js';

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
    if (['GET', 'HEAD', 'OPTIONS'].includes(request.method!) && !hasBody(request)) return next?.();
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

/**
 * A route that takes a class and returns an instance, a stream, bytes or a `Response`. Returning
 * nothing is a 204, unless the handler has begun to answer. Returning `response` leaves the answer to it.
 */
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
    const hasBegun = watchForAnswer(response);
    const result = await handle(body, request, response);
    if (hasBegun() || result === response) return;
    if (!result)
      return void response.writeHead(response.statusCode === 200 ? 204 : response.statusCode).end();
    try {
      if (typeof result === 'object' && !isInstance(result) && (await sendRaw(response, result)))
        return;
    } catch (error) {
      if (isHangUp(error, response)) return;
      throw error;
    }
    const own = typeOf(response) === preset ? unlessPlainJson(preset) : typeOf(response);
    await sendInstance(response, result, forWriting(options), own);
  });
}
