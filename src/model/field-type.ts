import { findSimpleType } from '../values/js-types.js';
import { isConverter } from '../values/simple-type.js';
import { describe, reasonOf } from '../xml/errors.js';
import { isAnnotated, type FieldDeclaration } from './declarations.js';
import { modelError, type TypeModel } from './model.js';
import { findTransformerStores } from './transformer-storage.js';
import type { Class } from './types.js';

export interface FieldType {
  readonly type: TypeModel;
  readonly list: boolean;
}

function isClass(value: unknown): boolean {
  if (typeof value !== 'function') return false;
  // A class's `prototype` cannot be assigned; that of `function () { return Book; }` can.
  const prototype = Object.getOwnPropertyDescriptor(value, 'prototype');
  return prototype?.writable === false || isAnnotated(value) || findSimpleType(value) !== undefined;
}

/** Calls a `() => …` option, which exists so that classes can refer to each other. */
export function force(where: string, thunk: unknown): unknown {
  if (typeof thunk !== 'function' || isClass(thunk)) return thunk;
  try {
    return (thunk as () => unknown)();
  } catch (error) {
    throw modelError(where, `its type could not be had: ${reasonOf(error)}`, error);
  }
}

/** Makes sense of a `type` option. */
export function givenType(where: string, option: unknown): FieldType {
  const outer = force(where, option);
  const list = Array.isArray(outer);
  if (list && outer.length !== 1) {
    const fix =
      'A list is [T]; for a set of literals use xs.enumeration, and for several types @XmlChoice';
    throw modelError(where, `type is an array of ${outer.length}. ${fix}`);
  }
  const item = list ? force(where, outer[0]) : outer;
  if (isConverter(item)) return { type: findSimpleType(item)!, list };
  if (typeof item === 'function') return { type: item as Class, list };
  const fix =
    item === undefined
      ? 'If it is a class that is defined later, write type: () => Class'
      : Array.isArray(item)
        ? 'Lists do not nest: wrap the inner one in a class, or use xs.list'
        : 'Give String, Number, an xs type, xs.enumeration(…), a converter { parse, format } or () => Class';
  throw modelError(where, `type is ${describe(item)}. ${fix}`);
}

/** The type of a field that gives none, from what the compiler or class-transformer recorded. */
export function inferredType(where: string, owner: Class, field: FieldDeclaration): FieldType {
  if (field.dialect === 'standard') return { type: String, list: false };
  const prototype = owner.prototype as object;
  const design: unknown = Reflect.getOwnMetadata('design:type', prototype, field.key);
  const vague = design === undefined || design === Object;
  const declared = findTransformerStores()
    .map((store) => store.findTypeMetadata(owner, field.key as string))
    .find((metadata) => metadata?.typeFunction);
  if (declared && design !== Set && design !== Map) {
    const list = design === Array || (vague && startsAsArray(owner, field.key));
    if (list || !vague) return { ...givenType(where, declared.typeFunction), list };
  }
  if (!vague && ![Array, Set, Map, Function, Symbol].includes(design as never)) {
    return givenType(where, design);
  }
  const why =
    design === undefined
      ? 'the compiler emitted no design:type (esbuild never does; tsc needs emitDecoratorMetadata)'
      : design === Object
        ? 'the compiler records only Object for a union or an interface'
        : 'the compiler does not record what a collection holds';
  const example = vague
    ? '{ type: String }, { type: Number } or { type: () => Class }'
    : '{ type: [String] } or { type: () => [Class] }';
  throw modelError(
    where,
    `its type cannot be inferred, as ${why}. Add the option, such as ${example}`,
  );
}

function startsAsArray(owner: Class, key: string | symbol): boolean {
  try {
    return Array.isArray((Reflect.construct(owner, []) as Record<string | symbol, unknown>)[key]);
  } catch {
    return false;
  }
}
