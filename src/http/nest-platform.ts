// What differs between NestJS on Express and NestJS on Fastify.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import { Inject, Optional, type ArgumentsHost, type NestInterceptor } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Class } from '../model/types.js';
import {
  addReplyVary,
  addXmlParser,
  admit,
  isBodyless,
  sendProblem,
  wasDiverted,
  withBodyLimit,
} from './fastify-parser.js';
import { mediaTypeFault, type ReadBodyOptions } from './message.js';
import { addVary, readRequest, typeOf } from './node-http.js';
import { PROBLEM_TYPE, problemOf, type XmlProblem } from './problem.js';
import { alreadyRead } from './request-body.js';

/** The key under which `@RouteConfig()` notes what Fastify is to know of a route. */
const ROUTE_CONFIG = '__fastify_route_config__';
const READS_XML = 'xmlbindBody';

/** A request and its response, on either platform. */
export interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly read: (type: Class | undefined, options?: ReadBodyOptions) => Promise<object>;
  /** The Content-Type that the route has set. */
  readonly ownType: string | undefined;
  readonly startAnswer: (contentType: string) => void;
  readonly sendProblem: (problem: XmlProblem) => void;
}

const payloads = new WeakMap<FastifyRequest, Readable>();
const prepared = new WeakSet<FastifyInstance>();

export function exchangeOf(host: ArgumentsHost): Exchange {
  const response = host.switchToHttp().getResponse<ServerResponse | FastifyReply>();
  if ('writeHead' in response) {
    return {
      request: response.req,
      response,
      read: (type, options) => readRequest(type, response.req, options),
      ownType: typeOf(response),
      startAnswer: (type) => addVary(response.setHeader('content-type', type)),
      sendProblem: (problem) =>
        response
          .writeHead(problem.status, { 'content-type': PROBLEM_TYPE })
          .end(JSON.stringify(problem)),
    };
  }
  return {
    request: response.request.raw,
    response: response.raw,
    async read(type, options = {}) {
      const { request } = response;
      if (wasDiverted(request)) throw alreadyRead();
      const limited = withBodyLimit(request, options, options);
      return readRequest(type, request.raw, limited, payloads.get(request));
    },
    ownType: typeOf(response),
    startAnswer: (type) => addReplyVary(response.type(type)),
    sendProblem: (problem) => sendProblem(response, problem),
  };
}

/** Makes Fastify leave the body of a marked route unread, so that guards run before it is. */
function prepare(app: FastifyInstance): void {
  if (prepared.has(app)) return;
  prepared.add(app);
  addXmlParser(app);
  app.addHook('preParsing', (request, reply, payload, next) => {
    if (!(READS_XML in request.routeOptions.config)) return next(null, payload);
    // Fastify would refuse most other types in its own words, before Nest sees the request.
    const problem = problemOf(mediaTypeFault(request.headers['content-type']));
    if (problem) return sendProblem(reply, problem);
    if (!isBodyless(request))
      admit(request, (final, parsed) => {
        payloads.set(request, final);
        parsed(null);
      });
    next(null, payload);
  });
}

/**
 * An interceptor for a controller's method that lets XML reach it on Fastify. It is a class, because
 * Nest then gives it the platform and calls it at startup, so that the app has nothing to register.
 */
export function xmlAdmission(
  controller: object,
  key: string | symbol,
): new (host?: HttpAdapterHost) => NestInterceptor {
  class XmlAdmission implements NestInterceptor {
    readonly #host: HttpAdapterHost | undefined;

    constructor(host?: HttpAdapterHost) {
      this.#host = host;
      // By now the method's own `@RouteConfig()` has run, which would have replaced the mark.
      const method = Reflect.get(controller, key) as object;
      const config = Reflect.getOwnMetadata(ROUTE_CONFIG, method) as object | undefined;
      Reflect.defineMetadata(ROUTE_CONFIG, { ...config, [READS_XML]: true }, method);
    }

    onModuleInit(): void {
      const adapter = this.#host?.httpAdapter;
      if (adapter?.getType() === 'fastify') prepare(adapter.getInstance<FastifyInstance>());
    }

    intercept: NestInterceptor['intercept'] = (_context, next) => next.handle();
  }
  Inject(HttpAdapterHost)(XmlAdmission, undefined, 0);
  Optional()(XmlAdmission, undefined, 0);
  return XmlAdmission;
}
