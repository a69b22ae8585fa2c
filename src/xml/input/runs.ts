// Scanning for runs of characters that need no decision. saxes takes one call for each character,
// so the tokenizer steps over such runs itself, and leaves every other character to saxes.

import type { Codes } from './codes.js';

/** What a run is part of, as a bit. */
export const IN_TEXT = 1;
export const IN_VALUE = 2;
export const IN_CDATA = 4;
export const IN_COMMENT = 8;

/** The runs that can hold one of the characters at which `nextSuspect` stops. */
function runsWith(code: number): number {
  switch (code) {
    case 0x09:
    case 0x0a:
    case 0x22:
    case 0x27:
      return IN_TEXT | IN_CDATA | IN_COMMENT;
    case 0x23:
      return IN_TEXT | IN_VALUE | IN_CDATA | IN_COMMENT;
    case 0x26:
    case 0x3c:
      return IN_CDATA | IN_COMMENT;
    default:
      return code === 0x5d ? IN_VALUE | IN_COMMENT : 0;
  }
}

/** The index of the next control character, or of one of `" # & ' < ]`. */
function nextSuspect(view: DataView, start: number): number {
  for (let i = start; ; i += 4) {
    const four = view.getInt32(i, true);
    // No byte has its top bit set, so subtracting sets it just in those that were too small.
    const found =
      ((four - 0x20202020) |
        (((four | 0x05050505) ^ 0x27272727) - 0x01010101) |
        ((four ^ 0x3c3c3c3c) - 0x01010101) |
        ((four ^ 0x5d5d5d5d) - 0x01010101) |
        ((four ^ 0x7f7f7f7f) - 0x01010101)) &
      0x80808080;
    if (found !== 0) return i + firstByte(found);
  }
}

/** Which of four bytes is the first to have a bit set. */
function firstByte(bits: number): number {
  return (31 - Math.clz32(bits & -bits)) >> 3;
}

/** The end of a run that starts at an index. `place` is moved over it. */
export function endOfRun(
  { bytes, view }: Codes,
  start: number,
  kind: number,
  place: { line: number; column: number },
): number {
  let lineStart = start - place.column;
  let end = nextSuspect(view, start);
  for (; (runsWith(bytes[end]!) & kind) !== 0; end = nextSuspect(view, end + 1)) {
    if (bytes[end] !== 0x0a) continue;
    place.line++;
    lineStart = end + 1;
  }
  place.column = end - lineStart;
  return end;
}

/** The end of the run of an attribute value that starts at an index. It is within one line. */
export function endOfValue({ bytes, view }: Codes, start: number): number {
  let end = nextSuspect(view, start);
  while ((runsWith(bytes[end]!) & IN_VALUE) !== 0) end = nextSuspect(view, end + 1);
  return end;
}

/** The index after the line end at an index, or that index if there is none. */
export function afterLineEnd({ bytes }: Codes, at: number): number {
  return bytes[at] === 0x0a ? at + 1 : bytes[at] === 0x0d && bytes[at + 1] === 0x0a ? at + 2 : at;
}

/** The end of the spaces and tabs that start at an index. */
export function endOfMargin({ bytes, view }: Codes, start: number): number {
  const repeated = bytes[start] === 0x09 ? 0x09090909 : 0x20202020;
  let end = start;
  while (view.getInt32(end, true) === repeated) end += 4;
  end += firstByte(view.getInt32(end, true) ^ repeated);
  while (bytes[end] === 0x20 || bytes[end] === 0x09) end++;
  return end;
}
