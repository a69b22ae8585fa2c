// This module and shelf.ts import each other.
import { XmlAttribute, XmlElement, XmlRoot, xs, type Later } from 'xmlbind';
import { Shelf } from './shelf.js';

class Place {
  @XmlAttribute({ type: xs.int }) floor = 1;
}

@XmlRoot('room')
export class Room extends Place {
  @XmlElement('shelf', { type: () => [Shelf] }) shelves: Shelf[] = [];
  @XmlElement({ type: () => Shelf }) spare?: Later<Shelf>;

  @XmlElement({ type: xs.int })
  get count(): number {
    return this.shelves.length;
  }
}
