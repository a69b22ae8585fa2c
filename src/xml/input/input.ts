import type { Cursor } from '../cursor.js';
import {
  argumentError,
  describe,
  showCharacter,
  XmlSyntaxError,
  type XmlErrorCode,
} from '../errors.js';
import { limitError } from '../limits.js';
import type { InputOptions } from '../options.js';
import { joinReason, type ReasonParts } from '../reason-parts.js';
import { DROP, REREAD } from '../repairs.js';
import type { Sink } from '../sink.js';
import { codeAt, isBytes } from '../strings.js';
import { codecFor, concat, endOfUtf8, isSingleByte, NO_BYTES, type Codec } from './codecs.js';
import { detectEncoding, type Detected } from './detect.js';
import { Parser } from './parser.js';

/** A whole document in memory. */
export type XmlInput = string | Uint8Array;

/** What a source knows about its content. */
export interface SourceFacts {
  readonly charset?: string;
  readonly totalBytes?: number;
}

/** Input goes to the parser in pieces of this size, so that limits and consumers get a turn. */
const PIECE = 1 << 16;
const LONE_SURROGATE = /[\uD800-\uDBFF](?![\uDC00-\uDFFF])/;

let legacy: InstanceType<typeof TextDecoder> | undefined;

export function isInput(value: unknown): value is XmlInput {
  return typeof value === 'string' || isBytes(value);
}

export function* piecesOf(chunk: XmlInput, size = PIECE): Generator<XmlInput, void, void> {
  if (chunk.length <= size) return yield chunk;
  for (let i = 0; i < chunk.length; i += size) {
    yield typeof chunk === 'string' ? chunk.slice(i, i + size) : chunk.subarray(i, i + size);
  }
}

/** The one way into the parser: takes strings or bytes in pieces, and decodes and counts them. */
export class Input {
  detected: Detected | undefined = undefined;
  /** Whether it is a string that starts with a byte-order mark. */
  marked = false;
  readonly parser: Parser;
  private codec: Codec | undefined = undefined;
  private head = NO_BYTES;
  private carried = '';
  private read = 0;
  /** What has been counted against `maxBytes`. */
  bytes = 0;
  private doubted = false;

  constructor(
    private readonly cursor: Cursor,
    sink: Sink,
    private readonly options: InputOptions,
    private readonly facts: SourceFacts = {},
    keepSource = false,
  ) {
    this.parser = new Parser(cursor, sink, options, keepSource);
  }

  /** Reads a whole document. */
  readAll(input: XmlInput): void {
    if (!isInput(input)) {
      const reason = `Expected a string or a Uint8Array, not ${describe(input)}. Streams, responses and blobs are read asynchronously, as by unmarshalStream`;
      throw argumentError(reason);
    }
    if (input.length <= PIECE) this.write(input);
    else for (const piece of piecesOf(input)) this.write(piece);
    this.end();
  }

  write(piece: XmlInput): void {
    const { options, cursor } = this;
    options.signal?.throwIfAborted();
    // What lies within the limit is read, so that the records there do not depend on the chunking.
    const length = cursor.limits.maxBytes === Infinity ? piece.length : this.charge(piece);
    if (typeof piece === 'string') this.writeText(piece.slice(0, length));
    else this.writeBytes(length < piece.length ? piece.subarray(0, length) : piece, false);
    if (length < piece.length)
      throw limitError('The input is too large', 'maxBytes', cursor.limits, this.parser.next());
    this.read += piece.length;
    options.onProgress?.({ bytesRead: this.read, totalBytes: this.facts.totalBytes });
  }

  end(): void {
    this.flushBytes();
    if (this.carried !== '') this.loneSurrogate(this.carried, 0);
    this.parser.end();
  }

  /** Counts a piece against `maxBytes`, a string as UTF-8, and gives the length of what fits. */
  private charge(piece: XmlInput): number {
    const { maxBytes } = this.cursor.limits;
    if (typeof piece !== 'string') {
      const length = Math.min(piece.length, Math.floor(maxBytes - this.bytes));
      this.bytes += length;
      return length;
    }
    for (let i = 0; i < piece.length; i++) {
      const code = piece.charCodeAt(i);
      this.bytes += code < 0x80 ? 1 : code < 0x800 || (code & 0xf800) === 0xd800 ? 2 : 3;
      if (this.bytes > maxBytes) return i;
    }
    return piece.length;
  }

  private flushBytes(): void {
    if (this.codec || this.head.length > 0) this.writeBytes(NO_BYTES, true);
  }

