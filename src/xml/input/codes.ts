import { copyCodes } from '../ascii.js';
import { codeAt } from '../strings.js';

/** Stands for a character beyond ASCII that needs no decision in text. It is in no name. */
const WIDE = 0x7e;
/** Stands for one that XML 1.1 forbids or takes for a line end, and for a surrogate. */
const ODD = 0x7f;
/** Room for the zeros that follow the last character, at which every scan stops. */
const PADDING = 8;
const LARGEST_KEPT = 1 << 18;
/** Calling the encoder costs as much as looking up so many units. */
const SHORT = 32;

let byUnit: Uint8Array | undefined;

function makeTable(): Uint8Array {
  const table = new Uint8Array(1 << 16).fill(ODD).fill(WIDE, 0xa0, 0xd800);
  for (let unit = 0; unit < 0x80; unit++) table[unit] = unit;
  return table.fill(WIDE, 0xe000, 0xffc0).fill(ODD, 0x2028, 0x2029);
}

/** A stack, since a converter or an entity can start a second tokenizer inside the first. */
const spare: Codes[] = [];

/**
 * A text with one ASCII byte for each of its UTF-16 units. Bytes can be looked at four at a time,
 * and each character of a string costs more than that.
 */
export class Codes {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Whether much of its last text was beyond ASCII, for which the encoder is slow. The next is likely the same. */
  private manyWide = false;

  private constructor(size: number) {
    this.bytes = new Uint8Array(size);
    this.view = new DataView(this.bytes.buffer);
  }

  static of(text: string): Codes {
    const size = text.length * 3 + PADDING;
    let codes = spare.pop();
    if (codes === undefined || codes.bytes.length < size)
      codes = new Codes(Math.max(size, 1 << 12));
    const direct = codes.manyWide || text.length < SHORT;
    codes.manyWide = (direct ? codes.lookUp(text) : codes.encode(text)) * 16 > text.length;
    codes.view.setInt32(text.length, 0);
    return codes;
  }

  release(): void {
    if (this.bytes.length <= LARGEST_KEPT && spare.length < 4) spare.push(this);
  }

  /** Fills it through UTF-8, and counts the bytes that this has beyond one for each unit. */
  private encode(text: string): number {
    const written = copyCodes(text, this.bytes);
    this.view.setInt32(written, 0);
    if (written > text.length) this.narrow(written);
    return written - text.length;
  }

  /** Fills it unit by unit, and counts those beyond ASCII. */
  private lookUp(text: string): number {
    const { bytes } = this;
    const table = (byUnit ??= makeTable());
    let wide = 0;
    for (let i = 0, { length } = text; i < length; i++) {
      const unit = codeAt(text, i);
      bytes[i] = table[unit]!;
      wide += (0x7f - unit) >>> 31;
    }
    return wide;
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
