import { parseMediaType, type MediaType } from '../xml/input/media-type.js';
import { xs } from '../values/xs.js';
import { quote, XmlSyntaxError } from '../xml/errors.js';
import { Chunks } from './chunks.js';

/** One part of a MIME message. */
export interface Part {
  /** Without its angle brackets. */
  readonly id: string | undefined;
  readonly type: MediaType;
  /** By their names in lower case. */
  readonly headers: ReadonlyMap<string, string>;
  readonly bytes: Uint8Array;
}

const CR = 13;
const LF = 10;
const LONGEST_HEADERS = 16_384;
const MAX_PARTS = 10_000;

export function badMessage(reason: string): XmlSyntaxError {
  return new XmlSyntaxError('BAD_MESSAGE', reason);
}

export function withoutBrackets(id: string | undefined): string | undefined {
  return id?.trim().replace(/^<(.*)>$/, '$1');
}

/** The range of a line that holds the delimiter and nothing else that matters. */
interface Delimiter {
  readonly start: number;
  readonly end: number;
  readonly last: boolean;
}

/** Finds the delimiters of a message, wherever its chunks are cut. */
class DelimiterSearch {
  private readonly text: Uint8Array;
  /** How much of the current line has matched the delimiter and the `--` of the last, or -1. */
  private matched = 0;
  private padded = false;
  /** Where the current line starts. The line break before a delimiter is part of it. */
  private start = 0;
  private lastByte: number | undefined;

  constructor(boundary: string) {
    this.text = new TextEncoder().encode(`--${boundary}--`);
  }

  *within(chunk: Uint8Array, offset: number): Generator<Delimiter, void> {
    const { text } = this;
    for (let at = 0; at < chunk.length; at++) {
      if (this.matched < 0 && (at = chunk.indexOf(LF, at)) < 0) break;
      const byte = chunk[at];
      const whole = this.matched === text.length - 2;
      if (byte === LF) {
        if (whole) yield { start: this.start, end: offset + at + 1, last: false };
        this.start = offset + at - ((at > 0 ? chunk[at - 1] : this.lastByte) === CR ? 1 : 0);
        this.matched = 0;
        this.padded = false;
      } else if (whole && (byte === 32 || byte === 9 || byte === CR)) this.padded = true;
      else if (this.padded || byte !== text[this.matched]) this.matched = -1;
      else if (++this.matched === text.length)
        yield { start: this.start, end: offset + at + 1, last: true };
    }
    this.lastByte = chunk.at(-1) ?? this.lastByte;
  }
}

function partOf(chunks: Chunks, from: number, to: number): Part {
  const first = chunks.copy(from, Math.min(to, from + LONGEST_HEADERS + 1));
  const length = headLength(first);
  const head = String.fromCharCode(...first.subarray(0, length));
  const headers = new Map<string, string>();
  for (const line of head.replace(/\r?\n[ \t]/g, ' ').split(/\r?\n/)) {
    const colon = line.indexOf(':');
    if (colon > 0)
      headers.set(line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim());
  }
  const content = chunks.copy(from + length, to);
  const transfer = headers.get('content-transfer-encoding')?.toLowerCase() ?? 'binary';
  if (!['binary', '8bit', '7bit', 'base64'].includes(transfer))
    throw badMessage(`The Content-Transfer-Encoding ${quote(transfer)} is not supported`);
  return {
    id: withoutBrackets(headers.get('content-id')),
    type: parseMediaType(headers.get('content-type')),
    headers,
    bytes:
      transfer === 'base64' ? xs.base64Binary.parse(new TextDecoder().decode(content)) : content,
  };
}

/** The length of a part's headers, with the empty line that ends them. */
function headLength(bytes: Uint8Array): number {
  for (
    let at = 0;
    at < Math.min(bytes.length, LONGEST_HEADERS);
    at = bytes.indexOf(LF, at) + 1 || bytes.length
  ) {
    if (bytes[at] === LF) return at + 1;
    if (bytes[at] === CR && bytes[at + 1] === LF) return at + 2;
  }
  if (bytes.length < LONGEST_HEADERS && bytes.at(-1) === LF) return bytes.length;
  throw badMessage('A part of the message has no end to its headers');
}

/** Cuts a multipart body into its parts. */
export async function parseMultipart(
  body: AsyncIterable<Uint8Array>,
  boundary: string | undefined,
  signal?: AbortSignal,
): Promise<Part[]> {
  if (!boundary || boundary.length > 200)
    throw badMessage('The multipart Content-Type has no usable boundary');
  const parts: Part[] = [];
  const search = new DelimiterSearch(boundary);
  let chunks = new Chunks();
  /** Where `chunks` starts in the message, and where the current part does. */
  let base = 0;
  let from: number | undefined;
  let ended = false;
  for await (const chunk of body) {
    signal?.throwIfAborted();
    // What follows the last delimiter means nothing, but is read so that the connection can be kept.
    if (ended) continue;
    const offset = base + chunks.length;
    chunks.add(chunk);
    for (const { start, end, last } of search.within(chunk, offset)) {
      if (from !== undefined) parts.push(partOf(chunks, from - base, Math.max(from, start) - base));
      if (parts.length > MAX_PARTS)
        throw badMessage(`The message has more than ${MAX_PARTS} parts`);
      if ((ended = last)) break;
      from = end;
      base = offset;
      chunks = new Chunks();
      chunks.add(chunk);
    }
  }
  if (ended) return parts;
  throw new XmlSyntaxError(
    'TRUNCATED',
    'The multipart message ends before its last boundary: it was cut off',
  );
}
