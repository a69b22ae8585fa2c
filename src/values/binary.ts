import { asciiText } from '../xml/ascii.js';
import { valueText } from '../xml/output/too-long.js';
import { isBytes } from '../xml/strings.js';
import { Base64Decoder, encodeBase64 } from './base64.js';
import { builtin, notValid, wrongType, type SimpleType } from './simple-type.js';

const HEX = '0123456789ABCDEF';

function asBytes(value: unknown): Uint8Array {
  return isBytes(value) ? value : wrongType(value, 'a Uint8Array');
}

const BYTES = { holds: isBytes, js: 'Uint8Array', size: (bytes: Uint8Array) => bytes.length };

export function base64(name: string): SimpleType<Uint8Array> {
  return builtin(name, 'base64Binary', {
    ...BYTES,
    read(text) {
      const decoder = new Base64Decoder(name);
      decoder.add(text);
      return decoder.end();
    },
    write(value) {
      const bytes = asBytes(value);
      return valueText(() => encodeBase64(bytes));
    },
  });
}

export function hexBinary(): SimpleType<Uint8Array> {
  return builtin('xs.hexBinary', 'hexBinary', {
    ...BYTES,
    respell: (text) => [text.toLowerCase()],
    mayRead: (text) => !/[^\da-fA-F]/.test(text),
    read(text) {
      if (text.length % 2 === 1 || /[^\da-fA-F]/.test(text)) {
        notValid(text, 'xs.hexBinary', 'expected pairs of hexadecimal digits');
      }
      const nibble = (i: number): number =>
        (text.charCodeAt(i) & 15) + (text.charCodeAt(i) >> 6) * 9;
      return new Uint8Array(text.length / 2).map((_, i) => nibble(2 * i) * 16 + nibble(2 * i + 1));
    },
    write(value) {
      const bytes = asBytes(value);
      const codes = new Uint8Array(bytes.length * 2).map((_, i) =>
        HEX.charCodeAt((bytes[i >> 1]! >> (i & 1 ? 0 : 4)) & 15),
      );
      return valueText(() => asciiText(codes));
    },
  });
}
