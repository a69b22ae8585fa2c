import type { NameTable } from '../machine/name-table.js';
import { className, isAnnotated } from '../model/declarations.js';
import { modelOf } from '../model/describe-class.js';
import { modelError, type FieldModel, type NameModel, type NodeModel } from '../model/model.js';
import type { Class } from '../model/types.js';
import { plainList } from '../values/compound.js';
import { findSimpleType } from '../values/js-types.js';
import { SimpleType } from '../values/simple-type.js';
import { reasonOf } from '../xml/errors.js';
import { parseName, showName, type QName } from '../xml/names.js';
import { OutName } from '../xml/output/markup.js';
import { checkField } from './check-field.js';
import { deferrals } from './deferral.js';
import { index, place } from './layout.js';
import { Binding, ClassFamily, ClassPlan, NodePlan } from './plan.js';
import { referenceType } from './reference.js';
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

type Cache<T> = WeakMap<Class, Map<string, T>>;

/** What is kept for a class, by name. Documents choose these names, so it must not grow with them. */
function keptFor<T>(cache: Cache<T>, type: Class): Map<string, T> {
  let kept = cache.get(type);
  if (!kept || kept.size > 256) cache.set(type, (kept = new Map<string, T>()));
  return kept;
}

/** What the compiler asks of a context. */
export interface KnownClasses {
  readonly roots: NameTable<Class>;
  /** Whether nothing in it was written by hand, so that compiling can find no mistake of the user's. */
  readonly onlyGenerated: boolean;
  familyOf(type: Class): Class[];
  /** For a field that `owner` declares, as instances of `holder` have it. */
  converterFor?(owner: Class, holder: Class, type: Class): SimpleType | undefined;
}

/** Compiles the classes of one context into class plans, each once. */
export class Compiler {
  private readonly classPlans: Cache<ClassPlan> = new WeakMap();
  private readonly families: Cache<ClassFamily> = new WeakMap();
  private readonly tops: Cache<NodePlan> = new WeakMap();
  /** Class plans that are known but not filled. A queue, not recursion, as models can be deep. */
  private readonly waiting = new Map<ClassPlan, string>();
  private readonly filling = new Set<ClassPlan>();
  /** The latest of each local name: of elements, and of attributes. */
  private readonly names = [new Map<string, OutName>(), new Map<string, OutName>()];
  private fresh: [Map<string, unknown>, string][] = [];

  constructor(private readonly registry: KnownClasses) {}

  /** A class bound to an element that no field holds: a root, a record or a reader's element. */
  top(type: Class, name: NameModel & QName): NodePlan {
    const model = modelOf(type);
    const known = keptFor(this.tops, type);
    const key = `${name.prefix ?? ''}:${name.local} ${name.namespace}`;
    let node = known.get(key);
    if (!node) {
      const binding = new Binding(topField(type, model.name), 0, type, this.standalone);
      known.set(key, (node = this.standalone(binding, type, name)));
    }
    return node;
  }

  private readonly standalone = (binding: Binding, type: Class, name: NameModel): NodePlan => {
    const node = new NodePlan(binding, outName(name, ''), { ...PLAIN, name, type });
    node.family = this.complete(() => this.family(type, node.name.namespace));
    return node;
  };

  /** Compiles all that one step leads to, or nothing: a fault must show at every use. */
  private complete<T>(step: () => T): T {
    try {
      const made = step();
      for (const [classPlan] of this.waiting) this.fill(classPlan);
      return made;
    } catch (error) {
      for (const [kept, key] of this.fresh) kept.delete(key);
      this.waiting.clear();
      this.filling.clear();
      throw error;
    } finally {
      this.fresh = [];
    }
  }

  private classPlan(type: Class, namespace: string): ClassPlan {
    const model = modelOf(type);
    const classPlans = keptFor(this.classPlans, type);
    const { typeName, fields } = model;
    const open = (name: { namespace?: string }): boolean => name.namespace === undefined;
    const inherits =
      open(typeName) ||
      fields.some(
        ({ nodes, wrapper, wildcard }) =>
          nodes.some(({ name }) => open(name)) ||
          wrapper.some(open) ||
          (wildcard && wildcard.target === undefined),
      );
    const key = inherits ? namespace : '';
    let classPlan = classPlans.get(key);
    if (!classPlan) {
      classPlans.set(key, (classPlan = new ClassPlan(model, outName(typeName, key))));
      classPlan.content.label = model.name;
      this.fresh.push([classPlans, key]);
      this.waiting.set(classPlan, key);
    }
    return classPlan;
  }

