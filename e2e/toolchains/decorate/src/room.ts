// This module and shelf.ts import each other.
import { decorate, XmlAttribute, XmlElement, XmlRoot, xs } from 'xmlbind';
import { Shelf } from './shelf.js';

class Place {
  floor = 1;
}
decorate(Place, { floor: XmlAttribute({ type: xs.int }) });

export class Room extends Place {
  shelves: Shelf[] = [];
  spare?: Shelf;

  get count(): number {
    return this.shelves.length;
  }
}
decorate(
  Room,
  {
    shelves: XmlElement('shelf', { type: () => [Shelf] }),
    spare: XmlElement({ type: () => Shelf }),
    count: XmlElement({ type: xs.int }),
  },
  XmlRoot('room'),
);
