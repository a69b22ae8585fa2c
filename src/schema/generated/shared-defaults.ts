import { Facts } from '../../model/facts.js';
import { isAbsent, type InstanceFactory } from '../../read/instance-factory.js';

/** The most bits that a small integer has everywhere. */
const BITS = 30;

/** Most instances of a schema's class lack the same few attributes, and so share the facts that say so. */
export class SharedDefaults {
  private readonly indexes: readonly number[];
  /** By the bits of the absent ones. */
  private readonly shared = new Map<number, Facts>();
  private lastBits = 0;
  private last: Facts | undefined = undefined;

  constructor(private readonly factory: InstanceFactory) {
    this.indexes = factory.implicit.map(({ index }) => index);
  }

  /** Says which fields have a schema's default because the document gave them nothing, if any have. */
  factsOf(values: readonly unknown[]): Readonly<Facts> | undefined {
    const { indexes, shared } = this;
    let bits = 0;
    for (let i = 0; i < indexes.length; i++) if (isAbsent(values[indexes[i]!])) bits |= 1 << i;
    if (bits === 0) return undefined;
    if (bits === this.lastBits) return this.last;
    const facts =
      shared.get(bits) ??
      Object.assign(new Facts(), { defaulted: this.factory.defaultedIn(values) });
    if (indexes.length > BITS) return facts;
    if (shared.size < 64) shared.set(bits, facts);
    this.lastBits = bits;
    return (this.last = facts);
  }
}
