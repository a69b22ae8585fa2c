import { NameTable } from '../../machine/name-table.js';
import { showName, type QName } from '../../xml/names.js';
import type { Name } from '../../xml/scope.js';
import {
  admits,
  standInsOf,
  type ElementDeclaration,
  type ModelGroup,
  type Particle,
  type Wildcard,
} from '../grammar/components.js';

/**
 * What must still come, as a list of tasks: repeat a particle so many times, or finish a group.
 * Counting in the task, not unrolling, keeps `maxOccurs="1000000"` as cheap as `*`.
 */
type Rest =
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
      readonly group: ModelGroup;
      readonly left: readonly Particle[];
    };

interface Move {
  readonly term: ElementDeclaration | Wildcard;
  readonly rest: Rest;
}

/** Where a child leads, and what took it. */
export interface Transition {
  readonly state: ContentState;
  /** The declaration of the child itself, or the wildcard. */
  readonly term: ElementDeclaration | Wildcard;
  /** The element that it stands in for. */
  readonly head: ElementDeclaration | undefined;
  /** The validator keeps here what it has found out about the child. */
  checked: unknown;
}

/** Whether the tasks are the same, but that the first allow any number of repeats the second do. */
function covers(a: Rest, b: Rest): boolean {
  if (!a || !b || a === b) return a === b;
  const here =
    'particle' in a
      ? 'particle' in b && a.particle === b.particle && a.min <= b.min && a.max >= b.max
      : 'group' in b &&
        a.group === b.group &&
        a.left.length === b.left.length &&
        a.left.every((each, i) => each === b.left[i]);
  return here && covers(a.next, b.next);
}

/** Counters make states without end, so only this many are kept. */
const MAX_STATES = 2000;

/** The states of one content model, made as documents reach them. */
export class Automaton {
  readonly start: ContentState;
  private readonly states = new Map<string, ContentState>();
  private readonly ids = new Map<object, number>();
  private readonly emptiable = new Map<Particle, boolean>();

  constructor(particle: Particle | undefined) {
    this.start = this.stateOf([
      particle && this.repeat(particle, particle.min, particle.max, undefined),
    ]);
  }

  stateOf(rests: readonly Rest[]): ContentState {
    const distinct: Rest[] = [];
    for (const rest of rests) {
      if (distinct.some((other) => covers(other, rest))) continue;
      distinct.splice(0, Infinity, ...distinct.filter((other) => !covers(rest, other)), rest);
    }
    const key = distinct
      .map((rest) => rest?.key ?? '')
      .sort()
      .join('|');
    let state = this.states.get(key);
    if (!state) {
      const moves: Move[] = [];
      const accepts = distinct.filter((rest) => this.expand(rest, moves)).length > 0;
      state = new ContentState(this, moves, accepts, this.states.size < MAX_STATES);
      if (state.kept) this.states.set(key, state);
    }
    return state;
  }

  /** Lists what can come next, and tells whether the content may end here. */
  private expand(from: Rest, moves: Move[]): boolean {
    for (let rest = from; rest; rest = rest.next) {
      if ('particle' in rest) {
        this.enter(rest.particle, rest.min, rest.max, rest.next, moves);
        if (rest.min > 0 && !this.isEmptiable(rest.particle)) return false;
      } else {
        this.enterGroup(rest.group, rest.left, rest.next, moves);
        if (!rest.left.every((particle) => this.isEmptiable(particle))) return false;
      }
    }
    return true;
  }

  /** The moves that start one more repeat of a particle. Each takes an element, so none can loop. */
  private enter(particle: Particle, min: number, max: number, next: Rest, moves: Move[]): void {
    const { term } = particle;
    const rest = max > 1 ? this.repeat(particle, Math.max(min - 1, 0), max - 1, next) : next;
    if ('particles' in term) this.enterGroup(term, term.particles, rest, moves);
    else moves.push({ term, rest });
  }

  private enterGroup(
    group: ModelGroup,
    left: readonly Particle[],
    next: Rest,
    moves: Move[],
  ): void {
    for (const [i, particle] of left.entries()) {
      const after =
        group.kind === 'choice'
          ? []
          : left.filter((_, j) => (group.kind === 'all' ? j !== i : j > i));
      const which =
        group.kind === 'all' ? after.map((each) => this.idOf(each)).join() : after.length;
      const rest =
        after.length === 0
          ? next
          : { key: `${this.idOf(group)}/${which} ${next?.key ?? ''}`, next, group, left: after };
      this.enter(particle, particle.min, particle.max, rest, moves);
      if (group.kind === 'sequence' && !this.isEmptiable(particle)) break;
    }
  }

  private repeat(particle: Particle, least: number, max: number, next: Rest): Rest {
    const min = this.isEmptiable(particle) ? 0 : least;
    return {
      key: `${this.idOf(particle)}:${min}:${max} ${next?.key ?? ''}`,
      next,
      particle,
      min,
      max,
    };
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

  private idOf(part: object): number {
    if (!this.ids.has(part)) this.ids.set(part, this.ids.size);
    return this.ids.get(part)!;
  }
}

/** A point in a content model. */
export class ContentState {
  private readonly transitions = new NameTable<Transition>();
  private wildNames = 0;

  constructor(
    private readonly automaton: Automaton,
    private readonly moves: readonly Move[],
    readonly accepts: boolean,
    readonly kept: boolean,
  ) {}

  next(name: Name): Transition | undefined {
    return this.transitions.follow(name) ?? this.find(name);
  }

  private find(name: QName): Transition | undefined {
    const same = ({ name: { local, namespace } }: ElementDeclaration): boolean =>
      local === name.local && namespace === name.namespace;
    const taking = this.moves.filter(({ term }) =>
      term.kind === 'wildcard'
        ? admits(term, name.namespace)
        : same(term) || term.substitutes.some(same),
    );
    const head = (taking.find(({ term }) => term.kind === 'element') ?? taking[0])?.term;
    if (!head) return undefined;
    const state = this.automaton.stateOf(taking.map(({ rest }) => rest));
    if (head.kind === 'wildcard') {
      const wild = { state, term: head, head: undefined, checked: undefined };
      // Documents choose these names, so only the first few are kept.
      if (state.kept && name.local.length + name.namespace.length < 256 && this.wildNames++ < 64)
        this.transitions.add(name, wild);
      return wild;
    }
    const term = same(head) ? head : head.substitutes.find(same)!;
    const transition = { state, term, head, checked: undefined };
    if (state.kept) this.transitions.add(transition.term.name, transition);
    return transition;
  }

  /** What may come here, for a message. */
  get expected(): string {
    const names = this.moves.flatMap(({ term }) =>
      term.kind === 'element'
        ? standInsOf(term).map(({ name }) => showName(name))
        : `any element ${term.except ? 'outside' : 'in'} the namespaces [${term.namespaces.map((n) => n || 'none').join(', ')}]`,
    );
    const distinct = [...new Set(names)];
    // What is required comes last, after all that is optional.
    const shown = distinct.length > 8 ? [...distinct.slice(0, 6), '…', distinct.at(-1)!] : distinct;
    return (
      [...shown, ...(this.accepts ? ['the end of the element'] : [])].join(' or ') ||
      'nothing that can exist'
    );
  }
}
