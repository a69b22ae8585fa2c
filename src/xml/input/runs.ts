// Scanning for runs of characters that need no decision. saxes takes one call for each character,
// so the tokenizer steps over such runs itself, and leaves every other character to saxes.
import { codeAt, intern } from '../strings.js';

/** What a run is part of, as a bit. */
const IN_NAME = 1;
export const IN_TEXT = 2;
const IN_VALUE = 4;
export const IN_CDATA = 8;

// Beyond ASCII, what XML 1.1 forbids or takes for a line end is left out, as are surrogates.
const WIDE = '\\xA0-\\u2027\\u2029-\\uD7FF\\uE000-\\uFFFD';
const ASCII: Readonly<Record<number, string>> = {
  [IN_NAME]: '\\w.:-',
  [IN_TEXT]: "\\t\\n -%'-;=?-\\\\^-~",
  [IN_VALUE]: ' !#-%(-;=-~',
  [IN_CDATA]: '\\t\\n -\\\\^-~',
};

/** For each ASCII character, the runs that it can be in. */
const PLAIN = new Uint8Array(128);
/** For each kind of run, what finds its end. */
const ENDS: RegExp[] = [];

for (const kind of [IN_NAME, IN_TEXT, IN_VALUE, IN_CDATA]) {
  const end = (ENDS[kind] = new RegExp(`[^${kind === IN_NAME ? '' : WIDE}${ASCII[kind]}]`, 'g'));
  for (let code = 0; code < 128; code++)
    if (String.fromCharCode(code).search(end) < 0) PLAIN[code]! |= kind;
}

/** A regular expression is quicker than a loop, but only over more characters than this. */
const SHORT = 40;

function isPlain(code: number, kind: number): boolean {
  return code < 128
    ? (PLAIN[code]! & kind) !== 0
    : code >= 0xa0 && code < 0xd800 && code !== 0x2028;
}

function endOfLongRun(text: string, start: number, kind: number): number {
  const end = ENDS[kind]!;
  end.lastIndex = start;
  return end.test(text) ? end.lastIndex - 1 : text.length;
}

/** The end of the run of an attribute value that starts at an index. It is within one line. */
export function endOfValue(text: string, start: number): number {
  const limit = Math.min(start + SHORT, text.length);
  for (let i = start; i < limit; i++) if (!isPlain(codeAt(text, i), IN_VALUE)) return i;
  return endOfLongRun(text, limit, IN_VALUE);
}

/** The end of a run that may have line feeds. `place` is moved over it. */
export function endOfLines(
  text: string,
  start: number,
  kind: number,
  place: { line: number; column: number },
): number {
  const limit = Math.min(start + SHORT, text.length);
  let lineStart = start - place.column;
  let end = start;
  for (; end < limit; end++) {
    const code = codeAt(text, end);
    if (!isPlain(code, kind)) break;
    if (code !== 0x0a) continue;
    place.line++;
    lineStart = end + 1;
  }
  if (end === limit) {
    end = endOfLongRun(text, limit, kind);
    const rest = text.slice(limit, end);
    for (let i = rest.indexOf('\n'); i >= 0; i = rest.indexOf('\n', i + 1)) {
      place.line++;
      lineStart = limit + i + 1;
    }
  }
  place.column = end - lineStart;
  return end;
}

/** The end of the spaces and tabs that start at an index. */
export function endOfMargin(text: string, start: number): number {
  let end = start;
  for (const { length } = text; end < length; end++) {
    const code = codeAt(text, end);
    if (code !== 0x20 && code !== 0x09) break;
  }
  return end;
}

/** Whether an ASCII name stands at an index that leaves room for it. For short names it is quicker than `startsWith`. */
export function standsAt(text: string, start: number, name: string): boolean {
  for (let i = 0, { length } = name; i < length; i++) {
    const code = codeAt(name, i);
    if (code !== codeAt(text, start + i) || code >= 128) return false;
  }
  return true;
}

const LONGEST_KEPT = 100;
const SLOTS = 2048;
/** The last name that had each hash. Documents have few names, and the next document has the same. */
const recent = new Array<string>(SLOTS).fill('');
/** For each slot of `recent`, the slot of the name that came after it the last time. */
const successors = new Uint16Array(SLOTS);
let lastSlot = 0;

/**
 * The ASCII name that starts at an index and ends within the text, or `''`. It is the engine's one
 * copy of that name, so that later lookups and comparisons go by pointer.
 */
export function plainNameAt(text: string, start: number): string {
  // Names mostly come in the order they came before, and checking a guess takes one pass, not two.
  const slot = successors[lastSlot]!;
  const guess = recent[slot]!;
  const end = start + guess.length;
  if (
    end === start ||
    end >= text.length ||
    !endsName(codeAt(text, end)) ||
    !standsAt(text, start, guess)
  )
    return findName(text, start);
  lastSlot = slot;
  return guess;
}

function endsName(code: number): boolean {
  return code < 128 && (PLAIN[code]! & IN_NAME) === 0;
}

function findName(text: string, start: number): string {
  let hash = 0;
  for (let end = start, { length } = text; end < length; end++) {
    const code = codeAt(text, end);
    if (endsName(code)) return end === start ? '' : nameAt(text, start, end, hash & (SLOTS - 1));
    // Digits, "-" and "." cannot start a name.
    if (code >= 128 || (end === start && code < 0x3a)) break;
    hash = (Math.imul(hash, 31) + code) | 0;
  }
  return '';
}

function nameAt(text: string, start: number, end: number, slot: number): string {
  successors[lastSlot] = slot;
  lastSlot = slot;
  const known = recent[slot]!;
  if (known.length === end - start && standsAt(text, start, known)) return known;
  const name = text.slice(start, end);
  return name.length > LONGEST_KEPT ? name : (recent[slot] = intern(name));
}
