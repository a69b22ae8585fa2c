import type { XmlData } from '../api/options.js';
import { readingOptions } from '../api/read-extensions.js';
import { warnOfUnknown } from '../api/unknown-options.js';
import type { FetchHandler } from '../http/fetch.js';
import { consuming, serviceOptions, type ReadBodyOptions } from '../http/message.js';
import { problemOf, problemResponse } from '../http/problem.js';
import type { Class } from '../model/types.js';
import { argumentError, printable, quote, type XmlError } from '../xml/errors.js';
import { parseMediaType } from '../xml/input/media-type.js';
import {
  SoapFault,
  wasReceived,
  type SoapEnvelope,
  type SoapHeader,
  type SoapVersion,
} from './envelope.js';
import { outputOf, type SoapOutputOptions } from './output.js';
import type { SoapExchange } from './plugin.js';
import { forNode, headersFor, Hooks, type SoapPluginOptions } from './plugins.js';
import {
  headerOf,
  type MessageOf,
  type SoapHeaderLike,
  type SoapOperation,
  type SoapService,
} from './service.js';
import { policyOf, prepareMessage, receive, type Received, type SoapPart } from './transport.js';
import { checkAddress, describe, type SoapWsdlOptions } from './wsdl.js';
import type { AttachmentPolicy } from './xop.js';

/** What an operation knows of the call that it serves. */
export interface SoapCall {
  readonly request: Request;
  readonly version: SoapVersion;
  readonly headers: readonly SoapHeader[];
  /** The first header of a class, which the service or the option `understands` must list. */
  header<T extends object>(type: Class<T>): T | undefined;
  /** The attachments of the request that are in no field. Absent if there are none. */
  readonly parts?: readonly SoapPart[];
  /** Headers that are added here are sent with the answer. */
  readonly responseHeaders: SoapHeaderLike[];
  /** Whom a plugin, such as that for WS-Security, has authenticated. */
  readonly user?: string;
}

/** A function for each operation of a service. It throws a `SoapFault` to send one. */
export type SoapImplementation<S extends SoapService> = {
  readonly [N in keyof S['operations']]: (
    input: MessageOf<S['operations'][N], 'input'>,
    call: SoapCall,
  ) =>
    | XmlData<MessageOf<S['operations'][N], 'output'>, Blob>
    | Promise<XmlData<MessageOf<S['operations'][N], 'output'>, Blob>>;
};

/** The options of `soapHandler`. */
export interface SoapServerOptions
  extends
    Omit<ReadBodyOptions, 'rootName' | 'fragment' | 'preserve' | 'context'>,
    SoapOutputOptions,
    SoapPluginOptions,
    SoapWsdlOptions {
  /** The roles that this node plays, beside that of the final receiver. */
  roles?: readonly string[];
  /** Whether answers are MTOM. By default they are if the request was. */
  attachments?: boolean | AttachmentPolicy;
  /** Gets each error that is no `SoapFault` of the operation's own making. The client is told only that something failed. Default `console.error`. */
  onError?: (error: unknown) => void;
}

type Method = (input: object | undefined, call: SoapCall) => unknown;

/** The body picks the operation. The action only chooses among those that take the same element. */
function operationFor(
  { operations }: SoapService,
  { body }: SoapEnvelope,
  action: string,
): [string, SoapOperation] | undefined {
  const taking = Object.entries(operations).filter(([, { input }]) =>
    body && input ? body instanceof input : body === input,
  );
  const exact = taking.filter(([, { input }]) => input === body?.constructor);
  const candidates = exact.length > 0 ? exact : taking;
  return candidates.length === 1
    ? candidates[0]
    : (candidates.find(([, operation]) => (operation.action ?? '') === action) ??
        candidates.find(([, { addressing }]) => addressing?.input === action));
}

function refuse({ body }: SoapEnvelope, action: string): never {
  if (body instanceof SoapFault) throw new SoapFault('Sender', 'A fault is no request');
  throw new SoapFault(
    'Sender',
    `No operation takes ${body ? 'this body' : 'an empty body'} with the action ${printable(quote(action))}`,
  );
}

