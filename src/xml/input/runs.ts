// Scanning for runs of characters that need no decision. saxes takes one call for each character,
// so the tokenizer steps over such runs itself, and leaves every other character to saxes.
import { intern } from '../strings.js';

/** What a run is part of, as a bit. */
const IN_NAME = 1;
export const IN_TEXT = 2;
export const IN_VALUE = 4;
export const IN_CDATA = 8;

// Beyond ASCII, what XML 1.1 forbids or takes for a line end is left out, as are surrogates.
const WIDE = '\\xA0-\\u2027\\u2029-\\uD7FF\\uE000-\\uFFFD';
const ASCII: Readonly<Record<number, string>> = {
  [IN_NAME]: '\\w.:-',
  [IN_TEXT]: "\\t -%'-;=?-\\\\^-~",
  [IN_VALUE]: ' !#-%(-;=-~',
  [IN_CDATA]: '\\t -\\\\^-~',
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

/** The end of the run that starts at an index. It is within one line. */
export function endOfRun(text: string, start: number, kind: number): number {
  const limit = Math.min(start + SHORT, text.length);
  for (let i = start; i < limit; i++) {
    const code = text.charCodeAt(i);
    if (code < 128 ? (PLAIN[code]! & kind) === 0 : code < 0xa0 || code >= 0xd800 || code === 0x2028)
      return i;
  }
  if (limit === text.length) return limit;
  const end = ENDS[kind]!;
  end.lastIndex = limit;
  return end.test(text) ? end.lastIndex - 1 : text.length;
}

/** Whether an ASCII name stands at an index. For short names it is quicker than `startsWith`. */
export function standsAt(text: string, start: number, name: string): boolean {
  for (let i = 0; i < name.length; i++) {
    const code = name.charCodeAt(i);
    if (code !== text.charCodeAt(start + i) || code >= 128) return false;
  }
  return true;
}

const LONGEST_KEPT = 100;
/** The last name that had each hash. Documents have few names, and the next document has the same. */
const recent = new Array<string>(2048).fill('');

/**
 * The ASCII name that starts at an index and ends within the text, or `''`. It is the engine's one
 * copy of that name, so that later lookups and comparisons go by pointer.
 */
export function plainNameAt(text: string, start: number): string {
  let hash = 0;
  for (let end = start; end < text.length; end++) {
    const code = text.charCodeAt(end);
    // Digits, "-" and "." cannot start a name.
    if (code >= 128 || (end === start && code < 0x3a)) break;
    if ((PLAIN[code]! & IN_NAME) === 0) return nameAt(text, start, end, hash);
    hash = (Math.imul(hash, 31) + code) | 0;
  }
  return '';
}

function nameAt(text: string, start: number, end: number, hash: number): string {
  const known = recent[hash & 2047]!;
  if (known.length === end - start && standsAt(text, start, known)) return known;
  const name = text.slice(start, end);
  return name.length > LONGEST_KEPT ? name : (recent[hash & 2047] = intern(name));
}
