// Fastify refuses a body whose media type has no parser, and takes only one parser for a type. So
// the Fastify plugin and the NestJS adapter share this one, which reads nothing itself.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { PROBLEM_TYPE, type XmlProblem } from './problem.js';

const XML_TYPES = /^(application\/xml|text\/xml|[^;]+\+xml)\s*(;|$)/i;
/** NestJS 12 answers 500 for an error that has less than this. */
const UNSUPPORTED = { status: 415, statusCode: 415, expose: true };

const admitted = new WeakMap<FastifyRequest, object | undefined>();

/** Lets a request past the parser, with its body if that has been read already. */
export function admit(request: FastifyRequest, body?: object): void {
  admitted.set(request, body);
}

export function addXmlParser(app: FastifyInstance): void {
  if (app.hasContentTypeParser(XML_TYPES)) return;
  app.addContentTypeParser(XML_TYPES, (request, _payload, next) => {
    if (admitted.has(request)) next(null, admitted.get(request));
    else next(Object.assign(new Error('This route takes no XML'), UNSUPPORTED));
  });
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
