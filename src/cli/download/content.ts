import { isUtf8 } from 'node:buffer';
import { kindOf } from '../../schema/load/document.js';
import { XmlError } from '../../xml/errors.js';
import { showName, type QName } from '../../xml/names.js';
import { parseSax } from '../../xml/pipeline/sax.js';

const LOGIN =
  /(\b(?:schemaLocation|location)\s*=\s*["']\s*(?:https?:)?\/\/)([^\s/"<>]+@)([^\s/"'<>]*)/gi;

/** A file has no Content-Type, so an encoding that only the header gave moves into the declaration. */
export function withEncoding(body: Buffer, charset: string | undefined): Buffer {
  if (!charset || !/^(?!utf)[\w.-]+$/i.test(charset) || isUtf8(body)) return body;
  const text = body.toString('latin1');
  if (!/^\s*</.test(text) || /^\s*<\?xml[^>]*encoding/.test(text)) return body;
  const declared = `<?xml version="1.0" encoding="${charset}"?>`;
  return Buffer.from(declared + text.replace(/^\s*<\?xml\s[^>]*>/, ''), 'latin1');
}

/** Takes the user names and passwords out of a file's links, and tells of each URL that had them. */
export function withoutLogins(body: Buffer, source: URL, found: (url: URL) => void): Buffer {
  // Latin-1 keeps every byte of the encodings that are like ASCII.
  const mark = body.length % 2 === 0 ? body.toString('hex', 0, 2) : '';
  const encoding = mark === 'fffe' || mark === 'feff' ? 'utf16le' : 'latin1';
  const ordered = (bytes: Buffer): Buffer =>
    mark === 'feff' ? Buffer.from(bytes).swap16() : bytes;
  const text = ordered(body)
    .toString(encoding)
    .replace(LOGIN, (_, start: string, login: string, host: string) => {
      const url = start.replace(/^[^"']*["']\s*/, '') + login + host;
      if (URL.canParse(url, source.href)) found(new URL(url, source));
      return start + host;
    });
  return ordered(Buffer.from(text, encoding));
}

/** Whether a body is a whole schema or WSDL, and which; or else what is wrong with it. */
export function inspect(body: Buffer): { kind: 'schema' | 'wsdl' } | string {
  let root: QName | undefined;
  let fault: XmlError | undefined;
  try {
    const startElement = (namespace: string, local: string): void => {
      root ??= { namespace, local };
    };
    parseSax(body, { startElement }, { onWarning: () => undefined });
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    fault = error;
  }
  const kind = root && kindOf(root);
  if (root && !kind)
    return `it is no XML Schema or WSDL 1.1 document, as its root is ${showName(root)}`;
  return fault ? `it is not well-formed XML: ${fault.message}` : { kind: kind! };
}
