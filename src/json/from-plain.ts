import { plainToInstance, type ClassConstructor } from 'class-transformer';
import { readSetup } from '../api/reader.js';
import type { Class } from '../model/types.js';
import type { Binding, ClassFamily, ClassPlan, NodePlan } from '../plan/plan.js';
import { Reference } from '../plan/reference.js';
import type { Registry } from '../plan/registry.js';
import { finishInstance } from '../read/finish.js';
import { noteElement } from '../read/element-fact.js';
import { countOf, PendingInstance } from '../read/pending-instance.js';
import { ReadSession } from '../read/session.js';
import { invalid, wrongType } from '../values/simple-type.js';
import { asString } from '../values/strings.js';
import { checkCount } from '../write/items.js';
import { Cursor } from '../xml/cursor.js';
import { describe, quote, XmlBindingError } from '../xml/errors.js';
import { limitError } from '../xml/limits.js';
import { expandedName, parseName, showName } from '../xml/names.js';
import { policy, type XmlPolicy } from '../xml/policy.js';
import { emptyRecord } from '../xml/strings.js';
import { isTree } from '../xml/tree.js';
import {
  checkAttributeNames,
  checkFixedValue,
  checkNamespace,
  hasContent,
} from './field-checks.js';
import type { JsonOptions } from './options.js';
import { simpleFromJson } from './simple.js';
import { TransformerRules } from './transformer.js';
import { checkTree } from './tree.js';
import { define, Trail, type Plain, type Walk } from './walk.js';

type Transform = (value: unknown) => unknown;

const RESERVED = ['$type', '$name', '__proto__', 'constructor'];

function asPlain(value: unknown): Plain {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
    ? (value as Plain)
    : wrongType(value, 'an object');
}

function subtypeOf({ byClass }: ClassFamily, $type: unknown): ClassPlan | undefined {
  const classPlans = [...byClass.values()];
  return (
    classPlans.find(({ typeName }) => expandedName(typeName) === $type) ??
    classPlans.find(({ typeName }) => typeName.local === $type)
  );
}

/** How many levels of objects some data has. It stops counting beyond `most`. */
function heightOf(json: unknown, most: number): number {
  let height = 0;
  for (let level = [json]; height <= most; height++) {
    const objects = new Set(
      level.flat().filter((each) => typeof each === 'object' && each !== null),
    );
    if (objects.size === 0) break;
    level = [...objects].flatMap((each): unknown[] => Object.values(each));
  }
  return height;
}

/** Fills pending instances from JSON data, so that instances are made as they are from XML. */
export class PlainReader {
  private readonly session: ReadSession;
  private readonly rules: TransformerRules;
  private readonly trail = new Trail();
  private readonly onUnknown: XmlPolicy;
  /** The instances that are open. A group is no level, as it is none in XML. */
  private depth = 0;

  constructor(
    registry: Registry,
    private readonly options: JsonOptions,
  ) {
    const { limits, onWarning, userContext } = options;
    this.rules = new TransformerRules(options, false);
    this.onUnknown = policy('unknown', options.unknown, 'ignore');
    this.session = new ReadSession(
      new Cursor({ limits, onWarning }),
      readSetup(registry),
      { userContext },
      'data',
    );
  }

  *read(node: NodePlan, json: unknown): Walk<object> {
    const instance = yield* this.trail.placing(this.element(node, json, undefined));
    this.session.settle();
    return instance;
  }

  private *element(
    node: NodePlan,
    json: unknown,
    parent: PendingInstance | undefined,
  ): Walk<object> {
    const family = node.family!;
    const plain = asPlain(json);
    const { $type } = plain;
    const classPlan = $type === undefined ? family.declared : subtypeOf(family, $type);
    if (classPlan && !classPlan.model.abstract) {
      this.checkDepth(1);
      this.depth++;
      const instance = ((yield this.fill(classPlan, plain, parent, node)) as PendingInstance)
        .instance!;
      this.depth--;
      if (!node.binding.direct) noteElement(node, classPlan, instance);
      return instance;
    }
    const names = [...family.byClass.values()]
      .filter(({ model }) => !model.abstract)
      .map(({ typeName }) => typeName.local);
    return invalid(`$type must be one of ${names.join(', ')}, not ${describe($type)}`);
  }

