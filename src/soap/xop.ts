import { registryOf, withWriteDefaults } from '../api/context.js';
import { FEATURES, type FeatureOptions } from '../api/extensions.js';
import { documentReading } from '../api/reading.js';
import { writeString } from '../api/writing.js';
import { chunksOf, streamOf } from '../http/inflate.js';
import {
  bodyOf,
  consuming,
  serviceOptions,
  unsupported,
  type Message,
  type ReadBodyOptions,
} from '../http/message.js';
import type { WriteBodyOptions } from '../http/reply.js';
import type { Class } from '../model/types.js';
import { argumentError, quote } from '../xml/errors.js';
import { parseMediaType, type MediaType } from '../xml/input/media-type.js';
import { readInput } from '../xml/input/pump.js';
import { isBytes } from '../xml/strings.js';
import { badMessage, parseMultipart, withoutBrackets, type Part } from './multipart.js';
import { readingIncludes, writingIncludes } from './xop-include.js';

/** A binary value that is about to be written. */
export interface Attachment {
  /** Its class and field, as `Scan.image`. */
  readonly field: string;
  readonly size: number;
  readonly value: Uint8Array | Blob;
}

/** Which binary values leave the XML for parts of their own. A `Blob` always does. */
export interface AttachmentPolicy {
  /** Values of more bytes than this become parts. Default 1,024. */
  threshold?: number;
  /** Decides in place of the threshold. */
  attach?: (attachment: Attachment) => boolean;
  /** The Content-ID of a part, without angle brackets. Default: a random one. */
  contentId?: (attachment: Attachment, index: number) => string;
}

/** A body with the Content-Type that it must be sent with. */
export interface XopMessage {
  readonly contentType: string;
  readonly body: ReadableStream<Uint8Array>;
}

const ROOT_ID = 'root@xmlbind';

function isBlob(value: unknown): value is Blob {
  return (
    typeof (value as Partial<Blob> | null)?.stream === 'function' && 'size' in (value as object)
  );
}

function sizeOf(value: Uint8Array | Blob): number {
  return isBlob(value) ? value.size : value.length;
}

/** Collects the parts of one message while its XML is written. */
export class XopPackage {
  private readonly parts = new Map<string, Uint8Array | Blob>();
  private readonly unique = [...crypto.getRandomValues(new Uint32Array(4))]
    .map((n) => n.toString(36))
    .join('');

  constructor(private readonly policy: AttachmentPolicy) {}

  /** The option that makes the writer offer its binary values here. */
  get options(): FeatureOptions {
    return { [FEATURES]: [writingIncludes((value, field) => this.add(value, field))] };
  }

  /** The whole message. `type` is the media type that the XML would have on its own. */
  message(
    xml: string,
    type: string,
  ): { contentType: string; length: number; body: () => XopMessage['body'] } {
    const boundary = `xop-${this.unique}`;
    const inner = JSON.stringify(type);
    const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
    const head = (id: string, contentType: string): string =>
      `--${boundary}\r\nContent-Type: ${contentType}\r\nContent-Transfer-Encoding: binary\r\nContent-ID: <${id}>\r\n\r\n`;
    const pieces: (Uint8Array | Blob)[] = [
      encode(head(ROOT_ID, `application/xop+xml; charset=utf-8; type=${inner}`) + xml),
    ];
    for (const [id, value] of this.parts) {
      const own =
        isBlob(value) && /^[ -~]+$/.test(value.type) ? value.type : 'application/octet-stream';
      pieces.push(encode(`\r\n${head(id, own)}`), value);
    }
    pieces.push(encode(`\r\n--${boundary}--\r\n`));
    async function* write(): AsyncGenerator<Uint8Array, void> {
      for (const piece of pieces) yield* isBlob(piece) ? chunksOf(piece.stream()) : [piece];
    }
    const length = pieces.reduce((sum, piece) => sum + sizeOf(piece), 0);
    const contentType = `multipart/related; type="application/xop+xml"; start="<${ROOT_ID}>"; start-info=${inner}; boundary=${boundary}`;
    return { contentType, length, body: () => streamOf(write()) };
  }

