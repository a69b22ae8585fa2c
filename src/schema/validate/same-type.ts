import type { Facets } from '../../values/facet-types.js';
import type { SimpleType } from '../../values/simple-type.js';

/**
 * Whether two types were built alike, and so take the same texts and give the same values. The classes
 * of a schema have types of their own, beside those of its grammar.
 */
export function isSameType(a: SimpleType, b: SimpleType): boolean {
  if (a === b) return true;
  const [x, y] = [a.definition.derivation, b.definition.derivation];
  if (a.definition.js !== b.definition.js || x.kind === 'mapped') return false;
  // `String` and `xs.string` are two objects.
  if (x.kind === 'builtin')
    return a.definition.read === b.definition.read && a.whiteSpace === b.whiteSpace;
  if (x.kind === 'list') return y.kind === 'list' && isSameType(x.item, y.item);
  if (x.kind === 'union')
    return (
      y.kind === 'union' &&
      x.members.length === y.members.length &&
      x.members.every((member, i) => isSameType(member, y.members[i]!))
    );
  return y.kind === 'restriction' && isSameType(x.base, y.base) && sameFacets(x.facets, y.facets);
}

function sameFacets(a: Facets, b: Facets): boolean {
  const names = Object.keys({ ...a, ...b }) as (keyof Facets)[];
  return names.every((name) => {
    if (name === 'pattern')
      return (
        a.pattern?.source === b.pattern?.source &&
        a.pattern instanceof RegExp === b.pattern instanceof RegExp
      );
    if (name !== 'enumeration') return a[name] === b[name];
    return (
      a[name]?.length === b[name]?.length &&
      (a[name] ?? []).every((value, i) => value === b[name]![i])
    );
  });
}