  private checkDepth(more: number): void {
    const { limits } = this.session.cursor;
    if (this.depth + more > limits.maxDepth || more === Infinity)
      throw limitError('The data is nested too deeply', 'maxDepth', limits, {});
  }

  private *fill(
    classPlan: ClassPlan,
    plain: Plain,
    parent: PendingInstance | undefined,
    node?: NodePlan,
  ): Walk<PendingInstance> {
    const { rules, trail } = this;
    const pending = new PendingInstance(classPlan, this.session, parent, node);
    const { all, names } = rules.boundIn(classPlan);
    for (const binding of classPlan.bindings) {
      const { name, exposed, transform } = all[binding.index]!;
      if (name === undefined) continue;
      const json = Object.hasOwn(plain, name) ? plain[name] : undefined;
      if (json === undefined && !exposed) continue;
      trail.enter(name, binding.label);
      if (transform)
        yield* this.transformed(pending, binding, json, (value) => transform(value, plain));
      else if (json !== undefined && (binding.many || !this.usualItem(pending, binding, json)))
        yield* this.field(pending, binding, json);
      trail.leave();
    }
    if (pending.isNil) refuseContent(pending);
    const instance = finishInstance(pending);
    for (const key of this.unboundKeys(classPlan.type, names, plain)) {
      trail.enter(key, `${classPlan.model.name}.${key}`);
      this.unbound(classPlan, instance, key, plain);
      trail.leave();
    }
    return pending;
  }

  /** The properties that a class exposes or the data has, apart from the `bound` ones. */
  private unboundKeys(type: Class, bound: ReadonlySet<string>, plain: Plain): Iterable<string> {
    const isFree = (key: string): boolean => !bound.has(key) && !RESERVED.includes(key);
    const given = Object.keys(plain).filter(isFree);
    const exposed = this.rules.exposed(type);
    if (exposed.length === 0) return given;
    const renamed = exposed.map((key) => this.rules.nameOf(type, key));
    return new Set([...exposed.filter(isFree), ...given.filter((key) => !renamed.includes(key))]);
  }

  private unbound({ type, model }: ClassPlan, instance: object, key: string, plain: Plain): void {
    const { rules, onUnknown } = this;
    const name = rules.nameOf(type, key);
    if (name === undefined || typeof (instance as Plain)[key] === 'function') return;
    const json = Object.hasOwn(plain, name) ? plain[name] : undefined;
    const declared = rules.typeOf(type, key) as ClassConstructor<unknown> | undefined;
    if (
      onUnknown !== 'ignore' &&
      !declared &&
      !(key in instance) &&
      !rules.exposed(type).includes(key)
    ) {
      const reason = `${model.name} has no field for the property ${quote(key)}`;
      if (onUnknown === 'error') throw new XmlBindingError('UNKNOWN_ELEMENT', reason, { path: '' });
      this.session.cursor.warn('UNKNOWN_ELEMENT', reason, { path: this.trail.path });
    }
    if (declared) this.checkDepth(heightOf(json, this.session.cursor.limits.maxDepth));
    const typed: unknown =
      declared && json !== undefined ? plainToInstance(declared, json, this.options) : json;
    const value = rules.transform(type, key)?.(typed, plain) ?? typed;
    // A getter with no setter is left alone, as Reflect.set does.
    if (value !== undefined) Reflect.set(instance, key, value);
  }

