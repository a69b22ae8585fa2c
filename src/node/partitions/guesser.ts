import type { Cut, XmlPartitionCut } from './partition.js';
import type { Scanner } from './scanner.js';
import { endsName, Skimmer, type Level } from './skimmer.js';

/** So many bytes are looked at on each side of a cut. */
export const WINDOW = 1 << 16;
/** The search for a record goes no further. */
const LONGEST_SEARCH = 1 << 20;

const DELIMITERS = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
] as const;

/**
 * Finds cuts without reading what lies between them. It looks for a tag like that of the first
 * record, and assumes the same elements around it. It declines if the bytes nearby speak against that.
 */
export class Guesser {
  private readonly context: XmlPartitionCut;
  private readonly levels: readonly Level[];
  private readonly opener: Buffer;

  /** The scanner must stand at `first`, the first record. */
  constructor(
    private readonly scanner: Scanner,
    first: Cut,
  ) {
    const { skimmer, units } = scanner;
    this.context = { ...first.context, placesAfter: first.context.placesAfter.slice(0, -1) };
    this.levels = [...skimmer.levels];
    this.opener = Buffer.concat([units.encode('<'), skimmer.next!.bytes]);
  }

  async cutFrom(from: number): Promise<Cut | undefined> {
    const offset = await this.search(from);
    if (offset === undefined || !(await this.isLikely(offset))) return undefined;
    return { offset, context: this.context };
  }

  private async search(from: number): Promise<number | undefined> {
    const { file, units } = this.scanner;
    const { opener } = this;
    const { width } = units;
    const first = Math.ceil(from / width) * width;
    for (let start = first; start < first + LONGEST_SEARCH; start += WINDOW) {
      const bytes = await file.read(start, start + WINDOW + opener.length + width);
      for (let at = 0; (at = bytes.indexOf(opener, at)) >= 0; at++) {
        const end = at + opener.length;
        const [next] = units.narrow(bytes.subarray(end, end + width));
        if (at % width === 0 && next !== undefined && endsName(next)) return start + at;
      }
    }
    return undefined;
  }

  private async isLikely(offset: number): Promise<boolean> {
    const { file, units, path } = this.scanner;
    const start = Math.max(offset - WINDOW, 0);
    const bytes = await file.read(start, offset + WINDOW);
    const following = bytes.subarray(offset - start);
    const before = units.narrow(bytes.subarray(0, offset - start));
    const after = units.narrow(following);
    for (const [opener, closer] of DELIMITERS) {
      if (before.lastIndexOf(opener) > before.lastIndexOf(closer)) return false;
      const closes = after.indexOf(closer);
      if (closes >= 0 && !after.subarray(0, closes).includes(opener)) return false;
    }
    // A nested namesake is followed by an end tag that does not fit, and another parent by its records.
    const levels = this.levels.map((level) => ({ ...level, children: new Map() }));
    const skimmer = new Skimmer(path, units, levels);
    skimmer.skim(following, offset, Infinity);
    const endsEarly = levels.length < this.levels.length && offset + WINDOW < file.state.size;
    return !skimmer.lost && skimmer.parents === 1 && !endsEarly;
  }
}
