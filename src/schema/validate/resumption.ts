import type { ResumableValidator } from '../../api/extensions.js';
import type { Cursor, OpenElement } from '../../xml/cursor.js';
import type { XmlErrorCode } from '../../xml/errors.js';
import type { Name } from '../../xml/scope.js';
import { leavesOf, type ComplexDefinition } from '../grammar/components.js';
import { Automaton, type ContentState } from './automaton.js';
import type { SchemaValidator } from './validator.js';

const unordered = /* @__PURE__ */ new WeakMap<ComplexDefinition, ContentState>();

/** A content model that takes the children of a type in any order and number. */
function inAnyOrder(type: ComplexDefinition): ContentState {
  if (!unordered.has(type)) {
    const leaves = leavesOf(type.particle);
    const particles = leaves.map((leaf) => ({ ...leaf, min: 1, max: 1 }));
    const particle = { min: 0, max: Infinity, term: { kind: 'choice', particles } } as const;
    unordered.set(type, new Automaton({ ...type, particle }).start);
  }
  return unordered.get(type)!;
}

/** Lets a validator go on after a gap in a document, as a partition has before its first record. */
export class Resumption implements ResumableValidator {
  /** The elements whose content has a gap. */
  private gapped: Set<OpenElement | undefined> | undefined = undefined;

  constructor(
    private readonly validator: SchemaValidator,
    private readonly cursor: Cursor,
  ) {}

  resume(): void {
    for (let level = this.validator.level; level; level = level.outer)
      level.state &&= inAnyOrder(level.rules.type as ComplexDefinition);
    this.validator.resume?.();
    this.gapped = new Set();
    for (let open = this.cursor.element; open; open = open.parent) this.gapped.add(open);
  }

  /** References are judged when the element ends that holds their keys, and those may be in the gap. */
  excuses(code: XmlErrorCode): boolean {
    return code === 'DANGLING_REFERENCE' && this.gapped?.has(this.cursor.element) === true;
  }

  standing(next: Name): unknown[] | undefined {
    const { validator } = this;
    if (validator.identity.active || validator.values.hasIds) return undefined;
    const inherited = validator.standing ? validator.standing() : '';
    if (inherited === undefined) return undefined;
    const all: unknown[] = [validator.skipped, inherited];
    for (let level = validator.level; level; level = level.outer) {
      if (level.keepsText) return undefined;
      // Before the first record and after one the states differ, but the next record may join them.
      const isParent = level === validator.level && validator.skipped === 0;
      const step = isParent ? level.state?.next(next) : undefined;
      all.push(level.rules.type, step?.state ?? level.state, step?.term, level.faulty);
    }
    return all;
  }
}
