import { className } from '../model/declarations.js';
import { modelOf } from '../model/describe-class.js';
import { isAnyType, type ClassModel, type FieldModel, type NodeModel } from '../model/model.js';
import type { Class } from '../model/types.js';
import { isPlain } from '../write/items.js';
import { describe, quote, XmlLimitError } from '../xml/errors.js';
import { isTree } from '../xml/tree.js';
import { isNil, mustBeGiven, presetText } from './absent.js';
import { candidatesFor, chooseClass, fits, namedClass } from './choose.js';
import { assignUnbound, construct, fillAbsent } from './instance.js';
import { attributesOf, isLazy, lazyListOf, listOf } from './lists.js';
import { fieldsOf, givenBy, isInstance, isLiteral, type Given } from './literal.js';
import { listed, type Place } from './place.js';
import { References } from './references.js';
import { classOf, expectedBy, holds, simpleOf } from './simple.js';

/** Each level takes about ten calls, and 500 levels nearly fill the stack of Node.js. */
const MOST_LEVELS = 200;

/**
 * Turns a literal into instances. It follows the model and not a plan, which would need the context
 * that has the converters.
 */
export class Builder {
  private readonly references = new References();
  /** The literals whose instances are being made. */
  private readonly open = new Set<object>();

  /** Runs one job on a builder of its own, and then sets the references. */
  static run<T>(job: (builder: Builder) => T): T {
    const builder = new Builder();
    const made = job(builder);
    builder.references.settle((value, type, place) => builder.object(value, [type], false, place));
    return made;
  }

  /** An instance of one of some classes, or of a subtype. With `open`, any bound class will do. */
  object(value: unknown, declared: readonly Class[], open: boolean, place: Place): object {
    if (isLiteral(value)) return this.literal(value, declared, open, place);
    if (!isInstance(value) || !(open || declared.some((type) => value instanceof type))) {
      const expected = `a literal or an instance of ${listed(declared.map(className), 'or')}`;
      throw place.error('INVALID_VALUE', `expected ${expected}, found ${describe(value)}`);
    }
    this.references.define(value);
    return value;
  }

  private literal(
    literal: object,
    declared: readonly Class[],
    open: boolean,
    place: Place,
  ): object {
    if (this.open.has(literal)) throw place.error('CYCLE', 'the literal contains itself');
    if (this.open.size >= MOST_LEVELS) {
      const reason = `${place.label}: the literal is nested more than ${MOST_LEVELS} levels deep. Build it in parts`;
      throw new XmlLimitError('LIMIT_EXCEEDED', reason, { path: place.path });
    }
    this.open.add(literal);
    const instance = this.instance(...classFor(literal, declared, open, place), place);
    this.open.delete(literal);
    this.references.define(instance, literal);
    return instance;
  }

  private instance(model: ClassModel, given: Given, place: Place): object {
    const nil = isNil(model, given);
    const values = new Map<FieldModel, unknown>();
    const references: FieldModel[] = [];
    for (const field of model.fields) {
      const value = given.get(field.key);
      const at = (): Place => place.at(field.key, field.label);
      if (value === undefined) {
        if (!nil) this.presetElement(field, values, at);
      } else if (!field.set) throw at().error('INVALID_VALUE', 'it has a getter and no setter');
      else if (value === null) values.set(field, nullFor(field, nil, at()));
      else if (field.reference) references.push(field);
      else values.set(field, this.field(field, value, at()));
    }

    const instance = construct(model, values);
    // What `create` froze it has filled itself.
    if (!model.create || !Object.isFrozen(instance))
      for (const [field, value] of values) field.set!(instance, value);
    assignUnbound(model, instance, given, place);
    fillAbsent(model, instance, given, nil, place);
    for (const field of references)
      this.references.defer(
        instance,
        field,
        given.get(field.key),
        place.at(field.key, field.label),
      );
    return instance;
  }

  /** Makes a required element that has a default text, where its type has attributes and so is a class. */
  private presetElement(
    field: FieldModel,
    values: Map<FieldModel, unknown>,
    at: () => Place,
  ): void {
    const text = presetText(field);
    const type = text === undefined ? undefined : classOf(field.nodes[0]!);
    const own = type && modelOf(type).fields.find(({ kind }) => kind === 'text');
    if (!own) return;
    const literal = { [own.key]: simpleOf(own.nodes[0]!)?.parse(text!) };
    values.set(field, this.literal(literal, [type], false, at()));
  }

  private field(field: FieldModel, value: unknown, place: Place): unknown {
    if (field.kind === 'anyAttribute') return attributesOf(value, place);
    if (field.collection === 'one') return this.item(field, value, place);
    if (!isLazy(field, value))
      return listOf(field, value, place, (item, at) => this.item(field, item, at));
    return lazyListOf(value, place, (item, at) => Builder.run((own) => own.item(field, item, at)));
  }

