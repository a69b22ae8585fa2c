import { plainToInstance, type ClassConstructor } from 'class-transformer';
import { readSetup } from '../api/reader.js';
import type { Class } from '../model/types.js';
import type { Binding, ClassPlan, NodePlan } from '../plan/plan.js';
import { Reference } from '../plan/reference.js';
import type { Registry } from '../plan/registry.js';
import { build } from '../read/build.js';
import { noteElement } from '../read/element-fact.js';
import { PendingInstance } from '../read/pending-instance.js';
import { ReadSession } from '../read/session.js';
import { invalid, wrongType } from '../values/simple-type.js';
import { asString } from '../values/strings.js';
import { Cursor } from '../xml/cursor.js';
import { describe, XmlError } from '../xml/errors.js';
import { expandedName, parseName } from '../xml/names.js';
import { emptyRecord } from '../xml/strings.js';
import { isTree } from '../xml/tree.js';
import { simpleFromJson } from './simple.js';
import { TransformerRules } from './transformer.js';
import { define, within, type JsonOptions } from './walk.js';

type Plain = Record<string, unknown>;

function asPlain(value: unknown): Plain {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
    ? (value as Plain)
    : wrongType(value, 'an object');
}

/** Fills pending instances from JSON data, so that instances are made as they are from XML. */
export class PlainReader {
  readonly session: ReadSession;
  private readonly rules: TransformerRules;
  private depth = 0;

  constructor(
    registry: Registry,
    private readonly options: JsonOptions,
  ) {
    this.rules = new TransformerRules(options, false);
    this.session = new ReadSession(
      new Cursor({}),
      readSetup(registry),
      { userContext: options.userContext },
      'data',
    );
  }

  element(node: NodePlan, json: unknown, parent: PendingInstance | undefined): object {
    const family = node.family!;
    const plain = asPlain(json);
    const { $type } = plain;
    const classPlans = [...family.byClass.values()];
    const classPlan =
      $type === undefined
        ? family.declared
        : (classPlans.find(({ typeName }) => expandedName(typeName) === $type) ??
          classPlans.find(({ typeName }) => typeName.local === $type));
    if (classPlan && !classPlan.model.abstract) {
      const instance = this.fill(classPlan, plain, parent, node).instance!;
      if (!node.binding.direct) noteElement(node, classPlan, instance);
      return instance;
    }
    const names = classPlans
      .filter(({ model }) => !model.abstract)
      .map(({ typeName }) => typeName.local);
    return invalid(`$type must be one of ${names.join(', ')}, not ${describe($type)}`);
  }

  private fill(
    classPlan: ClassPlan,
    plain: Plain,
    parent: PendingInstance | undefined,
    node?: NodePlan,
  ): PendingInstance {
    // JSON.parse takes any depth, and this walk must not overflow the stack for it.
    if (++this.depth > 500) invalid('the data is nested too deeply');
    const pending = new PendingInstance(classPlan, this.session, parent, node);
    const { type, name: className } = classPlan.model;
    const taken = new Set(['$type', '$name', '__proto__', 'constructor']);
    for (const binding of classPlan.bindings) {
      const { key } = binding.field;
      const name = this.rules.nameOf(type, key, true);
      taken.add(key).add(name ?? key);
      if (name === undefined || !Object.hasOwn(plain, name) || plain[name] === undefined) continue;
      within(name, binding.label, () =>
        this.field(pending, binding, plain[name], this.rules.transform(type, key, plain)),
      );
    }
    const instance = build(pending);
    const exposed = this.rules.exposed(type);
    const renamed = exposed.map((key) => this.rules.nameOf(type, key, false));
    for (const key of new Set([
      ...exposed,
      ...Object.keys(plain).filter((each) => !renamed.includes(each)),
    ])) {
      if (!taken.has(key))
        within(key, `${className}.${key}`, () => this.unbound(type, instance, key, plain));
    }
    this.depth--;
    return pending;
  }

  private unbound(type: Class, instance: object, key: string, plain: Plain): void {
    const name = this.rules.nameOf(type, key, false);
    if (name === undefined || typeof (instance as Plain)[key] === 'function') return;
    const json = Object.hasOwn(plain, name) ? plain[name] : undefined;
    const declared = this.rules.typeOf(type, key) as ClassConstructor<unknown> | undefined;
    const typed: unknown =
      declared && json !== undefined ? plainToInstance(declared, json, this.options) : json;
    const value = this.rules.transform(type, key, plain)?.(typed) ?? typed;
    // A getter with no setter is left alone, as Reflect.set does.
    if (value !== undefined) Reflect.set(instance, key, value);
  }

