import { showCharacter, XmlSyntaxError, type XmlErrorCode } from '../xml/errors.js';
import { codecFor, NO_BYTES } from '../xml/input/codecs.js';
import { detectEncoding } from '../xml/input/detect.js';
import { isForbidden, SUSPECTS } from '../xml/input/forbidden.js';
import type { XmlInput } from '../xml/input/input.js';

/** One file of a DTD, decoded. */
export interface DtdFile {
  /** From the folder of the main file, whose own path is `''`. */
  readonly path: string;
  readonly text: string;
  /** Where its text declaration ends. */
  readonly start: number;
}

export function faultIn(
  { path, text }: Omit<DtdFile, 'start'>,
  index: number,
  code: XmlErrorCode,
  reason: string,
): XmlSyntaxError {
  const lines = text.slice(0, index).split('\n');
  const at = { line: lines.length, column: lines.at(-1)!.length + 1 };
  return new XmlSyntaxError(code, `In the supplied DTD${path && `, in ${path}`}: ${reason}`, at);
}

function decode(path: string, bytes: Uint8Array): string {
  const { encoding, skip } = detectEncoding(bytes, true, undefined, false)!;
  const codec = codecFor(encoding);
  const { text, bad } = codec(bytes.subarray(skip), false);
  if (!bad && !codec(NO_BYTES, true).bad) return text;
  const reason = `The bytes here are not valid ${encoding}`;
  throw faultIn({ path, text }, text.length, 'BAD_ENCODING', reason);
}

export function fileOf(path: string, content: XmlInput): DtdFile {
  const decoded = typeof content === 'string' ? content : decode(path, content);
  const text = decoded.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  for (const { index } of text.matchAll(SUSPECTS)) {
    const code = text.charCodeAt(index);
    if (!isForbidden(code, '1.0')) continue;
    const reason = `XML does not allow the character ${showCharacter(code)}`;
    throw faultIn({ path, text }, index, 'ILLEGAL_CHARACTER', reason);
  }
  return { path, text, start: /^\s*<\?xml\s[^>]*\?>/.exec(text)?.[0].length ?? 0 };
}

const ABSOLUTE = /^([a-z][a-z\d+.-]*:|\/)/i;

/** The path of the file that a system identifier names, where it stands in the file `base`. */
export function resolvePath(systemId: string, base: string): string {
  if (ABSOLUTE.test(systemId)) return systemId;
  const steps = base.split('/').slice(0, -1);
  for (const step of systemId.split('/')) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps.join('/');
}
