import { isAnnotated } from '../model/declarations.js';
import type { ClassModel, FieldModel } from '../model/model.js';
import { isPlain } from '../write/items.js';

/** The properties of a literal that are not `undefined`. */
export type Given = ReadonlyMap<string, unknown>;

/** Whether a value is an instance of a bound class. */
export function isInstance(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return isAnnotated((Object.getPrototypeOf(value) as object | null)?.constructor);
}

/** Whether a value is data to make an instance from. An instance of a class that is not bound will do. */
export function isLiteral(value: unknown): value is object {
  if (isPlain(value)) return true;
  if (Object.prototype.toString.call(value) !== '[object Object]') return false;
  return !isInstance(value) && !(Symbol.iterator in (value as object));
}

/** What a literal gives for one of some classes. */
export function givenBy(literal: object, models: readonly ClassModel[]): Map<string, unknown> {
  // The getters of a class are not among its instances' own keys.
  const inherited = isPlain(literal)
    ? []
    : models.flatMap((model) => [...fieldsOf(model).values()].filter(({ set }) => set));
  const keys = [
    ...Object.keys(literal),
    ...inherited.map(({ key }) => key).filter((key) => !(key in Object.prototype)),
  ];
  const given = new Map<string, unknown>();
  for (const key of keys) {
    const value = (literal as Record<string, unknown>)[key];
    if (value !== undefined) given.set(key, value);
  }
  return given;
}

const fieldsByKey = new WeakMap<ClassModel, ReadonlyMap<string, FieldModel>>();

export function fieldsOf(model: ClassModel): ReadonlyMap<string, FieldModel> {
  let fields = fieldsByKey.get(model);
  if (!fields)
    fieldsByKey.set(model, (fields = new Map(model.fields.map((field) => [field.key, field]))));
  return fields;
}
