import { isName, isNmtoken } from '../../xml/names.js';
import { blockRanges } from './blocks.js';

/** A set of code points. */
export interface CharSet {
  has(code: number): boolean;
  /** Every code point where the answer may change. Unknown for a set that asks Unicode's tables. */
  readonly edges: readonly number[] | undefined;
}

const LAST_CODE = 0x10ffff;

/** The set of ranges, each given as its first and its last code point. */
export function ranges(bounds: readonly number[]): CharSet {
  return {
    has(code) {
      for (let i = 0; i < bounds.length; i += 2)
        if (code >= bounds[i]! && code <= bounds[i + 1]!) return true;
      return false;
    },
    edges: bounds.map((bound, i) => bound + (i % 2)),
  };
}

export function complement(set: CharSet): CharSet {
  return { has: (code) => !set.has(code), edges: set.edges };
}

export function union(sets: readonly CharSet[]): CharSet {
  return combine(sets, (code) => sets.some((set) => set.has(code)));
}

/** The first set without the second, which is itself without the third, and so on. */
export function subtraction(sets: readonly CharSet[]): CharSet {
  return combine(sets, (code) => sets.reduceRight((taken, set) => !taken && set.has(code), false));
}

function combine(sets: readonly CharSet[], has: CharSet['has']): CharSet {
  if (sets.length === 1) return sets[0]!;
  const known = sets.every((set) => set.edges);
  return { has, edges: known ? sets.flatMap((set) => set.edges!) : undefined };
}

/** Whether a set is known to hold every character. */
export function isEverything(set: CharSet): boolean {
  return !!set.edges && set.has(0) && set.edges.every((code) => code > LAST_CODE || set.has(code));
}

/** What `.` matches. */
export function wildcard(): CharSet {
  return complement(ranges([0x0a, 0x0a, 0x0d, 0x0d]));
}

/** The set of `\s`, `\d`, `\w`, `\i`, `\c` or one of their capitals, by its letter. */
export function escapeSet(letter: string): CharSet | undefined {
  if (/[SDWIC]/.test(letter)) return complement(escapeSet(letter.toLowerCase())!);
  if (letter === 's') return ranges([0x09, 0x0a, 0x0d, 0x0d, 0x20, 0x20]);
  if (letter === 'd') return matching('\\p{Nd}');
  if (letter === 'w') return matching('[^\\p{P}\\p{Z}\\p{C}]');
  if (letter === 'i') return asking('\\i', isName);
  if (letter === 'c') return asking('\\c', isNmtoken);
  return undefined;
}

const CATEGORY = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

/** The set of `\p{name}`, or of `\P{name}` if it is negated. */
export function propertySet(name: string, negated: boolean): CharSet | undefined {
  let set: CharSet;
  if (CATEGORY.test(name)) set = matching(`\\p{${name}}`);
  else if (/^Is[a-zA-Z0-9-]+$/.test(name)) {
    const bounds = blockRanges(name.slice(2));
    // An unknown block may be a later Unicode's, so XML Schema lets both forms match everything.
    if (!bounds) return ranges([0, LAST_CODE]);
    set = ranges(bounds);
  } else return undefined;
  return negated ? complement(set) : set;
}

function matching(source: string): CharSet {
  let expression: RegExp | undefined;
  return asking(source, (char) => (expression ??= new RegExp(source, 'u')).test(char));
}

/** There are some forty of these, which all patterns share. */
const askingSets = new Map<string, CharSet>();

function asking(name: string, test: (char: string) => boolean): CharSet {
  let set = askingSets.get(name);
  if (!set) {
    const ascii = new Array<boolean | undefined>(128);
    const ask = (code: number): boolean => test(String.fromCodePoint(code));
    set = {
      has: (code) => (code < 128 ? (ascii[code] ??= ask(code)) : ask(code)),
      edges: undefined,
    };
    askingSets.set(name, set);
  }
  return set;
}
