import { Facts, remember, setFacts } from '../model/facts.js';
import type { FieldModel } from '../model/model.js';
import type { Binding, ClassPlan } from '../plan/plan.js';
import { Blank } from './blank.js';

/** The most bits that a small integer has everywhere. */
const BITS = 30;

/** What makes the instances of one class, worked out from the first. */
export class Maker {
  /** By index: the key of each field that takes its one value as it is. */
  readonly plainKeys: readonly (string | undefined)[];
  /** By index: whether there is anything to do for a field that got no value. */
  readonly minded: readonly boolean[];
  readonly blank: Blank | undefined;
  readonly type: new () => object;
  private readonly implicit: readonly Binding[];
  private readonly implicitIndexes: readonly number[];
  /** By the bits of the absent ones. Most instances lack the same few. */
  private readonly shared = new Map<number, Facts>();

  constructor({ bindings, model }: ClassPlan, first: object) {
    this.type = model.type as new () => object;
    this.blank = model.create ? undefined : Blank.of(model.type, first);
    this.plainKeys = bindings.map(({ direct, many, key }) =>
      direct && !many && !model.create ? key : undefined,
    );
    this.minded = bindings.map(
      ({ min, fillsAbsence, default: preset, key }) =>
        min > 0 || (fillsAbsence && (preset !== undefined || !this.blank?.hasList(key))),
    );
    this.implicit = bindings.filter(({ implicit }) => implicit);
    this.implicitIndexes = this.implicit.map(({ index }) => index);
  }

  /** Remembers which fields have a schema's default because the document gave them nothing. */
  noteDefaults(instance: object, values: readonly unknown[]): void {
    const { implicitIndexes: indexes } = this;
    if (indexes.length > BITS) return void (remember(instance).defaulted = this.absent(values));
    let bits = 0;
    for (let i = 0; i < indexes.length; i++) if (isAbsent(values[indexes[i]!])) bits |= 1 << i;
    if (bits === 0) return;
    let facts = this.shared.get(bits);
    if (facts === undefined) {
      facts = Object.assign(new Facts(), { shared: true, defaulted: this.absent(values) });
      if (this.shared.size < 64) this.shared.set(bits, facts);
    }
    setFacts(instance, facts);
  }

  private absent(values: readonly unknown[]): FieldModel[] {
    return this.implicit.filter(({ index }) => isAbsent(values[index])).map(({ field }) => field);
  }
}

/** A symbol marks an element or attribute that was there, but gave no value. */
export function isAbsent(value: unknown): boolean {
  return value === undefined || typeof value === 'symbol';
}
