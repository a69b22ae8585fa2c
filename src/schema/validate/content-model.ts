import { NameTable } from '../../machine/name-table.js';
import { sameName, type QName } from '../../xml/names.js';
import {
  admitsName,
  leavesOf,
  type ElementDeclaration,
  type ModelGroup,
  type Particle,
  type Wildcard,
} from '../grammar/components.js';
import { substitutesFor } from './derivation.js';

/**
 * What must still come, as a list of tasks: repeat a particle so many times, or finish a group.
 * Counting in the task, not unrolling, keeps `maxOccurs="1000000"` as cheap as `*`.
 */
export type Rest =
  | undefined
  | {
      readonly key: string;
      readonly next: Rest;
      readonly particle: Particle;
      readonly min: number;
      readonly max: number;
    }
  | {
      readonly key: string;
      readonly next: Rest;
      readonly group: Group;
      readonly progress: Progress;
    };

/** How far a group has come. */
interface Progress {
  /** In a sequence, the index of the next particle. */
  readonly from: number;
  /** In an `all`, a bit for each particle that has come, seven to a character. If some can repeat, a count for each, with commas between. */
  readonly taken: string;
  /** How many particles are left that cannot be empty. */
  readonly due: number;
}

/** What may take the next element, and what is left then. */
export interface Move {
  readonly term: ElementDeclaration | Wildcard;
  readonly rest: Rest;
}

/** A group with its particles indexed, so that one step does not go through them all. */
interface Group extends ModelGroup {
  readonly id: number;
  readonly start: Progress;
  /** Whether it is an `all` with a particle that can repeat. */
  readonly counts: boolean;
  /** The indexes of the particles that hold an element of each local name. */
  readonly byLocal: ReadonlyMap<string, readonly number[]>;
  /** Those of the particles that hold a wildcard or the head of a substitution group. */
  readonly open: readonly number[];
  /** For each index, that of the first particle from there on that cannot be empty. */
  readonly stops: readonly number[];
}

/** Whether the tasks are the same, but that the first allow any number of repeats the second do. */
export function covers(a: Rest, b: Rest): boolean {
  if (!a || !b || a === b) return a === b;
  const here =
    'particle' in a
      ? 'particle' in b && a.particle === b.particle && a.min <= b.min && a.max >= b.max
      : 'group' in b &&
        a.group === b.group &&
        a.progress.from === b.progress.from &&
        a.progress.taken === b.progress.taken;
  return here && covers(a.next, b.next);
}

/** Works out what can follow at a point in a content model. */
export class ContentModel {
  readonly start: Rest;
  private readonly ids = new Map<Particle, number>();
  private readonly groups = new Map<ModelGroup, Group>();
  private readonly emptiable = new Map<Particle, boolean>();
  private declared: NameTable<true> | undefined = undefined;

  constructor(private readonly particle: Particle | undefined) {
    this.start = particle && this.repeat(particle, particle.min, particle.max, undefined);
  }

  /** Whether the content may end here. */
  mayEnd(rest: Rest): boolean {
    return !rest || (isOptional(rest) && this.mayEnd(rest.next));
  }

  /** The moves that take an element of this name, or without a name all moves. */
  movesFrom(rests: readonly Rest[], name: QName | undefined): Move[] {
    const moves: Move[] = [];
    for (let rest of rests) {
      for (; rest; rest = isOptional(rest) ? rest.next : undefined) {
        if ('particle' in rest)
          this.enter(rest.particle, rest.min, rest.max, rest.next, name, moves);
        else this.enterGroup(rest.group, rest.progress, rest.next, name, moves);
      }
    }
    return moves;
  }

  /** Whether an element or wildcard of this model takes a name. */
  takes(term: ElementDeclaration | Wildcard, name: QName): boolean {
    return term.kind === 'wildcard'
      ? admitsName(term, name) && !(term.excludes?.siblings && this.declares(name))
      : sameName(term.name, name) || term.substitutes.some((each) => sameName(each.name, name));
  }

  private declares(name: QName): boolean {
    if (!this.declared) {
      this.declared = new NameTable();
      for (const { term } of leavesOf(this.particle))
        for (const each of term.kind === 'element' ? [term, ...substitutesFor(term)] : [])
          if (!this.declared.get(each.name)) this.declared.add(each.name, true);
    }
    return this.declared.get(name) === true;
  }

  /** The moves that start one more repeat of a particle. Each takes an element, so none can loop. */
  private enter(
    particle: Particle,
    min: number,
    max: number,
    next: Rest,
    name: QName | undefined,
    moves: Move[],
  ): void {
    const { term } = particle;
    const rest = max > 1 ? this.repeat(particle, Math.max(min - 1, 0), max - 1, next) : next;
    if ('particles' in term) {
      const group = this.groupOf(term);
      this.enterGroup(group, group.start, rest, name, moves);
    } else if (!name || this.takes(term, name)) moves.push({ term, rest });
  }

