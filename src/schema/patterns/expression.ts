import type { CharSet } from './char-sets.js';

/** A parsed pattern, or a part of one. */
export interface Expression {
  readonly kind: 'character' | 'sequence' | 'choice' | 'repeat';
  /** What a character may be: one code point, or any of a set. */
  readonly allows: CharSet | number;
  /** A repeat has one. */
  readonly parts: readonly Expression[];
  /** How often a repeat takes its part. */
  readonly min: number;
  readonly max: number;
  /** The fewest characters that it matches. */
  readonly shortest: number;
  /** How deep counted repeats are nested in it. */
  readonly countDepth: number;
}

/** No string is this long, so all counts from here on mean the same. */
const HUGE = 2 ** 32;

const NO_PARTS: readonly Expression[] = [];

export function character(allows: CharSet | number): Expression {
  return { kind: 'character', allows, parts: NO_PARTS, min: 1, max: 1, shortest: 1, countDepth: 0 };
}

export function sequence(parts: readonly Expression[]): Expression {
  const shortest = parts.reduce((sum, part) => sum + part.shortest, 0);
  return group('sequence', parts, shortest);
}

export function choice(parts: readonly Expression[]): Expression {
  const shortest = parts.reduce((least, part) => Math.min(least, part.shortest), Infinity);
  return group('choice', parts, shortest);
}

function group(
  kind: Expression['kind'],
  parts: readonly Expression[],
  shortest: number,
): Expression {
  if (parts.length === 1) return parts[0]!;
  const countDepth = parts.reduce((most, part) => Math.max(most, part.countDepth), 0);
  return { kind, allows: -1, parts, min: 1, max: 1, shortest, countDepth };
}

export function repeat(part: Expression, least: number, most: number): Expression {
  if (most === 0) return sequence([]);
  // Empty rounds make up any minimum. So only rounds that take a character need counting.
  const min = part.shortest === 0 ? 0 : Math.min(least, HUGE);
  const max = most >= HUGE ? Infinity : most;
  if (max === 1 && (min === 1 || part.shortest === 0)) return part;
  if (part.kind === 'repeat' && leavesNoGap(part, min, max))
    return repeat(part.parts[0]!, part.min * min, part.max * max);
  const shortest = Math.min(min * part.shortest, HUGE);
  const countDepth = part.countDepth + Number(isCounted({ min, max }));
  return { kind: 'repeat', allows: -1, parts: [part], min, max, shortest, countDepth };
}

/** Whether a repeat of a repeat is one range: `(a{2,3}){1,2}` is, and `(a{3}){1,2}` is not. */
function leavesNoGap(inner: Expression, min: number, max: number): boolean {
  return min === max || (min + 1) * inner.min <= (min === 0 ? 0 : min * inner.max) + 1;
}

/** Whether a repeat has to count its rounds, as `?`, `*` and `+` do not. */
export function isCounted({ min, max }: { min: number; max: number }): boolean {
  return min > 1 || (max > 1 && max < Infinity);
}
