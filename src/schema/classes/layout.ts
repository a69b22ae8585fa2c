import { expandedName } from '../../xml/names.js';
import { stronglyConnected } from '../graph.js';
import {
  leavesOf,
  standInsOf,
  unite,
  type ElementDeclaration,
  type Particle,
  type Wildcard,
} from '../grammar/components.js';

/** What one field holds. */
export interface Slot {
  readonly leaves: readonly Particle[];
  /** Each element that can appear in it, once. */
  readonly elements: readonly ElementDeclaration[];
  readonly wildcard: Wildcard | undefined;
  readonly min: number;
  readonly max: number;
  /** The repeating sequence that it is, if each repeat can be an object of its own. */
  readonly sequence: Particle | undefined;
  /** Whether it holds all the content, in any order. */
  readonly whole?: true;
}

function keysOf({ term }: Particle): string[] {
  return term.kind === 'element' ? standInsOf(term).map(({ name }) => expandedName(name)) : ['*'];
}

/**
 * Divides a content model into fields such that writing them one after another restores any
 * document's order. A name gets a field of its own unless it can come both before and after another:
 * names that can are one ordered list.
 */
export function slotsOf(particle: Particle | undefined): Slot[] {
  if (!particle) return [];
  const { term, max } = particle;
  if (max !== 1 || !('particles' in term) || term.kind === 'choice' || !areApart(term.particles))
    return slotsByOrder(particle);
  // Comparing each part with all the others would take quadratic time to find the same.
  return term.particles.flatMap((part) =>
    slotsByOrder({ ...particle, term: { kind: term.kind, particles: [part] } }),
  );
}

/** Whether no name is in two of the particles. */
function areApart(particles: readonly Particle[]): boolean {
  const keys = particles.flatMap((part) => [...new Set(leavesOf(part).flatMap(keysOf))]);
  return new Set(keys).size === keys.length;
}

function slotsByOrder(particle: Particle): Slot[] {
  const earlier = new Map<string, Set<string>>();
  const order = (before: readonly string[], after: readonly string[]): void => {
    for (const key of after) for (const other of before) earlier.get(key)!.add(other);
  };
  const tie = (keys: readonly string[]): void =>
    keys.forEach((key, i) => order([keys.at(i - 1)!], [key]));
  const walk = (at: Particle): string[] => {
    const { term } = at;
    const parts = 'particles' in term ? term.particles.map(walk) : [keysOf(at)];
    const keys = [...new Set(parts.flat())];
    for (const key of keys) if (!earlier.has(key)) earlier.set(key, new Set());
    if (at.max > 1 || !('particles' in term)) tie(keys);
    else if (term.kind === 'sequence')
      parts.forEach((part, i) => order(parts.slice(0, i).flat(), part));
    return keys;
  };
  const keys = walk(particle);
  const leaves = leavesOf(particle);
  return stronglyConnected(keys, (key) => earlier.get(key)!).map((group) => {
    const members = new Set(group);
    return slotOf(particle, new Set(leaves.filter((leaf) => members.has(keysOf(leaf)[0]!))));
  });
}

/** Everything in one slot, as mixed and interleaved open content need. */
export function wholeSlot(particles: readonly Particle[]): Slot {
  const all: Particle = { min: 0, max: Infinity, term: { kind: 'choice', particles } };
  return { ...slotOf(all, new Set(leavesOf(all))), sequence: undefined, whole: true };
}

function slotOf(content: Particle, leaves: ReadonlySet<Particle>): Slot {
  const elements = new Map<string, ElementDeclaration>();
  let wildcard: Wildcard | undefined;
  for (const { term } of leaves) {
    if (term.kind === 'wildcard')
      wildcard = wildcard
        ? unite(
            wildcard.process === 'skip' ? term : wildcard,
            wildcard.process === 'skip' ? wildcard : term,
          )
        : term;
    for (const element of term.kind === 'element' ? standInsOf(term) : []) {
      const key = expandedName(element.name);
      const known = elements.get(key);
      // Declarations of one name have one type, but only some may be nillable or have a default.
      if (!known) elements.set(key, element);
      else if (known !== element)
        elements.set(key, {
          ...known,
          nillable: known.nillable || element.nillable,
          preset: known.preset ?? element.preset,
        });
    }
  }
  const [min, max] = [count(content, leaves, 'min'), count(content, leaves, 'max')];
  return {
    leaves: [...leaves],
    elements: [...elements.values()],
    wildcard,
    min,
    max,
    sequence: sequenceOf(content, leaves),
  };
}

function count(particle: Particle, leaves: ReadonlySet<Particle>, bound: 'min' | 'max'): number {
  const { term } = particle;
  if (!('particles' in term)) return leaves.has(particle) ? particle[bound] : 0;
  const counts = term.particles.map((each) => count(each, leaves, bound));
  const once =
    term.kind === 'choice' && counts.length > 0
      ? counts.reduce((a, b) => Math[bound](a, b))
      : counts.reduce((a, b) => a + b, 0);
  return once === 0 || particle[bound] === 0 ? 0 : once * particle[bound];
}

/** A repeating sequence of distinct elements, whose first one shows where each repeat starts. */
function sequenceOf(content: Particle, leaves: ReadonlySet<Particle>): Particle | undefined {
  const { term, max } = content;
  if (!('particles' in term)) return undefined;
  if (max === 1) {
    // The same group can be referred to twice, and then its leaves are in two places.
    const holding = term.particles.filter((each) =>
      leavesOf(each).some((leaf) => leaves.has(leaf)),
    );
    return holding.length === 1 ? sequenceOf(holding[0]!, leaves) : undefined;
  }
  const [first] = term.particles;
  const keys = term.particles.flatMap(keysOf);
  const plain =
    term.kind === 'sequence' &&
    term.particles.every((each) => each.term.kind === 'element' && leaves.has(each));
  const distinct =
    term.particles.length === leaves.size && leaves.size > 1 && new Set(keys).size === keys.length;
  return plain && distinct && first!.min === 1 && first!.max === 1 && keysOf(first!).length > 0
    ? content
    : undefined;
}
