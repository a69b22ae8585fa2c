import { parseMediaType, type MediaType } from '../xml/input/media-type.js';
import { xs } from '../values/xs.js';
import { quote, XmlSyntaxError } from '../xml/errors.js';

/** One part of a MIME message. */
export interface Part {
  /** Without its angle brackets. */
  readonly id: string | undefined;
  readonly type: MediaType;
  readonly bytes: Uint8Array;
}

const CR = 13;
const LF = 10;
const DASH = 45;
const LONGEST_HEADERS = 16_384;
const MAX_PARTS = 10_000;

export function badMessage(reason: string): XmlSyntaxError {
  return new XmlSyntaxError('BAD_MESSAGE', reason);
}

export function withoutBrackets(id: string | undefined): string | undefined {
  return id?.trim().replace(/^<(.*)>$/, '$1');
}

/** The places where a line starts with the delimiter, and holds nothing else that matters. */
function* delimitersIn(
  bytes: Uint8Array,
  boundary: string,
): Generator<{ start: number; end: number; last: boolean }, void> {
  const delimiter = new TextEncoder().encode(`--${boundary}`);
  for (let at = 0; at < bytes.length; at = bytes.indexOf(LF, at) + 1 || bytes.length) {
    if (!delimiter.every((byte, i) => bytes[at + i] === byte)) continue;
    let end = at + delimiter.length;
    const last = bytes[end] === DASH && bytes[end + 1] === DASH;
    while (bytes[end] === 32 || bytes[end] === 9 || bytes[end] === CR) end++;
    // The line break before a delimiter is part of it.
    if (last || bytes[end] === LF)
      yield { start: at - (bytes[at - 2] === CR ? 2 : 1), end: end + 1, last };
  }
}

function partOf(bytes: Uint8Array): Part {
  const head = String.fromCharCode(
    ...bytes.subarray(0, Math.min(headLength(bytes), LONGEST_HEADERS)),
  );
  const headers = new Map<string, string>();
  for (const line of head.replace(/\r?\n[ \t]/g, ' ').split(/\r?\n/)) {
    const colon = line.indexOf(':');
    if (colon > 0)
      headers.set(line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim());
  }
  const content = bytes.subarray(headLength(bytes));
  const transfer = headers.get('content-transfer-encoding')?.toLowerCase() ?? 'binary';
  if (!['binary', '8bit', '7bit', 'base64'].includes(transfer))
    throw badMessage(`The Content-Transfer-Encoding ${quote(transfer)} is not supported`);
  return {
    id: withoutBrackets(headers.get('content-id')),
    type: parseMediaType(headers.get('content-type')),
    // A copy, so that keeping one part does not keep the whole message.
    bytes:
      transfer === 'base64'
        ? xs.base64Binary.parse(new TextDecoder().decode(content))
        : content.slice(),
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
export function parseMultipart(bytes: Uint8Array, boundary: string | undefined): Part[] {
  if (!boundary || boundary.length > 200)
    throw badMessage('The multipart Content-Type has no usable boundary');
  const parts: Part[] = [];
  let from: number | undefined;
  for (const { start, end, last } of delimitersIn(bytes, boundary)) {
    if (
      from !== undefined &&
      parts.push(partOf(bytes.subarray(from, Math.max(from, start)))) > MAX_PARTS
    ) {
      throw badMessage(`The message has more than ${MAX_PARTS} parts`);
    }
    if (last) return parts;
    from = end;
  }
  throw new XmlSyntaxError(
    'TRUNCATED',
    'The multipart message ends before its last boundary: it was cut off',
  );
}