  private fill(classPlan: ClassPlan): void {
    const namespace = this.waiting.get(classPlan);
    if (namespace === undefined) return;
    this.waiting.delete(classPlan);
    this.filling.add(classPlan);
    for (const field of classPlan.custom ? [] : classPlan.model.fields) {
      const binding = this.bind(field, classPlan, namespace);
      if (field.id && classPlan.id)
        throw modelError(field.label, `${classPlan.id.label} is the id already`);
      if (field.id) classPlan.id = binding;
      classPlan.bindings.push(binding);
      place(
        classPlan,
        binding,
        field.wrapper.map((name) => outName(name, namespace)),
      );
    }
    index(classPlan);
    this.filling.delete(classPlan);
  }

  private bind(field: FieldModel, { bindings, type }: ClassPlan, namespace: string): Binding {
    const binding = new Binding(field, bindings.length, type, this.standalone);
    const { wildcard, mapKey, label } = field;
    if (field.kind === 'group') {
      binding.group = this.group(field, namespace);
      return binding;
    }
    for (const model of field.nodes) binding.nodes.push(this.node(binding, model, namespace));
    for (const head of [...binding.nodes]) if (head.model.substitutes) this.addSubstitutes(head);
    if (wildcard) {
      const lookUp = (name: QName): Class | undefined => this.registry.roots.get(name);
      const compile = (type: Class, name: QName): NodePlan =>
        this.standalone(binding, type, { ...modelOf(type).root!.name, ...name });
      binding.wildcard = wildcardOf(wildcard, label, namespace, lookUp, compile);
    }
    if (mapKey?.startsWith('@')) binding.keyAttribute = attributeName(label, mapKey.slice(1));
    checkField(binding);
    const special = wildcard ?? field.reference ?? field.fixed;
    binding.direct =
      binding.nodes.length === 1 &&
      special === undefined &&
      !field.tagged &&
      !field.mixed &&
      !field.id &&
      (field.collection === 'one' || field.collection === 'array');
    return binding;
  }

  private group({ label, nodes }: FieldModel, namespace: string): ClassPlan {
    const { type, name } = nodes[0]!;
    if (!isAnnotated(type))
      throw modelError(label, 'a group needs an annotated class: type: () => Class');
    const classPlan = this.classPlan(type, name.namespace ?? namespace);
    if (this.filling.has(classPlan))
      throw modelError(label, 'a group cannot hold itself. Use @XmlElement');
    this.fill(classPlan);
    return classPlan;
  }

  private node(binding: Binding, model: NodeModel, namespace: string): NodePlan {
    const { field, label } = binding;
    const node = new NodePlan(binding, this.shared(outName(model.name, namespace), binding), model);
    const simple = this.simpleType(binding, model);
    if (model.innerXml) {
      if (model.type !== String || model.spaced)
        throw modelError(label, 'innerXml needs the type String');
    } else if (simple) {
      node.simple = model.spaced ? plainList(simple) : simple;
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
      node.family = this.family(model.type, node.name.namespace);
    }
    setFilter(node);
    if (model.defaultText && node.simple?.definition.scoped !== true)
      node.usualText = usualText(node);
    node.bare =
      node.simple !== undefined &&
      !node.simple.definition.scoped &&
      node.simple.definition.js !== 'Uint8Array' &&
      !model.cdata &&
      !model.defaultText &&
      !node.given &&
      field.mapKey === undefined;
    return node;
  }

  /** A name is spelled anew for each document, so the fields of many classes share one. */
  private shared(name: OutName, { inTag }: Binding): OutName {
    const names = this.names[+inTag]!;
    const known = names.get(name.local);
    if (known?.namespace === name.namespace && known.prefix === name.prefix) return known;
    names.set(name.local, name);
    return name;
  }

