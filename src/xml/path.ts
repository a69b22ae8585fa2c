import { argumentError, describe, quote } from './errors.js';
import { isNCName, parseName, splitPath, type QName } from './names.js';

/** One step of a path. An undefined part matches anything. */
export interface NameTest {
  readonly namespace?: string;
  readonly local?: string;
}

/** Reads `name`, `{uri}name`, `{uri}*` or `*`. */
export function parseNameTest(text: string): NameTest {
  const { namespace, local } = parseName(text);
  if (local === '*') return { namespace };
  if (isNCName(local)) return { namespace, local };
  const hint = local.includes(':')
    ? 'Prefixes mean nothing here: write the local name, or {uri}name'
    : 'Write a local name, {uri}name or *';
  throw argumentError(`${quote(text)} is not a name to match. ${hint}`);
}

export function passes(test: NameTest, name: QName): boolean {
  return (
    (test.local === undefined || test.local === name.local) &&
    (test.namespace === undefined || test.namespace === name.namespace)
  );
}

/** How far a path has matched at an element: the steps that may come next. Empty is a dead end. */
export type PathState = readonly number[];

const DEAD: PathState = [];

/** Element names from the root, where `*` matches one element and `**` any number. */
export class Path {
  readonly start: PathState;
  private readonly steps: readonly (NameTest | '**')[];

  constructor(
    readonly text: string,
    private readonly matches: (test: NameTest, name: QName) => boolean = passes,
  ) {
    if (typeof text !== 'string') {
      throw argumentError(`path must be a string such as 'library/book', not ${describe(text)}`);
    }
    const steps = splitPath(text.replace(/^\//, ''));
    if (steps.includes('')) {
      throw argumentError(`The path ${quote(text)} has an empty step. For any depth write **/name`);
    }
    this.steps = steps.map((step) => (step === '**' ? step : parseNameTest(step)));
    this.start = this.reach([], 0);
  }

  /** The state at a child element. */
  advance(state: PathState, name: QName): PathState {
    let next: number[] | undefined;
    for (const index of state) {
      const step = this.steps[index];
      if (step === '**') next = this.reach(next ?? [], index);
      else if (step && this.matches(step, name)) next = this.reach(next ?? [], index + 1);
    }
    return next ?? DEAD;
  }

  isMatch(state: PathState): boolean {
    return state.includes(this.steps.length);
  }

  private reach(state: number[], index: number): number[] {
    if (!state.includes(index)) state.push(index);
    return this.steps[index] === '**' ? this.reach(state, index + 1) : state;
  }
}
