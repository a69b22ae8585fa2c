// Which namespace declarations a value relies on. Nothing but a schema could say for sure, and one
// that is kept needlessly does no harm.

import type { Cursor } from './cursor.js';
import { emptyRecord } from './strings.js';

/** A run of name characters before a colon, as the prefix of a QName in a value would be. */
const PREFIX_IN_VALUE = /(?<![^\s"'(/,=@[|])[^\s"'(/,=@[|:]{1,100}(?=:)/g;

/**
 * Adds the prefixes in scope that a value mentions: as those of QNames or, in an attribute such as
 * `mc:Ignorable`, as a list of nothing else.
 */
export function addMentioned(
  found: Set<string>,
  value: string,
  { scope }: { scope: Pick<Cursor['scope'], 'resolve'> },
  isAttribute: boolean,
): void {
  const isBound = (prefix: string): boolean => scope.resolve(prefix) !== undefined;
  if (value.includes(':')) {
    for (const [prefix] of value.matchAll(PREFIX_IN_VALUE)) if (isBound(prefix)) found.add(prefix);
  } else if (isAttribute) {
    // The first word rules out nearly every value, before the rest is split.
    const space = value.indexOf(' ');
    if (value[0] !== '#' && !isBound(space < 0 ? value : value.slice(0, space))) return;
    const words = value.match(/(?<!\S)[^\s#]\S*/g) ?? [];
    if (words.every(isBound)) for (const word of words) found.add(word);
  }
}

/** Copies what these prefixes mean here into `kept`, which is made if any means something. */
export function keepBindings(
  prefixes: Iterable<string>,
  cursor: Cursor,
  kept: Record<string, string> | undefined,
): Record<string, string> | undefined {
  for (const prefix of prefixes) {
    const namespace = cursor.scope.resolve(prefix);
    if (!namespace || prefix === 'xml') continue;
    // Writing, as an innerXml field does at once, spells out each of these.
    cursor.repeat(namespace.length);
    (kept ??= emptyRecord())[prefix] = namespace;
  }
  return kept;
}
