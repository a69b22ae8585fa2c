import { remembering } from '../strings.js';

/** What a piece of bytes decodes to. If `bad` is set, `text` is what precedes the fault. */
export interface Decoded {
  readonly text: string;
  readonly bad?: boolean;
  /** For UTF-8, the bytes from the fault on. */
  readonly rest?: Uint8Array;
}

/** Decodes a stream piece by piece. `last` is set on an empty piece at the end. */
export type Codec = (bytes: Uint8Array, last: boolean) => Decoded;

const ALIASES: Readonly<Record<string, string>> = {
  utf16: 'utf-16',
  utf16le: 'utf-16le',
  utf16be: 'utf-16be',
  unicode: 'utf-16',
  ucs2: 'utf-16',
  iso10646ucs2: 'utf-16',
  utf32: 'utf-32',
  utf32le: 'utf-32le',
  utf32be: 'utf-32be',
  ucs4: 'utf-32',
  iso10646ucs4: 'utf-32',
  ascii: 'us-ascii',
  usascii: 'us-ascii',
  ansix341968: 'us-ascii',
  latin1: 'iso-8859-1',
  l1: 'iso-8859-1',
  latin5: 'iso-8859-9',
  latin9: 'iso-8859-15',
  cp874: 'windows-874',
  cp932: 'shift_jis',
  cp936: 'gb18030',
  cp949: 'euc-kr',
  cp950: 'big5',
};

/** The usual name of an encoding, or `undefined` if it cannot be decoded here. */
export const canonicalEncoding = remembering(lookUp);

function lookUp(label: string): string | undefined {
  const key = label.toLowerCase().replace(/[^a-z\d]/g, '');
  if (key === 'utf8') return 'utf-8';
  if (Object.hasOwn(ALIASES, key)) return ALIASES[key];
  // TextDecoder would turn some of these into the Windows code pages that resemble them.
  const part = /^iso8859([1-9]|1[013-6])(?:19\d\d)?$/.exec(key)?.[1];
  if (part) return `iso-8859-${part}`;
  try {
    const { encoding } = new TextDecoder(label);
    return encoding === 'gbk' ? 'gb18030' : encoding;
  } catch {
    return undefined;
  }
}

export function isSingleByte(encoding: string): boolean {
  return !/^(utf-|shift_jis|euc-|iso-2022|gb|big5)/.test(encoding);
}

export function codecFor(encoding: string): Codec {
  if (encoding === 'utf-8') return wholeCharacters(utf8Boundary, utf8Decoder());
  if (encoding.startsWith('utf-32')) {
    const boundary = (bytes: Uint8Array): number => bytes.length & ~3;
    return wholeCharacters(boundary, (bytes) => decodeUtf32(bytes, encoding === 'utf-32le'));
  }
  return isSingleByte(encoding) ? singleByte(encoding) : multiByte(encoding);
}

export function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** Holds back a character that a chunk cuts, so that `decode` needs no state. */
function wholeCharacters(
  boundary: (bytes: Uint8Array) => number,
  decode: (bytes: Uint8Array) => Decoded,
): Codec {
  let carried = NO_BYTES;
  return (chunk, last) => {
    if (last) return { text: '', bad: carried.length > 0, rest: carried };
    const bytes = concat(carried, chunk);
    const end = boundary(bytes);
    // A copy, because the source may reuse its buffer.
    carried = end === bytes.length ? NO_BYTES : Uint8Array.from(bytes.subarray(end));
    return decode(end === bytes.length ? bytes : bytes.subarray(0, end));
  };
}

function utf8Boundary(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back]!;
    if (byte < 0x80) break;
    if (byte < 0xc0) continue;
    const length = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2;
    return length > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

type Decoder = InstanceType<typeof TextDecoder>;

let forAscii: Decoder | undefined;
let forOthers: Decoder | undefined;

function strictUtf8(streamed: boolean): Decoder {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  if (streamed) decoder.decode(NO_BYTES, { stream: true });
  return decoder;
}

/**
 * In Node.js a decoder that has once streamed goes through ICU for good. That is twice as quick as
 * V8 unless all is ASCII, where V8 is five times as quick. Each piece is taken to be like the last.
 */
function utf8Decoder(): (bytes: Uint8Array) => Decoded {
  let ascii = true;
  return (bytes) => {
    const decoder = ascii ? (forAscii ??= strictUtf8(false)) : (forOthers ??= strictUtf8(true));
    const decoded = decodeUtf8(bytes, decoder);
    ascii = decoded.text.length === bytes.length;
    return decoded;
  };
}

