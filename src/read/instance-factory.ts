import { Facts, remember, shareFacts } from '../model/facts.js';
import { isGenerated } from '../model/generated.js';
import type { FieldModel } from '../model/model.js';
import type { Binding, ClassPlan } from '../plan/plan.js';
import { bypasses, type Bypass } from './bypass.js';

/** The most bits that a small integer has everywhere. */
const BITS = 30;

/** What makes the instances of one class, worked out from the first. */
export class InstanceFactory {
  /** By index: the key of each field that takes its one value as it is. */
  readonly plainKeys: readonly (string | undefined)[];
  /** By index: whether there is anything to do for a field that got no value. */
  readonly actsIfAbsent: readonly boolean[];
  readonly bypass: Bypass | undefined;
  private readonly type: new () => object;
  private readonly generated: boolean;
  private readonly implicit: readonly Binding[];
  private readonly implicitIndexes: readonly number[];
  /** By the bits of the absent ones. Most instances lack the same few. */
  private readonly shared = new Map<number, Facts>();

  constructor(classPlan: ClassPlan, first: object) {
    const { bindings, model } = classPlan;
    this.type = model.type as new () => object;
    this.generated = isGenerated(model.type) && Object.isExtensible(first);
    this.bypass = bypasses.get(model.type)?.(classPlan, first);
    this.plainKeys = bindings.map(({ direct, many, key }) =>
      direct && !many && !model.create ? key : undefined,
    );
    this.actsIfAbsent = bindings.map(({ min, fillsAbsence }) => min > 0 || fillsAbsence);
    this.implicit = bindings.filter(({ implicit }) => implicit);
    this.implicitIndexes = this.implicit.map(({ index }) => index);
  }

  /** A new instance for these values, with its initial fields. */
  instance(values: readonly unknown[]): object {
    const facts = this.defaultsIn(values);
    const instance = new this.type();
    // A constructor may give back an object that is frozen, or that it has given before.
    if (facts !== undefined && this.generated) shareFacts(instance, facts);
    else if (facts !== undefined) remember(instance).defaulted = facts.defaulted;
    return instance;
  }

  /** Says which fields have a schema's default because the document gave them nothing, if any have. */
  defaultsIn(values: readonly unknown[]): Readonly<Facts> | undefined {
    const { implicitIndexes: indexes } = this;
    let bits = 0;
    for (let i = 0; i < indexes.length; i++) if (isAbsent(values[indexes[i]!])) bits |= 1 << i;
    if (bits === 0) return undefined;
    let facts = this.shared.get(bits);
    if (facts === undefined) {
      facts = Object.assign(new Facts(), { defaulted: this.absent(values) });
      if (this.shared.size < 64 && indexes.length <= BITS) this.shared.set(bits, facts);
    }
    return facts;
  }

  private absent(values: readonly unknown[]): FieldModel[] {
    return this.implicit.filter(({ index }) => isAbsent(values[index])).map(({ field }) => field);
  }
}

/** A symbol marks an element or attribute that was there, but gave no value. */
export function isAbsent(value: unknown): boolean {
  return value === undefined || typeof value === 'symbol';
}
