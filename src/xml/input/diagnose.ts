import { quote } from '../errors.js';

export const HTML_HINT =
  'The input is an HTML page, perhaps an error or login page, where XML was expected';

export const FRAGMENT_HINT = 'Pass fragment: true to read a run of elements';

/** Says what text that does not start with `<` is, if it is of some other kind. */
export function diagnoseOther(start: string): string | undefined {
  if (/^[{[]/.test(start)) return `The input is JSON, not XML: it starts with ${quote(start)}`;
  if (/^(&lt;|%3C)/i.test(start))
    return 'The input is XML that has been escaped; unescape it first';
  if (/^[\w./\\:-]+\.xml(\.gz)?$/i.test(start)) {
    return `The input ${quote(start)} is a file name, not XML. Use unmarshalFile from xmlbind/node`;
  }
  return undefined;
}

/** Says what is wrong with any other text that does not start with `<`. XML may well follow it. */
export function diagnoseText(start: string): string {
  return /^\u00EF\u00BB\u00BF|^\uFFFD/.test(start)
    ? 'The input was decoded with the wrong encoding before it got here; pass the bytes instead'
    : `The input is not XML: it starts with ${quote(start)} where "<" was expected`;
}

/** XHTML is XML, and says so in its DOCTYPE or its namespace. */
export function looksLikeHtml(head: string, namespace: string | undefined): boolean {
  return (
    /^\s*<(!doctype|!DOCTYPE\s+(html|HTML)\b|html\b|HTML\b)/.test(head) &&
    !/xhtml/i.test(head + namespace)
  );
}

const SIGNATURES: readonly [readonly number[], string][] = [
  [[0x1f, 0x8b], "gzip data. Inflate it with DecompressionStream('gzip'), or use unmarshalFile"],
  [[0x50, 0x4b, 0x03, 0x04], 'a ZIP archive. Extract the XML file from it first'],
  [[0x25, 0x50, 0x44, 0x46], 'a PDF document'],
];

/** Says what bytes are, if they have the signature of another format. */
export function diagnoseBytes(head: Uint8Array): string | undefined {
  const found = SIGNATURES.find(([bytes]) => bytes.every((byte, i) => head[i] === byte));
  return found && `The input is not XML but ${found[1]}`;
}