function decodeUtf8(bytes: Uint8Array, decoder: Decoder): Decoded {
  try {
    return { text: decoder.decode(bytes) };
  } catch {
    const end = endOfUtf8(bytes, 0);
    return { text: decoder.decode(bytes.subarray(0, end)), bad: true, rest: bytes.subarray(end) };
  }
}

/** The index of the next byte that is no part of a character of UTF-8, or else the length. */
export function endOfUtf8(bytes: Uint8Array, start: number): number {
  for (let at = start; ;) {
    while (bytes[at]! < 0x80) at++;
    const lead = bytes[at]!;
    const second = bytes[at + 1]!;
    // These bounds rule out longer spellings than are needed, surrogates, and all beyond U+10FFFF.
    const low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    const high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    if (!(lead >= 0xc2 && lead <= 0xf4 && second >= low && second <= high)) return at;
    const end = at + (lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2);
    for (let i = at + 2; i < end; i++) if (bytes[i]! >> 6 !== 2) return at;
    at = end;
  }
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): Decoded {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const characters: string[] = [];
  for (let i = 0; i < bytes.length; i += 4) {
    const code = view.getUint32(i, littleEndian);
    if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) break;
    characters.push(String.fromCodePoint(code));
  }
  return { text: characters.join(''), bad: characters.length * 4 < bytes.length };
}

/** Node.js lacks this encoding. These are its characters from 0xA1 up. */
const ISO_8859_16 =
  'ĄąŁ€„Š§š©Ș«Ź\u00ADźŻ°±ČłŽ”¶·žčș»ŒœŸżÀÁÂĂÄĆÆÇÈÉÊËÌÍÎÏĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚß' +
  'àáâăäćæçèéêëìíîïđńòóôőöśűùúûüęțÿ';

/** By byte, its character in a single-byte encoding, or U+FFFD if it has none. */
export function tableOf(encoding: string): Uint16Array {
  const table = Uint16Array.from({ length: 256 }, (_, byte) => byte);
  if (encoding === 'iso-8859-1') return table;
  if (encoding === 'us-ascii') return table.fill(0xfffd, 0x80);
  const iso = encoding.startsWith('iso-');
  const from = iso ? 0xa1 : 0x80;
  const upper =
    encoding === 'iso-8859-16'
      ? ISO_8859_16
      : // Node.js 20 reads windows-1252 rightly only as a stream.
        new TextDecoder(encoding).decode(Uint8Array.from(table.subarray(from)), { stream: true });
  const holes = encoding.startsWith('windows-') ? /[\x80-\x9F\uE000-\uF8FF]/ : /[\uF8C1-\uF8C8]/;
  for (let i = 0; i < upper.length; i++) {
    table[from + i] = holes.test(upper[i]!) ? 0xfffd : upper.charCodeAt(i);
  }
  return table;
}

function singleByte(encoding: string): Codec {
  const table = tableOf(encoding);
  const utf16 = new TextDecoder('utf-16le', { ignoreBOM: true });
  return (bytes) => {
    const units = new DataView(new ArrayBuffer(bytes.length * 2));
    for (let i = 0; i < bytes.length; i++) units.setUint16(i * 2, table[bytes[i]!]!, true);
    return upTo(utf16.decode(units), /\uFFFD/);
  };
}

function upTo(text: string, fault: RegExp): Decoded {
  const index = text.search(fault);
  return index < 0 ? { text } : { text: text.slice(0, index), bad: true };
}

function multiByte(encoding: string): Codec {
  // Only the strict decoder can tell a fault from a real U+FFFD, and only the other shows where.
  const strict = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  const lenient = new TextDecoder(encoding, { ignoreBOM: true });
  // Node.js passes some bytes it has no character for as C1 controls or private-use characters.
  const unmapped = encoding === 'big5' ? /[\x80-\x9F\uE000-\uF8FF]/ : /[\x80-\x9F]/;
  const unicode = /^(utf|gb)/.test(encoding);
  return (bytes, last) => {
    const text = lenient.decode(bytes, { stream: !last });
    try {
      strict.decode(bytes, { stream: !last });
    } catch {
      // eslint-disable-next-line no-control-regex -- ICU's other substitute character
      return { text: upTo(text, /[\uFFFD\x1A]/).text, bad: true };
    }
    return unicode ? { text } : upTo(text, unmapped);
  };
}