  private simpleType(
    { field: { reference, owner, label }, holder }: Binding,
    { type }: NodeModel,
  ): SimpleType | undefined {
    if (!reference) {
      return type instanceof SimpleType
        ? type
        : (this.registry.converterFor?.(owner, holder, type) ?? findSimpleType(type));
    }
    const hasId = (at: Class): boolean => modelOf(at).fields.some(({ id }) => id);
    if (isAnnotated(type) && this.registry.familyOf(type).some(hasId)) {
      return referenceType(type, reference.link);
    }
    throw modelError(label, 'its type must be a class with an @XmlId field: type: () => Class');
  }

  private addSubstitutes(head: NodePlan): void {
    const { binding, name, model, family } = head;
    for (const type of family ? this.registry.familyOf(model.type as Class) : []) {
      const { root } = modelOf(type);
      if (root?.owner !== type) continue;
      const own = { ...model, name: root.name, type, substitutes: false };
      const node = this.node(binding, own, name.namespace);
      if (showName(node.name) === showName(name)) continue;
      // A head with a root name of its own is known by that, and not by the field's.
      if (type === model.type) binding.nodes[binding.nodes.indexOf(head)] = node;
      else binding.nodes.push(node);
    }
  }

  /** All the fields of one type share its family, which in a large schema has thousands of classes. */
  private family(type: Class, namespace: string): ClassFamily {
    const families = keptFor(this.families, type);
    let family = families.get(namespace);
    if (!family) {
      const whole = (): ClassFamily => this.newFamily(type, namespace);
      const defer = this.registry.onlyGenerated && deferrals.get(type);
      family = defer
        ? defer(
            () => this.complete(() => this.classPlan(type, namespace)),
            () => this.complete(whole),
          )
        : whole();
      families.set(namespace, family);
      this.fresh.push([families, namespace]);
    }
    return family;
  }

  private newFamily(type: Class, namespace: string): ClassFamily {
    const family = new ClassFamily(this.classPlan(type, namespace));
    const { discriminator, name } = modelOf(type);
    if (discriminator) family.discriminator = outName(discriminator, '');
    // A name that @XmlType gave comes before one that is only the class's.
    const members = this.registry
      .familyOf(type)
      .sort((a, b) => +modelOf(b).named - +modelOf(a).named);
    for (const member of members) {
      const classPlan = this.classPlan(member, namespace);
      const { model, typeName } = classPlan;
      const other = discriminator
        ? family.byValue.get(model.discriminatorValue)
        : family.byType.get(typeName);
      family.byClass.set(member, classPlan);
      if (other?.model.named && !model.named && !discriminator) {
        // A subclass that adds only behaviour loses nothing by being read as its base.
        const alike =
          member.prototype instanceof other.type &&
          model.fields.length === other.model.fields.length;
        if (!alike && !model.aliasOf) (family.shadowed ??= new Map()).set(classPlan, other);
        continue;
      }
      if (other) {
        const what = discriminator
          ? `discriminatorValue '${model.discriminatorValue}'`
          : `type name ${showName(typeName)}`;
        throw modelError(
          name,
          `${other.model.name} and ${model.name} have the same ${what}. Change one in @XmlType`,
        );
      }
      family.byType.add(typeName, classPlan);
      family.byValue.set(model.discriminatorValue, classPlan);
    }
    return family;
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
function usualText({ simple, model, binding }: NodePlan): string | undefined {
  try {
    return simple?.format(simple.parse(model.defaultText!));
  } catch (error) {
    throw modelError(binding.label, `its defaultText does not fit its type: ${reasonOf(error)}`);
  }
}

function setFilter(node: NodePlan): void {
  const { when } = node.model;
  if (typeof when === 'function') {
    node.when = (attributes) => when(attributes.toRecord());
    node.binding.contested = true;
  } else if (when) {
    const { label } = node.binding;
    const given = Object.entries(when).map(
      ([key, value]) => [attributeName(label, key), value] as const,
    );
    node.given = given;
    node.when = (attributes) =>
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
    nodes: [],
    mixed: false,
    tagged: false,
    id: false,
    assumedString: false,
  };
}
