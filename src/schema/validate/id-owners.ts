import type { OpenElement } from '../../xml/cursor.js';
import type { Packing } from './key-table.js';

/** The number of the element that has an ID. XML Schema 1.0 does not ask, and so has `true`. */
export type Owner = number | true;

export const OWNERS: Packing<Owner> = {
  weigh: () => 0,
  pack: (owner) => (owner === true ? '' : String(owner)),
  unpack: (note) => note === '' || Number(note),
};

/** Numbers the elements that have IDs, so that a table of IDs keeps none of them alive. */
export class IdOwners {
  private readonly numbers = new WeakMap<OpenElement, number>();
  private count = 0;

  numberOf(element: OpenElement): number {
    if (!this.numbers.has(element)) this.numbers.set(element, ++this.count);
    return this.numbers.get(element)!;
  }
}
