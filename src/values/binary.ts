import { quote } from '../xml/errors.js';
import { isBytes, isSpace } from '../xml/strings.js';
import { builtin, notValid, wrongType, type SimpleType } from './simple-type.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const HEX = '0123456789ABCDEF';
const CODES = Uint8Array.from(ALPHABET, (character) => character.charCodeAt(0));
const SIXES = new Int8Array(128).fill(-1);
CODES.forEach((code, value) => (SIXES[code] = value));
const PADDING = 0x3d;

function asBytes(value: unknown): Uint8Array {
  return isBytes(value) ? value : wrongType(value, 'a Uint8Array');
}

function decodeBase64(text: string, name: string): Uint8Array {
  const padded = text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0;
  // Exact unless there is white space, so that a large value need not be copied.
  const bytes = new Uint8Array(Math.max((text.length >>> 2) * 3 - padded, 0));
  const six = (index: number): number => {
    const code = text.charCodeAt(index);
    return code < 128 ? SIXES[code]! : -1;
  };
  let length = 0;
  let bits = 0;
  let count = 0;
  let padding = 0;
  for (let i = 0; i < text.length; i++) {
    // Whole groups go four characters at a time. Any other character makes the group negative.
    for (; count === 0 && padding === 0 && i + 4 < text.length; i += 4) {
      const group = (six(i) << 18) | (six(i + 1) << 12) | (six(i + 2) << 6) | six(i + 3);
      if (group < 0) break;
      bytes[length++] = group >> 16;
      bytes[length++] = group >> 8;
      bytes[length++] = group;
    }
    const code = text.charCodeAt(i);
    if (six(i) >= 0 && padding === 0) {
      bits = (bits << 6) | six(i);
      if (++count < 4) continue;
      bytes[length++] = bits >> 16;
      bytes[length++] = bits >> 8;
      bytes[length++] = bits;
      bits = count = 0;
    } else if (code === PADDING) padding++;
    else if (!isSpace(code)) notValid(text, name, `${quote(text[i]!)} at index ${i} is not base64`);
  }
  // The last characters carry bits beyond the last byte, which must be zero.
  const spare = count === 2 ? 4 : 2;
  if (count === 1 || padding !== (4 - count) % 4 || bits & ((1 << spare) - 1)) {
    notValid(text, name, 'the base64 is cut short or wrongly padded');
  }
  if (count === 3) bytes[length++] = bits >> 10;
  if (count > 1) bytes[length++] = bits >> spare;
  return length === bytes.length ? bytes : bytes.slice(0, length);
}

function encodeBase64(value: unknown): string {
  const bytes = asBytes(value);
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

const BYTES = { holds: isBytes, js: 'Uint8Array', size: (bytes: Uint8Array) => bytes.length };

export function base64(name: string): SimpleType<Uint8Array> {
  const read = (text: string): Uint8Array => decodeBase64(text, name);
  return builtin(name, 'base64Binary', { ...BYTES, read, write: encodeBase64 });
}

export const hexBinary = builtin<Uint8Array>('xs.hexBinary', 'hexBinary', {
  ...BYTES,
  respell: (text) => [text.toLowerCase()],
  read(text) {
    if (text.length % 2 === 1 || /[^\da-fA-F]/.test(text)) {
      notValid(text, 'xs.hexBinary', 'expected pairs of hexadecimal digits');
    }
    const nibble = (i: number): number => (text.charCodeAt(i) & 15) + (text.charCodeAt(i) >> 6) * 9;
    return new Uint8Array(text.length / 2).map((_, i) => nibble(2 * i) * 16 + nibble(2 * i + 1));
  },
  write(value) {
    const bytes = asBytes(value);
    const codes = new Uint8Array(bytes.length * 2).map((_, i) =>
      HEX.charCodeAt((bytes[i >> 1]! >> (i & 1 ? 0 : 4)) & 15),
    );
    return new TextDecoder().decode(codes);
  },
});
