import { className, declarationsOf, lineage } from '../model/declarations.js';
import { ownFactsOf } from '../model/facts.js';
import type { Class } from '../model/types.js';
import { boundNames } from '../plan/checks.js';
import type { Binding, ClassFamily, ClassPlan, NodePlan } from '../plan/plan.js';
import { invalid, wrongType } from '../values/simple-type.js';
import { describe, quote, XmlBindingError } from '../xml/errors.js';
import { parseName, sameName, showName, type QName } from '../xml/names.js';
import { OutName } from '../xml/output/markup.js';
import { isTree } from '../xml/tree.js';
import { elementOfClass } from './stand-ins.js';

/** One value of a field, with the element that it is written as. A tree or a text has none. */
export interface Item {
  readonly node: NodePlan | undefined;
  readonly value: unknown;
  /** Its key in a map. */
  readonly key?: string;
  /** Its name, if that is not the node's. */
  readonly name?: OutName;
}

export function missing(binding: Binding, count = 0): never {
  const problem =
    binding.min > 1
      ? `it needs at least ${binding.min} items (minOccurs), and has ${count}`
      : `${boundNames(binding)} is required, but the field has no value`;
  throw new XmlBindingError('MISSING_REQUIRED', problem);
}

export function checkCount(binding: Binding, count: number): void {
  if (count < binding.min) missing(binding, count);
  if (count <= binding.max) return;
  throw new XmlBindingError('TOO_MANY', `it takes at most ${binding.max} items (maxOccurs)`);
}

/** Whether a value is written at all. */
export function isPresent(binding: Binding, value: unknown): boolean {
  if (value !== null) return value !== undefined;
  return !binding.field.tagged && binding.nodes.some(({ model }) => model.nillable);
}

/** The value of a single field, which is its fixed one if it has no other. */
export function valueOf(binding: Binding, holder: object): unknown {
  const value = binding.get(holder);
  return value === undefined ? binding.field.fixed : value;
}

