// Classes do not have assertions. In a union of an even number and any string, they would read "007"
// as the number 7. Such a union keeps its text instead.
import type { Facets } from '../../values/facet-types.js';
import { SimpleType } from '../../values/simple-type.js';
import { xs } from '../../values/xs.js';
import { detach } from '../../xml/strings.js';
import { builtinsOf } from './builtins.js';
import type { SimpleDefinition } from './components.js';

function lineOf(type: SimpleDefinition | undefined): SimpleDefinition[] {
  return type ? [type, ...lineOf(type.base)] : [];
}

function hasAssertions(type: SimpleDefinition): boolean {
  const parts = type.item ? [type.item] : (type.members ?? []);
  return lineOf(type).some(({ asserts }) => asserts) || parts.some(hasAssertions);
}

const isTemporal = (type: SimpleDefinition): boolean =>
  builtinsOf(type).some((name) => /^(date|time|g[A-Z]|duration)/.test(name));

/** Whether `first`, without its assertions, might take a text of `later` and give another value. */
function mayMisread(first: SimpleDefinition, later: SimpleDefinition): boolean {
  const { definition } = first.type;
  const { js } = definition;
  if (js === 'string' && first.type.whiteSpace === 'preserve') return false;
  if (js !== undefined && js !== 'Array' && js === later.type.definition.js) return false;
  if (isTemporal(first) || isTemporal(later)) return false;
  const listed = lineOf(later).find(({ facets }) => facets?.enumeration)?.facets!.enumeration;
  return (
    !listed ||
    listed.some((each) => typeof each !== 'string' || definition.mayRead?.(each) !== false)
  );
}

/** Whether the value of a union with these members depends on their assertions. */
export function needsAssertions(members: readonly SimpleDefinition[]): boolean {
  // A text alone would lose what its prefixes mean.
  if (members.some(({ type }) => type.definition.scoped)) return false;
  return members.some(
    (first, i) =>
      hasAssertions(first) && members.slice(i + 1).some((later) => mayMisread(first, later)),
  );
}

/** The texts of a union, as strings. */
export function asText(union: SimpleType): SimpleType {
  const base = (union.whiteSpace === 'preserve' ? xs.string : xs.token) as SimpleType;
  return new SimpleType({
    ...base.definition,
    name: union.name,
    // The facet keeps a validator from taking the check of a class's type for its own.
    derivation: { kind: 'restriction', base, facets: { assertions: [] } as Facets },
    read: (text, context) => (union.read(text, context), detach(text)),
  });
}
