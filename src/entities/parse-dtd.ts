import { argumentError, describe } from '../xml/errors.js';
import { isInput, type XmlInput } from '../xml/input/input.js';
import type { XmlDtd } from '../xml/options.js';
import { fileOf, resolvePath, type DtdFile } from './files.js';
import { ParsedDtd } from './supplied-dtd.js';

/** The options of `parseDtd`. */
export interface DtdOptions {
  /**
   * The other files of the DTD, by their paths from the folder of the main file. A function is asked
   * once for each file that the DTD includes, and never for one that a document names.
   */
  files?:
    | Readonly<Record<string, XmlInput>>
    | ((path: string, publicId: string | undefined) => XmlInput | undefined);
}

function checked(path: string, content: unknown): DtdFile {
  if (isInput(content)) return fileOf(path, content);
  const what = path ? `The file ${path} of a DTD` : 'A DTD';
  throw argumentError(`${what} must be a string or a Uint8Array, not ${describe(content)}`);
}

/** Reads the text or the bytes of a DTD, for the `dtd` option. It opens no file itself. */
export function parseDtd(dtd: XmlInput, { files = {} }: DtdOptions = {}): XmlDtd {
  const given = new Map<string, DtdFile>();
  for (const [name, content] of typeof files === 'function' ? [] : Object.entries(files)) {
    const path = resolvePath(name, '');
    given.set(path, checked(path, content));
  }
  const open = (path: string, publicId: string | undefined): DtdFile | undefined => {
    const content = typeof files === 'function' ? files(path, publicId) : undefined;
    return content === undefined ? undefined : checked(path, content);
  };
  return new ParsedDtd(checked('', dtd), given, open) as object as XmlDtd;
}
