import type { Facts } from './facts.js';
import type { Class } from './types.js';

/** Makes what `new` would make of one class, more quickly. */
export interface Bypass {
  instance(facts: Readonly<Facts> | undefined): object;
  /** Whether a field starts as an empty list. */
  hasList(key: string | undefined): boolean;
}

type FindBypass = (type: Class, sample: object) => Bypass | undefined;

const generated = new WeakMap<Class, FindBypass>();

/**
 * Notes that a class was generated, and so is taken to be fields and nothing else. The bypass comes
 * with it, so that a program with no generated class bundles none.
 */
export function markGenerated(type: Class, findBypass: FindBypass): void {
  generated.set(type, findBypass);
}

/** The bypass of a generated class, if its first instance shows that it can have one. */
export function bypassOf(type: Class, sample: object): Bypass | undefined {
  return generated.get(type)?.(type, sample);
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
