import { isEverything } from './char-sets.js';
import { isCounted, type Expression } from './expression.js';

/** An expression at its place in a pattern. */
export class Place {
  readonly parts: Place[] = [];
  /** What follows it in a sequence. */
  next: Place | undefined = undefined;
  /** When, in the work for one character, it is left and entered. */
  leaveTurn = 0;
  enterTurn = 0;
  readonly kind: Expression['kind'];
  readonly optional: boolean;
  readonly counted: boolean;

  constructor(
    readonly expression: Expression,
    readonly parent?: Place,
  ) {
    this.kind = expression.kind;
    this.optional = expression.shortest === 0;
    this.counted = isCounted(expression);
  }

  allows(code: number): boolean {
    const { allows } = this.expression;
    return typeof allows === 'number' ? allows === code : allows.has(code);
  }
}

/**
 * Gives the place for each turn: first all are left, from the inside out, and then all are entered,
 * from the outside in, both from left to right. So all that leads to a turn comes before it.
 */
export function placesByTurn(root: Place): Place[] {
  // These loops go on over what they add. Recursion would overflow the stack on a deep pattern.
  const entering = [root];
  for (const place of entering)
    for (const expression of place.expression.parts) {
      const part = new Place(expression, place);
      if (place.kind === 'sequence' && place.parts.length > 0) place.parts.at(-1)!.next = part;
      place.parts.push(part);
      entering.push(part);
    }
  const leaving = [root];
  for (const { parts } of leaving) for (let i = parts.length; i-- > 0;) leaving.push(parts[i]!);
  leaving.reverse().forEach((place, turn) => (place.leaveTurn = turn));
  entering.forEach((place, turn) => (place.enterTurn = leaving.length + turn));
  return leaving.concat(entering);
}

/** Whether a place is a repeated set of all characters, as in `[\s\S]*`. */
export function repeatsAnything({ expression, parent }: Place): boolean {
  const { allows } = expression;
  return parent?.kind === 'repeat' && typeof allows !== 'number' && isEverything(allows);
}
