import { KeyTable, type KeyMemory } from './key-table.js';
import { ORIGINS, REFERENCES, type Origin, type Reference } from './places.js';
import type { Selector, Selectors } from './selectors.js';

/** Keys by their values, each with where it came first. */
export type Keys = KeyTable<Origin>;

/** The keys and references inside one element that declares constraints. */
export class KeyScope {
  /** The scopes that an element inside this one is shown to, from the outermost to this one. */
  readonly watching: readonly KeyScope[];
  /** By their numbers. A table is made only if a document has a key for it. */
  private readonly tables = new Map<number, Keys>();
  private readonly waiting = new Map<Selector, KeyTable<Reference>>();

  constructor(
    readonly selectors: Selectors,
    readonly depth: number,
    outer: KeyScope | undefined,
    private readonly memory: KeyMemory,
  ) {
    this.watching = outer === undefined ? [this] : [...stillWatching(outer.watching, depth), this];
  }

  /** Adds a key, unless it is there. Then it tells where the key came first. */
  add({ table }: Selector, key: string, origin: Origin): Origin | undefined {
    let keys = this.tables.get(table);
    if (keys === undefined) this.tables.set(table, (keys = new KeyTable(this.memory, ORIGINS)));
    return keys.add(key, origin);
  }

  has({ table }: Selector, key: string): boolean {
    return this.tables.get(table)?.has(key) === true;
  }

  /** Keeps a reference until the element ends. One of each value is enough. */
  await(selector: Selector, key: string, reference: Reference): void {
    let waiting = this.waiting.get(selector);
    if (waiting === undefined)
      this.waiting.set(selector, (waiting = new KeyTable(this.memory, REFERENCES)));
    waiting.add(key, reference);
  }

  /** Reports the references that match no key of this element, nor one that has come up from those inside it. */
  settle(
    risen: ReadonlyMap<string, Keys> | undefined,
    report: (selector: Selector, reference: Reference) => void,
  ): void {
    for (const [selector, references] of this.waiting) {
      const below = risen?.get(selector.constraint.refer!);
      for (const [key, reference] of references.entries())
        if (!this.has(selector, key) && !below?.has(key)) report(selector, reference);
      references.release();
    }
  }

  /** Its keys, by the names of their constraints. */
  named(): [string, Keys][] {
    return [...this.tables].map(([table, keys]) => [this.selectors.tables[table]!, keys]);
  }
}

/**
 * A recursive element opens the same constraints at each level, and would enter each key in all of
 * them. A scope between two of its kind is left out once the inner one selects all that it would:
 * the outermost finds any duplicate, and the inner one checks the references and hands its keys up.
 */
function stillWatching(scopes: readonly KeyScope[], depth: number): readonly KeyScope[] {
  if (scopes.length < 3) return scopes;
  return scopes.filter(({ selectors }, i) => {
    const alike = (other: KeyScope): boolean => other.selectors === selectors;
    const inner = scopes.find((other, j) => j > i && alike(other));
    return !inner || depth - inner.depth < selectors.reach || scopes.findIndex(alike) === i;
  });
}
