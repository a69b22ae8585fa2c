import { randomUUID } from 'node:crypto';
import { createReadStream, type Stats } from 'node:fs';
import {
  open,
  readlink,
  realpath,
  rename,
  rm,
  stat,
  writeFile,
  type FileHandle,
} from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

/** As many links in a row as Linux follows. */
const MAX_LINKS = 40;

/** A name for a file that the process has open, which is where `/dev/stdout` leads. */
const DESCRIPTOR = /^\/(dev|proc\/.+)\/fd\/\d+$/;

/** A handler for a rejection, which gives `undefined` for the expected codes. */
function unless(...codes: string[]): (error: unknown) => undefined {
  return (error) => {
    if (codes.includes((error as { code: string }).code)) return undefined;
    throw error;
  };
}

/** Where a path leads through any symbolic links. Unlike for `realpath`, no file need be there yet. */
async function destinationOf(path: string): Promise<string> {
  for (let links = 0; links <= MAX_LINKS; links++) {
    // Resolving the folder makes a missing one fail under its own name, not the temporary file's.
    const folder = await realpath(dirname(path));
    path = join(folder, basename(path));
    if (DESCRIPTOR.test(path)) return path;
    const link = await readlink(path).catch(unless('EINVAL', 'ENOENT', 'UNKNOWN'));
    if (link === undefined) return path;
    // `join` would cancel a `..` against a name that may itself be a link.
    path = isAbsolute(link) ? link : `${folder}${sep}${link}`;
  }
  return realpath(path);
}

/** Gives a new file the owner and mode of an old one, and tells whether this process may. */
async function takeOver(file: FileHandle, { uid, gid, mode }: Stats): Promise<boolean> {
  const own = await file.stat();
  try {
    if (own.uid !== uid || own.gid !== gid) await file.chown(uid, gid);
    // After the owner, since changing that clears the set-ID bits.
    await file.chmod(mode);
    return true;
  } catch (error) {
    return unless('EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS')(error) ?? false;
  }
}

/** Copies finished content into a file, which so stays the file that it was. */
async function overwrite(target: string, finished: string): Promise<void> {
  const file = await open(target, 'w');
  try {
    await writeFile(file, createReadStream(finished));
    await file.sync();
  } finally {
    await file.close();
  }
}

/**
 * Writes beside a file and then renames, so that it holds either all the old content or all the new.
 * Where a rename would lose the file's owner or its other names, the finished content is copied in.
 */
export async function replaceFile(path: string, content: AsyncIterable<Uint8Array>): Promise<void> {
  const old = await stat(path).catch(unless('ENOENT'));
  // A device or a pipe has no content to keep, and must not be replaced by a file.
  if (old && !old.isFile()) return writeFile(path, content);
  const target = await destinationOf(path);
  // Whoever opened it has emptied it, or wants it added to.
  if (DESCRIPTOR.test(target)) return writeFile(target, content, { flag: 'a' });
  const temporary = join(dirname(target), `.${basename(target).slice(0, 50)}.${randomUUID()}.tmp`);
  // Until it has the old file's owner and mode, no one else may read it.
  const file = await open(temporary, 'wx', old && 0o600);
  try {
    let renames: boolean;
    try {
      await writeFile(file, content);
      renames = !old || (old.nlink <= 1 && (await takeOver(file, old)));
      if (renames) await file.sync();
    } finally {
      await file.close();
    }
    // A file that is mounted on its own, as in a container, cannot be renamed over.
    const renamed = renames && (await rename(temporary, target).then(() => true, unless('EBUSY')));
    if (!renamed) await overwrite(target, temporary);
  } finally {
    await rm(temporary, { force: true });
  }
}