  private enterGroup(
    group: Group,
    progress: Progress,
    next: Rest,
    name: QName | undefined,
    moves: Move[],
  ): void {
    if (group.counts) return this.enterCounting(group, progress, next, name, moves);
    const { kind, particles } = group;
    const { from, taken } = progress;
    const last = kind === 'sequence' ? group.stops[from]! : Infinity;
    for (const i of name ? candidates(group, name) : particles.keys()) {
      if (i > last) break;
      if (i < from || (kind === 'all' && isTaken(taken, i))) continue;
      const particle = particles[i]!;
      const ends = kind === 'choice' || (kind === 'sequence' && i === particles.length - 1);
      const rest = ends ? next : this.after(group, progress, i, next);
      this.enter(particle, particle.min, particle.max, rest, name, moves);
    }
  }

  /** The repeats of a particle in an `all` need not stand together, so the group counts them. */
  private enterCounting(
    group: Group,
    before: Progress,
    next: Rest,
    name: QName | undefined,
    moves: Move[],
  ): void {
    const counts = before.taken.split(',').map(Number);
    for (const i of name ? candidates(group, name) : group.particles.keys()) {
      const { term, min, max } = group.particles[i]!;
      const count = counts[i]!;
      if ('particles' in term || count === max || (name && !this.takes(term, name))) continue;
      // With no upper bound, all counts from the lower one on are alike, and so one state.
      const counted = max === Infinity && count >= min ? count : count + 1;
      const taken = counts.map((each, j) => (j === i ? counted : each)).join();
      const progress = { from: 0, taken, due: before.due - (count + 1 === min ? 1 : 0) };
      const key = `${group.id}/${taken} ${next?.key ?? ''}`;
      moves.push({ term, rest: { key, next, group, progress } });
    }
  }

  private after(group: Group, before: Progress, index: number, next: Rest): Rest {
    const from = group.kind === 'all' ? 0 : index + 1;
    const taken = group.kind === 'all' ? withTaken(before.taken, index) : '';
    const due = before.due - (group.stops[index] === index ? 1 : 0);
    const key = `${group.id}/${from}/${taken} ${next?.key ?? ''}`;
    return { key, next, group, progress: { from, taken, due } };
  }

  private repeat(particle: Particle, least: number, max: number, next: Rest): Rest {
    const min = this.isEmptiable(particle) ? 0 : least;
    if (!this.ids.has(particle)) this.ids.set(particle, this.ids.size);
    const key = `${this.ids.get(particle)}:${min}:${max} ${next?.key ?? ''}`;
    return { key, next, particle, min, max };
  }

  private groupOf(term: ModelGroup): Group {
    let group = this.groups.get(term);
    if (group) return group;
    const { kind, particles } = term;
    const stops: number[] = [];
    let due = 0;
    for (const [i, particle] of particles.entries()) {
      if (this.isEmptiable(particle)) continue;
      due++;
      while (stops.length <= i) stops.push(i);
    }
    while (stops.length <= particles.length) stops.push(particles.length);
    const counts = kind === 'all' && particles.some(({ max }) => max > 1);
    const bits = kind === 'all' ? '\0'.repeat(Math.ceil(particles.length / 7)) : '';
    const taken = counts ? particles.map(() => 0).join() : bits;
    const start = { from: 0, taken, due };
    group = { kind, particles, id: this.groups.size, start, counts, stops, ...indexOf(particles) };
    this.groups.set(term, group);
    return group;
  }

  private isEmptiable(particle: Particle): boolean {
    let known = this.emptiable.get(particle);
    if (known === undefined) {
      const { term, min } = particle;
      const test = (each: Particle): boolean => this.isEmptiable(each);
      const inside =
        'particles' in term &&
        (term.kind === 'choice' ? term.particles.some(test) : term.particles.every(test));
      this.emptiable.set(particle, (known = min === 0 || inside));
    }
    return known;
  }
}

function isOptional(task: NonNullable<Rest>): boolean {
  return 'particle' in task ? task.min === 0 : task.progress.due === 0;
}

function indexOf(particles: readonly Particle[]): Pick<Group, 'byLocal' | 'open'> {
  const byLocal = new Map<string, number[]>();
  const open: number[] = [];
  for (const [i, particle] of particles.entries()) {
    const locals = leavesOf(particle).map(({ term }) =>
      term.kind === 'element' && term.substitutes.length === 0 ? term.name.local : '',
    );
    if (locals.includes('')) open.push(i);
    else
      for (const local of new Set(locals))
        if (!byLocal.get(local)?.push(i)) byLocal.set(local, [i]);
  }
  return { byLocal, open };
}

/** The indexes of the particles that might take a name, in order. */
function candidates({ byLocal, open }: Group, { local }: QName): readonly number[] {
  const named = byLocal.get(local);
  if (!named) return open;
  return open.length === 0 ? named : [...named, ...open].sort((a, b) => a - b);
}

function isTaken(taken: string, index: number): boolean {
  return (taken.charCodeAt(Math.floor(index / 7)) & (1 << (index % 7))) !== 0;
}

function withTaken(taken: string, index: number): string {
  const at = Math.floor(index / 7);
  const bits = String.fromCharCode(taken.charCodeAt(at) | (1 << (index % 7)));
  return taken.slice(0, at) + bits + taken.slice(at + 1);
}
