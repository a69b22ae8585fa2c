import type { KeyMemory } from './key-table.js';
import { ORIGINS, type Origin } from './places.js';

/** The value of a key: that of its first field, and those of the others as one string. Neither keeps any input alive. */
export type Key = readonly [first: string, rest: string];

export function joinKey([first, rest]: Key): string {
  return `${first.length} ${first}${rest}`;
}

export function splitKey(joined: string): Key {
  const start = joined.indexOf(' ') + 1;
  const end = start + Number(joined.slice(0, start));
  return [joined.slice(start, end), joined.slice(end)];
}

/** A class, as V8 would soon put each object of a literal among its old ones, where few belong. */
class Entry {
  next: Entry | undefined = undefined;

  constructor(
    readonly table: number,
    readonly rest: string,
    readonly origin: Origin,
  ) {}
}

// It takes keys while the document has few, and only those that it can find quickly.
const MOST_BYTES = 4 * 2 ** 20;
const MOST_ALIKE = 16;
const LONGEST = 200;

/**
 * The first keys of a scope, of all its constraints together, by their first fields. Schemas often put
 * one id under several constraints, and so it is looked up and kept once, with no string joined.
 */
export class FirstKeys {
  private readonly byFirst = new Map<string, Entry>();
  private bytes = 0;
  // The key that was asked for last, and the entries of its first field.
  private asked: Key | undefined = undefined;
  private found: Entry | undefined = undefined;

  constructor(private readonly memory: KeyMemory) {}

  /** Where a key came first, if it is here. */
  get(table: number, key: Key): Origin | undefined {
    let entry = this.alike(key);
    while (entry !== undefined && (entry.table !== table || entry.rest !== key[1]))
      entry = entry.next;
    return entry?.origin;
  }

  /** Adds a key that is not here yet, and tells whether there was room. */
  add(table: number, key: Key, origin: Origin): boolean {
    const { memory } = this;
    const length = key[0].length + key[1].length;
    if (memory.total > MOST_BYTES || length > LONGEST) return false;
    let last = this.alike(key);
    for (let alike = 1; last?.next !== undefined; last = last.next)
      if (++alike === MOST_ALIKE) return false;
    const bytes = 100 + 2 * length + ORIGINS.weigh(origin, memory.cursor.depth);
    memory.charge(bytes);
    this.bytes += bytes;
    const entry = new Entry(table, key[1], origin);
    if (last === undefined) this.byFirst.set(key[0], (this.found = entry));
    else last.next = entry;
    return true;
  }

  *entries(): Generator<[table: number, Key, Origin], void, void> {
    for (const [first, head] of this.byFirst)
      for (let entry: Entry | undefined = head; entry; entry = entry.next)
        yield [entry.table, [first, entry.rest], entry.origin];
  }

  /** Gives its memory back to the document. */
  release(): void {
    this.memory.total -= this.bytes;
    this.bytes = 0;
  }

  private alike(key: Key): Entry | undefined {
    if (key !== this.asked) {
      this.asked = key;
      this.found = this.byFirst.get(key[0]);
    }
    return this.found;
  }
}
