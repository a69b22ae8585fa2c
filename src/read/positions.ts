import type { OpenElement } from '../xml/cursor.js';
import type { XmlPosition } from '../xml/errors.js';

/** Where an instance was read, under the key `undefined`, and where each of its fields was. */
export type Places = Map<string | undefined, readonly [OpenElement | undefined, string?]>;

const recorded = new WeakMap<object, Places>();

export function recordPlaces(instance: object, places: Places): void {
  recorded.set(instance, places);
}

/** Where an instance, or the first value of one of its fields, was read with `positions: true`. */
export function positionOf<T extends object>(
  instance: T,
  field?: keyof T & string,
): XmlPosition | undefined {
  const [element, attribute] = recorded.get(instance)?.get(field) ?? [];
  return element?.position(attribute);
}
