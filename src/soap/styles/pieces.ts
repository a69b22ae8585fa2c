import type { MiscEvent, XmlAttributeNode, XmlEvent } from '../../xml/events.js';
import { XSI_NS, type XmlName } from '../../xml/names.js';
import type { Bindings } from './recording.js';

/** An element to hand on. Its children may be made only as they are asked for, so no copy is ever held whole. */
export interface Piece extends XmlName {
  readonly line?: number;
  readonly column?: number;
  readonly attributes: readonly XmlAttributeNode[];
  readonly namespaces?: Bindings;
  readonly mentions?: Bindings;
  readonly children: Iterable<Child>;
}

export type Child = Piece | string | MiscEvent;

export function xsi(local: 'type' | 'nil', value: string): XmlAttributeNode {
  return { namespace: XSI_NS, local, prefix: 'xsi', value };
}

/** Sends the events of an element. It keeps a stack of its own, as a message may be deeper than the language's. */
export function play(top: Piece, send: (event: XmlEvent) => void): void {
  const open: [Piece, Iterator<Child>][] = [];
  const start = (piece: Piece): void => {
    const { namespace, local, prefix, line, column, mentions } = piece;
    const attributes = piece.attributes as XmlAttributeNode[];
    const namespaces = mentions ? { ...piece.namespaces, ...mentions } : piece.namespaces;
    send({ type: 'startElement', namespace, local, prefix, attributes, namespaces, line, column });
    open.push([piece, piece.children[Symbol.iterator]()]);
  };
  for (start(top); open.length > 0;) {
    const [{ namespace, local, prefix, line, column }, children] = open.at(-1)!;
    const next = children.next();
    if (next.done) {
      open.pop();
      send({ type: 'endElement', namespace, local, prefix, line, column });
    } else if (typeof next.value === 'string')
      send({ type: 'text', text: next.value, line, column });
    else if ('children' in next.value) start(next.value);
    else send(next.value);
  }
}

/** Makes all of an element now, so that what is wrong with it is known before any of it is handed on. */
export function made(top: Piece): Piece {
  const open: Child[][] = [[]];
  play(top, (event) => {
    const siblings = open.at(-1)!;
    if (event.type === 'startElement') {
      const children: Child[] = [];
      siblings.push({ ...event, children });
      open.push(children);
    } else if (event.type === 'endElement') open.pop();
    else siblings.push(event.type === 'text' || event.type === 'cdata' ? event.text : event);
  });
  return open[0]![0] as Piece;
}
