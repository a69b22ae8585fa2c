// V8 forgets an object's layout when a full collection finds no object that has it, and with it all the
// code that it had optimized. Between two documents none of ours exist, so each collection would cost a
// fresh warm-up. The first reading and the first writing therefore each leave a tiny one half done, for good.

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
