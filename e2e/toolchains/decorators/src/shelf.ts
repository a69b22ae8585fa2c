import { XmlAttribute, XmlElement, type Later } from 'xmlbind';
import { Room } from './room.js';

export class Shelf {
  @XmlAttribute({ required: true }) label!: string;
  @XmlElement({ type: () => Room }) behind?: Later<Room>;
}
