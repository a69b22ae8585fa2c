// In a property list, only its place says which key a value belongs to. A value of a kind that the
// samples lack would be skipped, and one with a field of its own would move, so its elements take
// every kind of value, in one list.

import type { Samples } from './samples.js';
import type { Child, Seen } from './seen.js';

const VALUES = ['string', 'integer', 'real', 'true', 'false', 'date', 'data', 'array', 'dict'];

/** Keeps keys with their values in documents that the samples do not show. Gives the types that are known and need no guess. */
export function keepPairs(samples: Samples): Map<Child, string> {
  const types = new Map<Child, string>();
  const namespaces = new Set<string>();
  for (const seen of samples.elements.values()) {
    if (seen.paired && seen.firstChild?.repeats) seen.listed = true;
    if (isPlist(seen)) namespaces.add(seen.name.namespace);
  }
  for (const namespace of namespaces) {
    for (const local of ['plist', 'dict', 'array']) {
      const seen = samples.elementOf(namespace, local);
      if (!holdsValues(seen) || (local === 'plist' && !seen.complex)) continue;
      seen.complex = true;
      seen.listed = local !== 'plist';
      let last = seen.children().at(-1);
      for (const name of local === 'dict' ? ['key', ...VALUES] : VALUES) {
        const element = samples.elementOf(namespace, name);
        const use = samples.useOf(seen, element, last);
        if (!use.next) last = use;
        types.set(use, typeOf(element));
      }
    }
  }
  return types;
}

function isPlist(seen: Seen): boolean {
  const { local } = seen.name;
  return (local === 'dict' || local === 'plist') && !!seen.firstChild && holdsValues(seen);
}

/** Whether an element has only what a property list allows in it. */
function holdsValues(seen: Seen): boolean {
  const isDict = seen.name.local === 'dict';
  const allowed = ({ element: { name } }: Child): boolean =>
    name.namespace === seen.name.namespace &&
    (VALUES.includes(name.local) || (isDict && name.local === 'key'));
  return (seen.paired || !isDict) && seen.children().every(allowed);
}

/** The element says what a value is, so a `<string>` of digits is no number, and an `<integer>` may be large. */
function typeOf({ name, uses }: Seen): string {
  const allFit = (type: string): boolean => uses.every(({ text }) => text.fits(type));
  if (name.local === 'integer' && allFit('long')) return 'integer';
  return name.local === 'date' && allFit('dateTime') ? 'dateTime' : 'string';
}
