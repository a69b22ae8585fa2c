import { NameTable } from '../../machine/name-table.js';
import { shorten } from '../../xml/errors.js';
import { sameName, showName, type QName } from '../../xml/names.js';
import type { Name } from '../../xml/scope.js';
import {
  standInsOf,
  type ComplexDefinition,
  type ElementDeclaration,
  type Wildcard,
} from '../grammar/components.js';
import { CacheRoom } from './cache-room.js';
import { ContentModel, covers, type Move, type Rest } from './content-model.js';
import { maySubstitute } from './derivation.js';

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

/** Counters and `all` make states without end, so only this many are kept. */
const MAX_STATES = 2000;
// About what each takes of the heap.
const STATE_BYTES = 500;
const TRANSITION_BYTES = 300;

/** The states of one content model, made as documents reach them. */
export class Automaton {
  readonly model: ContentModel;
  readonly start: ContentState;
  readonly room = new CacheRoom(() => {
    this.states.clear();
    this.latest.clear();
    this.start.forget();
  });
  private readonly states = new Map<string, ContentState>();
  private readonly latest = new Map<ElementDeclaration, Transition>();

  constructor(private readonly type: ComplexDefinition) {
    this.model = new ContentModel(type.particle);
    this.start = this.stateOf([this.model.start]);
  }

  /** The moves that an element of this name makes, or without a name all moves. */
  movesFrom(rests: readonly Rest[], name: QName | undefined): Move[] {
    const moves = this.model.movesFrom(rests, name);
    if (this.type.version === '1.0') return moves;
    const open = this.openMoves(rests, name);
    if (!name) return [...moves, ...open];
    // Declarations come before wildcards, and those before open content. What is left is a
    // substitute that its head blocks, which the validator will say.
    const declared = moves.filter(({ term }) => term.kind === 'element' && allows(term, name));
    const wild = moves.filter(({ term }) => term.kind === 'wildcard');
    return [declared, wild, open].find(({ length }) => length > 0) ?? moves;
  }

  /** Interleaved open content leaves the model where it is, and a suffix ends it. */
  private openMoves(rests: readonly Rest[], name: QName | undefined): Move[] {
    const { openContent } = this.type;
    if (!openContent || (name && !this.model.takes(openContent.wildcard, name))) return [];
    const { mode, wildcard: term } = openContent;
    if (mode === 'interleave') return rests.map((rest) => ({ term, rest }));
    return rests.some((rest) => this.model.mayEnd(rest)) ? [{ term, rest: undefined }] : [];
  }

  stateOf(rests: readonly Rest[]): ContentState {
    let distinct: Rest[] = [];
    for (const rest of rests) {
      if (distinct.some((other) => covers(other, rest))) continue;
      distinct = [...distinct.filter((other) => !covers(rest, other)), rest];
    }
    const key = distinct
      .map((rest) => rest?.key ?? '')
      .sort()
      .join('|');
    let state = this.states.get(key);
    if (!state) {
      const accepts = distinct.some((rest) => this.model.mayEnd(rest));
      const bytes = STATE_BYTES * distinct.length + 2 * key.length;
      const kept = this.states.size < MAX_STATES && this.room.take(bytes);
      state = new ContentState(this, distinct, accepts, kept);
      if (kept) this.states.set(key, state);
    }
    return state;
  }

  /** What the validator has found out about an element holds for each transition that takes it. */
  transition(state: ContentState, term: ElementDeclaration, head: ElementDeclaration): Transition {
    const latest = this.latest.get(term);
    const checked = latest?.head === head ? latest.checked : undefined;
    const transition = { state, term, head, checked };
    if (checked === undefined) this.latest.set(term, transition);
    return transition;
  }
}

function allows(head: ElementDeclaration, name: QName): boolean {
  const member = head.substitutes.find((each) => sameName(each.name, name));
  return !member || maySubstitute(member, head);
}

function showWildcard({ except, namespaces, excludes }: Wildcard): string {
  const listed = namespaces.map((namespace) => namespace || 'none').join(', ');
  const where = ` ${except ? 'outside' : 'in'} the namespaces [${listed}]`;
  const others = [
    ...(excludes?.names.map(showName) ?? []),
    ...(excludes?.defined ? ['global elements'] : []),
    ...(excludes?.siblings ? ['those of this content model'] : []),
  ];
  const but = others.length > 0 ? ` but for ${shorten(others.join(', '))}` : '';
  return `any element${except && namespaces.length === 0 ? '' : where}${but}`;
}

/** A point in a content model. */
export class ContentState {
  private transitions = new NameTable<Transition>();
  private wildNames = 0;
  // The element that came last. Mostly it comes again, and the table is then left out of the cache.
  private local = '';
  private namespace = '';
  private usual: Transition | undefined = undefined;

  constructor(
    private readonly automaton: Automaton,
    private readonly rests: readonly Rest[],
    readonly accepts: boolean,
    readonly kept: boolean,
  ) {}

  next(name: Name): Transition | undefined {
    if (name.local === this.local && name.namespace === this.namespace) return this.usual;
    const known = this.transitions.follow(name);
    if (known === undefined) return this.find(name);
    this.local = name.local;
    this.namespace = name.namespace;
    return (this.usual = known);
  }

  forget(): void {
    this.transitions = new NameTable();
    this.wildNames = 0;
    this.local = '';
    this.usual = undefined;
  }

  private find(name: QName): Transition | undefined {
    const { automaton } = this;
    const taking = automaton.movesFrom(this.rests, name);
    const head = (taking.find(({ term }) => term.kind === 'element') ?? taking[0])?.term;
    if (!head) return undefined;
    const state = automaton.stateOf(taking.map(({ rest }) => rest));
    const kept = this.kept && state.kept;
    if (head.kind === 'wildcard') {
      const wild = { state, term: head, head: undefined, checked: undefined };
      // Documents choose these names, so only the first few are kept.
      const length = name.local.length + name.namespace.length;
      if (
        kept &&
        length < 256 &&
        this.wildNames++ < 64 &&
        automaton.room.take(TRANSITION_BYTES + length)
      )
        this.transitions.add(name, wild);
      return wild;
    }
    const same = (element: ElementDeclaration): boolean => sameName(element.name, name);
    const term = same(head) ? head : head.substitutes.find(same)!;
    const transition = automaton.transition(state, term, head);
    if (kept && automaton.room.take(TRANSITION_BYTES)) this.transitions.add(term.name, transition);
    return transition;
  }

  /** What may come here, for a message. */
  get expected(): string {
    const moves = this.automaton.movesFrom(this.rests, undefined);
    const names = moves.flatMap(({ term }) =>
      term.kind === 'element'
        ? standInsOf(term).map(({ name }) => showName(name))
        : showWildcard(term),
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
