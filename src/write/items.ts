import { className, declarationsOf, lineage } from '../model/declarations.js';
import type { Class } from '../model/types.js';
import { invalid, wrongType } from '../values/simple-type.js';
import { describe, quote, XmlBindingError } from '../xml/errors.js';
import { parseName, showName, type QName } from '../xml/names.js';
import { OutName } from '../xml/output/markup.js';
import { isTree } from '../xml/tree.js';
import { rememberedElement } from '../plan/memory.js';
import type { Binding, Particle, Shape, Variants } from '../plan/plan.js';
import { nameOf } from '../read/build.js';
import { elementOfClass } from './stand-ins.js';

/** One value of a field, with the element that it is written as. A tree or a text has none. */
export interface Item {
  readonly particle: Particle | undefined;
  readonly value: unknown;
  /** Its key in a map. */
  readonly key?: string;
  /** Its name, if that is not the particle's. */
  readonly name?: OutName;
}

export function missing(binding: Binding, count = 0): never {
  const problem =
    binding.min > 1
      ? `it needs at least ${binding.min} items (minOccurs), and has ${count}`
      : `${nameOf(binding)} is required, but the field has no value`;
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
  return !binding.field.tagged && binding.particles.some(({ model }) => model.nillable);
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
  const { field, particles } = binding;
  if (field.mapKey !== undefined) return mapEntry(binding, item);
  if (field.mixed && typeof item === 'string') return { particle: undefined, value: item };
  if (!field.tagged) return untagged(binding, particles, item);
  const own = elementOfClass(particles, item);
  if (own) return { particle: own, value: item };
  const { name, value } = (item ?? {}) as { name?: unknown; value?: unknown };
  const named = particles.filter(({ model }) => model.tag === name);
  if (named.length === 0 && !(name === '*' && binding.wildcard)) {
    const names = [...new Set(particles.map(({ model }) => model.tag))].slice(0, 12).join(', ');
    const found = typeof name === 'string' ? `the name ${quote(name)}` : describe(item);
    invalid(`expected { name, value } with one of the names ${names}, found ${found}`);
  }
  if (value === undefined || (value === null && !named[0]?.model.nillable)) {
    wrongType(value, `a value for ${String(name)}`);
  }
  return named.length === 1 ? { particle: named[0], value } : untagged(binding, named, value);
}

function mapEntry(binding: Binding, entry: unknown): Item {
  if (!Array.isArray(entry) || entry.length !== 2)
    return wrongType(entry, 'a [key, value] entry of a Map');
  const [key, value] = entry as [unknown, unknown];
  const mapKey = binding.field.mapKey!;
  const item = untagged(binding, binding.particles, value);
  if (!/^[@*]/.test(mapKey)) {
    const own = (value as Record<string, unknown> | null | undefined)?.[mapKey];
    if (own !== key)
      invalid(`the item under ${describe(key)} has ${describe(own)} as its ${mapKey}`);
    return item;
  }
  if (typeof key !== 'string') return wrongType(key, 'a string as the key');
  if (mapKey !== '*') return { ...item, key };
  const usual = item.particle!.name;
  const { namespace = usual.namespace, local } = parseName(key);
  return {
    ...item,
    key,
    name: new OutName(namespace, local, namespace === usual.namespace ? usual.prefix : undefined),
  };
}

function untagged(binding: Binding, particles: readonly Particle[], value: unknown): Item {
  const { wildcard } = binding;
  if (particles.length === 1 && !wildcard) return { particle: particles[0], value };
  if (value === null) return { particle: particles.find(({ model }) => model.nillable), value };
  const admit = (name: QName): void => {
    if (wildcard!.admits(name.namespace)) return;
    invalid(
      `the element ${showName(name)} is outside the wildcard's namespaces, ${wildcard!.description}`,
    );
  };
  if (wildcard && isTree(value)) {
    admit(value);
    return { particle: undefined, value };
  }
  const remembered = rememberedElement(value);
  if (
    remembered?.binding === binding &&
    (particles.includes(remembered) || !binding.particles.includes(remembered))
  ) {
    return { particle: remembered, value };
  }
  const type = typeof value === 'object' ? classOf(value) : undefined;
  const objects = particles.filter(({ variants }) => variants);
  for (const base of type ? lineage(type).reverse() : []) {
    const particle = objects.find(({ variants }) => variants!.declared.model.type === base);
    if (particle) return { particle, value };
  }
  const known = type && wildcard?.particleFor(value as object);
  if (known) admit(known.name);
  const particle =
    known ??
    elementOfClass(particles, value) ??
    particles.find(({ simple, model }) =>
      model.innerXml ? typeof value === 'string' : simple?.definition.holds(value),
    ) ??
    (objects.length === 1 && isPlain(value) ? objects[0] : undefined);
  if (particle) return { particle, value };
  const kinds = particles
    .slice(0, 12)
    .map(({ simple, variants }) => variants?.declared.model.name ?? simple?.name ?? 'String');
  if (wildcard) kinds.push('a tree', 'an instance of a class with @XmlRoot');
  const hint = isPlain(value) ? '. A plain object does not show which it is: use an instance' : '';
  return invalid(`expected ${kinds.join(' or ')}, found ${describe(value)}${hint}`);
}

/** The class that a value is written as, where `variants` are allowed. */
export function shapeOf(variants: Variants, value: unknown): Shape {
  const { declared, byClass } = variants;
  const { model } = declared;
  if (typeof value !== 'object' || value === null)
    return wrongType(value, `an instance of ${model.name}`);
  const shape =
    value.constructor === model.type
      ? declared
      : (byClass.get(value.constructor) ?? nearestShape(variants, value));
  if (!shape.model.abstract) return shape;
  return invalid(
    `${shape.model.name} is abstract: expected an instance of one of its subtypes, found ${describe(value)}`,
  );
}

function nearestShape(variants: Variants, value: object): Shape {
  const { declared, byClass, discriminator } = variants;
  const type = classOf(value);
  if (!type) {
    // The field that binds the discriminator shows what a plain object is.
    const route = discriminator && declared.content.attributes.get(discriminator);
    const named = route?.groups.length === 0 ? route.binding.get(value) : undefined;
    return variants.byValue.get(named as string) ?? declared;
  }
  for (const base of lineage(type).reverse()) {
    const shape = byClass.get(base);
    if (shape) return shape;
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
