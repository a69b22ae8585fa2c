import type { ClassModel } from './model.js';
import type { Class } from './types.js';

/** Makes a model whose fields are described when they are first asked for. */
type DeferModel = (
  rest: Omit<ClassModel, 'fields'>,
  fields: () => ClassModel['fields'],
) => ClassModel;

const generated = new WeakMap<Class, DeferModel>();

/**
 * Notes that a class was generated, and so is taken to be fields and nothing else. What defers its model
 * comes with it, so that a program with no generated class does not bundle that.
 */
export function markGenerated(type: Class, defer: DeferModel): void {
  generated.set(type, defer);
}

export function modelDeferralOf(type: Class): DeferModel | undefined {
  return generated.get(type);
}

export function isGenerated(type: Class): boolean {
  return generated.has(type);
}

const ofSchemas = new WeakMap<object, readonly object[]>();

/**
 * Notes that a class was made for a schema, at run time or as code. The schema decides what its wildcards
 * take. It is for the `forEach` of all the schema's classes.
 */
export function markOfSchema(type: object, _: number, all: readonly object[]): void {
  ofSchemas.set(type, all);
}

/** All the classes that were made for the same schemas as this one. */
export function schemaClassesOf(type: Class): readonly object[] | undefined {
  return ofSchemas.get(type);
}

export function isOfSchema(type: Class): boolean {
  return ofSchemas.has(type);
}
