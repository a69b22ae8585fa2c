import type { Class } from './types.js';

const generated = new WeakSet<Class>();

/** Notes that a class was generated, and so is taken to be fields and nothing else. */
export function markGenerated(type: Class): void {
  generated.add(type);
}

export function isGenerated(type: Class): boolean {
  return generated.has(type);
}
