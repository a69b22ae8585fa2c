import { remember } from '../model/facts.js';
import { modelError } from '../model/model.js';
import { createdInstance, newInstance } from '../model/new-instance.js';
import { boundNames } from '../plan/checks.js';
import type { Binding, ClassPlan } from '../plan/plan.js';
import { describe, shorten } from '../xml/errors.js';
import { showName } from '../xml/names.js';
import { emptyRecord } from '../xml/strings.js';
import { freshDefault } from './defaults.js';
import { bypasses, isAbsent, InstanceFactory, type Bypass } from './instance-factory.js';
import { countOf, emptyList, REFUSED, type PendingInstance } from './pending-instance.js';

/** Makes the instance whose element has ended. */
export function finishInstance(pending: PendingInstance): object {
  const { classPlan, session } = pending;
  if (pending.misses !== undefined) warnOfMisses(pending);
  const bypass = classPlan.bypass as Bypass | undefined;
  const instance = (pending.instance = bypass?.instance(pending) ?? filled(pending));

  if (classPlan.hasAfter) session.hooks.push(pending);
  if (pending.locations !== undefined) remember(instance).locations = pending.locations;
  if (pending.namespaces !== undefined) remember(instance).namespaces = pending.namespaces;
  session.extension?.instance?.(pending, instance);
  return instance;
}

function filled(pending: PendingInstance): object {
  const { classPlan, values } = pending;
  const known = classPlan.factory as InstanceFactory | undefined;
  const usual = known !== undefined && !classPlan.hasCreate;
  const instance = usual ? new (classPlan.type as new () => object)() : instantiate(pending);
  const factory = known ?? factoryOf(classPlan, instance);
  const defaulted = factory.implicit.length > 0 && factory.defaultedIn(values);
  if (defaulted && defaulted.length > 0) remember(instance).defaulted = defaulted;
  return fill(pending, instance, factory);
}

/** Gives a new instance the values that were read for it. */
export function fill(
  pending: PendingInstance,
  instance: object,
  { plainKeys, actsIfAbsent }: InstanceFactory,
): object {
  const { classPlan, values } = pending;
  const { bindings, hasCreate } = classPlan;
  // What `create` froze it has filled itself, and nothing more can be assigned.
  const frozen = hasCreate && Object.isFrozen(instance);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (isAbsent(value)) {
      if (actsIfAbsent[i]) leaveOut(pending, instance, bindings[i]!, value, frozen);
    } else if (plainKeys[i] !== undefined)
      (instance as Record<string, unknown>)[plainKeys[i]!] = value;
    else assign(pending, instance, bindings[i]!, value, frozen);
  }
  return instance;
}

function factoryOf(classPlan: ClassPlan, first: object): InstanceFactory {
  verify(classPlan, first);
  const factory = (classPlan.factory = new InstanceFactory(classPlan));
  classPlan.bypass = bypasses.get(classPlan.type)?.(classPlan, first, factory);
  return factory;
}

/** Does what a field needs when the document has no value for it. */
export function leaveOut(
  pending: PendingInstance,
  instance: object,
  binding: Binding,
  mark: unknown,
  frozen: boolean,
): void {
  if (binding.min > 0 && mark !== REFUSED) checkCount(pending, binding, 0, mark !== undefined);
  if (binding.fillsAbsence && !frozen) fillAbsence(instance, binding, pending.session.userContext);
}

function instantiate(pending: PendingInstance): object {
  const { model } = pending.classPlan;
  if (model.create === undefined) return newInstance(model);

  const record = emptyRecord<unknown>();
  for (const binding of pending.classPlan.bindings) {
    const { key, reference, default: preset } = binding.field;
    const value = pending.values[binding.index];
    if (reference) continue;
    if (value !== undefined && typeof value !== 'symbol') record[key] = finished(binding, value);
    else if (preset !== undefined) record[key] = freshDefault(binding, pending.session.userContext);
    else if (binding.many) record[key] = emptyList(binding);
  }
  return createdInstance(model, record);
}

/** A group's pending instances become instances with their parent. */
function finished(binding: Binding, value: unknown): unknown {
  // An array that has grown has room for 16 more, which a copy gives back.
  if (binding.group === undefined)
    return binding.direct && binding.many ? (value as unknown[]).slice() : value;
  const items = (value as PendingInstance[]).map((item) => item.instance ?? finishInstance(item));
  return binding.many ? items : items[0];
}