/** A Fetch handler that serves SOAP 1.1 and 1.2. Each adapter's `serve` mounts it on that framework. */
export function soapHandler<S extends SoapService>(
  service: S,
  implementation: SoapImplementation<S>,
  options: SoapServerOptions = {},
): FetchHandler {
  const { context, operations } = service;
  const { onError = console.error, userContext, plugins = [] } = options;
  warnOfUnknown(options, [
    ...readingOptions(),
    'roles',
    'attachments',
    'onError',
    'understands',
    'plugins',
    'wsdl',
    'address',
  ]);
  checkAddress(options);
  const output = outputOf(options);
  const methods = implementation as unknown as Record<string, Method | undefined>;
  const absent = Object.keys(operations).find((name) => typeof methods[name] !== 'function');
  if (absent) throw argumentError(`The implementation has no function for the operation ${absent}`);
  const known = {
    ...serviceOptions({ ...options, context }),
    ...headersFor('server', service, options),
    body: Object.values(operations).flatMap(({ input }) => input ?? []),
  };

  return async (request) => {
    if (request.method !== 'POST')
      return (
        describe(request, service.wsdl, options) ??
        new Response(null, { status: 405, headers: { allow: 'POST' } })
      );
    const { name, parameters } = parseMediaType(request.headers.get('content-type'));
    // In a multipart message, this is the media type of the envelope, with its own parameters.
    const inner = parseMediaType(parameters.get('start-info') ?? parameters.get('type'));
    const action = (
      parameters.get('action') ??
      inner.parameters.get('action') ??
      request.headers.get('soapaction') ??
      ''
    ).replace(/^"|"$/g, '');
    // A peer that sends SOAP with Attachments may not know MTOM.
    const mtom =
      name === 'multipart/related' &&
      parseMediaType(parameters.get('type')).name === 'application/xop+xml';
    const policy = policyOf(options.attachments ?? mtom);
    const responseHeaders: SoapHeaderLike[] = [];
    // Until the envelope says its version, the media type is the best guess.
    let reading: { version?: SoapVersion; headers?: readonly SoapHeader[] } = {};
    const guess = [name, inner.name].includes('application/soap+xml') ? '1.2' : '1.1';
    let envelope: Received | undefined;
    const exchange: SoapExchange = {
      side: 'server',
      url: request.url,
      action,
      get version() {
        return reading.version ?? guess;
      },
      get operation() {
        return envelope && operationFor(service, envelope, this.action)?.[1];
      },
      // A fault about the body still has to say which message it answers.
      get received() {
        const { version, headers = [] } = reading;
        return version && forNode({ version, headers, body: envelope?.body }, options.roles);
      },
    };
    const hooks = new Hooks(plugins, exchange);
    const answer = async (
      body: object | undefined,
      type?: Class,
      by = hooks,
    ): Promise<Response> => {
      const { version } = exchange;
      const fault = body instanceof SoapFault ? body : undefined;
      const status = !fault ? 200 : version === '1.2' && fault.code === 'Sender' ? 400 : 500;
      const sent = { version, body, headers: responseHeaders.map(headerOf) };
      await by.send(sent);
      const headers = new Headers();
      const content = await prepareMessage(
        sent,
        { ...output, context, type, userContext },
        headers,
        {
          policy: fault && !fault.detail ? undefined : policy,
          rewrite: by.rewriter('onSendText', status),
        },
      );
      return new Response(content(), { status, headers });
    };
    const failed = async (error: unknown): Promise<Response> => {
      onError(error);
      responseHeaders.length = 0;
      const fault = new SoapFault('Receiver', 'The server failed to answer');
      // It may be a plugin that fails.
      return answer(fault).catch(() => answer(fault, undefined, new Hooks([], exchange)));
    };
    // What another service told us may be secret, and its `Sender` is not our caller.
    const thrown = (error: unknown): Promise<Response> =>
      error instanceof SoapFault && !wasReceived(error)
        ? answer(error).catch(failed)
        : failed(error);

    try {
      const rewriter = hooks.rewriter('onReceiveText');
      const rewrite = rewriter && ((text: string) => rewriter(text, request.headers));
      const likely = (): Class[] =>
        Object.values(operations).flatMap((each) =>
          each.input && [each.action ?? '', each.addressing?.input].includes(action)
            ? [each.input]
            : [],
        );
      envelope = await consuming(request, (message) =>
        receive(message, { ...known, rewrite, likely }, (started) => (reading = started)),
      );
    } catch (error) {
      if (hooks.failure) return thrown(error);
      if (error instanceof SoapFault) return answer(error).catch(failed);
      const status = problemOf(error)?.status;
      return status === 400 || status === 422
        ? answer(new SoapFault('Sender', (error as XmlError).message)).catch(failed)
        : problemResponse(error);
    }
    const { version, headers, body, parts } = envelope;
    const header = <T extends object>(type: Class<T>): T | undefined =>
      headers.find(({ value }) => value instanceof type)?.value as T | undefined;
    try {
      await hooks.receive();
      const [method, { output, emptyOutput }] =
        operationFor(service, envelope, exchange.action) ?? refuse(envelope, exchange.action);
      const { user } = exchange;
      const call = { request, version, headers, header, parts, responseHeaders, user };
      const result = (await methods[method]!(body, call)) as object | undefined;
      if (output && !result) throw argumentError(`The operation ${method} returned nothing`);
      if (typeof emptyOutput === 'function') return await answer({}, emptyOutput);
      return output || emptyOutput || responseHeaders.length > 0
        ? await answer(output && result, output)
        : new Response(null, { status: 202 });
    } catch (error) {
      return thrown(error);
    }
  };
}
