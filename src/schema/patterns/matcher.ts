import { codeAt } from '../../xml/strings.js';
import { Alphabet } from './alphabet.js';
import type { Expression } from './expression.js';
import { ACCEPTED, States, UNKNOWN } from './states.js';
import { Stepper, type Progress } from './stepper.js';

/** A lower maximum makes few states, and is not worth a first state of its own. */
const LEAST_HORIZON = 16;

/** For how many characters a text that has filled the table goes on without it. */
const STRETCH = 1 << 18;

/**
 * Matches texts against a pattern, with one look-up in a table for each character. The table is
 * filled as texts need it, and dropped when it is full.
 */
export class Matcher {
  private readonly stepper: Stepper;
  private readonly alphabet: Alphabet;
  private readonly shortest: number;
  /**
   * The pattern's large maximums, ascending. A text cannot exceed those that are at least its length,
   * so it need not count towards them: `.{1,1000}` takes two states and not a thousand.
   */
  private readonly horizons: number[];
  private states: States;

  constructor(expression: Expression) {
    this.stepper = new Stepper(expression);
    const { turns } = this.stepper;
    this.alphabet = new Alphabet(turns);
    this.shortest = expression.shortest;
    const maximums = turns
      .map((place) => place.expression.max)
      .filter((max) => max >= LEAST_HORIZON);
    this.horizons = [...new Set(maximums).add(Infinity)].sort((a, b) => a - b);
    this.states = new States(this.stepper);
  }

  test(text: string): boolean {
    const { length } = text;
    if (length < this.shortest) return false;
    let state = this.start(length);
    const { table, shift, progress } = this.states;
    const { latin } = this.alphabet;
    for (let i = 0; i < length && state > 0; i++) {
      const code = codeAt(text, i);
      const next = code < 256 ? table[(state << shift) | latin[code]!]! : UNKNOWN;
      if (next === UNKNOWN) return this.finish(text, i, state);
      state = next;
    }
    return state > 0 ? progress[state]!.accepts : state === ACCEPTED;
  }

  private start(length: number): number {
    const { horizons, states } = this;
    let i = 0;
    while (horizons[i]! < length) i++;
    return (states.starts[i] ??= states.numberOf(this.stepper.start(horizons[i]!)));
  }

  /** Takes over from `test` at a character beyond Latin-1, or at a move that is not in the table. */
  private finish(text: string, from: number, state: number): boolean {
    const { alphabet, stepper } = this;
    for (let i = from; i < text.length && state > 0;) {
      const code = codePointAt(text, i);
      i += code > 0xffff ? 2 : 1;
      const column = alphabet.columnOf(code);
      const { states } = this;
      if (column >> states.shift > 0) states.widen(column);
      const cell = (state << states.shift) | column;
      let next = states.table[cell]!;
      if (next === UNKNOWN) {
        let progress = stepper.step(states.progress[state]!, code);
        if (states.full) {
          this.states = new States(stepper, states.shift);
          // A state costs more to name and keep than to work out, so pause before filling anew.
          [progress, i] = this.stepUncached(progress, text, i);
          if (i === text.length) return progress.accepts;
          next = this.states.numberOf(progress);
        } else {
          next = states.numberOf(progress);
          states.table[cell] = next;
        }
      }
      state = next;
    }
    return state > 0 ? this.states.progress[state]!.accepts : state === ACCEPTED;
  }

  private stepUncached(progress: Progress, text: string, from: number): [Progress, number] {
    const end = Math.min(text.length, from + STRETCH);
    let i = from;
    while (i < end && (progress.accepts || progress.places.length > 0)) {
      const code = codePointAt(text, i);
      i += code > 0xffff ? 2 : 1;
      progress = this.stepper.step(progress, code);
    }
    return [progress, i];
  }
}

function codePointAt(text: string, index: number): number {
  const code = codeAt(text, index);
  return (code & 0xfc00) === 0xd800 ? text.codePointAt(index)! : code;
}
