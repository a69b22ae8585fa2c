// What an HTTP answer means to a client: an envelope, nothing, or an error.

import { consuming, unsupported, type Message } from '../http/message.js';
import { isProgramFault, XmlError } from '../xml/errors.js';
import { charsetOf, isXmlType, parseMediaType } from '../xml/input/media-type.js';
import type { QName } from '../xml/names.js';
import { SoapFault } from './envelope.js';
import { SoapHttpError } from './http-error.js';
import type { EnvelopeReading } from './read.js';
import {
  MEDIA_TYPES,
  receive,
  type Received,
  type TransportOptions as Options,
} from './transport.js';

const BODY_START = 4096;
const UNWATCHED =
  "after a redirect that may have dropped the message. Have your fetch pass on redirect: 'manual'";

/** These say where an answer goes and what it answers, which its HTTP connection has settled. */
function isReplyAddressing({ namespace, local }: QName): boolean {
  return (
    namespace === 'http://www.w3.org/2005/08/addressing' &&
    ['Action', 'To', 'MessageID', 'RelatesTo'].includes(local)
  );
}

/** Reads ahead into `start`, and gives a body that still has all its bytes. */
async function peek(body: Message['body'], start: number[]): Promise<Message['body']> {
  const source = body[Symbol.asyncIterator]();
  const ahead: Uint8Array[] = [];
  while (start.length < BODY_START) {
    const next = await source.next();
    if (next.done) break;
    ahead.push(next.value);
    start.push(...next.value.subarray(0, BODY_START - start.length));
  }
  const iterator: AsyncIterator<Uint8Array> = {
    next: async () => (ahead.length > 0 ? { value: ahead.shift()! } : source.next()),
    return: async () => (await source.return?.()) ?? { done: true, value: undefined },
  };
  return { [Symbol.asyncIterator]: () => iterator };
}

function httpError(
  { status, statusText, headers }: Response,
  problem: string,
  start: readonly number[],
  cause?: unknown,
): SoapHttpError {
  let decoder = new TextDecoder();
  try {
    decoder = new TextDecoder(charsetOf(headers.get('content-type')));
  } catch {
    // An unknown charset must not hide the status.
  }
  // As a stream, so that a character that was cut in two is left out.
  const body = decoder.decode(Uint8Array.from(start), { stream: true });
  // A browser shows nothing of a redirect, not even its status.
  const what = status === 0 ? '' : ` ${[status, statusText].join(' ').trim()},`;
  return new SoapHttpError(
    `The server answered${what} ${problem}`,
    { status, headers, body },
    cause,
  );
}

/** Servers send faults under all kinds of media types, so a body that may be one is tried as XML. */
function asXml(message: Message): Message {
  const type = message.header('content-type') ?? '';
  const { name } = parseMediaType(type);
  if (isXmlType(name) || name === 'multipart/related') return message;
  const xml = type.replace(/^[^;]*/, 'text/xml');
  return { ...message, header: (key) => (key === 'content-type' ? xml : message.header(key)) };
}

function isOurs(error: unknown): boolean {
  return error instanceof XmlError && isProgramFault(error);
}

/** Gives the fault in an answer that is no success, or else throws its status. */
async function faultIn(
  response: Response,
  message: Message,
  options: Options,
  problem: string,
): Promise<Received> {
  const start: number[] = [];
  let body: Message['body'] | undefined;
  let cause: unknown;
  try {
    body = await peek(message.body, start);
    const answer = await receive(asXml({ ...message, body }), options);
    if (answer.body instanceof SoapFault) return answer;
  } catch (error) {
    if (options.signal?.aborted || isOurs(error)) throw error;
    cause = error;
  } finally {
    body?.[Symbol.asyncIterator]()
      .return?.()
      .catch(() => undefined);
  }
  throw httpError(response, problem, start, cause);
}

/** The status says that the message was taken. WS-I has the body ignored, but a fault in it is not to be lost. */
async function receiptIn(message: Message, options: Options): Promise<Received | undefined> {
  let reading: EnvelopeReading<object> | undefined;
  try {
    return await receive(asXml(message), options, (started) => (reading = started));
  } catch (error) {
    const ofTheBody = error instanceof XmlError || error instanceof SoapFault;
    if (!ofTheBody || isOurs(error) || reading?.hasFault) throw error;
    const { version, headers = [] } = reading ?? {};
    return version && { version, headers, body: undefined };
  }
}

/** A result must come as XML, but a fault is taken under any media type, whatever the status. */
async function resultIn(message: Message, options: Options): Promise<Received> {
  const xml = asXml(message);
  if (xml === message) return receive(message, options);
  try {
    const answer = await receive(xml, options);
    if (answer.body instanceof SoapFault) return answer;
  } catch (error) {
    if (options.signal?.aborted || isOurs(error)) throw error;
  }
  throw unsupported(parseMediaType(message.header('content-type')).name, MEDIA_TYPES);
}

/** Reads an answer. `unfollowed` says why, if it is a redirect that was not followed. */
export function answerOf(
  response: Response,
  given: Options,
  unfollowed?: string,
): Promise<Received | undefined> {
  const understands = (name: QName): boolean =>
    isReplyAddressing(name) || given.understands?.(name) === true;
  const options = { ...given, understands };
  return consuming(response, (message) => {
    if (!response.ok)
      return faultIn(response, message, options, unfollowed ?? 'with no SOAP fault');
    // Nothing in a receipt shows whether the message came along, or was dropped for a GET.
    if (response.redirected && options.body.length === 0) throw httpError(response, UNWATCHED, []);
    return options.body.length === 0 ? receiptIn(message, options) : resultIn(message, options);
  });
}
