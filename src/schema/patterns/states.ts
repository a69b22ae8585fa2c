import type { Progress, Stepper } from './stepper.js';

/** In place of a state's number: not worked out yet, no match whatever follows, and a sure match. */
export const UNKNOWN = 0;
export const REFUSED = -1;
export const ACCEPTED = -2;

/** About how many bytes the states of a pattern may take. A long code list needs more of them. */
const BUDGET = 1 << 20;
const BUDGET_PER_TURN = 256;
const BYTES_PER_STATE = 400;
const BYTES_PER_KEY_CHARACTER = 8;

/** The states that a pattern has been in, numbered from 1, and the known moves between them. */
export class States {
  /** The state after a character is at `(state << shift) | column`. */
  table: Int32Array;
  /** By state. */
  readonly progress: Progress[] = [undefined as never];
  /** The first state for each horizon that the pattern has, by its index. */
  readonly starts: number[] = [];
  private readonly numbers = new Map<string, number>();
  private bytes = 0;

  constructor(
    private readonly stepper: Stepper,
    public shift = 3,
  ) {
    this.table = new Int32Array(2 << shift);
  }

  get full(): boolean {
    const budget = BUDGET + BUDGET_PER_TURN * this.stepper.turns.length;
    return this.bytes + this.table.byteLength > budget;
  }

  numberOf(progress: Progress): number {
    const { places, counts, accepts, horizon } = progress;
    if (places.length === 0 && !accepts) return REFUSED;
    const key = `${horizon} ${accepts} ${places.map((place, i) => place.leaveTurn + counts[i]!.key()).join()}`;
    let state = this.numbers.get(key);
    if (state === undefined) {
      state = this.stepper.acceptsAnyRest(progress) ? ACCEPTED : this.add(progress);
      this.numbers.set(key, state);
      this.bytes += BYTES_PER_STATE + BYTES_PER_KEY_CHARACTER * key.length;
    }
    return state;
  }

  /** Makes the rows longer. The alphabet must give out no column that they cannot hold. */
  widen(column: number): void {
    const { table, shift } = this;
    this.shift = 32 - Math.clz32(column);
    this.table = new Int32Array(table.length << (this.shift - shift));
    for (let state = 1; state < this.progress.length; state++)
      this.table.set(table.subarray(state << shift, (state + 1) << shift), state << this.shift);
  }

  private add(progress: Progress): number {
    const state = this.progress.push(progress) - 1;
    const { table } = this;
    if (state << this.shift >= table.length)
      (this.table = new Int32Array(2 * table.length)).set(table);
    return state;
  }
}
