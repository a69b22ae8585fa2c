import { ClassSpec, type Plan } from '../classes/spec.js';
import type { Form } from './print.js';

/** A compiler turns each decorator into some 600 bytes of code, which all runs when its module is imported. */
export const MANY_FIELDS = 1000;

/** How to bind the classes of a plan, given the `decorators` option. */
export function formOf({ specs }: Plan, decorators: boolean | undefined): Form {
  if (decorators) return 'decorators';
  const fields = specs.flatMap((spec) => (spec instanceof ClassSpec ? spec.fields : []));
  if (fields.length > MANY_FIELDS) return 'decorateLater';
  return decorators === undefined ? 'decorators' : 'decorate';
}
