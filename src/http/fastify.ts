import type { FastifyPluginCallback, FastifyRequest } from 'fastify';
import { overlay } from '../api/options.js';
import type { Class } from '../model/types.js';
import { addReplyVary, addXmlParser, admit, sendProblem } from './fastify-parser.js';
import type { FetchHandler, RouteOptions } from './fetch.js';
import { isInstance, jsonAnswer, withAnswers } from './json-answer.js';
import { negotiate } from './negotiate.js';
import { callHandler, isHangUp, payloadOf, readRequest } from './node-http.js';
import { problemOf } from './problem.js';
import { forWriting, replyOf, type Reply } from './reply.js';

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

const plugin: FastifyPluginCallback<Omit<RouteOptions, 'status'>> = (app, defaults, done) => {
  const replies = new WeakMap<FastifyRequest, Reply['body']>();

  // A content type parser cannot answer, so the reading is done just before it.
  app.addHook('preParsing', (request, reply, payload, next) => {
    const route = routeOf(request, defaults);
    // A route with no class and no context has options only for its answer.
    if (!route?.type && !route?.context) return next(null, payload);
    readRequest<object>(route.type, request.raw, route, payload).then(
      (body) => {
        admit(request, body);
        next(null, payload);
      },
      (error: Error) => {
        const problem = problemOf(error);
        if (problem) sendProblem(reply, problem);
        else if (isHangUp(error, reply.raw)) reply.hijack();
        else next(error);
      },
    );
  });
  addXmlParser(app);

  app.addHook('preSerialization', (request, reply, payload, next) => {
    const route = routeOf(request, defaults);
    const options = { ...forWriting(route ?? defaults), type: undefined };
    if (!isInstance(payload)) return next(null, withAnswers(payload, options));
    const { accept } = request.headers;
    const start = (contentType: string): void => {
      if (route?.status !== undefined && reply.statusCode === 200) void reply.code(route.status);
      addReplyVary(reply.type(contentType));
    };
    if (negotiate(accept, options.json) === 'application/json') {
      const unwanted = new AbortController();
      const data = jsonAnswer(payload, options, unwanted.signal);
      // Fastify serializes the data, so that the route's response schema applies.
      const send = (plain: object): void => {
        start('application/json');
        next(null, plain);
      };
      if (!(data instanceof Promise)) return send(data);
      if (reply.raw.destroyed) unwanted.abort();
      reply.raw.once('close', () => unwanted.abort());
      return void data.then(send, next);
    }
    // A serializer cannot stream, so it writes nothing and the body takes its place afterwards.
    const { contentType, body } = replyOf(payload, accept, options);
    replies.set(request, body);
    start(contentType);
    void reply.serializer(() => '');
    next(null, payload);
  });
  app.addHook('onSend', (request, reply, payload, next) => {
    const body = replies.get(request);
    replies.delete(request);
    next(null, body ? payloadOf(body, reply.raw) : payload);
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
    app.addContentTypeParser('*', (_request, _payload, next) => next(null));
    app.all('/', async (request, reply) => {
      const { status, headers, body } = await callHandler(handler, request.raw, reply.raw);
      for (const [name, value] of headers) void reply.header(name, value);
      return reply.code(status).send(body ? payloadOf(body, reply.raw) : undefined);
    });
    done();
  };
}
