// Makes one instance from values that are ready.

import { isAnnotated, lineage } from '../model/declarations.js';
import { modelOf } from '../model/describe-class.js';
import { remember } from '../model/facts.js';
import { isOfSchema } from '../model/generated.js';
import type { ClassModel, FieldModel } from '../model/model.js';
import { createdInstance, newInstance } from '../model/new-instance.js';
import { quote } from '../xml/errors.js';
import { isMisspelling } from '../xml/misspelt.js';
import { emptyRecord } from '../xml/strings.js';
import { defaultOf, emptyOf, isLeftToReader, mustBeGiven } from './absent.js';
import { fieldsOf, type Given } from './literal.js';
import { listed, type Place } from './place.js';

export type Values = ReadonlyMap<FieldModel, unknown>;

/** A new instance, with nothing assigned yet. `create` sees the values, as it does in reading. */
export function construct(model: ClassModel, values: Values): object {
  if (model.create === undefined) return newInstance(model);
  const record = emptyRecord<unknown>();
  for (const field of model.fields) {
    const value = values.has(field) ? values.get(field) : (defaultOf(field) ?? emptyOf(field));
    if (value !== undefined && !field.reference) record[field.key] = value;
  }
  return createdInstance(model, record);
}

/** Whether an instance has a property of its own making that can be set, although no XML is bound to it. */
function hasUnbound({ type }: ClassModel, instance: object, key: string): boolean {
  if (isOfSchema(type) || key in Object.prototype) return false;
  for (let at: object | null = instance; at; at = Object.getPrototypeOf(at) as object | null) {
    const found = Object.getOwnPropertyDescriptor(at, key);
    if (found) return at === instance ? found.writable === true : found.set !== undefined;
  }
  return false;
}

/** Assigns what is given for properties that are not bound, and refuses all other keys. */
export function assignUnbound(
  model: ClassModel,
  instance: object,
  given: Given,
  place: Place,
): void {
  const fields = fieldsOf(model);
  for (const [key, value] of given) {
    if (fields.has(key)) continue;
    const dropped = lineage(model.type).some(
      (base) => isAnnotated(base) && fieldsOf(modelOf(base)).has(key),
    );
    if (!dropped && hasUnbound(model, instance, key)) {
      (instance as Record<string, unknown>)[key] = value;
      continue;
    }
    // A spread instance has the empty lists of its base.
    if (dropped && Array.isArray(value) && value.length === 0) continue;
    const keys = [...fields.keys()];
    const meant = keys.find((each) => isMisspelling(key, each));
    const hint = dropped
      ? '. Only its base class binds that'
      : meant
        ? `. Did you mean ${meant}?`
        : keys.length > 0
          ? `. It has ${listed(keys, 'and')}`
          : '';
    throw place
      .at(key, model.name)
      .error('UNKNOWN_ELEMENT', `it has no field ${quote(key)}${hint}`);
  }
}

/** Gives the fields that were left out their defaults and empty lists, unless an initializer gave them more. */
export function fillAbsent(
  model: ClassModel,
  instance: object,
  given: Given,
  nil: boolean,
  place: Place,
): void {
  const defaulted: FieldModel[] = [];
  const frozen = Object.isFrozen(instance);
  for (const field of model.fields) {
    const { key, label, set, kind } = field;
    if (given.has(key) || !set) continue;
    const preset = nil && kind !== 'attribute' ? undefined : defaultOf(field);
    const fallback = preset ?? emptyOf(field);
    if (fallback === undefined && !mustBeGiven(field, nil)) continue;
    const initial = field.get(instance);
    const unset = initial == null || (Array.isArray(initial) && initial.length === 0);
    if (fallback === undefined && initial === undefined)
      throw place.at(key, label).error('MISSING_REQUIRED', 'it is required, but was not given');
    if (fallback !== undefined && unset && !frozen) set(instance, fallback);
    if (preset !== undefined && (unset || model.create) && isLeftToReader(field))
      defaulted.push(field);
  }
  if (defaulted.length > 0) remember(instance).defaulted = defaulted;
}
