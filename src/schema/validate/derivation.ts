import { ANY_TYPE } from '../grammar/builtins.js';
import type {
  ElementDeclaration,
  SimpleDefinition,
  TypeDefinition,
} from '../grammar/components.js';
import type { XsdVersion } from '../load/syntax.js';

/** Whether a type derives from another by steps of which none is blocked. */
export function derivesFrom(
  type: TypeDefinition,
  base: TypeDefinition,
  blocked: readonly string[] = [],
  version: XsdVersion = '1.0',
): boolean {
  if (type === base) return true;
  if (
    type === ANY_TYPE ||
    blocked.includes(type.kind === 'simple' ? 'restriction' : type.derivation)
  )
    return false;
  // The primitive types are shared with 1.0, where nothing stands between them and xs:anySimpleType.
  if (base.kind === 'simple' && base.builtin === 'anyAtomicType' && isAtomic(type)) return true;
  if (derivesFrom(type.base ?? ANY_TYPE, base, blocked, version)) return true;
  // A member could hold what the facets on its union forbid, so 1.1 no longer lets it stand in.
  if (base.kind !== 'simple' || (version === '1.1' && hasFacets(base))) return false;
  return (base.members ?? []).some((member) => derivesFrom(type, member, blocked, version));
}

function hasFacets(type: SimpleDefinition | undefined): boolean {
  // Assertions are not among `facets`, but any facet gives a restriction a type of its own.
  const base = type?.base;
  return base?.members !== undefined && (type!.type !== base.type || hasFacets(base));
}

function isAtomic(type: TypeDefinition): boolean {
  return type.kind === 'simple' && type.base !== undefined && !type.item && !type.members;
}

/** What the types above one, up to a base, block. */
function blockedAbove(type: TypeDefinition, base: TypeDefinition): string[] {
  const blocked: string[] = [];
  for (let at: TypeDefinition | undefined = type; at && at !== base;) {
    at = at.base;
    if (at?.kind === 'complex') blocked.push(...at.block);
  }
  return blocked;
}

/** Whether a member of a substitution group is allowed in the place of a head. */
export function maySubstitute(element: ElementDeclaration, head: ElementDeclaration): boolean {
  const blocked = [...head.block, ...blockedAbove(element.type, head.type)];
  return !head.block.includes('substitution') && derivesFrom(element.type, head.type, blocked);
}

/** The members of an element's substitution group that it does not block. */
export function substitutesFor(head: ElementDeclaration): ElementDeclaration[] {
  return head.substitutes.filter((member) => maySubstitute(member, head));
}
