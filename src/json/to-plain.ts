import { topNode } from '../api/writer.js';
import { isAnnotated, lineage } from '../model/declarations.js';
import { factsOf } from '../model/facts.js';
import type { Class, XmlHooks } from '../model/types.js';
import type { Binding, NodePlan, ClassPlan, ClassFamily } from '../plan/plan.js';
import type { Registry } from '../plan/registry.js';
import { rootName } from '../plan/root.js';
import { idOf } from '../write/ids.js';
import { itemsOf, resolveItem, classPlanOf, isAsync } from '../write/items.js';
import { asAnyType, asOwnClass } from '../write/stand-ins.js';
import { XmlBindingError } from '../xml/errors.js';
import { expandedName } from '../xml/names.js';
import type { XmlNode } from '../xml/tree.js';
import type { JsonOptions } from './options.js';
import { checkSchema } from './schema-check.js';
import { simpleToJson } from './simple.js';
import { TransformerRules, type Property } from './transformer.js';
import { copyTree } from './tree.js';
import { propertyOf, UnboundWriter } from './unbound.js';
import { define, Trail, typeLabel, type Plain, type Walk } from './walk.js';
import { WriteChecks } from './write-checks.js';

/** What sets one use of JSON apart from `toPlain`'s default. */
export interface PlainStyle {
  /** Writes only what is bound or exposed, for data that leaves the program. */
  readonly exposedOnly?: boolean;
  /** Calls `beforeMarshal`, and refuses what `marshal` does. */
  readonly checked?: boolean;
  /** Reads an async list to its end. Without it, one is refused. */
  readonly gather?: (list: AsyncIterable<unknown>) => Promise<unknown[]>;
}

/** A class as the top of some JSON data. */
export function nodeOf(registry: Registry, type: Class): NodePlan {
  return registry.compiler.top(type, rootName(type, undefined) ?? { namespace: '', local: '_' });
}

/** A declared subtype says what it is, so that it can be read back through its base. */
export function baseNodeOf(registry: Registry, instance: object): NodePlan {
  const type = instance.constructor as Class;
  const base = lineage(type).find((at) => isAnnotated(at) && registry.familyOf(at).includes(type))!;
  return nodeOf(registry, base);
}

/** The element that XML would write an instance as. One that is no root has only its type to go by. */
export function elementOf(registry: Registry, instance: object): NodePlan {
  const type = instance.constructor as Class;
  const isRoot = rootName(type, undefined) ?? factsOf(instance)?.element?.global;
  return isRoot ? topNode(registry, instance, {}) : nodeOf(registry, type);
}

/** Turns one instance into JSON data: bound fields by the model, the rest by class-transformer's rules. */
export class PlainWriter {
  private readonly rules: TransformerRules;
  private readonly unbound: UnboundWriter;
  private readonly open = new Set<unknown>();
  private readonly trail = new Trail();
  /** Is unset inside a field that XML does not have. */
  private checks: WriteChecks | undefined;
  /** Whether a list has been read that cannot be read again. */
  private usedUp = false;

  constructor(
    private readonly registry: Registry,
    private readonly options: JsonOptions,
    private readonly style: PlainStyle = {},
  ) {
    this.rules = new TransformerRules(options, true);
    const annotated = (instance: object): Walk<Plain> =>
      this.variant(baseNodeOf(registry, instance).family!, instance);
    this.unbound = new UnboundWriter(options, this.open, style.exposedOnly ? annotated : undefined);
    if (style.checked) this.checks = new WriteChecks(this.trail, options.userContext);
  }

  /** `element` is what XML would write the value as, if that is not `node`. */
  *write(node: NodePlan, value: object, element = node): Walk<Plain> {
    const plain = yield* this.trail.placing(this.variant(node.family!, value));
    this.checks?.finish();
    if (this.checks && !this.usedUp) checkSchema(this.registry, element, value, this.options);
    return plain;
  }

  private *variant(family: ClassFamily, value: unknown): Walk<Plain> {
    const classPlan = classPlanOf(family, value);
    const plain = (yield this.object(classPlan, value as object)) as Plain;
    return classPlan === family.declared
      ? plain
      : { $type: typeLabel(family, classPlan), ...plain };
  }

  private *object(classPlan: ClassPlan, instance: object): Walk<Plain> {
    const { open, trail, checks } = this;
    if (open.has(instance)) {
      throw new XmlBindingError(
        'CYCLE',
        'the data holds itself. Use @XmlId and @XmlIdRef for links back',
      );
    }
    open.add(instance);
    if (checks && classPlan.hasBefore)
      (instance as XmlHooks).beforeMarshal?.(this.options.userContext);
    const nil = classPlan.nil?.get(instance) === true;
    const plain: Plain = {};
    for (const { key, binding, label, name, transform } of this.propertiesOf(classPlan, instance)) {
      trail.enter(name ?? key, label);
      let own = binding
        ? binding.get(instance)
        : name === undefined
          ? undefined
          : propertyOf(instance, key);
      if (name === undefined) checks?.leftOut(binding, own);
      else {
        if (binding?.many && isLazy(own)) own = yield* this.gather(own);
        if (binding && !classPlan.custom) checks?.field(binding, own, nil);
        const value = transform ? transform(own, instance) : own;
        if (value !== own) checks?.leftOut(binding, own);
        if (value !== undefined && typeof value !== 'function') {
          const json =
            binding && value === own
              ? ((binding.many ? undefined : this.usualItem(binding, value)) ??
                (yield* this.field(binding, value)))
              : yield* this.loose(value);
          if (json !== undefined) define(plain, name, json);
        }
      }
      trail.leave();
    }
    open.delete(instance);
    return plain;
  }

