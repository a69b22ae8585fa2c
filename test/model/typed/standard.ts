// Compiled, not run, with standard decorators only.
import { XmlElement } from 'xmlbind';

export class Standard {
  @XmlElement({ type: Number }) #a = 0;
  @XmlElement({ type: [Number] }) accessor b: number[] = [this.#a];
  // @ts-expect-error with no type, a field is a string
  @XmlElement() c?: number;
  // @ts-expect-error a private field is checked too
  @XmlElement({ type: Number }) private d?: string;
}
