import { className, isAnnotated } from '../model/declarations.js';
import { modelOf } from '../model/describe-class.js';
import { modelError, type FieldModel, type NameModel, type ParticleModel } from '../model/model.js';
import type { Class } from '../model/types.js';
import { list } from '../values/compound.js';
import { findSimpleType } from '../values/js-types.js';
import { SimpleType } from '../values/simple-type.js';
import { reasonOf } from '../xml/errors.js';
import { parseName, showName, type QName } from '../xml/names.js';
import { OutName } from '../xml/output/markup.js';
import { checkField } from './check-field.js';
import { index, place } from './layout.js';
import { Binding, Particle, Shape, Variants } from './plan.js';
import { referenceType } from './reference.js';
import type { Registry } from './registry.js';
import { wildcardOf } from './wildcard.js';

const PLAIN = {
  spaced: false,
  nillable: false,
  cdata: false,
  trim: false,
  innerXml: false,
  substitutes: false,
};

function outName({ namespace, local, prefix }: NameModel, inherited: string): OutName {
  const resolved = namespace ?? inherited;
  return new OutName(resolved, local, resolved === '' ? undefined : prefix);
}

/** Compiles the classes of one context into shapes, each once. */
export class Compiler {
  private readonly shapes = new WeakMap<Class, Map<string, Shape>>();
  private readonly tops = new WeakMap<Class, Map<string, Particle>>();
  /** Shapes that are known but not filled. A queue, not recursion, as models can be deep. */
  private readonly waiting = new Map<Shape, string>();
  private readonly filling = new Set<Shape>();
  private fresh: [Map<string, Shape>, string][] = [];

  constructor(private readonly registry: Registry) {}

  /** A class bound to an element that no field holds: a root, a record or a reader's element. */
  top(type: Class, name: NameModel & QName): Particle {
    const model = modelOf(type);
    let known = this.tops.get(type);
    // Documents choose these names, so the cache must not grow with them.
    if (!known || known.size > 256) this.tops.set(type, (known = new Map<string, Particle>()));
    const key = `${name.prefix ?? ''}:${name.local} ${name.namespace}`;
    let particle = known.get(key);
    if (!particle) {
      const binding = new Binding(topField(type, model.name), 0, this.standalone);
      known.set(key, (particle = this.standalone(binding, type, name)));
    }
    return particle;
  }

  /** Compiles all that one class leads to, or nothing: a fault must show at every use. */
  private readonly standalone = (binding: Binding, type: Class, name: NameModel): Particle => {
    try {
      const particle = new Particle(binding, outName(name, ''), { ...PLAIN, name, type });
      particle.variants = this.variants(type, particle.name.namespace);
      for (const [shape] of this.waiting) this.fill(shape);
      return particle;
    } catch (error) {
      for (const [shapes, key] of this.fresh) shapes.delete(key);
      this.waiting.clear();
      this.filling.clear();
      throw error;
    } finally {
      this.fresh = [];
    }
  };

  private shape(type: Class, namespace: string): Shape {
    const model = modelOf(type);
    let shapes = this.shapes.get(type);
    if (!shapes || shapes.size > 256) this.shapes.set(type, (shapes = new Map<string, Shape>()));
    const { typeName, fields } = model;
    const open = (name: { namespace?: string }): boolean => name.namespace === undefined;
    const inherits =
      open(typeName) ||
      fields.some(
        ({ particles, wrapper, wildcard }) =>
          particles.some(({ name }) => open(name)) ||
          wrapper.some(open) ||
          (wildcard && wildcard.target === undefined),
      );
    const key = inherits ? namespace : '';
    let shape = shapes.get(key);
    if (!shape) {
      shapes.set(key, (shape = new Shape(model, outName(typeName, key))));
      shape.content.label = model.name;
      this.fresh.push([shapes, key]);
      this.waiting.set(shape, key);
    }
    return shape;
  }

  private fill(shape: Shape): void {
    const namespace = this.waiting.get(shape);
    if (namespace === undefined) return;
    this.waiting.delete(shape);
    this.filling.add(shape);
    for (const field of shape.custom ? [] : shape.model.fields) {
      const binding = this.bind(field, shape.bindings.length, namespace);
      if (field.id && shape.id)
        throw modelError(field.label, `${shape.id.label} is the id already`);
      if (field.id) shape.id = binding;
      shape.bindings.push(binding);
      place(
        shape,
        binding,
        field.wrapper.map((name) => outName(name, namespace)),
      );
    }
    index(shape);
    this.filling.delete(shape);
  }

  private bind(field: FieldModel, position: number, namespace: string): Binding {
    const binding = new Binding(field, position, this.standalone);
    const { wildcard, mapKey, label } = field;
    if (field.kind === 'group') {
      binding.group = this.group(field, namespace);
      return binding;
    }
    for (const model of field.particles)
      binding.particles.push(this.particle(binding, model, namespace));
    for (const head of [...binding.particles])
      if (head.model.substitutes) this.addSubstitutes(head);
    if (wildcard) {
      const lookUp = (name: QName): Class | undefined => this.registry.roots.get(name);
      const compile = (type: Class, name: QName): Particle =>
        this.standalone(binding, type, { ...modelOf(type).root!.name, ...name });
      binding.wildcard = wildcardOf(wildcard, label, namespace, lookUp, compile);
    }
    if (mapKey?.startsWith('@')) binding.keyAttribute = attributeName(label, mapKey.slice(1));
    checkField(binding);
    const special = wildcard ?? field.reference ?? field.fixed;
    binding.direct =
      binding.particles.length === 1 &&
      special === undefined &&
      !field.tagged &&
      !field.mixed &&
      !field.id &&
      (field.collection === 'one' || field.collection === 'array');
    return binding;
  }

