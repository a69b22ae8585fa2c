import type { CharSet } from './char-sets.js';
import type { Place } from './places.js';

/** Pages of 256 code points that are kept, at 1 KB each. */
const MAX_PAGES = 256;

/**
 * Gives characters their columns in a table of states, as it meets them. Those that a pattern cannot
 * tell apart share one. Column 0 is for a character that it has not met.
 */
export class Alphabet {
  /** The columns of the first 256 code points. */
  readonly latin = new Int32Array(256);
  private pages = [this.latin];
  private pageCount = 1;
  private readonly columns = new Map<string, number>();
  private readonly literals = new Set<number>();
  private readonly sets = new Set<CharSet>();

  constructor(places: readonly Place[]) {
    for (const { allows } of places.map((place) => place.expression))
      if (typeof allows === 'number') this.literals.add(allows);
      else this.sets.add(allows);
  }

  columnOf(code: number): number {
    const page = this.pages[code >> 8] ?? this.addPage(code >> 8);
    return (page[code & 255] ||= this.classify(code));
  }

  private addPage(index: number): Int32Array {
    if (this.pageCount++ % MAX_PAGES === 0) this.pages = [this.latin];
    return (this.pages[index] = new Int32Array(256));
  }

  private classify(code: number): number {
    let key = '';
    if (this.literals.has(code)) key = `=${code}`;
    else for (const set of this.sets) key += set.has(code) ? '1' : '0';
    if (!this.columns.has(key)) this.columns.set(key, this.columns.size + 1);
    return this.columns.get(key)!;
  }
}
