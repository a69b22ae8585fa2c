// Fastify refuses a body whose media type has no parser, and takes only one parser for a type. So
// the Fastify plugin and the NestJS adapter share this one, which reads nothing itself.
import type { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest, RouteOptions } from 'fastify';
import { withDefaults } from '../api/context.js';
import type { ReadBodyOptions } from './message.js';
import { PROBLEM_TYPE, type XmlProblem } from './problem.js';

const XML_TYPES = /^(application\/xml|text\/xml|[^;]+\+xml)\s*(;|$)/i;
/** NestJS 12 answers 500 for an error that has less than this. */
const UNSUPPORTED = { status: 415, statusCode: 415, expose: true };

/** Fastify's own default, which cannot be told from a `bodyLimit` that was set to the same number. */
const DEFAULT_BODY_LIMIT = 2 ** 20;
const OWN_LIMIT = Symbol();

/** Gets the body as the last `preParsing` hook has left it. It calls `done`, unless it answers itself. */
type Taker = (payload: Readable, done: (error: Error | null, body?: object) => void) => void;

const waiting = new WeakMap<FastifyRequest, Taker>();

/** Lets a request past the parser, which hands its body to `take`. */
export function admit(request: FastifyRequest, take: Taker): void {
  waiting.set(request, take);
}

/** Whether an admitted request went to another parser, as Fastify prefers one that names the type. */
export function wasDiverted(request: FastifyRequest): boolean {
  return waiting.has(request);
}

/** Fastify runs no parser for these methods. */
export function isBodyless({ method }: FastifyRequest): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'TRACE';
}

export function addXmlParser(app: FastifyInstance): void {
  if (app.hasContentTypeParser(XML_TYPES)) return;
  app.addContentTypeParser(XML_TYPES, (request, payload, next) => {
    const take = waiting.get(request);
    waiting.delete(request);
    if (take) take(payload, next);
    else next(Object.assign(new Error('This route takes no XML'), UNSUPPORTED));
  });
}

/** An `onRoute` hook. Only there can a route's own `bodyLimit` be told from one that it inherits. */
export function noteBodyLimit(route: RouteOptions): void {
  if (route.bodyLimit !== undefined && route.config && 'xml' in route.config)
    route.config = Object.assign({ [OWN_LIMIT]: true }, route.config);
}

/** The `bodyLimit` that a request's route has set, and the one that its server has. */
export function bodyLimitsOf(request: FastifyRequest): { route?: number; server?: number } {
  const { bodyLimit, config } = request.routeOptions;
  const server = request.server.initialConfig.bodyLimit;
  return {
    route: bodyLimit === server && !(OWN_LIMIT in config) ? undefined : bodyLimit,
    server: server === DEFAULT_BODY_LIMIT ? undefined : server,
  };
}

/** `options`, with the narrowest-scoped limit: the route's own, its `bodyLimit`, a default of ours, the server's. */
export function withBodyLimit(
  request: FastifyRequest,
  options: ReadBodyOptions,
  own: ReadBodyOptions,
): ReadBodyOptions {
  const { route, server } = bodyLimitsOf(request);
  const maxBytes =
    own.limits?.maxBytes ??
    route ??
    withDefaults(options.context, options).limits?.maxBytes ??
    server;
  return { ...options, limits: { ...options.limits, maxBytes } };
}

export function sendProblem(reply: FastifyReply, problem: XmlProblem): void {
  // Fastify would add a charset to the type of a string.
  void reply
    .code(problem.status)
    .type(PROBLEM_TYPE)
    .send(Buffer.from(JSON.stringify(problem)));
}

export function addReplyVary(reply: FastifyReply): void {
  void reply.header('vary', [reply.getHeader('vary') ?? [], 'Accept'].flat().join(', '));
}