  /**
   * A field with a `@Transform`. As in class-transformer, that gets the JSON value, unless the field
   * holds instances or has a `@Type`. What it gives is checked if it is of the field's type.
   */
  private *transformed(
    pending: PendingInstance,
    binding: Binding,
    json: unknown,
    transform: Transform,
  ): Walk<void> {
    const { values, classPlan } = pending;
    const { index, field, nodes } = binding;
    if (binding.group || field.reference) {
      if (json !== undefined) yield* this.field(pending, binding, json);
      return;
    }
    const simple = nodes.length === 1 && !binding.wildcard ? nodes[0]!.simple : undefined;
    const raw = json === undefined || (simple && !this.rules.typeOf(classPlan.type, field.key));
    let outcome = raw ? attempt(transform, json) : undefined;
    if (!outcome) {
      if (json === undefined) return;
      // A @Transform may be there just because the JSON has another form.
      const fault = yield* this.faultOf(pending, binding, json);
      outcome = { value: transform(fault ? json : values[index]) };
      if (fault && outcome.value === json) return yield* this.field(pending, binding, json);
    }
    const { value } = outcome;
    if (simple && value !== undefined) {
      if (!(yield* this.faultOf(pending, binding, value))) return;
      const items = binding.many && Array.isArray(value) ? value : [value];
      if (
        value === json ||
        value === null ||
        items.every((item) => simple.definition.holds(item))
      ) {
        // What a @Transform makes of nothing, such as an invalid Date, leaves the field absent.
        if (json !== undefined) yield* this.field(pending, binding, value);
        return;
      }
    }
    values[index] = value;
  }

  /** Fills a field anew, or else leaves it empty and gives the error. */
  private *faultOf(pending: PendingInstance, binding: Binding, json: unknown): Walk<unknown> {
    const { depth, trail } = this;
    const { length } = trail.steps;
    pending.values[binding.index] = undefined;
    try {
      yield* this.field(pending, binding, json);
      return undefined;
    } catch (error) {
      if (!(error instanceof XmlBindingError)) throw error;
      [this.depth, trail.steps.length] = [depth, length];
      pending.values[binding.index] = undefined;
      return error;
    }
  }

  private *field(pending: PendingInstance, binding: Binding, json: unknown): Walk<void> {
    const { values } = pending;
    const { index, group, field } = binding;
    if (json === null) {
      if (binding.inTag || !pending.classPlan.nil) checkNull(binding, binding.nodes[0]);
      if (!binding.many && !group && (binding.min === 0 || binding.nodes[0]?.model.nillable))
        values[index] = null;
    } else if (binding.kind === 'anyAttribute') {
      const record = (values[index] = emptyRecord<string>());
      for (const [key, value] of Object.entries(asPlain(json)))
        define(record, key, asString(value));
      checkAttributeNames(binding, Object.keys(record));
    } else if (!binding.many) {
      if (group) values[index] = [yield this.fill(group, asPlain(json), pending)];
      else yield* this.item(pending, binding, json);
    } else {
      const keyed = /^[@*]/.test(field.mapKey ?? '');
      const items = keyed && !Array.isArray(json) ? Object.entries(asPlain(json)) : json;
      if (!Array.isArray(items)) return wrongType(json, 'an array');
      const list = pending.startList(binding);
      for (const [i, item] of (items as unknown[]).entries()) {
        this.trail.enter(i, binding.label);
        if (group) (list as unknown[]).push(yield this.fill(group, asPlain(item), pending));
        else if (!keyed) {
          if (!this.usualItem(pending, binding, item)) yield* this.item(pending, binding, item);
        } else if (Array.isArray(item))
          yield* this.item(pending, binding, item[1], asString(item[0]));
        else wrongType(item, 'a [key, value] pair');
        this.trail.leave();
      }
      const count = countOf(binding, list);
      if (count > binding.max) checkCount(binding, count);
    }
  }

  /** Takes a simple value without a walk, if it has nothing more to it, and tells whether it did. */
  private usualItem(pending: PendingInstance, binding: Binding, json: unknown): boolean {
    const usual =
      binding.direct && binding.nodes[0]!.simple !== undefined && typeof json !== 'object';
    if (usual) pending.put(binding, this.simple(binding.nodes[0]!, json));
    return usual;
  }

