import type { MarshalOptions } from '../api/options.js';
import type { Class } from '../model/types.js';
import type { OutputOptions } from '../xml/output/options.js';
import { consuming, readMessage, type ReadBodyOptions } from './message.js';
import { problemResponse } from './problem.js';
import { forWriting, replyOf, type WriteBodyOptions } from './reply.js';

/** A server, as the Fetch API has it. */
export type FetchHandler = (request: Request) => Promise<Response>;

/** The options of `xmlResponse`. */
export interface XmlResponseOptions extends WriteBodyOptions, ResponseInit {
  /** The request being answered. Its Accept header chooses between XML and JSON. */
  request?: Request;
}

/** How a route reads its request and writes its response. */
export interface RouteOptions
  extends
    ReadBodyOptions,
    Omit<OutputOptions, 'encoding' | 'fragment'>,
    Pick<MarshalOptions, 'validate' | 'schemaLocation'> {
  /** The status of a response with a body. Default 200. */
  status?: number;
  /** `false` answers with XML even if the request prefers JSON. */
  json?: boolean;
}

/** Streams the body of a request or response into a class. */
export function readBody<T extends object>(
  type: Class<T>,
  message: Request | Response,
  options?: ReadBodyOptions,
): Promise<T> {
  return consuming(message, (opened) => readMessage<T>(type, opened, options));
}

/** A response that streams an instance. A fault in its first part is thrown here, before any is sent. */
export function xmlResponse(value: object, options: XmlResponseOptions = {}): Response {
  const { request, status, statusText } = options;
  const headers = new Headers(options.headers);
  const own = headers.get('content-type') ?? undefined;
  const { contentType, body } = replyOf(value, request?.headers.get('accept'), options, own);
  // UTF-8 is what a reader assumes, so the caller's header can stand as it is.
  const stands = contentType === `${own}; charset=utf-8`;
  if (!stands) headers.set('content-type', contentType);
  if (request) headers.append('vary', 'Accept');
  return new Response(body as BodyInit, { status, statusText, headers });
}

/**
 * A handler that takes a class and returns an instance, a `Response`, or nothing for a 204. A bad
 * body is answered with a problem, and never reaches it.
 */
export function xmlHandler<T extends object>(
  type: Class<T>,
  handle: (body: T, request: Request) => object | void | Promise<object | void>,
  options: RouteOptions = {},
): FetchHandler {
  return async (request) => {
    let body: T;
    try {
      body = await readBody(type, request, options);
    } catch (error) {
      return problemResponse(error);
    }
    const result = await handle(body, request);
    if (!result) return new Response(null, { status: 204 });
    return 'bodyUsed' in result && 'headers' in result
      ? (result as Response)
      : xmlResponse(result, { ...forWriting(options), status: options.status, request });
  };
}
