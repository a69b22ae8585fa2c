// Follows the nesting of a document over its bytes, with no decoding and no checks. It only proposes
// cuts. Whatever it gets wrong is caught when a partition is read, by the real parser.

import type { Path, PathState } from '../../xml/path.js';
import type { Units } from './units.js';

const [LESS, GREATER, SLASH, BANG, QUESTION] = [0x3c, 0x3e, 0x2f, 0x21, 0x3f];
/** The children of one element are counted under at most so many names. */
const MOST_NAMES = 1000;
/** It gives up at this depth outside the records, as each level is part of a lead. */
const DEEPEST = 1000;
/** A token has not ended in the bytes at hand. */
const MORE = -1;

/** A name among the children of one element. */
export interface ChildName {
  readonly qname: string;
  readonly bytes: Buffer;
  readonly state: PathState;
  readonly isRecord: boolean;
  count: number;
}

/** The document, or an open element that may hold records. Offsets are those of the file. */
export interface Level {
  readonly name: ChildName | undefined;
  readonly start: number;
  readonly tagEnd: number;
  readonly children: Map<string, ChildName>;
  /** Where its first child starts that is a record or holds one. */
  introEnd?: number;
  place?: { readonly line: number; readonly column: number };
}

export class Skimmer {
  /** Set when the document makes no sense to it, or changes its prolog. It cannot go on then. */
  lost = false;
  /** The record before which `skim` has stopped, if it has. */
  next: ChildName | undefined;
  /** The parent of the last record, and how often that has changed. */
  parent: Level | undefined;
  parents = 0;
  /** Whether a later document of a fragment could differ from the first in what its prolog says. */
  hasRules = false;
  /** How many elements are open in a record, or in an element that can hold none. */
  private inside = 0;
  /** What ends the comment, CDATA section or processing instruction that is open. */
  private closer: string | undefined;
  private last: { readonly name: ChildName; readonly level: Level } | undefined;

  constructor(
    private readonly path: Path,
    private readonly units: Units,
    readonly levels: Level[] = [{ name: undefined, start: 0, tagEnd: 0, children: new Map() }],
  ) {}

  /**
   * Goes through bytes that start at the offset `base`, and stops before the first record at or after
   * `from`. Gives the number of bytes that it is done with. The rest must be given again.
   */
  skim(bytes: Buffer, base: number, from: number): number {
    const { width } = this.units;
    const units = this.units.narrow(bytes);
    const { length } = units;
    let at = 0;
    this.next = undefined;
    while (!this.lost) {
      if (this.closer) at = this.close(units, at);
      if (this.closer) break;
      if (this.inside > 0) at = this.stride(units, at);
      while (at < length && units[at] !== LESS) at++;
      if (at + 1 >= length) break;
      const second = units[at + 1]!;
      let end: number;
      if (second === BANG || second === QUESTION) end = this.other(units, at);
      else if (second !== SLASH && !startsName(second)) end = at + 1;
      else {
        end = endOfTag(units, at);
        if (end === MORE || this.inside > 0) break;
        const name = bytes.subarray((at + 1) * width, endOfName(units, at + 2) * width);
        if (second === SLASH) this.leave(name.subarray(width));
        else
          this.enter(name, base + at * width, base + end * width, units[end - 2] === SLASH, from);
      }
      if (end === MORE || this.next) break;
      at = end;
    }
    return at * width;
  }

  /** Passes the tags inside a record, up to its end or to anything that is no complete tag. */
  private stride(units: Buffer, start: number): number {
    const { length } = units;
    let { inside } = this;
    let at = start;
    while (inside > 0) {
      while (at < length && units[at] !== LESS) at++;
      if (at + 1 >= length) break;
      const second = units[at + 1]!;
      if (second !== SLASH && !startsName(second)) break;
      const end = endOfTag(units, at);
      if (end === MORE) break;
      if (second === SLASH) inside--;
      else if (units[end - 2] !== SLASH) inside++;
      at = end;
    }
    this.inside = inside;
    return at;
  }