  private item(field: FieldModel, item: unknown, place: Place): unknown {
    const { nodes, mixed, tagged, wildcard } = field;
    if (mixed && typeof item === 'string') return item;
    if (!tagged || (isInstance(item) && hasRoot(item)))
      return this.value(nodes, wildcard, item, place);
    const { name, value, ...rest } = (isLiteral(item) ? item : {}) as Record<string, unknown>;
    const named = nodes.filter(({ tag }) => tag === name);
    const wild = name === '*' ? wildcard : undefined;
    if (named.length === 0 && !wild) {
      const names = listed([...nodes.map(({ tag }) => tag!), ...(wildcard ? ['*'] : [])], 'or');
      const found = typeof name === 'string' ? `the name ${quote(name)}` : describe(item);
      const problem = `expected { name, value } with the name ${names}, found ${found}`;
      throw place.error('INVALID_VALUE', problem);
    }
    for (const key of Object.keys(rest)) {
      const problem = `an item has only a name and a value, and no ${quote(key)}`;
      throw place.at(key).error('UNKNOWN_ELEMENT', problem);
    }
    return { name, value: this.value(named, wild, value, place.at('value')) };
  }

  /** The value of one of some elements, or of a wildcard. */
  private value(
    nodes: readonly NodeModel[],
    wildcard: FieldModel['wildcard'],
    value: unknown,
    place: Place,
  ): unknown {
    if (value === null && nodes.some(({ nillable }) => nillable)) return value;
    if (wildcard && isTree(value)) return value;
    const declared = [...nodes.flatMap((node) => classOf(node) ?? []), ...(wildcard?.types ?? [])];
    const anyType = declared.some((type) => isAnyType(modelOf(type)));
    const simple = value != null && nodes.some((node) => holds(node, value));
    const open = wildcard !== undefined || anyType;
    if (isInstance(value)) {
      // The class of a global element may stand for that element. Writing knows which one it is.
      if (simple || hasRoot(value)) return this.object(value, declared, true, place);
      if (declared.length > 0 || open) return this.object(value, declared, open, place);
    } else if (simple && !(isPlain(value) && describesAny(value, declared))) {
      return Array.isArray(value) ? [...(value as unknown[])] : value;
    } else if (isLiteral(value) && (declared.length > 0 || (wildcard && '$type' in value))) {
      return this.literal(value, declared, open, place);
    } else if (anyType && typeof value === 'string') return value;

    const kinds = [
      ...new Set(nodes.filter((node) => !classOf(node)).map(expectedBy)),
      ...(declared.length > 0
        ? [`a literal or an instance of ${listed(declared.map(className), 'or')}`]
        : []),
      ...(wildcard ? ['a tree', 'an instance', 'a literal with a $type'] : []),
    ];
    const found = describe(value);
    throw place.error('INVALID_VALUE', `expected ${listed(kinds, 'or')}, found ${found}`);
  }
}

function hasRoot(instance: object): boolean {
  return modelOf(instance.constructor as Class).root !== undefined;
}

/** Whether a plain object is meant for a class, where a converter beside it would take it too. */
function describesAny(literal: object, declared: readonly Class[]): boolean {
  const keys = Object.keys(literal);
  return candidatesFor(declared).some(
    (model) => '$type' in literal || keys.every((key) => fieldsOf(model).has(key)),
  );
}

/** The class of a literal, and what it gives to that. */
function classFor(
  literal: object,
  declared: readonly Class[],
  open: boolean,
  place: Place,
): [ClassModel, Given] {
  const { $type } = literal as { $type?: unknown };
  if ($type !== undefined) {
    const model = namedClass($type, declared, open, place);
    const given = givenBy(literal, [model]);
    given.delete('$type');
    return [model, given];
  }
  // Most literals are of just the declared class, whose subtypes then need not be looked for.
  const only = declared.length === 1 && isPlain(literal) ? modelOf(declared[0]!) : undefined;
  if (only && !only.abstract && !only.discriminator) {
    const given = givenBy(literal, [only]);
    if (fits(only, given)) return [only, given];
  }
  const candidates = candidatesFor(declared);
  if (candidates.length === 0) {
    const problem = `no subtype of ${listed(declared.map(className), 'or')} is known`;
    throw place.error('UNKNOWN_TYPE', `${problem}. Name one, as in { $type: Class, … }`);
  }
  const given = givenBy(literal, candidates);
  return [chooseClass(candidates, given, place), given];
}

/** `null` is nil where that is allowed, and otherwise no value. */
function nullFor(field: FieldModel, nil: boolean, place: Place): null {
  const nillable = !field.tagged && field.nodes.some((node) => node.nillable);
  if (nillable || !mustBeGiven(field, nil)) return null;
  throw place.error('MISSING_REQUIRED', 'it is required, but is null');
}
