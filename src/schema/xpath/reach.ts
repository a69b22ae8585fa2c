import type { QName } from '../../xml/names.js';
import type { Need } from './functions.js';

/** How much of its element an expression can see. No more than that has to be kept for it. */
export class Reach {
  /** The local names of the children that it looks into. */
  readonly children = new Set<string>();
  readonly attributes: QName[] = [];
  /** With `'tree'`, it may look at anything. */
  readonly needs = new Set<Need>();

  /** Whether its verdict follows from the values of `attributes`, on an element with no content. */
  get isByAttributes(): boolean {
    return this.needs.size === 0;
  }
}
