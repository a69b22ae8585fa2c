import { memberReading } from '../../values/compound.js';
import { unrestricted } from '../../values/facets.js';
import type { ParseContext, SimpleType } from '../../values/simple-type.js';
import { xs } from '../../values/xs.js';
import { splitOnSpace } from '../../xml/strings.js';
import { builtinsOf } from '../grammar/builtins.js';
import type { SimpleDefinition } from '../grammar/components.js';

/** One item of a valid text, with the type that has taken it: no list and no union. */
export interface Atom {
  readonly type: SimpleDefinition;
  readonly text: string;
}

export function atomsOf(type: SimpleDefinition, text: string, context: ParseContext): Atom[] {
  const { item, members } = type;
  if (item) return splitOnSpace(text).flatMap((token) => atomsOf(item, token, context));
  const taker =
    members &&
    memberReading(
      members.map((each) => each.type),
      text,
      context,
    );
  const member = members?.find((each) => each.type === taker);

  return member ? atomsOf(member, text, context) : [{ type, text: type.type.normalize(text) }];
}

/** The same string for two valid texts just if XML Schema takes them for equal. */
export function identityOf(type: SimpleDefinition, text: string, context: ParseContext): string {
  const keys = atomsOf(type, text, context).map((atom) => {
    const primitive = primitiveOf(atom.type);
    const plain =
      primitive === 'decimal' ? (xs.decimal as SimpleType) : unrestricted(atom.type.type);
    // No text holds a NUL, so no string is taken for a value of another type.
    return primitive === 'string'
      ? atom.text
      : `${primitive}\0${plain.keyOf(plain.parse(atom.text, context))}`;
  });
  return keys.join('\0\0');
}

export function primitiveOf(type: SimpleDefinition): string {
  const name = builtinsOf(type).at(-2);
  return name === undefined || name === 'anyAtomicType' ? 'string' : name;
}

/** Whether a type can hold an ID, or a reference to one or to a notation. */
export function hasRole(type: SimpleDefinition): boolean {
  const parts = type.item ? [type.item] : type.members;
  return parts ? parts.some(hasRole) : roleOf(type) !== undefined;
}

export function roleOf(type: SimpleDefinition): string | undefined {
  for (let at: SimpleDefinition | undefined = type; at; at = at.base)
    if (at.builtin === 'ID' || at.builtin === 'IDREF' || at.builtin === 'NOTATION')
      return at.builtin;
  return undefined;
}