  private writeText(piece: string): void {
    this.flushBytes();
    let text = this.carried + piece;
    if (this.read === 0 && text.startsWith('\uFEFF')) {
      if (this.options.strict) {
        this.fail('BAD_ENCODING', 'The string starts with a byte-order mark, which strict refuses');
      }
      text = text.slice(1);
      this.marked = true;
    }
    const cut = text !== '' && (codeAt(text, text.length - 1) & 0xfc00) === 0xd800;
    this.carried = cut ? text.slice(-1) : '';
    if (this.carried !== '') text = text.slice(0, -1);
    // saxes would take whatever follows a high surrogate for its other half.
    for (let lone; (lone = text.search(LONE_SURROGATE)) >= 0; text = text.slice(lone + 1))
      this.loneSurrogate(text, lone);
    this.parser.write(text);
  }

  private writeBytes(piece: Uint8Array, last: boolean): void {
    if (this.codec) return this.decode(piece, last);
    const head = concat(this.head, piece);
    const outside = this.options.encoding ?? this.facts.charset;
    this.detected = detectEncoding(
      head,
      last,
      outside,
      this.options.strict === true,
      this.parser.repairs,
    );
    this.head = this.detected ? NO_BYTES : Uint8Array.from(head);
    if (!this.detected) return;
    this.codec = codecFor(this.detected.encoding);
    this.parser.decodedAsDeclared = outside === undefined;
    this.doubted = !isSingleByte(this.detected.encoding) || this.options.encoding !== undefined;
    this.decode(head.subarray(this.detected.skip), false);
    if (last) this.decode(NO_BYTES, true);
  }

  private decode(bytes: Uint8Array, last: boolean): void {
    const { text, bad, rest } = this.codec!(bytes, last);
    if (!this.doubted) this.doubt(bytes, text);
    this.parser.write(text);
    if (!bad) return;
    const { encoding, evidence } = this.detected!;
    if (last && this.cursor.depth > 0) {
      this.fail('TRUNCATED', `The input ends inside a character of ${encoding}: it was cut off`);
    }
    const example = encoding === 'windows-1252' ? 'utf-8' : 'windows-1252';
    const parts: ReasonParts = {
      problem: `The bytes here are not valid ${encoding} (${evidence})`,
      advice: 'Pass the real encoding as an option, such as',
      option: ['encoding', example],
    };
    if (encoding === 'utf-8') this.reread(rest!, parts);
    else this.parser.mendNext('BAD_ENCODING', parts);
  }

  /** Takes each byte that is no part of UTF-8 for windows-1252, and all between them for UTF-8. */
  private reread(bytes: Uint8Array, parts: ReasonParts): void {
    const { parser } = this;
    const utf8 = codecFor('utf-8');
    for (let at = 0; at < bytes.length;) {
      parser.mendNext('BAD_ENCODING', parts, REREAD);
      const byte = bytes.subarray(at, ++at);
      const good = bytes.subarray(at, (at = endOfUtf8(bytes, at)));
      // Node.js 20 reads windows-1252 rightly only as a stream.
      const character = (legacy ??= new TextDecoder('windows-1252')).decode(byte, { stream: true });
      parser.write(character + utf8(good, false).text);
    }
  }

  /** Any bytes are valid in a one-byte encoding, so a wrong label can only be suspected. */
  private doubt(bytes: Uint8Array, text: string): void {
    let likely: string | undefined;
    if (bytes.some((byte) => byte > 0x7f)) {
      const asUtf8 = codecFor('utf-8')(bytes, false);
      if (!asUtf8.bad && /[^\0-\x7F]/.test(asUtf8.text)) likely = 'utf-8';
      else if (/[\x80-\x9F]/.test(text)) likely = 'windows-1252';
    }
    if (!likely) return;
    this.doubted = true;
    const { encoding, evidence } = this.detected!;
    const parts: ReasonParts = {
      problem: `The document is read as ${encoding} (${evidence}), but its bytes look like ${likely}`,
      advice: 'If they are, pass',
      option: ['encoding', likely],
    };
    this.cursor.warn('SUSPECT_ENCODING', joinReason(parts), this.parser.next(), parts);
  }

  private loneSurrogate(text: string, index: number): void {
    this.parser.write(text.slice(0, index));
    const character = showCharacter(text.charCodeAt(index));
    this.parser.mendNext('ILLEGAL_CHARACTER', `${character} is half of a surrogate pair`, DROP);
  }

  private fail(code: XmlErrorCode, reason: string): never {
    throw new XmlSyntaxError(code, reason, this.parser.next());
  }
}
