import { once } from 'node:events';
import { mkdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { inflated, wholeFile } from '../node/file-source.js';
import { replaceFile } from '../node/replace-file.js';
import { printable } from '../xml/errors.js';
import { FACTS } from '../xml/input/source.js';

/** Standard input cannot be read again, so this much of its start is kept for excerpts. */
const KEPT_BYTES = 16 * 2 ** 20;

/** A fault in how the command was called, or in what it needs to do its work. */
export class UsageError extends Error {}

/** A file, or standard input for `-`. */
export class InputFile {
  /** As it is shown. */
  readonly name: string;
  private readonly kept: Uint8Array[] = [];

  constructor(readonly path: string) {
    this.name = path === '-' ? '<stdin>' : printable(path);
  }

  open(): AsyncIterable<Uint8Array> {
    if (this.path !== '-') return wholeFile(this.path);
    if (process.stdin.isTTY) throw new UsageError('Name a file, or pipe one into standard input');
    const { kept } = this;
    return (async function* () {
      let size = 0;
      for await (const chunk of inflated(process.stdin)) {
        if (size < KEPT_BYTES) kept.push(chunk);
        size += chunk.length;
        yield chunk;
      }
    })();
  }

  /** Whether it can be read at any offset, as a pipe cannot. */
  async isRegular(): Promise<boolean> {
    return this.path !== '-' && (await stat(this.path)).isFile();
  }

  /** The input once more, as far as it can be had. */
  again(): AsyncIterable<Uint8Array> | Iterable<Uint8Array> {
    return this.path === '-' ? this.kept : wholeFile(this.path);
  }
}

/** Looks at the first chunk of a source without using it up. */
export async function peek(
  source: AsyncIterable<Uint8Array>,
): Promise<[Uint8Array, AsyncIterable<Uint8Array>]> {
  const chunks = source[Symbol.asyncIterator]();
  const first = await chunks.next();
  const head = first.done ? new Uint8Array() : first.value;
  async function* all(): AsyncGenerator<Uint8Array, void> {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => chunks };
    } finally {
      await chunks.return?.();
    }
  }
  return [head, Object.assign(all(), { [FACTS]: (source as { [FACTS]?: object })[FACTS] })];
}

/** Writes to a file, which a failure leaves as it was, or else to standard output at its own pace. */
export async function output(
  path: string | undefined,
  pieces: AsyncIterable<string | Uint8Array> | Iterable<string>,
): Promise<void> {
  async function* batches(): AsyncGenerator<Uint8Array, void> {
    let pending = '';
    try {
      for await (const piece of pieces) {
        if (typeof piece !== 'string') {
          yield Buffer.from(pending);
          pending = '';
          yield piece;
          continue;
        }
        pending += piece;
        if (pending.length < 1 << 14 && !process.stdout.isTTY) continue;
        yield Buffer.from(pending);
        pending = '';
      }
    } catch (error) {
      // The records before a fault are good.
      yield Buffer.from(pending);
      throw error;
    }
    yield Buffer.from(pending);
  }
  if (path !== undefined && path !== '-') {
    await mkdir(dirname(path), { recursive: true });
    return replaceFile(path, batches());
  }
  for await (const batch of batches())
    if (!process.stdout.write(batch)) await once(process.stdout, 'drain');
}

/** Tells the user something, apart from the output. */
export function note(text: string): void {
  console.error(printable(text));
}

export async function writeFolder(
  folder: string,
  files: ReadonlyMap<string, string>,
): Promise<void> {
  for (const [name, content] of files) await output(join(folder, name), [content]);
  note(`Wrote ${[...files.keys()].join(', ')} to ${folder}`);
}
