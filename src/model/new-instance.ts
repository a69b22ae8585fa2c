// The two ways in which a class's instance comes to be, for reading and for `build` alike.

import { describe } from '../xml/errors.js';
import { lineage } from './declarations.js';
import { modelError, type ClassModel } from './model.js';

/** Calls the constructor, with no arguments. */
export function newInstance({ type, name }: ClassModel): object {
  try {
    return new (type as new () => object)();
  } catch (error) {
    if (!lineage(type).some((each) => each.length)) throw error;
    const fix = 'Make it with @XmlType({ create })';
    throw modelError(name, `its constructor needs arguments. ${fix}`, error);
  }
}

/** Calls the `create` of a class that has one. */
export function createdInstance(
  { create, name }: ClassModel,
  values: Record<string, unknown>,
): object {
  const instance: unknown = create!(values);
  if (typeof instance === 'object' && instance !== null) return instance;
  throw modelError(name, `create must return the instance, not ${describe(instance)}`);
}