  private add(value: unknown, field: string): string | undefined {
    if (!isBytes(value) && !isBlob(value)) return undefined;
    const { threshold = 1024, attach, contentId } = this.policy;
    const attachment = { field, value, size: sizeOf(value) };
    if (!isBlob(value) && !(attach?.(attachment) ?? attachment.size > threshold)) return undefined;
    const id =
      contentId?.(attachment, this.parts.size) ?? `${this.parts.size}.${this.unique}@xmlbind`;
    // It goes into a header, where a line break would start another.
    if (!/^[!-;=?-~]+$/.test(id) || id === ROOT_ID || this.parts.has(id)) {
      throw argumentError(
        `The content id ${quote(id)} must be unique, and visible ASCII with no angle brackets`,
      );
    }
    this.parts.set(id, value);
    return `cid:${encodeURIComponent(id).replaceAll('%40', '@')}`;
  }
}

/** A multipart message that has been read. */
interface Unpacked {
  readonly root: Part;
  /** The option by which reading finds the other parts. */
  readonly includes: FeatureOptions;
  /** The parts that no `xop:Include` has taken so far. */
  readonly rest: ReadonlySet<Part>;
}

/** Reads a multipart message whole, as its XML may refer to any part. */
export async function unpack(
  message: Message,
  { parameters }: MediaType,
  options: ReadBodyOptions,
): Promise<Unpacked> {
  const parts = await parseMultipart(
    bodyOf(message, options),
    parameters.get('boundary'),
    options.signal,
  );
  const start = withoutBrackets(parameters.get('start'));
  const root = start === undefined ? parts[0] : parts.find(({ id }) => id === start);
  if (!root) throw badMessage('The multipart message has no root part');
  const byId = new Map<string, Part>();
  const rest = new Set(parts.filter((part) => part !== root));
  for (const part of rest) {
    const { id } = part;
    if (id !== undefined && byId.has(id))
      throw badMessage(`Two parts have the Content-ID ${quote(id)}`);
    if (id !== undefined) byId.set(id, part);
  }
  const find = (href: string): Uint8Array | undefined => {
    const id = /^cid:(.*)/i.exec(href.trim())?.[1];
    const unescaped = id?.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    );
    const part = id === undefined ? undefined : (byId.get(unescaped!) ?? byId.get(id));
    if (part) rest.delete(part);
    return part?.bytes;
  };
  return { root, includes: { [FEATURES]: [readingIncludes(find)] }, rest };
}

/** Writes an instance as an XOP package, with large binary values as parts. A `Blob` is read when its part is. */
export function marshalXop(
  value: object,
  options: Omit<WriteBodyOptions, 'encoding' | 'signal'> & { attachments?: AttachmentPolicy } = {},
): XopMessage {
  const parts = new XopPackage(options.attachments ?? {});
  const xml = writeString(registryOf(options.context), value, {
    ...withWriteDefaults(options.context, options, ['context', 'json', 'attachments']),
    ...parts.options,
    encoding: 'utf-8',
  });
  const { contentType, body } = parts.message(xml, 'application/xml');
  return { contentType, body: body() };
}

/** Reads an XOP package. Its `xop:Include`s resolve to the parts of this message, and to nothing else. */
export function unmarshalXop<T extends object>(
  type: Class<T>,
  message: Request | Response,
  given: ReadBodyOptions = {},
): Promise<T> {
  return consuming(message, async (opened) => {
    const options = serviceOptions(given);
    const mediaType = parseMediaType(opened.header('content-type'));
    if (mediaType.name !== 'multipart/related')
      throw unsupported(mediaType.name, 'multipart/related');
    const { root, includes } = await unpack(opened, mediaType, options);
    const encoding = options.encoding ?? root.type.parameters.get('charset');
    return readInput(
      root.bytes,
      documentReading<T>(registryOf(given.context), type, { ...options, ...includes, encoding }),
    );
  });
}
