import { tableOf } from '../input/codecs.js';
import { remembering } from '../strings.js';
import type { OutputEncoding } from './encode.js';

/** By character, its byte in a single-byte encoding. */
const bytesIn = /* @__PURE__ */ remembering((name) => {
  const bytes = new Uint8Array(1 << 16);
  tableOf(name).forEach((character, byte) => (bytes[character] = byte));
  return bytes;
});

/** The bytes of text that was escaped for this encoding, and so has nothing that it lacks. */
export function encode(text: string, { name, lacks }: OutputEncoding): Uint8Array {
  if (name === 'utf-8') return new TextEncoder().encode(text);
  const bytes = new Uint8Array(lacks ? text.length : text.length * 2);
  if (lacks) {
    const table = bytesIn(name);
    for (let i = 0; i < text.length; i++) bytes[i] = table[text.charCodeAt(i)]!;
  } else {
    const view = new DataView(bytes.buffer);
    const littleEndian = name !== 'utf-16be';
    for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), littleEndian);
  }
  return bytes;
}