/** Gives a field a value that has to be checked, resolved or finished first. */
export function assign(
  pending: PendingInstance,
  instance: object,
  binding: Binding,
  value: unknown,
  frozen: boolean,
): void {
  if (binding.many && binding.min > 0) checkCount(pending, binding, countOf(binding, value));
  if (!binding.direct) {
    const { field } = binding;
    if (field.reference && value !== null)
      return pending.session.ids.defer(instance, binding, value);
    if (field.id && value) pending.session.ids.define(value as string, instance, binding);
  }
  if (!frozen) binding.set(instance, finished(binding, value));
}

function fillAbsence(instance: object, binding: Binding, userContext: unknown): void {
  if (binding.default !== undefined)
    return binding.set(instance, freshDefault(binding, userContext));
  if (binding.get(instance) != null) return;
  const { many, kind } = binding;
  binding.set(instance, many ? emptyList(binding) : kind === 'anyAttribute' ? emptyRecord() : []);
}

function checkCount(
  { session, isNil }: PendingInstance,
  binding: Binding,
  count: number,
  empty = false,
): void {
  if (count >= binding.min || (isNil && binding.kind !== 'attribute')) return;
  const problem =
    binding.min > 1
      ? `it needs at least ${binding.min} of ${boundNames(binding)} (minOccurs), and has ${count}`
      : `${boundNames(binding)} is required, but ${empty ? 'empty' : 'missing'}`;
  session.faults.invalid('MISSING_REQUIRED', `${binding.label}: ${problem}`);
}

/** Catches a field that cannot be set, and one that is no string where only a compiler that checks no types has seen it. */
function verify(classPlan: ClassPlan, instance: object): void {
  for (const { field, label } of classPlan.bindings) {
    if (classPlan.model.create) continue;
    const own = Object.getOwnPropertyDescriptor(instance, field.key);
    if (own?.writable === false && Object.isFrozen(instance)) {
      const fix = 'Make it with @XmlType({ create }), or freeze it in afterUnmarshal';
      throw modelError(label, `it cannot be set, as the constructor freezes the instance. ${fix}`);
    }
    if (!field.assumedString) continue;
    const initial: unknown = own?.value;
    if (initial === undefined || initial === null || typeof initial === 'string') continue;
    const example = Array.isArray(initial) ? '[String]' : 'Number';
    const problem = `with no type it is read as a string, but it starts as ${describe(initial)}`;
    throw modelError(label, `${problem}. Add the option, such as { type: ${example} }`);
  }
}

function warnOfMisses(pending: PendingInstance): void {
  const { session } = pending;
  for (const [
    destination,
    { found, expected, element, attribute, other, outer },
  ] of pending.misses!) {
    // Single values of one name, such as a title, are common at several depths.
    const empty = pending.values.every(isAbsent);
    if (outer && !empty && !destination.binding.many) continue;
    if (pending.received(destination) || session.faults.warned.has(destination)) continue;
    session.faults.warned.add(destination);
    const local = expected.slice(expected.lastIndexOf('}') + 1);
    const options = [
      ...(local === found.local ? [] : ['ignoreCase']),
      ...(expected === showName({ namespace: found.namespace, local }) ? [] : ['ignoreNamespaces']),
    ];
    const list = pending.node?.binding;
    // An element of another vocabulary, such as atom:link in RSS, often stands beside its namesake.
    // With ignoreNamespaces, both would go to the one field.
    const foreign =
      !attribute &&
      options.includes('ignoreNamespaces') &&
      found.namespace &&
      found.namespace !== element?.parent?.name.namespace;
    const fix = outer
      ? `add wrapper: '${outer}'${empty && list?.many ? `, or bind '${outer}' in ${list.label} with wrapper: '${pending.node!.name.local}'` : ''}`
      : other
        ? `bind it with @Xml${attribute ? 'Attribute' : 'Element'}('${found.local}')`
        : foreign
          ? `change the model to namespace: '${shorten(found.namespace, 400)}'`
          : `change the model or pass ${options.join(' and ')}`;
    const how = outer
      ? ` inside <${outer}>`
      : other
        ? ` as an ${attribute ? 'attribute' : 'element'}`
        : '';
    const reason = `${destination.binding.label} stayed unset: it binds ${expected}, and the document has ${showName(found)}${how}. If they are the same thing, ${fix}`;
    const at = element?.position(attribute ? found.qname : undefined) ?? {};
    session.cursor.warn('NEAR_MISS', reason, at);
  }
}
