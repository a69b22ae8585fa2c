// The first reading and the first writing each leave a tiny one half done, for the reason that
// `xml/input/warm-input.ts` gives.

import { XmlAttribute, XmlElement, XmlRoot } from '../model/decorators.js';

/** A class whose elements `s` hold more of their kind. */
export function nestingClass(): new () => { items: object[] } {
  class Nesting {
    items: object[] = [];
  }
  XmlAttribute({ type: String })(Nesting.prototype, 'k');
  XmlElement('s', { type: () => [Nesting] })(Nesting.prototype, 'items');
  XmlRoot('s', { namespace: 's' })(Nesting);
  return Nesting;
}
