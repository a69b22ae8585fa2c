import type { QName } from '../../xml/names.js';
import { Guess } from './guess.js';

/** What the samples show of one name under one parent. */
export class Child {
  repeats = false;
  /** Whether it was ever empty, with `xsi:nil="true"`. */
  nillable = false;
  /** Whether it ever had attributes or children, and so needs a class. */
  complex = false;
  /** The texts that it had when it had no children. */
  readonly text = new Guess();
  /** Whether it ever had text that is more than layout, with children or without. */
  hasText = false;
  /** The siblings that have stood just before it. */
  before: Set<Child> | undefined = undefined;
  /** Shared by the siblings that are known to come both before and after each other. */
  cycle: object | undefined = undefined;
  /** Some siblings that have stood between two of it, or it between two of them. They order a choice. */
  interleaved: Set<Child> | undefined = undefined;
  /** The sibling after it, in a list where each name is put behind the one that it first followed. */
  next: Child | undefined = undefined;

  constructor(readonly element: Seen) {}

  markComplex(): void {
    this.complex = this.element.complex = true;
  }
}

/** What the samples show of all the elements of one name. */
export class Seen {
  /** All but `xsi:nil`. */
  readonly attributes = new Map<string, { name: QName; values: Guess }>();
  /** Whether it needs a class in any place. */
  complex = false;
  /** What its `xsi:nil` needs, where `null` cannot say it: for `false` a boolean, and for a faulty one a string. */
  nil: 'boolean' | 'string' | undefined = undefined;
  /** Whether it ever broke the line between two children, without a break before the first one. */
  wraps = false;
  /** Whether its children were always a `key` and another element in turn. */
  paired = true;
  /** Whether its children are one list, whatever order they had. */
  listed = false;
  firstChild: Child | undefined = undefined;
  readonly childrenByName = new Map<Seen, Child>();
  /** The places where it stands. */
  readonly uses: Child[] = [];

  constructor(readonly name: QName) {}

  children(): Child[] {
    const children: Child[] = [];
    for (let child = this.firstChild; child; child = child.next) children.push(child);
    return children;
  }
}
