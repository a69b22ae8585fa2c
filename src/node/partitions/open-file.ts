import { open, stat, type FileHandle } from 'node:fs/promises';
import { changedError, type XmlPartition } from './partition.js';

/** Which file it is, and in which state. */
export type FileState = Pick<XmlPartition, 'file' | 'size' | 'modified'>;

/** The size of the chunks of a file stream. Ranges keep to them, so that a reading sees the same pieces. */
const CHUNK = 1 << 16;
const CHUNKS_AT_ONCE = 4;

/** A file that is read at any offset, and must stay as it is meanwhile. */
export class OpenFile {
  private constructor(
    private readonly handle: FileHandle,
    readonly state: FileState,
  ) {}

  /** With a state, the file must still be in it. */
  static async open(file: string, expected?: FileState): Promise<OpenFile> {
    const handle = await open(file);
    try {
      const { size, mtimeMs } = await handle.stat();
      const state = { file, size, modified: mtimeMs };
      if (expected && !isSame(state, expected)) throw changedError(state);
      return new OpenFile(handle, state);
    } catch (error) {
      await handle.close();
      throw error;
    }
  }

  /** The bytes of a range, as far as the file goes. `into` is a buffer to use again. */
  async read(start: number, end: number, into?: Buffer): Promise<Buffer> {
    const length = Math.max(Math.min(end, this.state.size) - start, 0);
    const bytes = into && into.length >= length ? into : Buffer.allocUnsafe(length);
    for (let done = 0; done < length;) {
      const { bytesRead } = await this.handle.read(bytes, done, length - done, start + done);
      if (bytesRead === 0) throw changedError(this.state);
      done += bytesRead;
    }
    return bytes.subarray(0, length);
  }

  /** Streams a range. The next bytes are read while the last are in use. */
  async *range(start: number, end: number): AsyncGenerator<Buffer, void> {
    const from = (at: number): Promise<Buffer> => {
      const read = this.read(at, Math.min(at - (at % CHUNK) + CHUNKS_AT_ONCE * CHUNK, end));
      read.catch(() => undefined);
      return read;
    };
    for (let at = start, next = from(at); at < end;) {
      const bytes = await next;
      const first = CHUNK - (at % CHUNK);
      next = from((at += bytes.length));
      yield bytes.subarray(0, first);
      for (let i = first; i < bytes.length; i += CHUNK) yield bytes.subarray(i, i + CHUNK);
    }
  }

  /** It goes by the name too, as others open that, and a file can be replaced while this one stays open. */
  async checkUnchanged(): Promise<void> {
    const { size, mtimeMs, ino } = await this.handle.stat();
    const named = await stat(this.state.file).catch(() => undefined);
    if (named?.ino !== ino || !isSame({ size, modified: mtimeMs }, this.state))
      throw changedError(this.state);
  }

  close(): Promise<void> {
    return this.handle.close();
  }
}

/** A store may round the fraction of a millisecond. */
function isSame(a: Omit<FileState, 'file'>, b: FileState): boolean {
  return a.size === b.size && Math.abs(a.modified - b.modified) < 0.01;
}
