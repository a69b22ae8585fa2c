import { instanceToPlain } from 'class-transformer';
import type { Binding, NodePlan, ClassPlan, ClassFamily } from '../plan/plan.js';
import { idOf } from '../write/ids.js';
import { itemsOf, resolveItem, classPlanOf } from '../write/items.js';
import { asAnyType, asOwnClass } from '../write/stand-ins.js';
import type { Class } from '../model/types.js';
import { XmlBindingError } from '../xml/errors.js';
import { expandedName } from '../xml/names.js';
import { simpleToJson } from './simple.js';
import { TransformerRules } from './transformer.js';
import { define, typeLabel, within, type JsonOptions } from './walk.js';

type Plain = Record<string, unknown>;

/** Turns instances into JSON data: bound fields by the model, the rest by class-transformer. */
export class PlainWriter {
  private readonly rules: TransformerRules;
  private readonly open = new Set<object>();

  constructor(private readonly options: JsonOptions) {
    this.rules = new TransformerRules(options, true);
  }

  variant(family: ClassFamily, value: unknown): Plain {
    const classPlan = classPlanOf(family, value);
    const plain = this.object(classPlan, value as object);
    return classPlan === family.declared
      ? plain
      : { $type: typeLabel(family, classPlan), ...plain };
  }

  private object({ bindings, model }: ClassPlan, instance: object): Plain {
    if (this.open.has(instance)) {
      throw new XmlBindingError(
        'CYCLE',
        'the data holds itself. Use @XmlId and @XmlIdRef for links back',
      );
    }
    this.open.add(instance);
    const bound = new Map(bindings.map((binding) => [binding.field.key, binding]));
    const plain: Plain = {};
    for (const key of new Set([
      ...bound.keys(),
      ...Object.keys(instance),
      ...this.rules.exposed(model.type),
    ])) {
      const binding = bound.get(key);
      const name = this.rules.nameOf(model.type, key, binding !== undefined);
      if (name === undefined) continue;
      const held = binding ? binding.get(instance) : (instance as Plain)[key];
      const own: unknown =
        typeof held === 'function' && !Object.hasOwn(instance, key) ? held.call(instance) : held;
      const transform = this.rules.transform(model.type, key, instance);
      const value = transform ? transform(own) : own;
      if (value === undefined || typeof value === 'function') continue;
      const convert = (): unknown =>
        binding && value === own ? this.field(binding, value) : this.loose(value);
      define(plain, name, within(name, `${model.name}.${key}`, convert));
    }
    this.open.delete(instance);
    return plain;
  }

  private loose(value: unknown): unknown {
    if (typeof value === 'bigint') return String(value);
    return instanceToPlain(
      { value },
      {
        ...this.options,
        strategy: undefined,
        excludeExtraneousValues: false,
        enableCircularCheck: true,
      },
    ).value;
  }

  private field(binding: Binding, value: unknown): unknown {
    if (value === null) return null;
    if (binding.kind === 'anyAttribute') return { ...(value as object) };
    if (!binding.many) return this.item(binding, value);
    const items = [...itemsOf(binding, value)];
    const converted = items.map((item, i) =>
      within(i, binding.label, () => this.item(binding, item)),
    );
    if (!/^[@*]/.test(binding.field.mapKey ?? '')) return converted;
    const pairs = converted.map((item, i) => [(items[i] as [string])[0], item] as const);
    // An object would put keys such as "2" first, and lose the order.
    return pairs.some(([key]) => /^\d+$/.test(key)) ? pairs : Object.fromEntries(pairs);
  }

  private item(binding: Binding, item: unknown): unknown {
    if (item === null || item === undefined) return null;
    if (binding.group) return this.object(binding.group, item);
    const { node, value } = resolveItem(binding, item);
    const converted: unknown = node ? this.value(node, value) : JSON.parse(JSON.stringify(value));
    const known = node && !binding.nodes.includes(node);
    const several =
      binding.nodes.length > 1 || binding.wildcard !== undefined || binding.field.mixed;
    const $name =
      node && (node.model.tag && !isSubstitute(node) ? node.model.tag : expandedName(node.name));
    if (binding.field.tagged && !(node === undefined && typeof value === 'string')) {
      const named =
        known || (node && isSubstitute(node)) ? { $name, ...(converted as object) } : converted;
      return { name: node?.model.tag ?? '*', value: named };
    }
    if (!node || !several || value === null) return converted;
    return node.family ? { $name, ...(converted as object) } : { $name, $value: converted };
  }

  private value(node: NodePlan, value: unknown): unknown {
    const { family, simple, binding, model } = node;
    if (value === null) return null;
    const own = simple?.definition.holds(value)
      ? undefined
      : asOwnClass(node, value)?.family!.declared;
    if (model.nillable && own?.nil?.get(value as object) === true) return null;
    if (own && family) return this.object(family.declared, value as object);
    if (own?.content.text) return this.value(node, own.content.text.binding.get(value as object));
    if (family) return this.variant(family, asAnyType(family.declared, value));
    if (binding.field.reference) {
      const id = (target: unknown): string => idOf(target, model.type as Class);
      return model.spaced ? (value as unknown[]).map(id) : id(value);
    }
    return simple ? simpleToJson(simple, value, this.options.userContext) : value;
  }
}

/** Whether a node shares its tag with others, as the members of a substitution group do. */
function isSubstitute({ binding, model }: NodePlan): boolean {
  return binding.nodes.filter((other) => other.model.tag === model.tag).length > 1;
}
