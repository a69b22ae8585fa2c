import type { Cursor } from './cursor.js';
import { shorten } from './errors.js';
import { HTML_HINT } from './input/diagnose.js';
import { showName, type QName } from './names.js';
import type { Path, PathState } from './path.js';

const NAMES_SHOWN = 12;

/** Follows one path through a document, and warns at the end if nothing matched it. */
export class PathTracker {
  private readonly states: PathState[];
  private readonly trail: string[] = [];
  private readonly seen = new Set<string>();
  private matched = false;

  constructor(private readonly path: Path) {
    this.states = [path.start];
  }

  /** Steps into an element, and tells whether the path matches it. */
  enter(name: QName): boolean {
    const outer = this.states.at(-1)!;
    const state = this.path.advance(outer, name);
    this.states.push(state);
    if (this.path.isMatch(state)) return (this.matched = true);
    if (!this.matched && outer.length > 0 && this.seen.size < NAMES_SHOWN) {
      this.trail.length = this.states.length - 2;
      this.trail.push(shorten(name.local));
      this.seen.add([...this.trail.slice(0, -1), showName(name)].join('/'));
    }
    return false;
  }

  /** Whether anything inside the current element can still match. */
  get alive(): boolean {
    return this.states.at(-1)!.length > 0;
  }

  leave(): void {
    this.states.pop();
  }

  finish(cursor: Cursor): void {
    if (this.matched) return;
    const found = [...this.seen].join(', ') + (this.seen.size === NAMES_SHOWN ? ', …' : '');
    const hint = /^(\{.*?\})?html\b/i.test(found) ? `. ${HTML_HINT}` : '';
    const reason = `The path '${this.path.text}' matched nothing. The document has ${found || 'no elements'}${hint}`;
    cursor.warn('PATH_NOT_MATCHED', reason, {});
  }
}
