import { codecFor, type Codec } from '../../xml/input/codecs.js';

/** Stands for any code unit beyond ASCII. */
const OTHER = 0x80;

/** Whether a reader can start in the middle of a text in this encoding. ISO-2022 has modes that outlast a tag. */
export function canBeCut(encoding: string): boolean {
  return !encoding.startsWith('iso-2022');
}

/** Finds the ASCII characters of markup among the bytes of an encoding, without decoding them. */
export class Units {
  /** The bytes in a code unit. */
  readonly width: number;
  /** Which of them holds an ASCII character. */
  private readonly low: number;
  private readonly hasAsciiTrails: boolean;
  private codec: Codec | undefined;

  constructor(readonly encoding: string) {
    this.width = encoding.startsWith('utf-16') ? 2 : encoding.startsWith('utf-32') ? 4 : 1;
    this.low = encoding.endsWith('be') ? this.width - 1 : 0;
    this.hasAsciiTrails = /^(shift_jis|gb|big5|euc-kr)/.test(encoding);
  }

  /** One byte for each code unit. */
  narrow(bytes: Buffer): Buffer {
    const { width, low } = this;
    if (width === 1) return bytes;
    const units = Buffer.allocUnsafe(Math.floor(bytes.length / width));
    for (let i = 0, at = 0; i < units.length; i++, at += width) {
      let high = 0;
      for (let j = 0; j < width; j++) if (j !== low) high |= bytes[at + j]!;
      units[i] = high === 0 ? bytes[at + low]! : OTHER;
    }
    return units;
  }

  /**
   * Whether a unit is the second half of a character. Of the characters that delimit markup, only
   * `]` can be mistaken so, as no second half is below `0` or between `9` and `@`.
   */
  isTrail(units: Buffer, index: number): boolean {
    if (!this.hasAsciiTrails) return false;
    let at = index;
    while (at > 0 && units[at - 1]! >= 0x30) at--;
    while (at < index) {
      const byte = units[at]!;
      const kana = this.encoding === 'shift_jis' && byte >= 0xa1 && byte <= 0xdf;
      at += byte > 0x80 && !kana ? 2 : 1;
    }
    return at > index;
  }

  encode(ascii: string): Buffer {
    const bytes = Buffer.alloc(ascii.length * this.width);
    for (let i = 0; i < ascii.length; i++) bytes[i * this.width + this.low] = ascii.charCodeAt(i);
    return bytes;
  }

  /** Decodes whole characters. */
  decode(bytes: Uint8Array): string {
    return (this.codec ??= codecFor(this.encoding))(bytes, false).text;
  }
}
