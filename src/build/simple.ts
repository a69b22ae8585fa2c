// Simple values are checked for their JavaScript type only. Facets and converters apply when they are written.

import { isAnnotated } from '../model/declarations.js';
import type { NodeModel } from '../model/model.js';
import type { Class } from '../model/types.js';
import { list } from '../values/compound.js';
import { findSimpleType } from '../values/js-types.js';
import type { SimpleType } from '../values/simple-type.js';

/** The bound class that stands under a name, if its values are not simple. */
export function classOf({ type }: NodeModel): Class | undefined {
  return isAnnotated(type) ? type : undefined;
}

/** There is none for a class whose converter only a context knows. */
export function simpleOf({ type, spaced }: NodeModel): SimpleType | undefined {
  const simple = findSimpleType(type);
  return simple && spaced ? list(simple) : simple;
}

/** Whether a value is of the JavaScript type of a simple node. */
export function holds(node: NodeModel, value: unknown): boolean {
  if (classOf(node)) return false;
  return simpleOf(node)?.definition.holds(value) ?? true;
}

/** What a node takes, for a message. */
export function expectedBy(node: NodeModel): string {
  const simple = simpleOf(node);
  const js = simple?.definition.js;
  if (js === undefined) return `a value of ${(simple ?? node.type).name}`;
  return js === 'Array' ? 'an array' : `a ${js}`;
}
