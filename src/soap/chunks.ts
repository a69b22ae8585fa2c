/** Bytes in the pieces in which they came. Joining them all would hold a large message once more. */
export class Chunks {
  length = 0;
  private readonly pieces: Uint8Array[] = [];
  private readonly starts: number[] = [];

  add(piece: Uint8Array): void {
    this.pieces.push(piece);
    this.starts.push(this.length);
    this.length += piece.length;
  }

  /** A range of the bytes, in a buffer of its own. */
  copy(from: number, to: number): Uint8Array {
    const { pieces, starts } = this;
    const bytes = new Uint8Array(to - from);
    let first = 0;
    for (let last = starts.length - 1; first < last;) {
      const middle = Math.ceil((first + last) / 2);
      if (starts[middle]! <= from) first = middle;
      else last = middle - 1;
    }
    for (let at = from, i = first; at < to; i++) {
      const piece = pieces[i]!.subarray(at - starts[i]!, to - starts[i]!);
      bytes.set(piece, at - from);
      at += piece.length;
    }
    return bytes;
  }
}