export function isAsync(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

/** The items of a list field that is not read asynchronously. */
export function itemsOf({ field }: Binding, value: unknown): Iterable<unknown> {
  if (value === undefined || value === null) return [];
  if (typeof value === 'object' && Symbol.iterator in value) return value as Iterable<unknown>;
  if (field.collection === 'map' && isPlain(value)) return Object.entries(value);
  return wrongType(value, field.collection === 'map' ? 'a Map' : 'an array or another iterable');
}

export function isPlain(value: unknown): boolean {
  const prototype: unknown = typeof value === 'object' && value && Object.getPrototypeOf(value);
  // Comparing with Object.prototype would miss the objects of another realm.
  return prototype === null || (Boolean(prototype) && Object.getPrototypeOf(prototype) === null);
}

function classOf(value: object): Class | undefined {
  return isPlain(value)
    ? undefined
    : (Object.getPrototypeOf(value) as { constructor: Class }).constructor;
}

/** Finds the element for a value of a field that has more to it than one name. */
export function resolveItem(binding: Binding, item: unknown): Item {
  const { field, nodes } = binding;
  if (field.mapKey !== undefined) return mapEntry(binding, item);
  if (field.mixed && typeof item === 'string') return { node: undefined, value: item };
  if (!field.tagged) return untagged(binding, nodes, item);
  const own = isPlain(item) ? undefined : elementOfClass(nodes, item);
  if (own) return { node: own, value: item };
  const { name, value } = (item ?? {}) as { name?: unknown; value?: unknown };
  const usual = typeof name === 'string' && value != null ? binding.choices?.get(name) : undefined;
  if (usual) return { node: usual, value };
  const named = nodes.filter(({ model }) => model.tag === name);
  if (named.length === 0 && !(name === '*' && binding.wildcard)) {
    const names = [...new Set(nodes.map(({ model }) => model.tag))].slice(0, 12).join(', ');
    const found = typeof name === 'string' ? `the name ${quote(name)}` : describe(item);
    invalid(`expected { name, value } with one of the names ${names}, found ${found}`);
  }
  if (value === undefined || (value === null && !named[0]?.model.nillable)) {
    wrongType(value, `a value for ${String(name)}`);
  }
  if (named.length !== 1) return untagged(binding, named, value);
  (binding.choices ??= new Map()).set(name, named[0]!);
  return { node: named[0], value };
}

function mapEntry(binding: Binding, entry: unknown): Item {
  if (!Array.isArray(entry) || entry.length !== 2)
    return wrongType(entry, 'a [key, value] entry of a Map');
  const [key, value] = entry as [unknown, unknown];
  const mapKey = binding.field.mapKey!;
  const item = untagged(binding, binding.nodes, value);
  if (!/^[@*]/.test(mapKey)) {
    const own = (value as Record<string, unknown> | null | undefined)?.[mapKey];
    if (own !== key)
      invalid(`the item under ${describe(key)} has ${describe(own)} as its ${mapKey}`);
    return item;
  }
  if (typeof key !== 'string') return wrongType(key, 'a string as the key');
  if (mapKey !== '*') return { ...item, key };
  const usual = item.node!.name;
  const { namespace = usual.namespace, local } = parseName(key);
  return {
    ...item,
    key,
    name: new OutName(namespace, local, namespace === usual.namespace ? usual.prefix : undefined),
  };
}

/** The element that an instance had in this very field. */
function rememberedNode(
  binding: Binding,
  nodes: readonly NodePlan[],
  value: unknown,
): NodePlan | undefined {
  const element = ownFactsOf(value)?.element;
  if (element?.field !== binding.field) return undefined;
  const { name, declared, global } = element;
  if (global) return binding.otherClass(declared, name);
  return nodes.find(
    (node) => sameName(node.name, name) && node.family?.declared.model.type === declared,
  );
}

/** The element that is declared with a class, or else with its nearest base. */
function declaringNode(
  binding: Binding,
  nodes: readonly NodePlan[],
  type: Class,
): NodePlan | undefined {
  for (const base of nodes.length > 0 ? lineage(type).reverse() : []) {
    const node = nodes.find(({ family }) => family?.declared.model.type === base);
    // Only declared classes are kept, as a program can make subclasses without end.
    if (node && nodes === binding.nodes && base === type)
      (binding.choices ??= new Map()).set(type, node);
    if (node) return node;
  }
  return undefined;
}

function untagged(binding: Binding, nodes: readonly NodePlan[], value: unknown): Item {
  const { wildcard } = binding;
  if (nodes.length === 1 && !wildcard) return { node: nodes[0], value };
  if (value === null) return { node: nodes.find(({ model }) => model.nillable), value };
  const admit = (name: QName): void => {
    if (wildcard!.admits(name.namespace)) return;
    invalid(
      `the element ${showName(name)} is outside the wildcard's namespaces, ${wildcard!.description}`,
    );
  };
  if (wildcard && isTree(value)) {
    admit(value);
    return { node: undefined, value };
  }
  const usual =
    rememberedNode(binding, nodes, value) ??
    (nodes === binding.nodes ? binding.choices?.get(value?.constructor) : undefined);
  if (usual) return { node: usual, value };

  const type = typeof value === 'object' ? classOf(value) : undefined;
  const declared = type && declaringNode(binding, nodes, type);
  if (declared) return { node: declared, value };
  const objects = nodes.filter(({ family }) => family);
  const known = type && wildcard?.nodeFor(value as object);
  if (known) admit(known.name);
  const node =
    known ??
    elementOfClass(nodes, value) ??
    nodes.find(({ simple, model }) =>
      model.innerXml ? typeof value === 'string' : simple?.definition.holds(value),
    ) ??
    (objects.length === 1 && isPlain(value) ? objects[0] : undefined);
  if (node) return { node, value };
  const kinds = nodes
    .slice(0, 12)
    .map(({ simple, family }) => family?.declared.model.name ?? simple?.name ?? 'String');
  if (wildcard) kinds.push('a tree', 'an instance of a class with @XmlRoot');
  const hint = isPlain(value) ? '. A plain object does not show which it is: use an instance' : '';
  return invalid(`expected ${kinds.join(' or ')}, found ${describe(value)}${hint}`);
}

/** The class that a value is written as, where `family` are allowed. */
export function classPlanOf(family: ClassFamily, value: unknown): ClassPlan {
  const { declared, byClass } = family;
  const { model } = declared;
  if (typeof value !== 'object' || value === null)
    return wrongType(value, `an instance of ${model.name}`);
  const classPlan =
    value.constructor === model.type
      ? declared
      : (byClass.get(value.constructor) ?? nearestClass(family, value));
  if (!classPlan.model.abstract) return classPlan;
  return invalid(
    `${classPlan.model.name} is abstract: expected an instance of one of its subtypes, found ${describe(value)}`,
  );
}

function nearestClass(family: ClassFamily, value: object): ClassPlan {
  const { declared, byClass, discriminator } = family;
  const type = classOf(value);
  if (!type) {
    // The field that binds the discriminator shows what a plain object is.
    const destination = discriminator && declared.content.attributes.get(discriminator);
    const named = destination?.groups.length === 0 ? destination.binding.get(value) : undefined;
    return family.byValue.get(named as string) ?? declared;
  }
  for (const base of lineage(type).reverse()) {
    const classPlan = byClass.get(base);
    if (classPlan) return classPlan;
    if (!declarationsOf(base)?.fields.length) continue;
    // Writing it as its base would drop its own fields without a word.
    if (value instanceof declared.model.type) {
      invalid(
        `${className(type)} is no declared subtype of ${declared.model.name}. List it in @XmlType({ subtypes }), or in the XmlContext`,
      );
    }
    wrongType(value, `an instance of ${declared.model.name}`);
  }
  const ordinary =
    Object.prototype.toString.call(value) === '[object Object]' && !(Symbol.iterator in value);
  return ordinary ? declared : wrongType(value, `an instance of ${declared.model.name}`);
}
