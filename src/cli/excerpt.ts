import { CONTROLS, type XmlPosition } from '../xml/errors.js';
import { detectEncoding } from '../xml/input/detect.js';

const BEFORE = 60;
const AFTER = 40;

/** Hides the user names and passwords in URLs, and keeps every column. */
function masked(text: string): string {
  return text.replace(/(?<=:\/\/)[^\s/"<>]+(?=@)/g, (secret) => secret.replace(/./gu, '*'));
}

/** Decodes leniently, as what is to be shown may be just the bytes that are wrong. */
async function* decode(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  encoding: string | undefined,
): AsyncGenerator<string, void> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let afterReturn = false;
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder(detectEncoding(chunk, true, encoding, false)!.encoding);
    const text = decoder.decode(chunk, { stream: true });
    yield afterReturn && text.startsWith('\n') ? text.slice(1) : text;
    afterReturn = text.endsWith('\r');
  }
}

/**
 * For each place, the part of its line around it with a caret below. The input is streamed once,
 * as it may be gigabytes on a single line.
 */
export async function excerpts(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  places: readonly XmlPosition[],
  encoding: string | undefined,
): Promise<Map<XmlPosition, string>> {
  const byLine = new Map<number, XmlPosition[]>();
  for (const place of places)
    if (place.line && !byLine.get(place.line)?.push(place)) byLine.set(place.line, [place]);
  const lastLine = Math.max(0, ...byLine.keys());
  const found = new Map<XmlPosition, string[]>();
  let [line, offset] = [1, 0];
  try {
    for await (const text of lastLine > 0 ? decode(chunks, encoding) : []) {
      for (const [i, piece] of text.split(/\r\n?|\n/).entries()) {
        if (i > 0) [line, offset] = [line + 1, 0];
        const characters = byLine.has(line) ? [...masked(piece)] : [];
        for (const place of byLine.get(line) ?? []) {
          const at = place.column! - 1 - offset;
          if (at + AFTER <= 0 || at - BEFORE > characters.length) continue;
          found.set(place, [
            ...(found.get(place) ?? []),
            ...characters.slice(Math.max(at - BEFORE, 0), at + AFTER),
          ]);
        }
        offset += characters.length;
      }
      if (line > lastLine) break;
    }
  } catch {
    // What cannot be read again is reported without an excerpt.
  }
  const shown = [...found]
    .filter(([, characters]) => characters.length > 0)
    .map(([place, characters]) => {
      const gutter = ` ${place.line} | `;
      const caret = `${'| '.padStart(gutter.length)}${' '.repeat(Math.min(place.column! - 1, BEFORE))}^`;
      // One character for another, so that the caret stays in its column.
      const text = characters.join('').replaceAll('\t', ' ').replace(CONTROLS, '\uFFFD');
      return [place, `${gutter}${text}\n${caret}`] as const;
    });
  return new Map(shown);
}
