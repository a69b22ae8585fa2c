import type { QName } from '../../xml/names.js';
import { Guess } from './guess.js';

/** What the samples show of one name under one parent. */
export class Child {
  repeats = false;
  nillable = false;
  /** Whether it ever had attributes or children, and so needs a class. */
  complex = false;
  readonly text = new Guess();
  /** Siblings that have stood between two of it, or it between two of them. */
  interleaved: Set<Child> | undefined = undefined;
  /** The sibling after it, in an order that agrees with the samples as far as they agree with each other. */
  next: Child | undefined = undefined;

  constructor(readonly element: Seen) {}

  markComplex(): void {
    this.complex = this.element.complex = true;
  }

  interleave(other: Child): void {
    (this.interleaved ??= new Set()).add(other);
    (other.interleaved ??= new Set()).add(this);
  }
}

/** What the samples show of all the elements of one name. */
export class Seen {
  readonly attributes = new Map<string, { name: QName; values: Guess }>();
  /** Whether it needs a class in any place. */
  complex = false;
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
