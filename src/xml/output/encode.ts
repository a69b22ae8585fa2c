import { argumentError, describe } from '../errors.js';
import { canonicalEncoding, isSingleByte, tableOf } from '../input/codecs.js';
import { remembering } from '../strings.js';

/** The encodings that can be written. UTF-16 starts with a byte-order mark, and is little-endian unless it says otherwise. */
export type XmlOutputEncoding =
  | 'utf-8'
  | 'utf-16'
  | 'utf-16le'
  | 'utf-16be'
  | 'us-ascii'
  | `iso-8859-${1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 13 | 14 | 15 | 16}`
  | `windows-${874 | 1250 | 1251 | 1252 | 1253 | 1254 | 1255 | 1256 | 1257 | 1258}`
  | 'koi8-r'
  | 'koi8-u'
  | 'ibm866'
  | 'macintosh'
  | 'x-mac-cyrillic';

export interface OutputEncoding {
  /** As `canonicalEncoding` gives it. */
  readonly name: string;
  /** The name in the XML declaration. */
  readonly label: string;
  /** What goes before the document. */
  readonly mark: string;
  /** For a single-byte encoding, finds the characters that it has no byte for. */
  readonly lacks: RegExp | undefined;
}

export const UTF_8: OutputEncoding = { name: 'utf-8', label: 'UTF-8', mark: '', lacks: undefined };

export const findOutputEncoding = /* @__PURE__ */ remembering(
  (given): OutputEncoding | undefined => {
    const name = canonicalEncoding(given);
    if (!name) return undefined;
    if (name === 'utf-8') return UTF_8;
    if (name.startsWith('utf-16')) return { ...UTF_8, name, label: 'UTF-16', mark: '\uFEFF' };
    if (!isSingleByte(name)) return undefined;
    // In a table, U+FFFD stands for a byte with no character.
    const upper = String.fromCharCode(...tableOf(name).subarray(0x80)).replaceAll('\uFFFD', '');
    // These are the spellings that IANA registers.
    const label = /^[iku]/.test(name) ? name.toUpperCase() : name;
    return { name, label, mark: '', lacks: new RegExp(`[^\\0-\\x7F${upper}]`, 'gu') };
  },
);

export function outputEncoding(name: string | undefined): OutputEncoding {
  if (name === undefined) return UTF_8;
  const found = typeof name === 'string' ? findOutputEncoding(name) : undefined;
  if (found) return found;
  throw argumentError(`The encoding must be UTF-8, UTF-16 or single-byte, not ${describe(name)}`);
}
