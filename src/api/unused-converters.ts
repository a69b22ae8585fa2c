import type { ContextRegistry } from '../plan/context-registry.js';
import { describe, type XmlWarning } from '../xml/errors.js';
import { Warnings } from '../xml/warnings.js';

/**
 * Warns of each converter that is given for an `xs` type. Fields have restrictions of such a type,
 * whose facets a converter in its place would lose, so it is not used.
 */
export function warnOfUnusedConverters(
  { scopes }: ContextRegistry,
  onWarning: ((warning: XmlWarning) => void) | undefined,
): void {
  const warnings = new Warnings(onWarning);
  for (const type of new Set(scopes.flatMap(({ converters }) => [...converters.keys()]))) {
    if (typeof type === 'function') continue;
    const name = (type as { name?: string } | undefined)?.name ?? describe(type);
    const fix = "Give it as a field's type, or use generate --config";
    warnings.warn('INVALID_MODEL', `A context does not use a converter for ${name}. ${fix}`, {});
  }
}
