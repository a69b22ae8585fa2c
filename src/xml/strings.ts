// eslint-disable-next-line @typescript-eslint/unbound-method -- it is given its string by `call`
const { charCodeAt } = String.prototype;

/**
 * `charCodeAt` for hot loops. V8 has a dozen kinds of string, and code that has met five of them looks
 * the method up anew for each character, seven times slower. The index must be within the text:
 * one that is not would turn the optimization off for every caller.
 */
export function codeAt(text: string, index: number): number {
  return charCodeAt.call(text, index);
}

const BREAK = /[\t\n\r]/;
const NOT_COLLAPSED = /^ |[\t\n\r]| (?: |$)/;

export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}

export function isBlank(text: string): boolean {
  const { length } = text;
  for (let i = 0; i < length; i++) if (!isSpace(codeAt(text, i))) return false;
  return true;
}

/** Trims XML white space only: a no-break space is content. */
export function trim(text: string): string {
  const { length } = text;
  let start = 0;
  let end = length;
  while (start < end && isSpace(codeAt(text, start))) start++;
  while (end > start && isSpace(codeAt(text, end - 1))) end--;
  return end - start === length ? text : text.slice(start, end);
}

/** Trims, and turns each run of white space into one space. */
export function collapse(text: string): string {
  if (isCollapsed(text)) return text;
  return toSpaces(trim(text), /[\t\n\r ]{2,}|[\t\n\r]/g, true);
}

/** A replacement takes up to 64 bytes for each match until it is done, so long texts go in slices. */
export const SLICE = 1 << 16;

/** Turns each match into a space. With `runs`, the matches are whole runs that include the spaces. */
export function toSpaces(text: string, pattern: RegExp, runs: boolean): string {
  if (text.length <= SLICE) return text.replace(pattern, ' ');
  let result = '';
  let afterSpace = false;
  for (let start = 0; start < text.length; start += SLICE) {
    const piece = flatten(text.slice(start, start + SLICE).replace(pattern, ' '));
    result += afterSpace && piece.startsWith(' ') ? piece.slice(1) : piece;
    afterSpace = runs && piece.endsWith(' ');
  }
  return result;
}

/** Turns each tab and line end into a space. */
export function replaceBreaks(text: string): string {
  const plain = (text.length <= 12 && (text === '' || isCollapsed(text))) || !BREAK.test(text);
  return plain ? text : toSpaces(text, /[\t\n\r]/g, false);
}

/** Nearly all values are, and finding that out is quicker than a replacement. */
function isCollapsed(text: string): boolean {
  const { length } = text;
  if (length > 12) return !NOT_COLLAPSED.test(text);
  let afterSpace = true;
  for (let i = 0; i < length; i++) {
    const code = codeAt(text, i);
    if (code <= 0x20 && (code !== 0x20 || afterSpace)) return false;
    afterSpace = code === 0x20;
  }
  return !afterSpace;
}

export function splitOnSpace(text: string): string[] {
  const trimmed = trim(text);
  return trimmed === '' ? [] : trimmed.split(/[\t\n\r ]+/);
}

/**
 * Copies a string into memory of its own. V8 keeps substrings of 13 characters and more as views,
 * so one kept value would otherwise hold its whole input chunk alive.
 */
export function detach(text: string): string {
  if (text.length < 13) return text;
  // No chunk is this long, so the text was put together from several.
  if (text.length > 1 << 17) return flatten(text);
  return flatten(text.slice(0, 1) + text.slice(1));
}

const lastRead = new Uint16Array(1);

/** Joins the parts that a string was added up from into one, in new memory. */
export function flatten(text: string): string {
  // Reading a character does it. Using the character keeps the optimizer from dropping the read.
  if (text !== '') lastRead[0] = codeAt(text, 0);
  return text;
}

/** A small integer that few other texts have. */
export function hashOf(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ codeAt(text, i), 0x9e3779b1);
  return hash >>> 8;
}

/** The engine's one copy of a string, which compares by pointer. */
export function intern(text: string): string {
  // An object literal would leave a new layout behind for each name, at several times the cost.
  const record = emptyRecord<number>();
  record[text] = 0;
  return Object.keys(record)[0]!;
}

/**
 * Keeps the results of a function of short strings, which it is given as the engine's one copy.
 * A service reads the same few names in every message, and checking them anew costs more than the rest.
 */
export function remembering<T>(compute: (text: string) => T): (text: string) => T {
  const results = new Map<string, T>();
  return (text) => {
    const known = results.get(text);
    if (known !== undefined) return known;
    const key = intern(text);
    const result = compute(key);
    if (results.size >= 4096) results.clear();
    if (key.length <= 200) results.set(key, result);
    return result;
  };
}

/** A record in which `__proto__` and `constructor` are keys like any other. */
export function emptyRecord<T>(): Record<string, T> {
  return Object.create(null) as Record<string, T>;
}

/** Gathers text that comes in pieces, in memory proportional to its length however small they are. */
export class TextBuffer {
  private head = '';
  private pieces: string[] | undefined = undefined;

  append(text: string): void {
    if (this.head === '') this.head = text;
    else if ((this.pieces ??= []).push(text) === 4096) this.head += this.pieces.splice(0).join('');
  }

  get empty(): boolean {
    return this.head === '';
  }

  take(): string {
    const { head, pieces } = this;
    this.head = '';
    if (pieces === undefined) return head;
    this.pieces = undefined;
    return [head, ...pieces].join('');
  }
}

/** Whether a value is a `Uint8Array`, also one from another realm, as under Jest. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';
}
