// XML Schema 1.1 lets a wildcard take a name that its type also declares, but not with an unrelated type.
import { NameTable } from '../../machine/name-table.js';
import { sameName, type QName } from '../../xml/names.js';
import { leavesOf, type TypeDefinition } from '../grammar/components.js';
import { derivesFrom, substitutesFor } from './derivation.js';

const elementTypes = new WeakMap<TypeDefinition, NameTable<TypeDefinition>>();

/** The types of the elements in a type's content model, or else in those of its bases. */
function elementTypesOf(type: TypeDefinition): NameTable<TypeDefinition> {
  let types = elementTypes.get(type);
  if (types) return types;
  elementTypes.set(type, (types = new NameTable()));
  for (let at: TypeDefinition | undefined = type; at?.kind === 'complex'; at = at.base) {
    for (const { term } of leavesOf(at.particle))
      for (const each of term.kind === 'element' ? [term, ...substitutesFor(term)] : [])
        if (!types.get(each.name)) types.add(each.name, each.type);
  }
  return types;
}

function attributeTypeOf(
  type: TypeDefinition | undefined,
  name: QName,
): TypeDefinition | undefined {
  if (type?.kind !== 'complex') return undefined;
  const use = type.attributes.find((each) => sameName(each.name, name));
  return use?.type ?? attributeTypeOf(type.base, name);
}

/** What is wrong, if anything, with the type that an element or attribute has through a wildcard of `parent`. */
export function inconsistency(
  parent: TypeDefinition,
  subject: 'element' | 'attribute',
  name: QName,
  type: TypeDefinition,
): string | undefined {
  if (parent.kind !== 'complex' || parent.version === '1.0') return undefined;
  const declared =
    subject === 'element' ? elementTypesOf(parent).get(name) : attributeTypeOf(parent.base, name);
  if (!declared || derivesFrom(type, declared)) return undefined;
  return `has the type ${type.hint} through a wildcard, and that does not derive from ${declared.hint}, which ${parent.hint} declares for this name`;
}