  /** The properties to write, in order. */
  private propertiesOf(classPlan: ClassPlan, instance: object): readonly Property[] {
    const { rules } = this;
    const { all, keys } = rules.boundIn(classPlan);
    const own = this.style.exposedOnly ? [] : Object.keys(instance);
    const exposed = rules.exposed(classPlan.type);
    // Comparing by position spares most lookups.
    const isBound = (key: string, i: number): boolean => key === all[i]?.key || keys.has(key);
    if (exposed.length === 0 && own.every(isBound)) return all;
    const others = new Set([...own, ...exposed].filter((key) => !keys.has(key)));
    return all.concat([...others].map((key) => rules.property(classPlan, key)));
  }

  private *gather(list: object): Walk<unknown> {
    this.usedUp = true;
    if (!isAsync(list)) return [...(list as Iterable<unknown>)];
    return this.style.gather ? yield this.style.gather(list) : list;
  }

  private *loose(value: unknown): Walk<unknown> {
    const { checks } = this;
    this.checks = undefined;
    const json = yield* this.unbound.value(value);
    this.checks = checks;
    return json;
  }

  /** Most values are simple and have nothing more to them. Those need no walk. */
  private usualItem({ direct, nodes }: Binding, value: unknown): unknown {
    const simple = direct ? nodes[0]!.simple : undefined;
    if (!simple || value === undefined || typeof value === 'object') return undefined;
    return simpleToJson(simple, value, this.options.userContext, false);
  }

  private *field(binding: Binding, value: unknown): Walk<unknown> {
    if (value === null) return null;
    if (binding.kind === 'anyAttribute')
      return value instanceof Map
        ? Object.fromEntries(value as Map<string, unknown>)
        : { ...(value as object) };
    if (!binding.many) return yield* this.item(binding, value);
    const items = [...itemsOf(binding, value)];
    const converted: unknown[] = [];
    for (const item of items) {
      this.trail.enter(converted.length, binding.label);
      converted.push(this.usualItem(binding, item) ?? (yield* this.item(binding, item)));
      this.trail.leave();
    }
    if (!/^[@*]/.test(binding.field.mapKey ?? '')) return converted;
    const pairs = converted.map((item, i) => [(items[i] as [string])[0], item] as const);
    // An object would put keys such as "2" first, and lose the order.
    return pairs.some(([key]) => /^\d+$/.test(key)) ? pairs : Object.fromEntries(pairs);
  }

  private *item(binding: Binding, item: unknown): Walk<unknown> {
    if (item === null || item === undefined) return null;
    if (binding.group) return yield this.object(binding.group, item);
    const { node, value } = resolveItem(binding, item);
    const converted = yield* node
      ? this.value(node, value)
      : copyTree(value as XmlNode, this.style.exposedOnly === true);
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

  private *value(node: NodePlan, value: unknown): Walk<unknown> {
    const { family, simple, binding, model } = node;
    if (value === null) return null;
    const own = simple?.definition.holds(value)
      ? undefined
      : asOwnClass(node, value)?.family!.declared;
    if (model.nillable && own?.nil?.get(value as object) === true) return null;
    if (own && family) return yield this.object(family.declared, value as object);
    if (own?.content.text)
      return yield* this.value(node, own.content.text.binding.get(value as object));
    if (family) return yield* this.variant(family, asAnyType(family.declared, value));
    if (binding.field.reference) {
      const id = (target: unknown): string => idOf(target, model.type as Class);
      const ids = (model.spaced ? (value as unknown[]) : [value]).map(id);
      this.checks?.references(ids);
      return model.spaced ? ids : ids[0];
    }
    if (!simple) return typeof value === 'string' ? value : yield* this.loose(value);
    const { userContext } = this.options;
    const json = simpleToJson(simple, value, userContext, this.style.exposedOnly === true);
    this.checks?.simple(node, value);
    return json;
  }
}

/** Whether a list can be read only once. */
function isLazy(list: unknown): list is object {
  return isAsync(list) || typeof (list as Partial<Iterator<unknown>> | null)?.next === 'function';
}

/** Whether a node shares its tag with others, as the members of a substitution group do. */
function isSubstitute({ binding, model }: NodePlan): boolean {
  return binding.nodes.filter((other) => other.model.tag === model.tag).length > 1;
}
