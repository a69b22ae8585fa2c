import { Counts, UNCOUNTED } from './counts.js';
import type { Expression } from './expression.js';
import { Place, placesByTurn, repeatsAnything } from './places.js';

/** Every way in which a pattern can have matched the text so far. */
export interface Progress {
  /** The characters of the pattern that may come next, and the counts for each. */
  readonly places: Place[];
  readonly counts: Counts[];
  /** Whether the text may end here. */
  accepts: boolean;
  /** A maximum from this number on is out of the text's reach, and counts as none. */
  readonly horizon: number;
}

/** Follows all ways through a pattern at once, so it visits no place twice for one character. */
export class Stepper {
  readonly root: Place;
  /** Each place, once for leaving it and once for entering it. */
  readonly turns: readonly Place[];
  /** A bit for each turn that is due, and the counts that have reached it. */
  private readonly due: Int32Array;
  private readonly arrived: (Counts | undefined)[];

  constructor(expression: Expression) {
    this.root = new Place(expression);
    this.turns = placesByTurn(this.root);
    this.due = new Int32Array((this.turns.length + 31) >> 5);
    this.arrived = this.turns.map(() => undefined);
  }

  start(horizon: number): Progress {
    this.send(this.root.enterTurn, UNCOUNTED);
    return this.settle({ places: [], counts: [], accepts: this.root.optional, horizon });
  }

  step({ places, counts, horizon }: Progress, code: number): Progress {
    for (let i = 0; i < places.length; i++)
      if (places[i]!.allows(code)) this.send(places[i]!.leaveTurn, counts[i]);
    return this.settle({ places: [], counts: [], accepts: false, horizon });
  }

  /** Whether the text is known to match whatever follows. */
  acceptsAnyRest({ places, counts, accepts, horizon }: Progress): boolean {
    const i = accepts ? places.findIndex(repeatsAnything) : -1;
    if (i < 0) return false;
    const alone = { places: [places[i]!], counts: [counts[i]!], accepts, horizon };
    const after = this.step(alone, 0);
    return after.accepts && !!after.counts[after.places.indexOf(places[i]!)]?.equals(counts[i]!);
  }

  private send(turn: number, counts: Counts | undefined): void {
    if (counts === undefined) return;
    this.arrived[turn] = this.arrived[turn]?.union(counts) ?? counts;
    this.due[turn >> 5]! |= 1 << (turn & 31);
  }

  private settle(progress: Progress): Progress {
    const { due, arrived, turns } = this;
    for (let word = 0; word < due.length; word++)
      for (let bits = due[word]!; bits !== 0; bits = due[word]!) {
        const lowest = bits & -bits;
        due[word] = bits ^ lowest;
        const turn = 32 * word + 31 - Math.clz32(lowest);
        const place = turns[turn]!;
        const counts = arrived[turn]!;
        arrived[turn] = undefined;
        if (turn === place.leaveTurn) this.leave(place, counts, progress);
        else this.enter(place, counts, progress);
      }
    return progress;
  }

  private leave({ parent, next, enterTurn }: Place, counts: Counts, progress: Progress): void {
    if (!parent) progress.accepts = true;
    else if (next) {
      this.send(next.enterTurn, counts);
      if (next.optional) this.send(next.leaveTurn, counts);
    } else if (parent.counted) {
      this.send(enterTurn, counts.again());
      this.send(parent.leaveTurn, counts.exit());
    } else {
      if (parent.expression.max > 1) this.send(enterTurn, counts);
      this.send(parent.leaveTurn, counts);
    }
  }

  private enter(place: Place, counts: Counts, progress: Progress): void {
    const { kind, parts, next } = place;
    if (kind === 'character') {
      progress.places.push(place);
      progress.counts.push(counts);
    } else if (kind === 'choice') for (const part of parts) this.send(part.enterTurn, counts);
    else if (place.counted) {
      const { min, max } = place.expression;
      const reachable = max < progress.horizon ? max : Infinity;
      this.send(parts[0]!.enterTurn, Counts.begin(min, reachable, counts));
    } else if (parts.length > 0) this.send(parts[0]!.enterTurn, counts);
    if (next && place.optional) this.send(next.enterTurn, counts);
  }
}
