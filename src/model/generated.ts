import type { Class } from './types.js';

const generated = new WeakSet<Class>();

/** Notes that a class was generated, and so is taken to be fields and nothing else. */
export function markGenerated(type: Class): void {
  generated.add(type);
}

export function isGenerated(type: Class): boolean {
  return generated.has(type);
}

const ofSchemas = new WeakSet<object>();

/** Notes that a class was made for a schema, at run time or as code. The schema decides what its wildcards take. */
export function markOfSchema(type: object): void {
  ofSchemas.add(type);
}

export function isOfSchema(type: Class): boolean {
  return ofSchemas.has(type);
}
