import { asciiText, copyCodes } from '../xml/ascii.js';
import { quote } from '../xml/errors.js';
import { isSpace, trim } from '../xml/strings.js';
import { notValid } from './simple-type.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const PADDING = 0x3d;

/** Text is decoded in blocks, from a copy as bytes, so that a group can be read in one step. */
const BLOCK = 1 << 15;

/** The tables and buffers that all decoders share. */
interface Workspace {
  readonly codes: Uint8Array;
  readonly decoded: Uint8Array;
  /** The six bits of each character, or -1. */
  readonly sixes: Int8Array;
  /** Decodes whole groups of four from `codes` into `decoded`, and counts them. */
  readonly decodeGroups: (start: number, end: number, at: number) => number;
}

let workspace: Workspace | undefined;

/** The loop is a closure, because V8 then takes its tables for constants. As fields they cost 40% more. */
function makeWorkspace(): Workspace {
  const alphabet = Array.from(ALPHABET, (character) => character.charCodeAt(0));
  const sixes = new Int8Array(256).fill(-1);
  alphabet.forEach((code, value) => (sixes[code] = value));
  const codes = new Uint8Array(BLOCK + 3);
  const decoded = new Uint8Array(BLOCK);
  const [codesView, decodedView] = [new DataView(codes.buffer), new DataView(decoded.buffer)];
  /** The twelve bits of each pair of characters, or -1. */
  const pairs = new Int16Array(1 << 16).fill(-1);
  for (let bits = 0; bits < 1 << 12; bits++)
    pairs[(alphabet[bits >> 6]! << 8) | alphabet[bits & 63]!] = bits;

  function decodeGroups(start: number, end: number, at: number): number {
    let i = start;
    for (; i + 4 <= end; i += 4, at += 3) {
      const four = codesView.getInt32(i);
      const group = (pairs[four >>> 16]! << 12) | pairs[four & 0xffff]!;
      if (group < 0) break;
      decodedView.setInt32(at, group << 8);
    }
    return (i - start) >> 2;
  }
  return { codes, decoded, sixes, decodeGroups };
}

/** Decodes base64 that comes in any number of parts. */
export class Base64Decoder {
  /** Enough of the start of the text to show in a message. */
  start = '';
  private readonly space = (workspace ??= makeWorkspace());
  private readonly parts: Uint8Array[] = [];
  private waiting = '';
  private read = 0;
  /** The characters of the group that is not yet whole, as bits, and how many they are. */
  private bits = 0;
  private count = 0;
  private padding = 0;
  private fault: string | undefined = undefined;

  constructor(private readonly name: string) {}

  add(part: string): void {
    let from = 0;
    while (this.start === '' && from < part.length && isSpace(part.charCodeAt(from))) from++;
    if (this.start.length < 100) this.start += part.slice(from, from + 100);
    // Only whole blocks are decoded: a document can cut its text into single characters.
    let text = this.waiting + part.slice(from);
    for (; text.length >= BLOCK && this.fault === undefined; text = text.slice(BLOCK)) {
      this.parts.push(this.space.decoded.slice(0, this.decode(text.slice(0, BLOCK))));
    }
    this.waiting = this.fault === undefined ? text : '';
  }

  end(): Uint8Array {
    // The last block is copied only once, into the result.
    this.parts.push(this.space.decoded.subarray(0, this.decode(this.waiting)));
    const { parts, bits, count } = this;
    // The last characters carry bits beyond the last byte, which must be zero.
    const spare = count === 2 ? 4 : 2;
    if (count === 1 || this.padding !== (4 - count) % 4 || bits & ((1 << spare) - 1)) {
      this.fault ??= 'the base64 is cut short or wrongly padded';
    }
    if (this.fault !== undefined) notValid(trim(this.start), this.name, this.fault);
    const bytes = new Uint8Array(
      parts.reduce((sum, part) => sum + part.length, Math.max(count - 1, 0)),
    );
    let length = 0;
    for (const part of parts) {
      bytes.set(part, length);
      length += part.length;
    }
    if (count === 3) bytes[length++] = bits >> 10;
    if (count > 1) bytes[length] = bits >> spare;
    return bytes;
  }

  /** Decodes at most a block into `decoded`, and counts the bytes. */
  private decode(text: string): number {
    const { codes, decoded, sixes, decodeGroups } = this.space;
    // Any character that takes more than one byte is a fault, so up to there the indexes agree.
    const end = copyCodes(text, codes);
    let length = 0;
    let { bits, count, padding } = this;
    for (let i = 0; i < end; i++) {
      if (count === 0 && padding === 0) {
        const groups = decodeGroups(i, end - 1, length);
        i += groups * 4;
        length += groups * 3;
      }
      const code = codes[i]!;
      if (sixes[code]! >= 0 && padding === 0) {
        bits = (bits << 6) | sixes[code]!;
        if (++count < 4) continue;
        decoded[length++] = bits >> 16;
        decoded[length++] = bits >> 8;
        decoded[length++] = bits;
        bits = count = 0;
      } else if (code === PADDING) padding++;
      else if (!isSpace(code)) {
        this.fault = `${quote(text[i]!)} at index ${this.read + i} is not base64`;
        return 0;
      }
    }
    [this.bits, this.count, this.padding] = [bits, count, padding];
    this.read += end;
    return length;
  }
}

/** The two characters of each twelve bits. */
let spellings: Uint16Array | undefined;
let scratch: DataView | undefined;

export function encodeBase64(bytes: Uint8Array): string {
  const pairs = (spellings ??= Uint16Array.from(
    { length: 1 << 12 },
    (_, bits) => (ALPHABET.charCodeAt(bits >> 6) << 8) | ALPHABET.charCodeAt(bits & 63),
  ));
  const { length } = bytes;
  const size = Math.ceil(length / 3) * 4;
  // Making a buffer takes longer than encoding a kilobyte.
  const view =
    size > BLOCK
      ? new DataView(new ArrayBuffer(size))
      : (scratch ??= new DataView(new ArrayBuffer(BLOCK)));
  const text = new Uint8Array(view.buffer, 0, size);
  const spell = (bits: number): number => (pairs[bits >> 12]! << 16) | pairs[bits & 0xfff]!;
  let i = 0;
  let at = 0;
  // One load gets a group, and a byte more, so the last groups are left over.
  if (length > 64) {
    const source = new DataView(bytes.buffer, bytes.byteOffset, length);
    for (; i + 4 <= length; i += 3, at += 4) view.setInt32(at, spell(source.getInt32(i) >>> 8));
  }
  for (; i + 3 <= length; i += 3, at += 4)
    view.setInt32(at, spell((bytes[i]! << 16) | (bytes[i + 1]! << 8) | bytes[i + 2]!));
  if (i < length) {
    view.setInt32(at, spell((bytes[i]! << 16) | ((i + 1 < length ? bytes[i + 1]! : 0) << 8)));
    text.fill(PADDING, at + 1 + length - i);
  }
  return asciiText(text);
}
