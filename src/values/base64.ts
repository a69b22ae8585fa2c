import { quote } from '../xml/errors.js';
import { isSpace, trim } from '../xml/strings.js';
import { notValid } from './simple-type.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const CODES = Uint8Array.from(ALPHABET, (character) => character.charCodeAt(0));
const SIXES = new Int8Array(256).fill(-1);
CODES.forEach((code, value) => (SIXES[code] = value));
const PADDING = 0x3d;

/** Text is decoded from a copy as bytes, this many at a time, which is twice as quick to index. */
const BLOCK = 1 << 16;
let block: Uint8Array | undefined;

/** Decodes base64 that comes in any number of parts. */
export class Base64Decoder {
  /** Enough of the start of the text to show in a message. */
  start = '';
  private readonly parts: Uint8Array[] = [];
  private read = 0;
  /** The characters of the group that is not yet whole, as bits, and how many they are. */
  private bits = 0;
  private count = 0;
  private padding = 0;
  private fault: string | undefined = undefined;

  constructor(private readonly name: string) {}

  add(text: string): void {
    let from = 0;
    while (this.read === 0 && from < text.length && isSpace(text.charCodeAt(from))) from++;
    if (this.start.length < 100) this.start += text.slice(from, from + 100);
    for (; from < text.length && this.fault === undefined; from += BLOCK) {
      this.addBlock(text.slice(from, from + BLOCK));
    }
  }

  end(): Uint8Array {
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

  private addBlock(text: string): void {
    // Any character that takes more than one byte is a fault, so up to there the indexes agree.
    const codes = (block ??= new Uint8Array(BLOCK + 3));
    const { written: end } = new TextEncoder().encodeInto(text, codes);
    const bytes = new Uint8Array((end >> 2) * 3 + 3);
    let length = 0;
    let { bits, count, padding } = this;
    for (let i = 0; i < end; i++) {
      // Whole groups go four characters at a time. Any other character makes the group negative.
      for (; count === 0 && padding === 0 && i + 4 < end; i += 4) {
        const group =
          (SIXES[codes[i]!]! << 18) |
          (SIXES[codes[i + 1]!]! << 12) |
          (SIXES[codes[i + 2]!]! << 6) |
          SIXES[codes[i + 3]!]!;
        if (group < 0) break;
        bytes[length++] = group >> 16;
        bytes[length++] = group >> 8;
        bytes[length++] = group;
      }
      const code = codes[i]!;
      if (SIXES[code]! >= 0 && padding === 0) {
        bits = (bits << 6) | SIXES[code]!;
        if (++count < 4) continue;
        bytes[length++] = bits >> 16;
        bytes[length++] = bits >> 8;
        bytes[length++] = bits;
        bits = count = 0;
      } else if (code === PADDING) padding++;
      else if (!isSpace(code)) {
        this.fault = `${quote(text[i]!)} at index ${this.read + i} is not base64`;
        return;
      }
    }
    [this.bits, this.count, this.padding] = [bits, count, padding];
    this.read += end;
    this.parts.push(bytes.subarray(0, length));
  }
}

export function encodeBase64(bytes: Uint8Array): string {
  const codes = new Uint8Array(Math.ceil(bytes.length / 3) * 4);
  for (let i = 0, at = 0; i < bytes.length; i += 3) {
    const bits = (bytes[i]! << 16) | ((bytes[i + 1] ?? 0) << 8) | (bytes[i + 2] ?? 0);
    codes[at++] = CODES[bits >> 18]!;
    codes[at++] = CODES[(bits >> 12) & 63]!;
    codes[at++] = CODES[(bits >> 6) & 63]!;
    codes[at++] = CODES[bits & 63]!;
  }
  codes.fill(PADDING, codes.length - ((3 - (bytes.length % 3)) % 3));
  return new TextDecoder().decode(codes);
}
