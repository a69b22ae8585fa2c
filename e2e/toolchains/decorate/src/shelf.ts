import { decorate, XmlAttribute, XmlElement } from 'xmlbind';
import { Room } from './room.js';

export class Shelf {
  label!: string;
  behind?: Room;
}
decorate(Shelf, {
  label: XmlAttribute({ required: true }),
  behind: XmlElement({ type: () => Room }),
});
