import { factsOf } from '../model/facts.js';
import type { Binding, ClassPlan, Container, NodePlan } from '../plan/plan.js';
import { invalid, wrongType } from '../values/simple-type.js';
import { quote } from '../xml/errors.js';
import { parseName, sameName, XSI_NS, type QName } from '../xml/names.js';
import { OutName } from '../xml/output/markup.js';
import { isEmptyIfAbsent, refuseEmpty } from './empty.js';
import { missing, type Item } from './items.js';

/** An attribute that no field holds: it picks the field, the class or the key when read. */
export type ExtraAttribute = readonly [OutName, string];

/** An attribute that takes the place of any other of its name. With no value, there is none. */
export type Override = readonly [OutName, string | undefined];

export interface AttributeVisitor {
  /** Called first for each field. It may be passed over by returning `false`. */
  field(binding: Binding, holder: object): boolean;
  attribute(node: NodePlan, value: unknown, holder: object): void;
  other(name: OutName, value: string): void;
}

/** A visitor that is not shown the attributes which are overridden. */
export function except(
  visitor: AttributeVisitor,
  overrides: readonly Override[],
): AttributeVisitor {
  const free = (name: QName): boolean => !overrides.some(([other]) => sameName(name, other));
  return {
    field: (binding, holder) => visitor.field(binding, holder),
    attribute(node, value, holder) {
      if (free(node.name)) visitor.attribute(node, value, holder);
    },
    other(name, value) {
      if (free(name)) visitor.other(name, value);
    },
  };
}

/** Visits the attributes that an instance has for one element. */
export function visitAttributes(
  container: Container,
  holder: object,
  visitor: AttributeVisitor,
  element = container,
): void {
  const members = container.attributeMembers;
  for (let i = 0; i < members.length; i++) {
    const binding = members[i]!;
    if (visitor.field(binding, holder))
      visitValue(binding, binding.get(holder), holder, visitor, element);
  }
}

/** Visits the attributes that one field's value gives. */
export function visitValue(
  binding: Binding,
  held: unknown,
  holder: object,
  visitor: AttributeVisitor,
  element: Container,
): void {
  const value = held === undefined && !binding.implicit ? binding.field.fixed : held;
  if (value === undefined || value === null) {
    if (binding.min > 0) missing(binding);
  } else if (binding.kind === 'attribute') {
    const node = (binding.only = binding.nodes[0]!);
    const idle =
      isUnstated(node, value, holder) || (typeof value === 'object' && isIdle(node, value));
    if (!idle) visitor.attribute(node, value, holder);
  } else if (typeof value !== 'object') {
    wrongType(value, 'an object');
  } else if (binding.group) {
    visitAttributes(binding.group.content, value, visitor, element);
  } else {
    visitOthers(binding, value, visitor, element);
  }
}

/** Whether a value is just the default, which its document or the literal given to `build` left out. */
function isUnstated({ binding, simple }: NodePlan, value: unknown, holder: object): boolean {
  if (typeof value !== 'object' && !Object.is(value, binding.default)) return false;
  if (!factsOf(holder)?.defaulted?.includes(binding.field)) return false;
  return (
    typeof value !== 'object' ||
    (simple!.accepts(value) && simple!.keyOf(value) === simple!.keyOf(binding.default))
  );
}

/** An empty list need not be written if an absent attribute reads as one. */
function isIdle({ model, binding }: NodePlan, value: unknown): boolean {
  return (
    model.spaced &&
    (value as unknown[]).length === 0 &&
    binding.min === 0 &&
    binding.field.default === undefined &&
    isEmptyIfAbsent(binding)
  );
}

function visitOthers(
  binding: Binding,
  record: object,
  visitor: AttributeVisitor,
  element: Container,
): void {
  const { wildcard } = binding;
  let empty = true;
  const entries =
    Symbol.iterator in record ? (record as Map<string, unknown>) : Object.entries(record);
  for (const [key, value] of entries) {
    if (value === undefined || value === null) continue;
    const { namespace = '', local } = parseName(key);
    const name = new OutName(namespace, local);
    if (typeof value !== 'string') wrongType(value, `a string for the attribute ${quote(key)}`);
    if (!wildcard!.admits(namespace)) {
      invalid(
        `the attribute ${quote(key)} is outside the wildcard's namespaces, ${wildcard!.description}`,
      );
    }
    const ours = namespace === XSI_NS && (local === 'type' || local === 'nil');
    const reader = (
      element.attributes.get(name) ??
      element.anyAttributes.find((other) => other.binding.wildcard!.admits(namespace))
    )?.binding;
    const owner = ours ? 'the writer' : reader !== binding && reader?.label;
    if (owner) invalid(`the attribute ${quote(key)} belongs to ${owner}`);
    visitor.other(name, value);
    empty = false;
  }
  if (empty && !isEmptyIfAbsent(binding)) refuseEmpty(binding);
}

/** The attributes that an element needs in order to be read back into the same place. */
export function extraAttributesOf(
  node: NodePlan,
  classPlan: ClassPlan | undefined,
  item: Item | undefined,
): readonly ExtraAttribute[] | undefined {
  const { given, binding, family } = node;
  const discriminator = classPlan && family!.discriminator;
  if (!discriminator && !binding.keyAttribute) return given;
  const all = [...(given ?? [])];
  if (discriminator) all.push([discriminator, classPlan.model.discriminatorValue]);
  if (binding.keyAttribute) all.push([binding.keyAttribute, item!.key!]);
  return all;
}

/** Refuses a field's value for an attribute whose text the element's place has settled. */
export function refuseAttribute({ local }: QName, needed: string, given: string): never {
  return invalid(`the attribute ${local} must be ${quote(needed)} here, not ${quote(given)}`);
}
