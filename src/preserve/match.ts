import type { Entry } from './entries.js';
import type { Identity, Slot } from './source.js';

export function isSame(a: Identity, b: Identity): boolean {
  return a.owner === b.owner && a.key === b.key && a.tag === b.tag && Object.is(a.value, b.value);
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** The ways to know a value again, surest first: as the same object, by its key, or as an equal value. */
const SIGNS: readonly ((each: Identity) => unknown)[] = [
  ({ value }) => isObject(value) && value,
  ({ owner, key }) => key !== undefined && `${owner} ${key}`,
  ({ owner, tag, value }) => !isObject(value) && `${owner} ${tag} ${String(value)}`,
];

/** Gives each entry of a lane the slot that it was read from, if any. No slot is given twice. */
export function match(entries: readonly Entry[], slots: readonly Slot[]): void {
  const free = new Set(slots);
  const pair = (entry: Entry | undefined, slot: Slot | undefined): boolean =>
    !!entry &&
    !!slot &&
    !entry.slot &&
    isSame(entry, slot) &&
    free.delete(slot) &&
    !!(entry.slot = slot);
  // Of equal values, those that have not moved keep their own slots.
  let i = 0;
  while (pair(entries[i], slots[i]) || (entries.length === slots.length && i < slots.length)) i++;
  for (i = -1; pair(entries.at(i), slots.at(i));) i--;
  for (const signOf of SIGNS) {
    if (free.size === 0) return;
    const bySign = new Map<unknown, Slot[]>();
    for (const slot of [...free].reverse()) listIn(bySign, signOf(slot)).push(slot);
    bySign.delete(false);
    for (const entry of entries)
      free.delete((entry.slot ??= bySign.get(signOf(entry))?.pop()) as Slot);
  }
}

export function listIn<K, V>(map: Map<K, V[]>, key: K): V[] {
  let list = map.get(key);
  if (!list) map.set(key, (list = []));
  return list;
}
