import { registryOf, withDefaults, type XmlContext } from '../api/context.js';
import type { UnmarshalOptions } from '../api/options.js';
import { documentReading } from '../api/reading.js';
import type { Class } from '../model/types.js';
import { argumentError, quote, XmlError } from '../xml/errors.js';
import type { SourceFacts } from '../xml/input/input.js';
import { isXmlType, parseMediaType } from '../xml/input/media-type.js';
import { readSource } from '../xml/input/pump.js';
import { FACTS } from '../xml/input/source.js';
import { limitError, resolveLimits } from '../xml/limits.js';
import { chunksOf, inflate, inflateUnlessPlain } from './inflate.js';

export const MAX_BYTES = 10 * 2 ** 20;

/** How a body is read. A DOCTYPE is refused and `limits.maxBytes` is 10 MiB, unless they are set. */
export interface ReadBodyOptions extends UnmarshalOptions {
  /** The context to read in. */
  context?: XmlContext;
}

/** A request or response, whatever framework it came from. */
export interface Message {
  header(name: string): string | null | undefined;
  readonly body: AsyncIterable<Uint8Array>;
  /** Whether Content-Encoding has been undone already. With `'perhaps'`, the first byte decides. */
  readonly decoded?: boolean | 'perhaps';
}

export function messageOf(message: Request | Response): Message {
  if (message.bodyUsed)
    throw argumentError('The body of this request or response was already read');
  const { body, headers } = message;

  // `fetch` inflates a response, and leaves its header. One that was constructed has the type "default",
  // and may be the copy that a wrapper of `fetch` has made, with that header.
  const decoded = 'status' in message && (message.type !== 'default' || 'perhaps');
  return {
    header: (name) => headers.get(name),
    body: chunksOf(body ?? new Blob([]).stream()),
    decoded,
  };
}

/** A call's options with the defaults of services. */
export function serviceOptions<O extends ReadBodyOptions>(given: O): O {
  const options = withDefaults(given.context, given);
  return {
    ...options,
    doctype: options.doctype ?? 'reject',
    limits: { ...options.limits, maxBytes: options.limits?.maxBytes ?? MAX_BYTES },
  };
}

export function tooLarge(maxBytes: number): XmlError {
  return limitError('The body is too large', 'maxBytes', resolveLimits({ maxBytes }), {});
}

export async function* bounded(
  source: AsyncIterable<Uint8Array>,
  maxBytes: number,
  refusal = tooLarge,
): AsyncGenerator<Uint8Array, void> {
  let size = 0;
  for await (const chunk of source) {
    if ((size += chunk.length) > maxBytes) throw refusal(maxBytes);
    yield chunk;
  }
}

/** The inflated body, which is refused as soon as it is known to be too large. */
export function bodyOf(
  message: Message,
  options: UnmarshalOptions,
  charset?: string,
): AsyncIterable<Uint8Array> {
  const { maxBytes } = resolveLimits(options.limits);
  const encoding = message.header('content-encoding');
  const length = Number(message.header('content-length'));
  if (length > maxBytes) throw tooLarge(maxBytes);
  const undo = message.decoded ? inflateUnlessPlain : inflate;
  // Both sides are bounded, as compressed data can also go on for ever and inflate to nothing.
  const body = bounded(
    encoding && message.decoded !== true
      ? undo(bounded(message.body, maxBytes), encoding)
      : message.body,
    maxBytes,
  );
  const facts: SourceFacts = {
    charset: charset || undefined,
    totalBytes: (!encoding && length) || undefined,
  };
  return Object.assign(body, { [FACTS]: facts });
}

export function unsupported(name: string, expected: string): XmlError {
  const found = name === '' ? 'there is no Content-Type' : `the Content-Type is ${quote(name)}`;
  return new XmlError('UNSUPPORTED_MEDIA_TYPE', `Expected ${expected}, but ${found}`);
}

/** The error for a Content-Type that is not XML's, if it is not. */
export function mediaTypeFault(contentType: string | null | undefined): XmlError | undefined {
  const { name } = parseMediaType(contentType);
  if (isXmlType(name)) return undefined;
  return unsupported(name, 'application/xml, text/xml or a type that ends in +xml');
}

/** Streams the body of a message into a class, or into the one that a context picks. */
export async function readMessage<T>(
  type: Class | undefined,
  message: Message,
  given: ReadBodyOptions = {},
): Promise<T> {
  if (!type && !given.context)
    throw argumentError('Give the class to read the body as, or a context that picks one');
  const options = serviceOptions(given);
  const contentType = message.header('content-type');
  const fault = mediaTypeFault(contentType);
  if (fault) throw fault;
  const body = bodyOf(message, options, parseMediaType(contentType).parameters.get('charset'));
  return readSource(body, () => documentReading<T>(registryOf(given.context), type, options));
}

/** Runs the reading of a Fetch message, and cancels a body that it has not come to. */
export async function consuming<T>(
  message: Request | Response,
  read: (message: Message) => Promise<T>,
): Promise<T> {
  try {
    return await read(messageOf(message));
  } finally {
    if (message.body?.locked === false) message.body.cancel().catch(() => undefined);
  }
}
