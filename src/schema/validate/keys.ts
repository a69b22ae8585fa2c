import { flatten } from '../../xml/strings.js';
import { FirstKeys, joinKey, splitKey, type Key } from './first-keys.js';
import { KeyTable, type KeyMemory } from './key-table.js';
import { ORIGINS, REFERENCES, type Origin, type Reference } from './places.js';
import type { Selector, Selectors } from './selectors.js';

/** Keys by their values, each with where it came first. */
export type Keys = KeyTable<Origin>;

/** The keys and references inside one element that declares constraints. */
export class KeyScope {
  /** The scopes that an element inside this one is shown to, from the outermost to this one. */
  readonly watching: readonly KeyScope[];
  private readonly first: FirstKeys;
  /** The later keys, by the numbers of their constraints. A table is made only if there is a key for it. */
  private readonly tables = new Map<number, Keys>();
  private readonly waiting = new Map<Selector, KeyTable<Reference>>();

  constructor(
    readonly selectors: Selectors,
    readonly depth: number,
    outer: KeyScope | undefined,
    private readonly memory: KeyMemory,
  ) {
    this.watching = outer === undefined ? [this] : [...stillWatching(outer.watching, depth), this];
    this.first = new FirstKeys(memory);
  }

  /** Adds a key, unless it is there. Then it tells where the key came first. */
  add({ table }: Selector, key: Key, origin: Origin): Origin | undefined {
    const known = this.first.get(table, key);
    if (known !== undefined) return known;
    const usual = this.tables.size === 0 || !this.tables.has(table);
    return usual && this.first.add(table, key, origin)
      ? undefined
      : this.addLater(table, key, origin);
  }

  has({ table }: Selector, key: Key): boolean {
    return (
      this.first.get(table, key) !== undefined || this.tables.get(table)?.has(joinKey(key)) === true
    );
  }

  /** Keeps a reference until the element ends. One of each value is enough. */
  await(selector: Selector, key: Key, reference: Reference): void {
    let waiting = this.waiting.get(selector);
    if (waiting === undefined)
      this.waiting.set(selector, (waiting = new KeyTable(this.memory, REFERENCES)));
    waiting.add(flatten(joinKey(key)), reference);
  }

  /** Reports the references that match no key of this element, nor one that has come up from those inside it. */
  settle(
    risen: ReadonlyMap<string, Keys> | undefined,
    report: (selector: Selector, reference: Reference) => void,
  ): void {
    for (const [selector, references] of this.waiting) {
      const below = risen?.get(selector.constraint.refer!);
      for (const [key, reference] of references.entries())
        if (!this.has(selector, splitKey(key)) && !below?.has(key)) report(selector, reference);
      references.release();
    }
  }

  /** Ends it. Gives its keys by the names of their constraints, of which some are `wanted` further out. */
  handUp(wanted: boolean): [string, Keys][] {
    this.first.release();
    if (wanted) for (const entry of this.first.entries()) this.addLater(...entry);
    return [...this.tables].map(([table, keys]) => [this.selectors.tables[table]!, keys]);
  }

  private addLater(table: number, key: Key, origin: Origin): Origin | undefined {
    let keys = this.tables.get(table);
    if (keys === undefined) this.tables.set(table, (keys = new KeyTable(this.memory, ORIGINS)));
    // Made flat, it is a copy, and keeps no input alive.
    return keys.add(flatten(joinKey(key)), origin);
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
