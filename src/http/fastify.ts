import type { Readable } from 'node:stream';
import type { FastifyPluginCallback, FastifyReply, FastifyRequest } from 'fastify';
import { overlay } from '../api/options.js';
import type { Class } from '../model/types.js';
import {
  addReplyVary,
  addXmlParser,
  admit,
  bodyLimitsOf,
  isBodyless,
  noteBodyLimit,
  sendProblem,
  wasDiverted,
  withBodyLimit,
} from './fastify-parser.js';
import type { FetchHandler, RouteOptions } from './fetch.js';
import { isInstance, jsonAnswer, withAnswers } from './json-answer.js';
import { mediaTypeFault } from './message.js';
import { isJsonType, negotiate, unlessPlainJson } from './negotiate.js';
import { callHandler, isHangUp, payloadOf, readRequest, typeOf } from './node-http.js';
import { problemOf, problemResponse } from './problem.js';
import { forWriting, replyOf, type Reply, type WriteBodyOptions } from './reply.js';
import { alreadyRead, BodyLimitError, hasBody } from './request-body.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The class to read this route's body as, alone or with options of the route's own. */
    xml?: Class | (RouteOptions & { type?: Class });
  }
}

function routeOf(
  { routeOptions }: FastifyRequest,
  defaults: RouteOptions,
): (RouteOptions & { type?: Class }) | undefined {
  const { xml } = routeOptions.config;
  return xml && overlay(defaults, typeof xml === 'function' ? { type: xml } : xml);
}

function takesBody(request: FastifyRequest, route: RouteOptions & { type?: Class }): boolean {
  if (isBodyless(request)) return false;
  if (route.type) return true;
  // A route with no class and no context has options only for its answer. The context may be there
  // only for the answer too, where the method needs no body.
  const optional = request.method === 'DELETE' || request.method === 'OPTIONS';
  return route.context !== undefined && (!optional || hasBody(request.raw));
}

function writingOptions(request: FastifyRequest, defaults: RouteOptions): WriteBodyOptions {
  return { ...forWriting(routeOf(request, defaults) ?? defaults), type: undefined };
}

/** XML, or JSON data for Fastify to serialize, so that the route's response schema applies. */
type Answer = { data: object; body?: undefined } | { body: Reply['body'] };

/**
 * Calls `send` at once unless a lazy list has to be gathered. An async handler that has called
 * `reply.send` and returns nothing would otherwise be answered a second time.
 */
function answer(
  value: object,
  reply: FastifyReply,
  defaults: RouteOptions,
  send: (answer: Answer) => void,
  fail: (error: Error) => void,
): void {
  const route = routeOf(reply.request, defaults);
  const options = writingOptions(reply.request, defaults);
  const { accept } = reply.request.headers;
  // Fastify gives its JSON type to every object that has no other.
  const own = unlessPlainJson(typeOf(reply));
  const start = (contentType: string, made: Answer): void => {
    if (route?.status !== undefined && reply.statusCode === 200) void reply.code(route.status);
    addReplyVary(reply.type(contentType));
    send(made);
  };
  const type = negotiate(accept, options.json, own);
  if (!isJsonType(type)) {
    const { contentType, body } = replyOf(value, accept, options, own);
    return start(contentType, { body });
  }
  const unwanted = new AbortController();
  const data = jsonAnswer(value, options, unwanted.signal);
  if (!(data instanceof Promise)) return start(type, { data });
  if (reply.raw.destroyed) unwanted.abort();
  reply.raw.once('close', () => unwanted.abort());
  data.then((gathered) => start(type, { data: gathered })).catch(fail);
}

const plugin: FastifyPluginCallback<Omit<RouteOptions, 'status'>> = (app, defaults, done) => {
  const replies = new WeakMap<FastifyRequest, Reply['body']>();

  // The parser reads, as only it sees what the route's own hooks, such as decompression, make of the
  // body. It has no reply to answer with, so this hook brings one.
  app.addHook('preParsing', (request, reply, payload, next) => {
    const route = routeOf(request, defaults);
    if (!route || !takesBody(request, route)) return next(null, payload);
    // Fastify would refuse most other types in its own words.
    const refusal = problemOf(mediaTypeFault(request.headers['content-type']));
    if (refusal) return sendProblem(reply, refusal);
    const { xml } = request.routeOptions.config;
    const options = withBodyLimit(request, route, typeof xml === 'object' ? xml : {});
    admit(request, (final, parsed) => {
      readRequest<object>(route.type, request.raw, options, final).then(
        (body) => parsed(null, body),
        (error: Error) => {
          const problem = problemOf(error);
          if (problem) sendProblem(reply, problem);
          else if (isHangUp(error, reply.raw)) reply.hijack();
          else parsed(error);
        },
      );
    });
    next(null, payload);
  });
  addXmlParser(app);
  app.addHook('onRoute', noteBodyLimit);
  app.addHook('preValidation', (request, _reply, next) =>
    next(wasDiverted(request) ? alreadyRead() : undefined),
  );

  app.addHook('preSerialization', (request, reply, payload, next) => {
    if (!isInstance(payload))
      return next(null, withAnswers(payload, writingOptions(request, defaults)));
    const send = (made: Answer): void => {
      if (!made.body) return next(null, made.data);
      // A serializer cannot stream, so it writes nothing and the body takes its place afterwards.
      replies.set(request, made.body);
      void reply.serializer(() => '');
      next(null, payload);
    };
    answer(payload, reply, defaults, send, next);
  });
  app.addHook('onSend', (request, reply, payload, next) => {
    const body = replies.get(request);
    replies.delete(request);
    if (body) return next(null, payloadOf(body, reply.raw));
    if (!isInstance(payload)) return next(null, payload);
    // Fastify does not serialize once the route has set a type that is not JSON's.
    const send = (made: Answer): void =>
      next(null, made.body ? payloadOf(made.body, reply.raw) : reply.serialize(made.data));
    answer(payload, reply, defaults, send, next);
  });
  done();
};

/**
 * Reads the body of each route that has `config: { xml: Class }`, and sends every instance of an
 * annotated class that a handler returns as XML or JSON.
 */
export const xmlPlugin = Object.assign(plugin, {
  [Symbol.for('skip-override')]: true,
}) as typeof plugin;

/** A plugin that serves a Fetch handler, such as a SOAP service, at its prefix. The app's hooks apply to it. */
export function serve(handler: FetchHandler): FastifyPluginCallback {
  return (app, _options, done) => {
    app.removeAllContentTypeParsers();
    const payloads = new WeakMap<FastifyRequest, Readable>();
    app.addContentTypeParser('*', (request, payload, next) => {
      payloads.set(request, payload);
      next(null);
    });
    app.all('/', async (request, reply) => {
      const { route, server } = bodyLimitsOf(request);
      const { status, headers, body } = await callHandler(
        handler,
        request.raw,
        reply.raw,
        payloads.get(request),
        route ?? server,
      ).catch((error: unknown) => {
        // Any other error may be about a document of the handler's own.
        if (!(error instanceof BodyLimitError)) throw error;
        return problemResponse(error);
      });
      for (const [name, value] of headers) void reply.header(name, value);
      return reply.code(status).send(body ? payloadOf(body, reply.raw) : undefined);
    });
    done();
  };
}
