import { instanceToPlain } from 'class-transformer';
import type { Binding, Particle, Shape, Variants } from '../plan/plan.js';
import { idOf } from '../write/ids.js';
import { itemsOf, resolveItem, shapeOf } from '../write/items.js';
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

  variant(variants: Variants, value: unknown): Plain {
    const shape = shapeOf(variants, value);
    const plain = this.object(shape, value as object);
    return shape === variants.declared ? plain : { $type: typeLabel(variants, shape), ...plain };
  }

  private object({ bindings, model }: Shape, instance: object): Plain {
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
    const { particle, value } = resolveItem(binding, item);
    const converted: unknown = particle
      ? this.value(particle, value)
      : JSON.parse(JSON.stringify(value));
    const known = particle && !binding.particles.includes(particle);
    const several =
      binding.particles.length > 1 || binding.wildcard !== undefined || binding.field.mixed;
    const $name =
      particle &&
      (particle.model.tag && !isSubstitute(particle)
        ? particle.model.tag
        : expandedName(particle.name));
    if (binding.field.tagged && !(particle === undefined && typeof value === 'string')) {
      const named =
        known || (particle && isSubstitute(particle))
          ? { $name, ...(converted as object) }
          : converted;
      return { name: particle?.model.tag ?? '*', value: named };
    }
    if (!particle || !several || value === null) return converted;
    return particle.variants ? { $name, ...(converted as object) } : { $name, $value: converted };
  }

  private value(particle: Particle, value: unknown): unknown {
    const { variants, simple, binding, model } = particle;
    if (value === null) return null;
    const own = simple?.definition.holds(value)
      ? undefined
      : asOwnClass(particle, value)?.variants!.declared;
    if (model.nillable && own?.nil?.get(value as object) === true) return null;
    if (own && variants) return this.object(variants.declared, value as object);
    if (own?.content.text)
      return this.value(particle, own.content.text.binding.get(value as object));
    if (variants) return this.variant(variants, asAnyType(variants.declared, value));
    if (binding.field.reference) {
      const id = (target: unknown): string => idOf(target, model.type as Class);
      return model.spaced ? (value as unknown[]).map(id) : id(value);
    }
    return simple ? simpleToJson(simple, value, this.options.userContext) : value;
  }
}

/** Whether a particle shares its tag with others, as the members of a substitution group do. */
function isSubstitute({ binding, model }: Particle): boolean {
  return binding.particles.filter((other) => other.model.tag === model.tag).length > 1;
}
