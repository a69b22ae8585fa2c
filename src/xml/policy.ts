import { argumentError, describe } from './errors.js';

/** What to do about a surprise. */
export type XmlPolicy = 'error' | 'warn' | 'ignore';

/** Checks the value of a policy option. */
export function policy(name: string, given: unknown, fallback: XmlPolicy): XmlPolicy {
  if (given === undefined) return fallback;
  if (given === 'error' || given === 'warn' || given === 'ignore') return given;
  throw argumentError(`${name} must be 'error', 'warn' or 'ignore', not ${describe(given)}`);
}
