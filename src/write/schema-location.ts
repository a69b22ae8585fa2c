import { factsOf } from '../model/facts.js';
import { argumentError, describe } from '../xml/errors.js';
import type { QName } from '../xml/names.js';
import { isBlank } from '../xml/strings.js';
import type { ExtraAttribute, Override } from './attributes.js';
import { LOCATION, NO_NAMESPACE_LOCATION } from './names.js';

/** The attribute for a `schemaLocation` option: one location for the root's namespace, or pairs of both. */
export function locationAttribute(root: QName, option: string): ExtraAttribute {
  const location = option.trim();
  const paired = /\s/.test(location);
  if (!paired && root.namespace === '') return [NO_NAMESPACE_LOCATION, location];
  return [LOCATION, paired ? location : `${root.namespace} ${location}`];
}

/** The attributes that the `schemaLocation` option of a call replaces. `undefined` removes one. */
export function locationOverrides(root: QName, option: unknown): Override[] {
  if (option === undefined) return [];
  if (typeof option !== 'string')
    throw argumentError(`schemaLocation must be a string, not ${describe(option)}`);
  if (!isBlank(option)) return [locationAttribute(root, option)];
  return [LOCATION, NO_NAMESPACE_LOCATION].map((name) => [name, undefined]);
}

/** The locations that an instance's element had when it was read. */
export function rememberedLocations(instance: object): ExtraAttribute[] | undefined {
  return factsOf(instance)?.locations?.map(([local, value]) => [
    local === LOCATION.local ? LOCATION : NO_NAMESPACE_LOCATION,
    value,
  ]);
}
