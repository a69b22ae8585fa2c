import { OPEN_TYPES } from '../api/extensions.js';
import { overlay, type XmlData } from '../api/options.js';
import { readingOptions } from '../api/read-extensions.js';
import { warnOfUnknown } from '../api/unknown-options.js';
import { serviceOptions, type ReadBodyOptions } from '../http/message.js';
import { XmlBindingError } from '../xml/errors.js';
import { Warnings } from '../xml/warnings.js';
import { answerOf } from './answer.js';
import { SoapFault, type SoapEnvelope, type SoapHeader, type SoapVersion } from './envelope.js';
import { outputOf, type SoapOutputOptions } from './output.js';
import { explainImpatience, senderOf } from './patience.js';
import { forNode, headersFor, Hooks, type SoapPluginOptions } from './plugins.js';
import { post } from './post.js';
import type { UnmarshalEnvelopeOptions } from './read.js';
import {
  headerOf,
  type MessageOf,
  type SoapHeaderLike,
  type SoapOperation,
  type SoapService,
} from './service.js';
import { policyOf, prepareMessage, type SoapPart } from './transport.js';
import type { AttachmentPolicy } from './xop.js';

/** The options of one call. Given to `soapClient`, they are the defaults of every call. */
export interface SoapCallOptions
  extends
    Omit<ReadBodyOptions, 'rootName' | 'fragment' | 'preserve' | 'context'>,
    SoapOutputOptions {
  /** Milliseconds for the whole call, the reading of the answer included. Default 60,000. */
  timeout?: number;
  /** The SOAPAction to send, in place of the operation's. */
  action?: string;
  /** SOAP headers to send, after those of the client. */
  headers?: readonly SoapHeaderLike[];
  httpHeaders?: HeadersInit;
  /** Receives the SOAP headers of the answer. */
  onHeaders?: (headers: readonly SoapHeader[]) => void;
  /** Receives the attachments of the answer that are in no field, if it has any. */
  onParts?: (parts: readonly SoapPart[]) => void;
  /** Sends the request as MTOM. Answers in MTOM are read in any case. */
  attachments?: boolean | AttachmentPolicy;
}

/** The options of `soapClient`. */
export interface SoapClientOptions extends SoapCallOptions, SoapPluginOptions {
  /** In place of the service's. */
  version?: SoapVersion;
  /** In place of the global one. */
  fetch?: (url: string | URL, init: RequestInit) => Promise<Response>;
  /** In Node.js, an agent of undici for `fetch` to connect through, as for a proxy or a client certificate. */
  dispatcher?: object;
}

/** A function for each operation of a service. It throws a `SoapFault` if the answer is one. */
export type SoapClient<S extends SoapService> = {
  readonly [N in keyof S['operations']]: (
    input: XmlData<MessageOf<S['operations'][N], 'input'>, Blob>,
    options?: SoapCallOptions,
  ) => Promise<MessageOf<S['operations'][N], 'output'>>;
};

const TIMEOUT = 60_000;

const CLIENT_OPTIONS: readonly (keyof SoapClientOptions)[] = [
  'timeout',
  'action',
  'headers',
  'httpHeaders',
  'onHeaders',
  'onParts',
  'attachments',
  'version',
  'fetch',
];

/** Runs work with a signal that the caller's, or the clock, can abort. */
async function limited<T>(
  { signal, timeout = TIMEOUT }: SoapCallOptions,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const controller = new AbortController();
  const abort = (): void => controller.abort(signal!.reason);
  const late = (): void =>
    controller.abort(
      new DOMException(`The SOAP call took more than ${timeout} ms`, 'TimeoutError'),
    );
  const timer = timeout < 2 ** 31 ? setTimeout(late, timeout) : undefined;
  signal?.addEventListener('abort', abort);
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}

/** The classes of an answer. The reader keeps a table for each list, so an operation keeps its lists. */
type Expected = Pick<UnmarshalEnvelopeOptions<object>, 'body' | 'faults'>;

function deliver(parts: readonly SoapPart[], { onParts, onWarning }: SoapCallOptions): void {
  if (onParts) return onParts(parts);
  const reason = 'The answer has attachments that are in no field. Pass onParts to get them';
  new Warnings(onWarning).warn('UNEXPECTED_CONTENT', reason, {});
}

/** A client on `fetch` for a service at a URL. */
export function soapClient<S extends SoapService>(
  service: S,
  url: string | URL,
  defaults: SoapClientOptions = {},
): SoapClient<S> {
  const { context } = service;
  const version = defaults.version ?? service.version ?? '1.1';
  const known = [...readingOptions(), ...CLIENT_OPTIONS];
  warnOfUnknown(defaults, [...known, 'dispatcher', 'understands', 'plugins']);
  const sender = senderOf(defaults);
  const { plugins = [] } = defaults;
  const understood = headersFor('client', service, defaults);
  const call = async (
    operation: SoapOperation,
    expected: Expected,
    input: object | undefined,
    given: SoapCallOptions = {},
  ): Promise<unknown> => {
    const options = { ...overlay(defaults, given), context };
    const envelope = {
      version,
      body: input,
      headers: [...(defaults.headers ?? []), ...(given.headers ?? [])].map(headerOf),
    };
    warnOfUnknown(given, known, options);
    const { userContext } = options;
    const how = { ...outputOf(options), context, type: operation.input, userContext };
    const exchange = {
      side: 'client' as const,
      url: String(url),
      version,
      action: options.action ?? operation.action ?? '',
      operation,
      received: undefined as SoapEnvelope | undefined,
    };
    const hooks = new Hooks(plugins, exchange);
    // With no plugin, the input is written before the call returns, and can be changed after that.
    if (plugins.length > 0) await hooks.send(envelope);
    const headers = new Headers(defaults.httpHeaders);
    new Headers(given.httpHeaders).forEach((value, name) => headers.set(name, value));
    const body = await prepareMessage(envelope, how, headers, {
      policy: policyOf(options.attachments),
      action: exchange.action,
      rewrite: hooks.rewriter('onSendText'),
    });
    const answer = await limited(options, async (signal) => {
      const reading = serviceOptions<ReadBodyOptions>({ ...options, signal });
      const send = sender(options.timeout ?? TIMEOUT, reading.onWarning);
      const [response, unfollowed] = await post(send, url, { headers, signal }, body);
      // Services grow, and a schema would refuse what they add before the policy is asked.
      const open = { [OPEN_TYPES]: options.unknown === 'ignore' || options.unknown === 'warn' };
      const rewriter = hooks.rewriter('onReceiveText', response.status);
      const rewrite = rewriter && ((text: string) => rewriter(text, response.headers));
      const all = { ...reading, ...expected, ...understood, ...open, rewrite };
      return answerOf(response, all, unfollowed).finally(() => {
        if (hooks.failure) throw hooks.failure.error;
      });
    }).catch(explainImpatience);
    exchange.received = answer && forNode(answer);
    if (answer) await hooks.receive();
    if (answer) options.onHeaders?.(answer.headers);
    if (answer?.parts) deliver(answer.parts, serviceOptions(options));
    if (answer?.body instanceof SoapFault) throw answer.body;
    if (operation.output && !answer?.body)
      throw new XmlBindingError('MISSING_REQUIRED', 'The body of the answer is empty');
    return answer?.body;
  };
  const methods = Object.entries(service.operations).map(([name, operation]) => {
    const { output, faults } = operation;
    const expected = { body: output ? [output] : [], faults };
    return [name, call.bind(undefined, operation, expected)];
  });
  return Object.fromEntries(methods) as SoapClient<S>;
}
