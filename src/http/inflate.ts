import type * as Zlib from 'node:zlib';
import { quote, XmlError, XmlSyntaxError } from '../xml/errors.js';

type Bytes = AsyncIterable<Uint8Array>;

let zlib: typeof Zlib | undefined;

/** For versions of Node.js that cannot be asked. */
export function useZlib(module: typeof Zlib): void {
  zlib = module;
}

async function* withZlib(source: Bytes, stream: Zlib.Gunzip): AsyncGenerator<Uint8Array, void> {
  // Writing waits for the output to be taken, so no more is inflated than is read.
  const feed = async (): Promise<void> => {
    for await (const chunk of source) {
      await new Promise((resolve) => stream.write(chunk, resolve));
      if (stream.destroyed) return;
    }
    stream.end();
  };
  feed().catch((error: unknown) => stream.destroy(error as Error));
  yield* stream as Bytes;
}

export function streamOf(source: Bytes): ReadableStream<Uint8Array> {
  const chunks = source[Symbol.asyncIterator]();
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const next = await chunks.next();
    if (next.done) controller.close();
    else controller.enqueue(next.value);
  };
  const cancel = (): void => void chunks.return?.().catch(() => undefined);
  return new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
}

/** Not every browser can iterate a stream. */
export async function* chunksOf(
  stream: ReadableStream<Uint8Array>,
): AsyncGenerator<Uint8Array, void> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

function inflater(coding: string): (source: Bytes) => Bytes {
  const name = coding === 'x-gzip' ? 'gzip' : coding === 'br' ? 'brotli' : coding;
  // Asked for at run time, so that this module also loads where there is no Node.js.
  zlib ??= (globalThis as { process?: Partial<NodeJS.Process> }).process?.getBuiltinModule?.(
    'node:zlib',
  );
  const make =
    zlib &&
    new Map([
      ['gzip', zlib.createGunzip],
      ['deflate', zlib.createInflate],
      ['brotli', zlib.createBrotliDecompress],
    ]).get(name);
  if (make) return (source) => withZlib(source, make());
  try {
    const stream = new DecompressionStream(name as CompressionFormat) as TransformStream<
      Uint8Array,
      Uint8Array
    >;
    return (source) => chunksOf(streamOf(source).pipeThrough(stream));
  } catch {
    throw new XmlError(
      'UNSUPPORTED_MEDIA_TYPE',
      `The Content-Encoding ${quote(coding)} is not supported`,
    );
  }
}

/** Undoes a Content-Encoding. A fault of the source keeps its identity, and one in the data is the sender's. */
export function inflate(source: Bytes, contentEncoding: string | null | undefined): Bytes {
  const codings = (contentEncoding ?? '')
    .toLowerCase()
    .split(/[\s,]+/)
    .filter((coding) => coding !== '' && coding !== 'identity');
  const [coding, second] = codings;
  if (coding === undefined) return source;
  // Each layer multiplies the work that a few bytes can cause.
  if (second)
    throw new XmlError('UNSUPPORTED_MEDIA_TYPE', 'A body may have only one Content-Encoding');
  const run = inflater(coding);
  let outer: { error: unknown } | undefined;
  async function* watched(): AsyncGenerator<Uint8Array, void> {
    try {
      yield* source;
    } catch (error) {
      outer = { error };
      throw error;
    }
  }
  return (async function* () {
    try {
      yield* run(watched());
    } catch (error) {
      throw outer
        ? outer.error
        : new XmlSyntaxError(
            'BAD_MESSAGE',
            `The body is not valid ${coding} data, or was cut off`,
            {},
            error,
          );
    }
  })();
}

/** `<` and the starts of byte-order marks. No gzip, deflate or Brotli data begins with one. */
const PLAIN_STARTS = [0x3c, 0xef, 0xfe, 0xff];
/** White space, and the `-` of a multipart boundary. Only Brotli data can begin with one. */
const OTHER_STARTS = [0x09, 0x0a, 0x0d, 0x20, 0x2d];

/** As `inflate`, for a body that someone may have inflated without removing its header. */
export async function* inflateUnlessPlain(
  source: Bytes,
  contentEncoding: string,
): AsyncGenerator<Uint8Array, void> {
  const chunks = source[Symbol.asyncIterator]();
  try {
    let first = await chunks.next();
    while (!first.done && first.value.length === 0) first = await chunks.next();
    if (first.done) return;
    const head = first.value;
    const whole = (async function* () {
      yield head;
      yield* { [Symbol.asyncIterator]: () => chunks };
    })();
    const plain =
      PLAIN_STARTS.includes(head[0]!) ||
      (OTHER_STARTS.includes(head[0]!) && /gzip|deflate/i.test(contentEncoding));
    yield* plain ? whole : inflate(whole, contentEncoding);
  } finally {
    chunks.return?.().catch(() => undefined);
  }
}
