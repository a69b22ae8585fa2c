// The order of siblings. Names can have a field each only if one order of them fits every sample,
// which is so unless the pairs of neighbours form a cycle.

import { stronglyConnected } from '../graph.js';
import type { Child } from './seen.js';

/** Among up to so many siblings every interleaved pair is noted, which decides the order of a choice. */
const FEW_SIBLINGS = 64;

/** The children of one open element. */
export class Siblings {
  last: Child | undefined = undefined;
  count = 0;
  /** The distinct children so far, the latest last, each with the number of its first coming. */
  private readonly recent = new Map<Child, number>();
  /** The first child of each run of children that are known to interleave. */
  private readonly runs: Child[] = [];

  add(child: Child): void {
    const { recent, runs, last } = this;
    this.last = child;
    this.count++;
    const first = recent.get(child);
    if (first === undefined) {
      recent.set(child, recent.size);
      return void runs.push(child);
    }
    child.repeats = true;
    if (last === child) return;
    // Each later run lies between two of this child, and one pair is enough to join it to this one's.
    while (recent.get(runs.at(-1)!)! > first) interleave(child, runs.pop()!);
    if (recent.size > FEW_SIBLINGS) return;
    const order = [...recent.keys()];
    for (const other of order.slice(order.indexOf(child) + 1)) interleave(child, other);
    recent.delete(child);
    recent.set(child, first);
  }
}

function interleave(a: Child, b: Child): void {
  if (Math.max(a.interleaved?.size ?? 0, b.interleaved?.size ?? 0) >= FEW_SIBLINGS) return;
  (a.interleaved ??= new Set()).add(b);
  (b.interleaved ??= new Set()).add(a);
}

/** The pairs of siblings that have stood side by side, in all elements. */
export class Neighbours {
  /** How many pairs were left when they were last thinned out. */
  kept = 0;
  private count = 0;
  private readonly followers = new Set<Child>();

  add(first: Child, second: Child): void {
    if (first === second || (first.cycle && first.cycle === second.cycle)) return;
    if (second.before?.has(first)) return;
    (second.before ??= new Set()).add(first);
    this.followers.add(second);
    // Waiting until they have doubled keeps the time linear.
    if (++this.count > 2 * this.kept + 1000) this.thinOut();
  }

  /** Names in any order would come to fill the memory with their pairs, though one ring says as much. */
  private thinOut(): void {
    for (const cycle of stronglyConnected(this.followers, ({ before }) => before ?? [])) {
      if (cycle.length === 1) continue;
      for (const child of cycle) child.cycle = cycle;
      cycle.forEach((child, i) => {
        const outside = [...child.before!].filter((other) => other.cycle !== cycle);
        child.before = new Set(outside).add(cycle.at(i - 1)!);
      });
    }
    this.count = 0;
    for (const { before } of this.followers) this.count += before!.size;
    this.kept = this.count;
  }
}

/** Siblings in the order that the names of fields and the keys of a choice are made from. */
export function ranked(children: readonly Child[]): Child[] {
  const sorted = sorterOf(children);
  return stronglyConnected(children, ({ interleaved }) => sorted(interleaved)).flat();
}

/** Divides siblings into the smallest groups that stand in one order in every sample. */
export function groupsOf(children: readonly Child[]): Child[][] {
  const sorted = sorterOf(children);
  return stronglyConnected(children, ({ before }) => sorted(before)).map(sorted);
}

/** Makes a function that puts some of these children in the order of all. */
function sorterOf(all: readonly Child[]): (some: Iterable<Child> | undefined) => Child[] {
  const places = new Map(all.map((child, i) => [child, i]));
  return (some = []) => [...some].sort((a, b) => places.get(a)! - places.get(b)!);
}
