// A whole message as text, for the plugins that ask for it.
import { XmlSyntaxError } from '../xml/errors.js';
import { codecFor, NO_BYTES } from '../xml/input/codecs.js';
import { detectEncoding } from '../xml/input/detect.js';
import { Source } from '../xml/input/source.js';
import { Chunks } from './chunks.js';

export async function gather(
  body: AsyncIterable<Uint8Array>,
  signal: AbortSignal | undefined,
): Promise<Uint8Array> {
  const chunks = new Chunks();
  const source = new Source(body, signal);
  try {
    for (let piece; (piece = await source.next());) chunks.add(piece as Uint8Array);
  } finally {
    await source.release();
  }
  return chunks.copy(0, chunks.length);
}

/** Decodes as the parser would, but repairs nothing: a signature is checked against this text. */
export function decode(bytes: Uint8Array, charset: string | undefined): string {
  if (bytes.length === 0) return '';
  const { encoding, skip, evidence } = detectEncoding(bytes, true, charset || undefined, false)!;
  const codec = codecFor(encoding);
  const most = codec(bytes.subarray(skip), false);
  const rest = most.bad ? most : codec(NO_BYTES, true);
  if (rest.bad)
    throw new XmlSyntaxError('BAD_ENCODING', `The message is not valid ${encoding} (${evidence})`);
  return most.text + rest.text;
}
