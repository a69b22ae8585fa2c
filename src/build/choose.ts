// Which class a literal stands for, where a field takes several.

import { className, isAnnotated } from '../model/declarations.js';
import { extendsClass, modelOf } from '../model/describe-class.js';
import { schemaClassesOf } from '../model/generated.js';
import type { ClassModel, FieldModel } from '../model/model.js';
import type { Class } from '../model/types.js';
import { NO_CONTEXT } from '../plan/registry.js';
import { describe, quote } from '../xml/errors.js';
import { isNil, mustBeGiven } from './absent.js';
import { fieldsOf, type Given } from './literal.js';
import { listed, type Place } from './place.js';
import { classOf, simpleOf } from './simple.js';

const families = new WeakMap<Class, readonly [schema: unknown, members: readonly ClassModel[]]>();

/** A class and its subtypes. Those in other modules of a schema are known once its context is loaded. */
function familyOf(type: Class): readonly ClassModel[] {
  const schema = schemaClassesOf(type);
  const known = families.get(type);
  if (known && known[0] === schema) return known[1];
  const members = [...new Set([...NO_CONTEXT.familyOf(type), ...(schema ?? [])])]
    .filter((each): each is Class => isAnnotated(each) && extendsClass(each, type))
    .map(modelOf)
    // Another element of a type is not another type.
    .filter((model) => model.type === type || !model.aliasOf);
  families.set(type, [schema, members]);
  return members;
}

/** The classes that a literal can become where some are declared. */
export function candidatesFor(declared: readonly Class[]): ClassModel[] {
  return [...new Set(declared.flatMap(familyOf))].filter(({ abstract }) => !abstract);
}

/** The class that `$type` names. With `open`, it need not be one of those declared. */
export function namedClass(
  named: unknown,
  declared: readonly Class[],
  open: boolean,
  place: Place,
): ClassModel {
  if (!isAnnotated(named))
    throw place.error('UNKNOWN_TYPE', `$type must be a bound class, not ${describe(named)}`);
  const model = modelOf(named);
  if (!open && !declared.some((type) => extendsClass(named, type))) {
    const expected = listed(declared.map(className), 'or');
    throw place.error('UNKNOWN_TYPE', `$type is ${model.name}, which does not extend ${expected}`);
  }
  if (model.abstract)
    throw place.error('UNKNOWN_TYPE', `$type is ${model.name}, which is abstract`);
  return model;
}

/** Whether a class binds all that is given, and needs no more. */
export function fits(model: ClassModel, given: Given): boolean {
  const fields = fieldsOf(model);
  for (const key of given.keys()) if (!fields.has(key)) return false;
  return lacking(model, given).length === 0;
}

function lacking(model: ClassModel, given: Given): FieldModel[] {
  const nil = isNil(model, given);
  return model.fields.filter((field) => !given.has(field.key) && mustBeGiven(field, nil));
}

/** Whether a literal gives a class's own value to the field that binds its discriminator. */
function isDiscriminated(
  { discriminator, discriminatorValue, fields }: ClassModel,
  given: Given,
): boolean {
  return fields.some(
    ({ kind, key, nodes: [node] }) =>
      kind === 'attribute' &&
      node!.name.local === discriminator?.local &&
      node!.name.namespace === discriminator.namespace &&
      given.get(key) === discriminatorValue,
  );
}

/** Whether a class can write the simple values that are given, as far as can be told without a converter. */
function takesValues({ fields }: ClassModel, given: Given): boolean {
  return fields.every(({ key, nodes, collection, tagged, fixed, wildcard, reference }) => {
    const [node, other] = nodes;
    const value = given.get(key);
    if (value == null || !node || other || tagged || wildcard || reference) return true;
    if (collection !== 'one') return typeof value === 'object';
    if (classOf(node)) return typeof value === 'object';
    const simple = simpleOf(node);
    if (!simple || simple.definition.foreign) return true;
    if (!simple.accepts(value)) return false;
    return fixed === undefined || simple.keyOf(value) === simple.keyOf(fixed);
  });
}

/**
 * Picks the class that has the literal's keys, needs no others and takes its values. A base wins over
 * its subtypes. If one class is left that does not quite fit, making it tells what is wrong.
 */
export function chooseClass(
  candidates: readonly ClassModel[],
  given: Given,
  place: Place,
): ClassModel {
  const keys = [...given.keys()];
  const bound = keys.filter((key) => candidates.some((model) => fieldsOf(model).has(key)));
  let left = candidates.filter((model) => bound.every((key) => fieldsOf(model).has(key)));
  const names = (models: readonly ClassModel[], word: 'and' | 'or'): string =>
    listed(
      models.map(({ name }) => name),
      word,
    );
  if (left.length === 0) {
    const problem = `no one class has the fields ${listed(bound, 'and')}`;
    throw place.error('UNKNOWN_TYPE', `${problem}. It takes ${names(candidates, 'or')}`);
  }
  const prefer = (test: (model: ClassModel) => boolean): void => {
    const passing = left.length > 1 ? left.filter(test) : left;
    if (passing.length > 0) left = passing;
  };
  prefer((model) => isDiscriminated(model, given));
  prefer((model) => lacking(model, given).length === 0);
  prefer((model) => takesValues(model, given));
  left = left.filter(
    ({ type }) => !left.some((other) => other.type !== type && extendsClass(type, other.type)),
  );
  const [first, second] = left as [ClassModel, ClassModel?];
  if (!second) return first;

  const unknown = keys.find((key) => !bound.includes(key));
  if (unknown !== undefined) {
    const problem = `none of ${names(left, 'and')} has a field ${quote(unknown)}`;
    throw place.at(unknown).error('UNKNOWN_ELEMENT', problem);
  }
  if (!fits(first, given)) {
    const needs = left.map((model) => `${lacking(model, given)[0]!.key} (for ${model.name})`);
    throw place.error('MISSING_REQUIRED', `the literal lacks ${listed(needs, 'or')}`);
  }
  const fix = `Say which it is, as in { $type: ${first.name}, … }`;
  throw place.error('UNKNOWN_TYPE', `the literal fits ${names(left, 'and')} alike. ${fix}`);
}
