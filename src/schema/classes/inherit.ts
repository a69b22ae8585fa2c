import { expandedName } from '../../xml/names.js';
import type { ComplexDefinition, ElementDeclaration } from '../grammar/components.js';
import type { UnnamedField } from './fields.js';
import type { Slot } from './layout.js';
import { Names } from './naming.js';
import { ClassSpec, ValueSpec, type FieldSpec, type TypeExpr } from './spec.js';
import { Members, sameMember } from './values.js';

/** What a class binds, with all that it inherits. */
export interface Bound {
  readonly slots: readonly Slot[];
  readonly mixed: boolean;
  /** By role: the fields that are in force. */
  readonly fields: ReadonlyMap<string, UnnamedField & FieldSpec>;
  /** By role: all that TypeScript sees, those that are no longer bound too. */
  readonly declared: ReadonlyMap<string, UnnamedField & FieldSpec>;
  readonly names: Names;
}

export const NOTHING: Bound = {
  slots: [],
  mixed: false,
  fields: new Map(),
  declared: new Map(),
  names: Names.ofFields(),
};

function keyOf({ name }: ElementDeclaration): string {
  return expandedName(name);
}

/** Whether content can be added after the base's with fields of its own. */
export function canAdd(base: Bound, added: readonly Slot[]): boolean {
  const taken = new Set(base.slots.flatMap(({ elements }) => elements.map(keyOf)));
  const wild = base.slots.some(({ wildcard }) => wildcard);
  return added.every(
    ({ elements, wildcard }) =>
      !(wild && wildcard) && !elements.some((element) => taken.has(keyOf(element))),
  );
}

/** Whether the base's fields hold all that these slots can, with the same values and in the same order. */
export function covers(base: Bound, slots: readonly Slot[]): boolean {
  let reached = 0;
  for (const { elements, wildcard, max } of slots) {
    const places = elements.map((element) =>
      base.slots.findIndex((slot) => slot.elements.some((other) => readsAs(element, other))),
    );
    if (wildcard)
      places.push(
        base.slots.findIndex(
          (slot) =>
            slot.wildcard && (slot.wildcard.process !== 'skip' || wildcard.process === 'skip'),
        ),
      );
    if (places.some((place) => place < reached || place !== places[0])) return false;
    if (places.length > 0 && base.slots[places[0]!]!.max < max) return false;
    reached = places[0] ?? reached;
  }
  return true;
}

function readsAs(element: ElementDeclaration, other: ElementDeclaration): boolean {
  const same = keyOf(element) === keyOf(other) && element.type === other.type;
  return (
    same &&
    (other.nillable || !element.nillable) &&
    element.preset?.value.text === other.preset?.value.text
  );
}

export function isSame(unnamed: UnnamedField, other: UnnamedField): boolean {
  return unnamed.signature?.every((part, i) => part === other.signature?.[i]) === true;
}

/** A type with its aliases spelled out. */
function membersOf(type: TypeExpr): TypeExpr {
  return type.flatMap((member) =>
    member.length === 1 && member[0] instanceof ValueSpec ? membersOf(member[0].type) : [member],
  );
}

function isAssignable(from: TypeExpr[number], to: TypeExpr[number]): boolean {
  if (sameMember(from, to)) return true;
  if (from.length !== 1 || to.length !== 1) return false;
  const [a, b] = [from[0], to[0]];
  if (a === 'XmlAnyValue' || a === 'object') return b === 'object' || b === 'XmlAnyValue';
  if (typeof a !== 'string')
    return (
      b === 'object' ||
      b === 'XmlAnyValue' ||
      (a instanceof ClassSpec && b instanceof ClassSpec && a.extends(b))
    );
  return (
    b ===
    (/^'/.test(a)
      ? 'string'
      : /^-?\d+n$/.test(a)
        ? 'bigint'
        : /^-?\d/.test(a)
          ? 'number'
          : undefined)
  );
}

/** Whether TypeScript lets a field be declared again with this type. */
export function canOverride(unnamed: UnnamedField, other: UnnamedField): boolean {
  const allowed = membersOf(other.type);
  // A code list has too many literals to compare each with each, and a literal takes only itself.
  const same = new Members(allowed);
  const wider = allowed.filter(([part]) => typeof part !== 'string' || !/^['\d-]/.test(part));
  const narrower = membersOf(unnamed.type).every(
    (member) => same.has(member) || wider.some((each) => isAssignable(member, each)),
  );

  return narrower && unnamed.list === other.list && (other.optional || !unnamed.optional);
}

/** Whether a base's attribute would give a value where a restriction has prohibited it. */
export function dropsPreset({ attributes, base }: ComplexDefinition): boolean {
  const kept = new Set(attributes.map(({ name }) => expandedName(name)));
  return (
    base?.kind === 'complex' &&
    base.attributes.some((use) => (use.preset ?? use.required) && !kept.has(expandedName(use.name)))
  );
}

/** Names a class's own fields, and gives what it binds then. */
export function declareFields(
  spec: ClassSpec,
  base: Bound,
  inherits: boolean,
  unnamedFields: readonly UnnamedField[],
): Pick<Bound, 'fields' | 'declared' | 'names'> {
  const names = base.names.copy();
  const fields = new Map(inherits ? base.fields : []);
  const declared = new Map(base.declared);
  // Elements have the first pick of names, but attributes stand first, as they do in XML.
  const isAttribute = ({ role }: UnnamedField): number => +role.startsWith('@');
  const own = [...unnamedFields]
    .sort((a, b) => isAttribute(a) - isAttribute(b))
    .map((unnamed) => {
      const other = declared.get(unnamed.role);
      const overrides =
        other !== undefined &&
        canOverride(unnamed, other) &&
        (!inherits || unnamed.signature !== undefined);
      const name = overrides ? other.name : names.take(...unnamed.wishes);
      const field = { ...unnamed, name, overrides, decorator: unnamed.decorate(name) };
      fields.set(unnamed.role, field);
      declared.set(unnamed.role, field);
      return field;
    });
  spec.fields = own.sort((a, b) => isAttribute(b) - isAttribute(a));
  return { fields, declared, names };
}