  private close(units: Buffer, start: number): number {
    const closer = this.closer!;
    for (let at = start; (at = units.indexOf(closer, at, 'latin1')) >= 0; at++) {
      if (closer === ']]>' && this.units.isTrail(units, at)) continue;
      this.closer = undefined;
      return at + closer.length;
    }
    // The bytes may end in the middle of the closer.
    let rest = Math.max(start, units.length - closer.length + 1);
    if (this.units.isTrail(units, rest) && rest > start) rest--;
    return rest;
  }

  /** Passes what starts with `<!` or `<?`. Each declaration in a DOCTYPE is taken by itself. */
  private other(units: Buffer, at: number): number {
    const start = units.toString('latin1', at, at + 9);
    if (start.length < 9) return MORE;
    const open = (opener: string, closer: string): number => {
      this.closer = closer;
      return at + opener.length;
    };
    if (start.startsWith('<!--')) return open('<!--', '-->');
    if (start === '<![CDATA[') return open(start, ']]>');
    const isLater = this.levels[0]!.children.size > 0;
    if (start[1] === '?') {
      this.lost ||= isLater && this.hasRules && /^<\?xml\s/.test(start);
      return open('<?', '?>');
    }
    this.lost ||= isLater;
    this.hasRules = true;
    return endOfDeclaration(units, at);
  }

  private enter(bytes: Buffer, start: number, tagEnd: number, empty: boolean, from: number): void {
    const { levels } = this;
    const level = levels.at(-1)!;
    const name = this.nameIn(level, bytes);
    if (name.isRecord) {
      for (let i = levels.length - 1; i >= 0 && levels[i]!.introEnd === undefined; i--)
        levels[i]!.introEnd = levels[i + 1]?.start ?? start;
      if (start >= from) return void (this.next = name);
      if (this.parent !== level) this.parents++;
      this.parent = level;
    }
    name.count++;
    if (empty) return;
    if (name.isRecord || name.state.length === 0) this.inside = 1;
    else this.lost ||= levels.push({ name, start, tagEnd, children: new Map() }) > DEEPEST;
  }

  private leave(bytes: Buffer): void {
    if (this.levels.at(-1)!.name?.bytes.equals(bytes)) this.levels.pop();
    else this.lost = true;
  }

  private nameIn(level: Level, bytes: Buffer): ChildName {
    const { last, path } = this;
    if (last?.level === level && last.name.bytes.equals(bytes)) return last.name;
    // In XML 1.1 these two are white space.
    const qname = this.units.decode(bytes).split(/[\x85\u2028]/)[0]!;
    let name = level.children.get(qname);
    if (!name) {
      const local = qname.slice(qname.indexOf(':') + 1);
      const state = path.advance(level.name?.state ?? path.start, { namespace: '', local });
      name = { qname, bytes: Buffer.from(bytes), state, isRecord: path.isMatch(state), count: 0 };
      if (level.children.size < MOST_NAMES) level.children.set(qname, name);
      else this.lost = true;
    }
    this.last = { name, level };
    return name;
  }
}

function startsName(unit: number): boolean {
  return (
    (unit >= 0x61 && unit <= 0x7a) ||
    (unit >= 0x41 && unit <= 0x5a) ||
    unit === 0x5f ||
    unit >= 0x80
  );
}

export function endsName(unit: number): boolean {
  return unit <= 0x20 || unit === GREATER || unit === SLASH;
}

function endOfName(units: Buffer, start: number): number {
  let at = start;
  while (!endsName(units[at]!)) at++;
  return at;
}

function endOfTag(units: Buffer, start: number): number {
  const { length } = units;
  for (let at = start + 2; at < length; at++) {
    const unit = units[at]!;
    if (unit > GREATER) continue;
    if (unit === GREATER) return at + 1;
    if (unit === 0x22 || unit === 0x27) while (++at < length && units[at] !== unit);
  }
  return MORE;
}

/** Where the next markup may start: after a declaration, or at the first one inside a DOCTYPE. */
function endOfDeclaration(units: Buffer, start: number): number {
  const { length } = units;
  for (let at = start + 2; at < length; at++) {
    const unit = units[at]!;
    if (unit === GREATER || unit === LESS) return at;
    if (unit === 0x22 || unit === 0x27) while (++at < length && units[at] !== unit);
  }
  return MORE;
}
