import type { OpenElement } from '../../xml/cursor.js';
import type { Selector, Selectors } from './selectors.js';

/** Keys by their values, each with the element that had it first. */
export type Keys = Map<string, OpenElement>;

/** A reference that no key so far has matched. */
export interface Reference {
  readonly selector: Selector;
  readonly key: string;
  readonly element: OpenElement;
  readonly texts: readonly string[];
}

/** The keys and references inside one element that declares constraints. */
export class KeyScope {
  /** By their numbers. A table is made only if a document has a key for it. */
  private readonly tables = new Map<number, Keys>();
  private readonly waiting = new Map<Selector, Map<string, Reference>>();

  constructor(
    readonly selectors: Selectors,
    readonly depth: number,
  ) {}

  /** Adds a key, unless it is there. Then it gives the element that had it first. */
  add({ table }: Selector, key: string, element: OpenElement): OpenElement | undefined {
    let keys = this.tables.get(table);
    if (keys === undefined) this.tables.set(table, (keys = new Map<string, OpenElement>()));
    const first = keys.get(key);
    if (first === undefined) keys.set(key, element);
    return first;
  }

  has({ table }: Selector, key: string): boolean {
    return this.tables.get(table)?.has(key) === true;
  }

  /** Keeps a reference until the element ends. One of each value is enough. */
  await(reference: Reference): void {
    const { selector, key } = reference;
    let waiting = this.waiting.get(selector);
    if (waiting === undefined) this.waiting.set(selector, (waiting = new Map<string, Reference>()));
    if (!waiting.has(key)) waiting.set(key, reference);
  }

  /** The references that match no key of this element, nor one that has come up from those inside it. */
  dangling(risen: ReadonlyMap<string, Keys> | undefined): Reference[] {
    const found: Reference[] = [];
    for (const [selector, references] of this.waiting) {
      const below = risen?.get(selector.constraint.refer!);
      for (const reference of references.values())
        if (!this.has(selector, reference.key) && !below?.has(reference.key)) found.push(reference);
    }
    return found;
  }

  /** Its keys, by the names of their constraints. */
  named(): [string, Keys][] {
    return [...this.tables].map(([table, keys]) => [this.selectors.tables[table]!, keys]);
  }
}
