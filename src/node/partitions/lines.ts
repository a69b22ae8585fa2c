import { codecFor, endOfUtf8, type Codec } from '../../xml/input/codecs.js';

const LOW_SURROGATES = /[\uDC00-\uDFFF]/g;

/** Counts lines and columns as the tokenizer does. */
export class Lines {
  line = 1;
  /** That of the next character. */
  column = 1;
  private readonly codec: Codec;
  private afterReturn = false;

  constructor(
    encoding: string,
    private readonly isXml11: boolean,
  ) {
    this.codec = codecFor(encoding);
  }

  add(bytes: Uint8Array): void {
    const { text, rest } = this.codec(bytes, false);
    this.addText(text);
    // The repair of bad UTF-8 makes one character of each stray byte.
    for (let at = 0; rest && at < rest.length;) {
      const good = rest.subarray(++at, (at = endOfUtf8(rest, at)));
      this.addText(`?${Buffer.from(good).toString()}`);
    }
  }

  private addText(raw: string): void {
    if (raw === '') return;
    let text = raw;
    if (this.isXml11) text = text.replaceAll('\x85', '\n').replaceAll('\u2028', '\r\n');
    let start = this.afterReturn && text[0] === '\n' ? 1 : 0;
    let last = start;
    for (let at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1)) {
      if (text[at + 1] !== '\n') this.line++;
      last = at + 1;
    }
    for (let at; (at = text.indexOf('\n', start)) >= 0; start = at + 1) this.line++;
    const lineStart = Math.max(start, last);
    const tail = text.slice(lineStart);
    if (lineStart > 0) this.column = 1;
    this.column += tail.length - (tail.match(LOW_SURROGATES)?.length ?? 0);
    this.afterReturn = text.endsWith('\r');
  }
}