  private *item(
    pending: PendingInstance,
    binding: Binding,
    json: unknown,
    key?: string,
  ): Walk<void> {
    const { field, wildcard } = binding;
    if (json === null)
      checkNull(
        binding,
        binding.nodes.find(({ model }) => model.nillable),
      );
    if (json === null || (field.mixed && typeof json === 'string'))
      return put(pending, binding, json, undefined, key);
    const tag = field.tagged ? asString(asPlain(json).name) : undefined;
    const inner = field.tagged ? asPlain(json).value : json;
    if (wildcard && (tag ?? '*') === '*' && isTree(inner)) {
      checkNamespace(binding, `the element ${showName(inner)}`, inner.namespace);
      this.checkDepth(checkTree(inner));
      return put(pending, binding, inner, tag);
    }
    const nodes = binding.nodes.filter(({ model }) => tag === undefined || model.tag === tag);
    const { $name, $value = inner } = (typeof inner === 'object' ? (inner ?? {}) : {}) as Plain;
    const named = (text: string): NodePlan | undefined => {
      const own =
        nodes.find(({ name }) => expandedName(name) === text) ??
        nodes.find(({ model }) => model.tag === text);
      // With no `$value` it is an instance that the wildcard took, though a simple alternative has its name.
      if (own && (own.family || $value !== inner)) return own;
      return wildcard?.known({ namespace: '', ...parseName(text) }) ?? own;
    };
    const node =
      typeof $name === 'string' ? named($name) : nodes.length === 1 ? nodes[0] : undefined;
    if (!node) {
      const names = binding.nodes
        .slice(0, 12)
        .map(({ model, name }) => model.tag ?? expandedName(name));
      invalid(
        `${tag === undefined ? '$name' : 'name'} must be one of ${names.join(', ')}${wildcard ? ', or a root of the context' : ''}`,
      );
    }
    if (wildcard && !nodes.includes(node))
      checkNamespace(binding, `the element ${showName(node.name)}`, node.name.namespace);
    if ($value === null) checkNull(binding, node);
    const value =
      node.family && $value !== null && $value !== undefined
        ? yield* this.element(node, $value, pending)
        : this.simple(node, $value);
    put(pending, binding, value, tag, key);
  }

  private simple(node: NodePlan, json: unknown): unknown {
    const { simple, binding, model } = node;
    if (json === null) return null;
    if (json === undefined) return wrongType(json, 'a value');
    if (binding.field.reference) {
      const refer = (id: unknown): Reference => new Reference(asString(id), model.type as Class);
      return model.spaced
        ? Array.isArray(json)
          ? json.map(refer)
          : wrongType(json, 'an array')
        : refer(json);
    }
    if (!simple) return asString(json);
    const { userContext } = this.options;
    const value = simpleFromJson(simple, json, userContext);
    checkFixedValue(node, value, userContext);
    return value;
  }
}

/** What a field refuses, it refuses under its own label. An empty path tells the trail not to add it again. */
function put(pending: PendingInstance, ...item: Parameters<PendingInstance['put']>): void {
  try {
    pending.put(...item);
  } catch (error) {
    if (!(error instanceof XmlBindingError)) throw error;
    throw new XmlBindingError(error.code, error.reason, { path: '' }, error.cause);
  }
}

/** `required` promises a value, and only `nillable` says that null is one. */
function checkNull(binding: Binding, node: NodePlan | undefined): void {
  if (binding.min === 0 || node?.model.nillable) return;
  throw new XmlBindingError('MISSING_REQUIRED', 'expected a value, as it is required, found null');
}

function refuseContent({ classPlan, values }: PendingInstance): void {
  const filled = classPlan.bindings.find(
    ({ inTag, index, field }) => !inTag && hasContent(values[index]) && field.default === undefined,
  );
  if (!filled) return;
  const reason = `${filled.label}: the element is nil, and yet has content`;
  throw new XmlBindingError('UNEXPECTED_CONTENT', reason, { path: '' });
}

/** Gives nothing for a `@Transform` that was written for the converted value, and trips over this one. */
function attempt(transform: Transform, json: unknown): { value: unknown } | undefined {
  try {
    return { value: transform(json) };
  } catch (error) {
    if ((error as Error | undefined)?.name === 'TypeError') return undefined;
    throw error;
  }
}
