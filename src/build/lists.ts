import type { FieldModel } from '../model/model.js';
import { isAsync, isPlain } from '../write/items.js';
import { describe, quote } from '../xml/errors.js';
import { emptyRecord } from '../xml/strings.js';
import type { Place } from './place.js';

type MakeItem = (item: unknown, place: Place) => unknown;

function itemsOf(value: unknown, expected: string, place: Place): unknown[] {
  if (typeof value === 'object' && Symbol.iterator in value!)
    return [...(value as Iterable<unknown>)];
  throw place.error('INVALID_VALUE', `expected ${expected}, found ${describe(value)}`);
}

function entriesOf(value: unknown, place: Place): [unknown, unknown][] {
  if (isPlain(value))
    return Object.entries(value as object).filter(([, item]) => item !== undefined);
  return itemsOf(value, 'a Map, its entries or a plain object', place).map((entry, i) => {
    if (Array.isArray(entry) && entry.length === 2) return entry as [unknown, unknown];
    const problem = `expected a [key, value] entry, found ${describe(entry)}`;
    throw place.at(i).error('INVALID_VALUE', problem);
  });
}

/** A new array, set or map, as the field asks. */
export function listOf(field: FieldModel, value: unknown, place: Place, make: MakeItem): object {
  if (field.collection !== 'map') {
    const items = itemsOf(value, 'an array', place).map((item, i) => make(item, place.at(i)));
    return field.collection === 'set' ? new Set(items) : items;
  }
  const map = new Map<unknown, unknown>();
  for (const [key, item] of entriesOf(value, place)) {
    const at = place.at(String(key));
    if (map.has(key))
      throw at.error('DUPLICATE_KEY', `the key ${quote(String(key))} is used twice`);
    map.set(key, make(item, at));
  }
  return map;
}

/** Whether a list is for a stream, and so cannot be waited for here. */
export function isLazy(
  { collection }: FieldModel,
  value: unknown,
): value is AsyncIterable<unknown> {
  return collection === 'array' && isAsync(value);
}

/** Makes each item when the writer asks for it. */
export function lazyListOf(
  items: AsyncIterable<unknown>,
  place: Place,
  make: MakeItem,
): AsyncIterable<unknown> {
  return {
    async *[Symbol.asyncIterator]() {
      let index = 0;
      for await (const item of items) yield make(item, place.at(index++));
    },
  };
}

/** A new record for a wildcard of attributes. */
export function attributesOf(value: unknown, place: Place): Record<string, string> {
  const record = emptyRecord<string>();
  for (const [key, text] of entriesOf(value, place)) {
    const at = place.at(String(key));
    if (typeof text !== 'string')
      throw at.error('INVALID_VALUE', `expected a string, found ${describe(text)}`);
    record[String(key)] = text;
  }
  return record;
}
