import { copyCodes } from '../ascii.js';

/** Stands for a character beyond ASCII that needs no decision in text. It is in no name. */
const WIDE = 0x7e;
/** Stands for one that XML 1.1 forbids or takes for a line end, and for a surrogate. */
const ODD = 0x7f;
/** Room for the zeros that follow the last character, at which every scan stops. */
const PADDING = 8;
const LARGEST_KEPT = 1 << 18;

/** A stack, since a converter or an entity can start a second tokenizer inside the first. */
const spare: Codes[] = [];

/**
 * A text with one ASCII byte for each of its UTF-16 units. Bytes can be looked at four at a time,
 * and each character of a string costs more than that.
 */
export class Codes {
  readonly bytes: Uint8Array;
  readonly view: DataView;

  private constructor(size: number) {
    this.bytes = new Uint8Array(size);
    this.view = new DataView(this.bytes.buffer);
  }

  static of(text: string): Codes {
    const size = text.length * 3 + PADDING;
    let codes = spare.pop();
    if (codes === undefined || codes.bytes.length < size)
      codes = new Codes(Math.max(size, 1 << 12));
    const written = copyCodes(text, codes.bytes);
    codes.view.setInt32(written, 0);
    if (written > text.length) codes.narrow(written);
    codes.view.setInt32(text.length, 0);
    return codes;
  }

  release(): void {
    if (this.bytes.length <= LARGEST_KEPT && spare.length < 4) spare.push(this);
  }

  /** Turns each UTF-8 sequence into one byte, or into two where it is a surrogate pair. */
  private narrow(length: number): void {
    const { bytes, view } = this;
    for (let from = 0, to = 0; from < length;) {
      const four = view.getInt32(from, true);
      const lead = four & 0xff;
      if ((four & 0x80808080) === 0) {
        view.setInt32(to, four, true);
        from += 4;
        to += 4;
      } else if (lead < 0x80) {
        bytes[to++] = lead;
        from++;
      } else if (lead < 0xe0) {
        bytes[to++] = lead === 0xc2 && (four & 0xff00) < 0xa000 ? ODD : WIDE;
        from += 2;
      } else if (lead < 0xf0) {
        // U+2028, and from U+FFC0 up, which takes in the replacement for half of a pair.
        bytes[to++] = (four & 0xffffff) === 0xa880e2 || (four & 0xffff) === 0xbfef ? ODD : WIDE;
        from += 3;
      } else {
        bytes[to++] = ODD;
        bytes[to++] = ODD;
        from += 4;
      }
    }
  }
}
