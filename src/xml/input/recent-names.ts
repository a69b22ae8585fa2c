import { intern } from '../strings.js';
import type { Codes } from './codes.js';

const SLOTS = 4096;
/** The room for one name, in groups of four characters. */
const WORDS = 16;

/**
 * The last ASCII name that had each hash. Documents have few names, and the next document has the
 * same. Each is the engine's one copy of that name, so that later lookups and comparisons go by pointer.
 */
export class RecentNames {
  /** The slot of the name that `at` gave last. */
  slot = 0;
  private readonly names = new Array<string>(SLOTS).fill('');
  private readonly words = new Int32Array(SLOTS * WORDS);
  /** For each slot: that of the element, and that of the attribute, which came after it the last time. */
  private readonly successors = new Uint16Array(SLOTS * 2);
  /** For the characters of ASCII names, a 1. */
  private readonly inName = Uint8Array.from(
    { length: 128 },
    (_, code) => +/[\w.:-]/.test(String.fromCharCode(code)),
  );
  private lastElement = 0;

  /** The name of an element that starts at an index and ends within the text, or `''`. */
  element(text: string, codes: Codes, start: number): string {
    const name = this.at(text, codes, start, this.lastElement * 2);
    this.lastElement = this.slot;
    return name;
  }

  /** The same for an attribute. */
  attribute(text: string, codes: Codes, start: number): string {
    return this.at(text, codes, start, this.slot * 2 + 1);
  }

  /** Whether an ASCII name stands at an index. `slot` is where it was put, though another may be there now. */
  standsAt(codes: Codes, start: number, name: string, slot: number): boolean {
    return this.names[slot] === name && this.matches(codes, start, name.length, slot);
  }

  private at(text: string, codes: Codes, start: number, before: number): string {
    // Names mostly come in the order they came before, and checking a guess takes one pass, not two.
    const slot = this.successors[before]!;
    const guess = this.names[slot]!;
    const { length } = guess;
    if (
      length > 0 &&
      this.matches(codes, start, length, slot) &&
      this.inName[codes.bytes[start + length]!] === 0
    ) {
      this.slot = slot;
      return guess;
    }
    const name = this.find(text, codes, start);
    this.successors[before] = this.slot;
    return name;
  }

  private matches({ view }: Codes, start: number, length: number, slot: number): boolean {
    const { words } = this;
    let at = slot * WORDS;
    let i = 0;
    for (; i + 4 <= length; i += 4)
      if (view.getInt32(start + i, true) !== words[at++]) return false;
    // Of the last four, only so many count as the name has left.
    return ((view.getInt32(start + i, true) ^ words[at]!) & ((1 << ((length - i) << 3)) - 1)) === 0;
  }

  private find(text: string, codes: Codes, start: number): string {
    const { bytes, view } = codes;
    const { inName } = this;
    // Digits, "-" and "." cannot start a name.
    if (bytes[start]! < 0x3a) return '';
    let hash = 0;
    let end = start;
    for (let code = bytes[end]!; inName[code] === 1; code = bytes[++end]!)
      hash = (Math.imul(hash, 31) + code) | 0;
    const length = end - start;
    if (length === 0 || end === text.length) return '';
    if (length >= WORDS * 4) return text.slice(start, end);
    let slot = (hash ^ (hash >>> 12)) & (SLOTS - 1);
    // Two names of one hash would push each other out, so the second may have the slot beside it.
    for (let second = false; ; second = true, slot ^= 1) {
      const known = this.names[(this.slot = slot)]!;
      if (known.length === length && this.matches(codes, start, length, slot)) return known;
      if (second || known === '') break;
    }
    for (let i = 0; i <= length; i += 4)
      this.words[slot * WORDS + (i >> 2)] = view.getInt32(start + i, true);
    return (this.names[slot] = intern(text.slice(start, end)));
  }
}
