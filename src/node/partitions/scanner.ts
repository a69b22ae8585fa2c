import { XmlError } from '../../xml/errors.js';
import { detectEncoding } from '../../xml/input/detect.js';
import { Path } from '../../xml/path.js';
import { Lines } from './lines.js';
import type { OpenFile } from './open-file.js';
import type { Cut, XmlPartitionPlace } from './partition.js';
import { Skimmer, type Level } from './skimmer.js';
import { canBeCut, Units } from './units.js';

const BLOCK = 1 << 18;
/** The scan gives up at a tag or a declaration that is longer. */
const LONGEST_TOKEN = 1 << 23;
/** What stands between a start tag and its first record is left out of a lead if it is longer. */
const LONGEST_INTRO = 1 << 18;
/** There is no cut where the lead would be longer. */
const LONGEST_LEAD = 1 << 22;

/**
 * A path that takes in every element that any reading could take for a record, whatever its
 * namespaces and options are. A cut before an element too many does no harm; one inside a record does.
 */
export function widePath(path: string): Path {
  return new Path(
    path,
    ({ local }, name) => local === undefined || local.toLowerCase() === name.local.toLowerCase(),
  );
}

/** Finds cuts and their places by skimming a file from its start. */
export class Scanner {
  readonly skimmer: Skimmer;
  /** Is given the bytes that the scan has passed. */
  onBytes: ((bytes: Buffer) => void) | undefined;
  /** How far the scan has come. */
  offset = 0;
  private readonly lines: Lines;
  private readonly block = Buffer.allocUnsafe(BLOCK);
  /** The bytes from `offset` on that have been read. */
  private ahead: Buffer = Buffer.alloc(0);

  private constructor(
    readonly file: OpenFile,
    readonly path: Path,
    readonly units: Units,
    /** The length of the byte-order mark, which is no column. */
    private counted: number,
    isXml11: boolean,
  ) {
    this.skimmer = new Skimmer(path, units);
    this.skimmer.hasRules = isXml11;
    this.lines = new Lines(units.encoding, isXml11);
  }

  /** Gives `undefined` for a file that cannot be cut, such as gzip. Reading it will say if that is a fault. */
  static async of(file: OpenFile, path: string, given?: string): Promise<Scanner | undefined> {
    const head = await file.read(0, 4096);
    let detected;
    try {
      detected = detectEncoding(head, true, given, false, true)!;
    } catch (error) {
      if (error instanceof XmlError) return undefined;
      throw error;
    }
    if (!canBeCut(detected.encoding)) return undefined;
    const units = new Units(detected.encoding);
    const start = units.narrow(head).toString('latin1');
    const isXml11 = /^[^<]*<\?xml\s+version\s*=\s*["']1\.1["']/.test(start);
    return new Scanner(file, widePath(path), units, detected.skip, isXml11);
  }

  /** Goes on to the first record at or after an offset. Gives `undefined` if there is none to cut at. */
  async cutFrom(from: number): Promise<Cut | undefined> {
    for (let at = from; await this.advance(at); at = this.offset + LONGEST_INTRO) {
      const cut = await this.cutHere();
      if (cut) return cut;
    }
    return undefined;
  }

  private async advance(from: number): Promise<boolean> {
    const { file, skimmer } = this;
    for (;;) {
      const { ahead } = this;
      this.pass(ahead.subarray(0, skimmer.skim(ahead, this.offset, from)));
      if (skimmer.next) return true;
      const left = this.ahead.length;
      skimmer.lost ||= left > LONGEST_TOKEN;
      if (skimmer.lost || this.offset + left >= file.state.size) return false;
      const end = this.offset + Math.max(BLOCK, 2 * left);
      this.ahead = await file.read(this.offset, end, this.block);
    }
  }

  /** Counts the lines of bytes that have been skimmed, and notes where the elements that are still open began. */
  private pass(bytes: Buffer): void {
    const { lines, offset } = this;
    const countTo = (end: number): void => {
      if (end <= this.counted) return;
      lines.add(bytes.subarray(this.counted - offset, end - offset));
      this.counted = end;
    };
    for (const level of this.skimmer.levels) {
      if (level.place) continue;
      countTo(level.start);
      level.place = { line: lines.line, column: lines.column };
    }
    countTo((this.offset += bytes.length));
    this.ahead = this.ahead.subarray(bytes.length);
    this.onBytes?.(bytes);
  }

  private async cutHere(): Promise<Cut | undefined> {
    const { levels } = this.skimmer;
    const excerpts: { start: number; end: number; place: XmlPartitionPlace }[] = [];
    for (const [i, level] of levels.entries()) {
      const inner = levels[i + 1];
      const fits = i === 0 || level.introEnd! - level.tagEnd <= LONGEST_INTRO;
      const end = fits ? level.introEnd! : level.tagEnd;
      const { line, column } = inner?.place ?? this.lines;
      const joined = excerpts.at(-1)?.end === level.start ? excerpts.pop() : undefined;
      const place = { line, column, siblings: siblingsIn(level, inner) };
      excerpts.push({ start: joined?.start ?? level.start, end, place });
    }
    if (excerpts.reduce((sum, { start, end }) => sum + end - start, 0) > LONGEST_LEAD)
      return undefined;
    const lead: string[] = [];
    for (const { start, end } of excerpts)
      lead.push((await this.file.read(start, end)).toString('base64'));
    const places = excerpts.map(({ place }) => place);
    return {
      offset: this.offset,
      context: { depth: levels.length - 1, leadIn: lead, placesAfter: places },
    };
  }
}

/** The children of an element before the one that is open. */
function siblingsIn({ children }: Level, open: Level | undefined): [string, number][] {
  return [...children.values()]
    .map((name): [string, number] => [name.qname, name.count - Number(name === open?.name)])
    .filter(([, count]) => count > 0);
}
