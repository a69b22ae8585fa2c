import { isXmlType, parseMediaType } from '../xml/input/media-type.js';
import { bodyOf, unsupported, type Message } from '../http/message.js';
import { quote, argumentError } from '../xml/errors.js';
import { readInput, readSource } from '../xml/input/pump.js';
import { DIALECTS, type SoapEnvelope } from './envelope.js';
import { EnvelopeReading, type ReceiveOptions } from './read.js';
import { decode, gather } from './text.js';
import { marshalEnvelope, type MarshalEnvelopeOptions } from './write.js';
import { unpack, XopPackage, type AttachmentPolicy } from './xop.js';

export const MEDIA_TYPES = 'text/xml, application/soap+xml or multipart/related';

/** A part of a multipart message that no `xop:Include` stands for, as in SOAP with Attachments. */
export interface SoapPart {
  /** Its Content-ID, without angle brackets. */
  readonly contentId: string | undefined;
  /** Its MIME headers, by their names in lower case. */
  readonly headers: ReadonlyMap<string, string>;
  readonly bytes: Uint8Array;
}

/** An envelope, and what came with it. */
export interface Received extends SoapEnvelope {
  /** Absent if there are none. */
  readonly parts?: readonly SoapPart[];
}

export interface TransportOptions extends ReceiveOptions<object> {
  /** Gets the text of the envelope, and gives the text to read. */
  rewrite?: (text: string) => Promise<string>;
}

/** Reads the envelope of an HTTP message, plain or MTOM. `started` gets the reading, which learns the version early. */
export async function receive(
  message: Message,
  options: TransportOptions,
  started?: (reading: EnvelopeReading<object>) => void,
): Promise<Received> {
  const type = parseMediaType(message.header('content-type'));
  const start = (more?: object): EnvelopeReading<object> => {
    const reading = new EnvelopeReading({ ...options, ...more });
    started?.(reading);
    return reading;
  };
  const { rewrite } = options;
  if (type.name !== 'multipart/related') {
    const charset = type.parameters.get('charset');
    const body = (): AsyncIterable<Uint8Array> => bodyOf(message, options, charset);
    // Before the media type is checked, as a log must show a gateway's HTML page too.
    const text = await rewrite?.(
      decode(await gather(body(), options.signal), options.encoding ?? charset),
    );
    if (!isXmlType(type.name)) throw unsupported(type.name, MEDIA_TYPES);
    return readSource(text ?? body(), start);
  }
  const { root, includes, rest } = await unpack(message, type, options);
  const encoding = options.encoding ?? root.type.parameters.get('charset');
  const envelope = readInput(
    rewrite ? await rewrite(decode(root.bytes, encoding)) : root.bytes,
    start({ ...includes, encoding }),
  );
  const parts = [...rest].map(({ id, headers, bytes }) => ({ contentId: id, headers, bytes }));
  return parts.length > 0 ? { ...envelope, parts } : envelope;
}

/** What goes into an HTTP message beside the envelope. */
interface Sending {
  /** With one, the message is MTOM. */
  readonly policy: AttachmentPolicy | undefined;
  /** Absent in an answer. */
  readonly action?: string;
  /** Gets the text of the envelope, and gives the text to send. */
  readonly rewrite?: (text: string, headers: Headers) => Promise<string>;
}

/** Sets the headers of an HTTP message for an envelope, and gives its body, which can be sent again. */
export async function prepareMessage(
  envelope: SoapEnvelope,
  options: MarshalEnvelopeOptions,
  headers: Headers,
  { policy, action, rewrite }: Sending,
): Promise<() => string | ReadableStream<Uint8Array>> {
  const { version } = envelope;
  if (action !== undefined && /[^ !#-[\]-~]/.test(action))
    throw argumentError(`The action ${quote(action)} cannot stand in a header`);
  const parameter = version === '1.2' && action ? `; action="${action}"` : '';
  if (version === '1.1' && action !== undefined) headers.set('soapaction', `"${action}"`);
  const parts = policy && new XopPackage(policy);
  const written = marshalEnvelope(envelope, { ...options, ...parts?.options });
  const { mediaType } = DIALECTS[version];
  const contentType = parts?.message('', mediaType).contentType ?? `${mediaType}; charset=utf-8`;
  headers.set('content-type', contentType + parameter);
  const xml = rewrite ? await rewrite(written, headers) : written;
  if (!parts) return () => xml;
  const { length, body } = parts.message(xml, mediaType);
  // Many servers and gateways refuse a chunked request.
  if (Number.isSafeInteger(length)) headers.set('content-length', String(length));
  return body;
}

export function policyOf(
  attachments: boolean | AttachmentPolicy | undefined,
): AttachmentPolicy | undefined {
  return attachments === true ? {} : attachments || undefined;
}