  private field(
    pending: PendingInstance,
    binding: Binding,
    json: unknown,
    transform?: (value: unknown) => unknown,
  ): void {
    const { values } = pending;
    try {
      this.convert(pending, binding, json);
    } catch (error) {
      // A @Transform may be there just because the JSON has another form.
      if (!transform || !(error instanceof XmlError)) throw error;
      values[binding.index] = json;
    }
    if (transform && !binding.group && !binding.field.reference)
      values[binding.index] = transform(values[binding.index]);
  }

  private convert(pending: PendingInstance, binding: Binding, json: unknown): void {
    const { values } = pending;
    const { index, group, field } = binding;
    if (json === null) {
      if (binding.min > 0 && !binding.nodes[0]?.model.nillable)
        wrongType(json, 'a value, as it is required');
      if (!binding.many && !group) values[index] = null;
    } else if (binding.kind === 'anyAttribute') {
      const record = (values[index] = emptyRecord<string>());
      for (const [key, value] of Object.entries(asPlain(json)))
        define(record, key, asString(value));
    } else if (!binding.many) {
      if (group) values[index] = [this.fill(group, asPlain(json), pending)];
      else this.item(pending, binding, json);
    } else {
      const keyed = /^[@*]/.test(field.mapKey ?? '');
      const items = keyed && !Array.isArray(json) ? Object.entries(asPlain(json)) : json;
      if (!Array.isArray(items)) return wrongType(json, 'an array');
      const list = pending.startList(binding);
      for (const [i, item] of (items as unknown[]).entries()) {
        within(i, binding.label, () => {
          if (group) (list as PendingInstance[]).push(this.fill(group, asPlain(item), pending));
          else if (!keyed) this.item(pending, binding, item);
          else if (Array.isArray(item)) this.item(pending, binding, item[1], asString(item[0]));
          else wrongType(item, 'a [key, value] pair');
        });
      }
    }
  }

  private item(pending: PendingInstance, binding: Binding, json: unknown, key?: string): void {
    const { field, wildcard } = binding;
    if (json === null || (field.mixed && typeof json === 'string'))
      return pending.put(binding, json, undefined, key);
    const tag = field.tagged ? asString(asPlain(json).name) : undefined;
    const inner = field.tagged ? asPlain(json).value : json;
    if (wildcard && (tag ?? '*') === '*' && isTree(inner)) return pending.put(binding, inner, tag);
    const nodes = binding.nodes.filter(({ model }) => tag === undefined || model.tag === tag);
    const { $name, $value = inner } = (typeof inner === 'object' ? (inner ?? {}) : {}) as Plain;
    const node =
      typeof $name === 'string'
        ? (nodes.find(({ name }) => expandedName(name) === $name) ??
          nodes.find(({ model }) => model.tag === $name) ??
          wildcard?.known({ namespace: '', ...parseName($name) }))
        : nodes.length === 1
          ? nodes[0]
          : undefined;
    if (!node) {
      const names = binding.nodes
        .slice(0, 12)
        .map(({ model, name }) => model.tag ?? expandedName(name));
      invalid(
        `${tag === undefined ? '$name' : 'name'} must be one of ${names.join(', ')}${wildcard ? ', or a root of the context' : ''}`,
      );
    }
    pending.put(binding, this.value(pending, node, $value), tag, key);
  }

  private value(pending: PendingInstance, node: NodePlan, json: unknown): unknown {
    const { family, simple, binding, model } = node;
    if (json === null) return null;
    if (json === undefined) return wrongType(json, 'a value');
    if (family) return this.element(node, json, pending);
    if (binding.field.reference) {
      const refer = (id: unknown): Reference => new Reference(asString(id), model.type as Class);
      return model.spaced
        ? Array.isArray(json)
          ? json.map(refer)
          : wrongType(json, 'an array')
        : refer(json);
    }
    return simple ? simpleFromJson(simple, json, this.options.userContext) : asString(json);
  }
}
