import { isXmlType, parseMediaType } from '../xml/input/media-type.js';
import { bodyOf, unsupported, type Message } from '../http/message.js';
import { quote, argumentError } from '../xml/errors.js';
import { readInput, readSource } from '../xml/input/pump.js';
import { DIALECTS, type SoapEnvelope } from './envelope.js';
import { EnvelopeReading, type UnmarshalEnvelopeOptions } from './read.js';
import { marshalEnvelope, type MarshalEnvelopeOptions } from './write.js';
import { unpack, XopPackage, type AttachmentPolicy } from './xop.js';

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

/** Reads the envelope of an HTTP message, plain or MTOM. `started` gets the reading, which learns the version early. */
export async function receive(
  message: Message,
  options: UnmarshalEnvelopeOptions<object>,
  started?: (reading: EnvelopeReading<object>) => void,
): Promise<Received> {
  const type = parseMediaType(message.header('content-type'));
  const start = (more?: object): EnvelopeReading<object> => {
    const reading = new EnvelopeReading({ ...options, ...more });
    started?.(reading);
    return reading;
  };
  if (isXmlType(type.name))
    return readSource(bodyOf(message, options, type.parameters.get('charset')), start);
  if (type.name !== 'multipart/related')
    throw unsupported(type.name, 'text/xml, application/soap+xml or multipart/related');
  const { root, includes, rest } = await unpack(message, type, options);
  const envelope = readInput(
    root.bytes,
    start({ ...includes, encoding: options.encoding ?? root.type.parameters.get('charset') }),
  );
  const parts = [...rest].map(({ id, headers, bytes }) => ({ contentId: id, headers, bytes }));
  return parts.length > 0 ? { ...envelope, parts } : envelope;
}

/** The headers and body of an HTTP message for an envelope: as MTOM if there is a policy. The body can be sent again. */
export function prepareMessage(
  envelope: SoapEnvelope,
  options: MarshalEnvelopeOptions,
  policy: AttachmentPolicy | undefined,
  action?: string,
): { headers: Record<string, string>; body: () => string | ReadableStream<Uint8Array> } {
  const { version } = envelope;
  if (action !== undefined && /[^ !#-[\]-~]/.test(action))
    throw argumentError(`The action ${quote(action)} cannot stand in a header`);
  const parameter = version === '1.2' && action ? `; action="${action}"` : '';
  const headers: Record<string, string> =
    version === '1.1' && action !== undefined ? { soapaction: `"${action}"` } : {};
  const parts = policy && new XopPackage(policy);
  const xml = marshalEnvelope(envelope, { ...options, ...parts?.options });
  const { mediaType } = DIALECTS[version];
  if (!parts) {
    headers['content-type'] = `${mediaType}; charset=utf-8${parameter}`;
    return { headers, body: () => xml };
  }
  const { contentType, length, body } = parts.message(xml, mediaType);
  headers['content-type'] = contentType + parameter;
  // Many servers and gateways refuse a chunked request.
  if (Number.isSafeInteger(length)) headers['content-length'] = String(length);
  return { headers, body };
}

export function policyOf(
  attachments: boolean | AttachmentPolicy | undefined,
): AttachmentPolicy | undefined {
  return attachments === true ? {} : attachments || undefined;
}
