import { quote, XmlSyntaxError, type XmlErrorCode } from '../errors.js';
import { codeAt } from '../strings.js';
import { joinReason, withParts } from '../reason-parts.js';
import { canonicalEncoding } from './codecs.js';
import { diagnoseBytes } from './diagnose.js';

export interface Detected {
  readonly encoding: string;
  /** The length of the byte-order mark. */
  readonly skip: number;
  /** How the encoding is known, for messages. */
  readonly evidence: string;
}

const MARKS: readonly [string, readonly number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const LONGEST_DECLARATION = 4096;
const USUAL_START = '<?xml version="1.0" encoding="utf-8"';
const DEFAULT: Detected = { encoding: 'utf-8', skip: 0, evidence: 'the default' };
const DECLARED_UTF_8: Detected = {
  encoding: 'utf-8',
  skip: 0,
  evidence: 'from the XML declaration',
};

/**
 * Finds the encoding as XML 1.0 appendix F and RFC 7303 say: from a byte-order mark, then from
 * outside, then from the declaration. Gives `undefined` while it needs more bytes.
 */
export function detectEncoding(
  head: Uint8Array,
  last: boolean,
  outside: string | undefined,
  strict: boolean,
  skipsText?: boolean,
): Detected | undefined {
  if (head.length < 4 && !last) return undefined;
  const usual = head[0] === 0x3c;
  if (usual && outside === undefined && startsAsUsual(head))
    return head[1] === 0x3f ? DECLARED_UTF_8 : DEFAULT;
  const other = usual ? undefined : diagnoseBytes(head);
  if (other) refuse('NOT_XML', other);
  const mark = usual
    ? undefined
    : MARKS.find(([, bytes]) => bytes.every((byte, i) => head[i] === byte));
  const marked = mark?.[0];
  const skip = mark?.[1].length ?? 0;
  const wide = wideEncoding(head);
  if (outside !== undefined && !marked) {
    const encoding = withByteOrder(known(outside), wide);
    return { encoding, skip: 0, evidence: 'given by the encoding option or the HTTP charset' };
  }
  const start = asciiStart(head, skip, skipsText);
  const unfinished = '<?xml'.startsWith(start.slice(0, 5)) && !start.includes('>');
  if (unfinished && !last && head.length < LONGEST_DECLARATION) return undefined;
  const label = /^<\?xml\s[^>]*?\bencoding\s*=\s*["']([A-Za-z][\w.-]*)["']/.exec(start)?.[1];
  const shown = marked ?? wide;
  if (shown) {
    const agrees = label ? shown.startsWith(canonicalEncoding(label) ?? '?') : Boolean(marked);
    if (strict && !agrees && outside === undefined) mislabelled(shown, label);
    const evidence = marked ? 'from the byte-order mark' : 'from the first bytes';
    return { encoding: shown, skip, evidence };
  }
  if (head[0] === 0x4c && head[1] === 0x6f && head[2] === 0xa7) known('EBCDIC');
  const declared = label === undefined ? undefined : known(label);
  if (declared && !/^utf-(16|32)/.test(declared)) {
    return { encoding: declared, skip: 0, evidence: 'from the XML declaration' };
  }
  // A declaration that can be read a byte at a time is not in UTF-16, whatever it says.
  if (declared && strict) mislabelled('utf-8', label);
  return DEFAULT;
}

/** Whether bytes start with an ASCII tag, or with the declaration that nearly all documents have. */
function startsAsUsual(head: Uint8Array): boolean {
  if (head[1]! >= 0x41) return head[2] !== 0;
  if (head.length < USUAL_START.length) return false;
  // The letters of the encoding's name may be capitals.
  for (let i = 1; i < USUAL_START.length; i++)
    if (
      head[i] !== codeAt(USUAL_START, i) &&
      (i < 30 || i > 32 || head[i]! + 0x20 !== codeAt(USUAL_START, i))
    )
      return false;
  return true;
}

/** XML starts with an ASCII character, so the zero bytes around it show width and order. */
function wideEncoding({ 0: a, 1: b, 2: c, 3: d }: Uint8Array): string | undefined {
  if (a === 0) return b === 0 ? (d ? 'utf-32be' : undefined) : 'utf-16be';
  if (b === 0) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  return undefined;
}

function withByteOrder(encoding: string, wide: string | undefined): string {
  if (encoding !== 'utf-16' && encoding !== 'utf-32') return encoding;
  return wide?.startsWith(encoding) ? wide : `${encoding}be`;
}

/** The first bytes as ASCII, up to the first `>`, without leading white space or text that is skipped. */
function asciiStart(head: Uint8Array, from: number, skipsText: boolean | undefined): string {
  const codes: number[] = [];
  for (
    let i = from;
    i < head.length && i < LONGEST_DECLARATION && (skipsText || head[i - 1] !== 0x3e);
    i++
  ) {
    if (head[i] !== 0) codes.push(head[i]!);
  }
  return String.fromCharCode(...codes).replace(skipsText ? /^.*?(?=<[!?a-z]|$)/is : /^\s+/, '');
}

function known(label: string): string {
  const advice =
    'If the name is wrong, pass the right one as the encoding option; or decode the bytes yourself and pass the string';
  return (
    canonicalEncoding(label) ??
    refuse('UNKNOWN_ENCODING', `The encoding ${quote(label)} is not supported`, advice)
  );
}

function mislabelled(actual: string, label: string | undefined): never {
  const says = label ? `declares ${label}` : 'has no byte-order mark and declares no encoding';
  return refuse('BAD_ENCODING', `The document is in ${actual} but ${says}, which strict refuses`);
}

function refuse(code: XmlErrorCode, problem: string, advice?: string): never {
  const parts = { problem, advice };
  throw withParts(new XmlSyntaxError(code, joinReason(parts), { line: 1, column: 1 }), parts);
}
