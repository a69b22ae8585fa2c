import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { UsageError } from './io.js';

function stamped(code: string): string {
  const sum = createHash('sha256').update(code).digest('hex').slice(0, 16);
  return `// Inferred by xmlbind, which will not replace this file once you edit it. Checksum ${sum}\n${code}`;
}

/**
 * Gives what to write to a file for inferred code, with a first line by which a later run can tell
 * that nobody has edited it. Throws if the file holds anything that would be lost.
 */
export async function inferredFile(path: string, code: string): Promise<string> {
  const found = await stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
  });
  // Git may have changed the line ends, which is no edit.
  const old = found?.isFile() ? (await readFile(path, 'utf8')).replaceAll('\r\n', '\n') : '';
  if (old === '' || old === code || old === stamped(old.slice(old.indexOf('\n') + 1)))
    return stamped(code);
  throw new UsageError(
    `${path} was edited, or was not written by infer, so it is left as it is. Name another file with --out, or delete this one first`,
  );
}
