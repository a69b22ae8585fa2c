import { argumentError, describe } from '../errors.js';

/** The encodings that can be written. UTF-16 starts with a byte-order mark, and is little-endian unless it says otherwise. */
export type XmlOutputEncoding =
  'utf-8' | 'utf-16' | 'utf-16le' | 'utf-16be' | 'iso-8859-1' | 'us-ascii';

export interface OutputEncoding {
  /** The name in the XML declaration. */
  readonly label: string;
  /** Characters from here up are written as references. */
  readonly limit: 0x80 | 0x100 | 0x110000;
  /** What goes before the document. */
  readonly mark: string;
  encode(text: string): Uint8Array;
}

function oneByte(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function utf16(littleEndian: boolean): OutputEncoding {
  const encode = (text: string): Uint8Array => {
    const view = new DataView(new ArrayBuffer(text.length * 2));
    for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), littleEndian);
    return new Uint8Array(view.buffer);
  };
  return { label: 'UTF-16', limit: 0x110000, mark: '\uFEFF', encode };
}

export const UTF_8: OutputEncoding = {
  label: 'UTF-8',
  limit: 0x110000,
  mark: '',
  encode: (text) => new TextEncoder().encode(text),
};

export function findOutputEncoding(name: string): OutputEncoding | undefined {
  switch (name.toLowerCase().replace(/[-_]/g, '')) {
    case 'utf8':
      return UTF_8;
    case 'utf16':
    case 'utf16le':
      return utf16(true);
    case 'utf16be':
      return utf16(false);
    case 'iso88591':
    case 'latin1':
      return { label: 'ISO-8859-1', limit: 0x100, mark: '', encode: oneByte };
    case 'usascii':
    case 'ascii':
      return { label: 'US-ASCII', limit: 0x80, mark: '', encode: oneByte };
    default:
      return undefined;
  }
}

export function outputEncoding(name: string | undefined): OutputEncoding {
  if (name === undefined) return UTF_8;
  const found = typeof name === 'string' ? findOutputEncoding(name) : undefined;
  if (found) return found;
  const names = 'utf-8, utf-16, utf-16le, utf-16be, iso-8859-1 or us-ascii';
  throw argumentError(`The encoding to write must be ${names}, not ${describe(name)}`);
}
