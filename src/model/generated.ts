import type { Facts } from './facts.js';
import type { ClassModel } from './model.js';
import type { Class } from './types.js';

/** Makes what `new` would make of one class, more quickly. */
export interface Bypass {
  instance(facts: Readonly<Facts> | undefined): object;
  /** Whether a field starts as an empty list. */
  hasList(key: string | undefined): boolean;
}

/** What can be done more cheaply for a generated class. */
export interface Shortcuts {
  /** Its bypass, if its first instance shows that it can have one. */
  bypass(type: Class, sample: object): Bypass | undefined;
  /** A model whose fields are described when they are first asked for. */
  model(rest: Omit<ClassModel, 'fields'>, fields: () => ClassModel['fields']): ClassModel;
}

const generated = new WeakMap<Class, Shortcuts>();

/**
 * Notes that a class was generated, and so is taken to be fields and nothing else. The shortcuts come
 * with it, so that a program with no generated class bundles none.
 */
export function markGenerated(type: Class, shortcuts: Shortcuts): void {
  generated.set(type, shortcuts);
}

export function shortcutsOf(type: Class): Shortcuts | undefined {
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
