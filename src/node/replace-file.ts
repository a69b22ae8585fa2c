import { randomUUID } from 'node:crypto';
import { open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

function unlessMissing(error: unknown): undefined {
  if ((error as { code?: string }).code === 'ENOENT') return undefined;
  throw error;
}

/** Writes beside a file and then renames, so that it holds either all the old content or all the new. */
export async function replaceFile(path: string, content: AsyncIterable<Uint8Array>): Promise<void> {
  const old = await stat(path).catch(unlessMissing);
  // A device or a pipe has no content to keep, and must not be replaced by a file.
  if (old && !old.isFile()) return writeFile(path, content);
  // Resolving the folder makes a missing one fail under its own name, not the temporary file's.
  const target = old ? await realpath(path) : join(await realpath(dirname(path)), basename(path));
  const temporary = join(dirname(target), `.${basename(target).slice(0, 60)}.${randomUUID()}.tmp`);
  const file = await open(temporary, 'wx', old?.mode);
  try {
    try {
      if (old) await file.chmod(old.mode);
      await writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