  private group({ label, particles }: FieldModel, namespace: string): Shape {
    const { type, name } = particles[0]!;
    if (!isAnnotated(type))
      throw modelError(label, 'a group needs an annotated class: type: () => Class');
    const shape = this.shape(type, name.namespace ?? namespace);
    if (this.filling.has(shape))
      throw modelError(label, 'a group cannot hold itself. Use @XmlElement');
    this.fill(shape);
    return shape;
  }

  private particle(binding: Binding, model: ParticleModel, namespace: string): Particle {
    const { field, label } = binding;
    const particle = new Particle(binding, outName(model.name, namespace), model);
    const simple = this.simpleType(field, model);
    if (model.innerXml) {
      if (model.type !== String || model.spaced)
        throw modelError(label, 'innerXml needs the type String');
    } else if (simple) {
      particle.simple = model.spaced ? list(simple) : simple;
    } else if (!isAnnotated(model.type)) {
      const fix = 'Annotate it, or give a converter { parse, format } as the type';
      throw modelError(
        label,
        `its type ${className(model.type as unknown as Class)} has no XML decorators. ${fix}`,
      );
    } else if (field.kind !== 'element') {
      const fix = 'Use @XmlElement, or give a converter { parse, format }';
      throw modelError(
        label,
        `${className(model.type)} is a class, and only text can stand here. ${fix}`,
      );
    } else {
      particle.variants = this.variants(model.type, particle.name.namespace);
    }
    setFilter(particle);
    if (model.defaultText && particle.simple?.definition.scoped !== true)
      particle.usualText = usualText(particle);
    particle.bare =
      particle.simple !== undefined &&
      !particle.simple.definition.scoped &&
      particle.simple.definition.js !== 'Uint8Array' &&
      !model.cdata &&
      !model.defaultText &&
      !particle.given &&
      field.mapKey === undefined;
    return particle;
  }

  private simpleType(
    { reference, owner, label }: FieldModel,
    { type }: ParticleModel,
  ): SimpleType | undefined {
    if (!reference) {
      return type instanceof SimpleType
        ? type
        : (this.registry.converterFor(owner, type) ?? findSimpleType(type));
    }
    const hasId = (at: Class): boolean => modelOf(at).fields.some(({ id }) => id);
    if (isAnnotated(type) && this.registry.familyOf(type).some(hasId)) {
      return referenceType(type, reference.link);
    }
    throw modelError(label, 'its type must be a class with an @XmlId field: type: () => Class');
  }

  private addSubstitutes(head: Particle): void {
    const { binding, name, model, variants } = head;
    for (const type of variants ? this.registry.familyOf(variants.declared.model.type) : []) {
      const { root } = modelOf(type);
      if (root?.owner !== type) continue;
      const own = { ...model, name: root.name, type, substitutes: false };
      const particle = this.particle(binding, own, name.namespace);
      if (showName(particle.name) === showName(name)) continue;
      // A head with a root name of its own is known by that, and not by the field's.
      if (type === model.type) binding.particles[binding.particles.indexOf(head)] = particle;
      else binding.particles.push(particle);
    }
  }

  private variants(type: Class, namespace: string): Variants {
    const variants = new Variants(this.shape(type, namespace));
    const { discriminator, name } = modelOf(type);
    if (discriminator) variants.discriminator = outName(discriminator, '');
    // A name that @XmlType gave comes before one that is only the class's.
    const family = this.registry
      .familyOf(type)
      .sort((a, b) => +modelOf(b).named - +modelOf(a).named);
    for (const member of family) {
      const shape = this.shape(member, namespace);
      const { model, typeName } = shape;
      const other = discriminator
        ? variants.byValue.get(model.discriminatorValue)
        : variants.byType.get(typeName);
      variants.byClass.set(member, shape);
      if (other?.model.named && !model.named && !discriminator) continue;
      if (other) {
        const what = discriminator
          ? `discriminatorValue '${model.discriminatorValue}'`
          : `type name ${showName(typeName)}`;
        throw modelError(
          name,
          `${other.model.name} and ${model.name} have the same ${what}. Change one in @XmlType`,
        );
      }
      variants.byType.add(typeName, shape);
      variants.byValue.set(model.discriminatorValue, shape);
    }
    return variants;
  }
}

function attributeName(label: string, key: string): OutName {
  const { namespace = '', local } = parseName(key);
  try {
    return new OutName(namespace, local);
  } catch (error) {
    throw modelError(label, `${reasonOf(error)}. Write an attribute as local or {uri}local`);
  }
}

/** Some validators compare a fixed value by its spelling. */
function usualText({ simple, model, binding }: Particle): string | undefined {
  try {
    return simple?.format(simple.parse(model.defaultText!));
  } catch (error) {
    throw modelError(binding.label, `its defaultText does not fit its type: ${reasonOf(error)}`);
  }
}

function setFilter(particle: Particle): void {
  const { when } = particle.model;
  if (typeof when === 'function') {
    particle.when = (attributes) => when(attributes.toRecord());
  } else if (when) {
    const { label } = particle.binding;
    const given = Object.entries(when).map(
      ([key, value]) => [attributeName(label, key), value] as const,
    );
    particle.given = given;
    particle.when = (attributes) =>
      given.every(([{ namespace, local }, value]) => attributes.get(namespace, local) === value);
  }
}

function topField(owner: Class, label: string): FieldModel {
  return {
    kind: 'element',
    label,
    owner,
    key: '',
    ordinary: false,
    get: (value) => value,
    set: undefined,
    collection: 'one',
    min: 0,
    max: 1,
    wrapper: [],
    implicit: false,
    keepWrapper: false,
    particles: [],
    mixed: false,
    tagged: false,
    id: false,
    assumedString: false,
  };
}
