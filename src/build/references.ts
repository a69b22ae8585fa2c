import { modelOf } from '../model/describe-class.js';
import type { FieldModel } from '../model/model.js';
import type { Class } from '../model/types.js';
import { quote } from '../xml/errors.js';
import { isLiteral } from './literal.js';
import { listOf } from './lists.js';
import type { Place } from './place.js';

type Make = (value: unknown, target: Class, place: Place) => object;

function idOf(holder: object, type: Class): unknown {
  return modelOf(type)
    .fields.find(({ id }) => id)
    ?.get(holder);
}

/** Sets the `@XmlIdRef` fields once all else is made, because they may point forward and form cycles. */
export class References {
  private readonly byLiteral = new Map<object, object>();
  private readonly byId = new Map<unknown, object>();
  private readonly waiting: [instance: object, field: FieldModel, value: unknown, place: Place][] =
    [];

  /** Notes an instance, if it has an id, and the literal that it was made from. */
  define(instance: object, literal?: object): void {
    const id = idOf(instance, instance.constructor as Class);
    if (id === undefined) return;
    this.byId.set(id, instance);
    if (literal) this.byLiteral.set(literal, instance);
  }

  defer(instance: object, field: FieldModel, value: unknown, place: Place): void {
    this.waiting.push([instance, field, value, place]);
  }

  /** `make` is for a target that stands nowhere else in the literal. It may defer more references. */
  settle(make: Make): void {
    for (const [instance, field, value, place] of this.waiting) {
      const { type, spaced } = field.nodes[0]!;
      const resolve = (item: unknown, at: Place): object =>
        make(this.find(item, type as Class, at) ?? item, type as Class, at);
      const many = spaced || field.collection !== 'one';
      field.set!(instance, many ? listOf(field, value, place, resolve) : resolve(value, place));
    }
  }

  private find(value: unknown, target: Class, place: Place): object | undefined {
    if (isLiteral(value)) return this.byLiteral.get(value) ?? this.byId.get(idOf(value, target));
    if (typeof value !== 'string') return undefined;
    if (this.byId.has(value)) return this.byId.get(value);
    throw place.error('DANGLING_REFERENCE', `nothing in the literal has the id ${quote(value)}`);
  }
}
