import { describe } from '../xml/errors.js';
import { className, declarationsOf, lineage } from './declarations.js';
import { isDescribed } from './describe-class.js';
import { METADATA } from './metadata.js';
import { modelError } from './model.js';
import type { Advice, Class, Inferred, XmlClassDecorator, XmlFieldDecorator } from './types.js';

/** Whether a decorator's values fit a field. If not, it is the compiler's message. */
type Suits<Decorator, Field> =
  Decorator extends XmlFieldDecorator<infer Read>
    ? [[Read] extends [Inferred] ? string : Read] extends [Field]
      ? unknown
      : Advice<Read, Field>
    : { 'xmlbind: give a field decorator with its parentheses, such as XmlElement()': Field };

/** What each entry of `decorate`'s second argument must also be, for instances of type `T`. */
export type FieldChecks<T, Fields> = {
  [K in keyof Fields]: K extends keyof T
    ? // The compiler checks the call once before it knows the decorators' types, and once after.
      unknown extends Fields[K]
      ? unknown
      : Suits<Fields[K], T[K]>
    : { 'xmlbind: the class has no public field of this name': K };
};

/** A function has no keys to check, so a class decorator would pass for the fields. */
type NoFunction<Fields> = Fields extends (...args: never[]) => unknown
  ? { 'xmlbind: give the fields before the class decorators, or {} if there are none': Fields }
  : unknown;

/** A field decorator would pass for a class decorator, as its legacy form takes any object. */
type ClassChecks<Marks> = {
  [I in keyof Marks]: Marks[I] extends (target: object, key: string) => void
    ? { 'xmlbind: give a class decorator with its parentheses, such as XmlRoot()': Marks[I] }
    : unknown;
};

/** Calls a decorator as a compiler of standard decorators would. A class's has no key. */
export function applyDecorator(
  decorator: unknown,
  type: Class,
  metadata: object,
  key?: string | symbol,
): void {
  const call = decorator as (value: unknown, context: object) => void;
  if (key === undefined) call(type, { kind: 'class', metadata });
  else call(undefined, { kind: 'field', name: key, static: false, private: false, metadata });
}

/** Tries a value on a class of no importance, to see what it decorates, if it is one of ours. */
function kindOf(decorator: unknown, key?: string | symbol): 'field' | 'class' | undefined {
  class Trial {}
  try {
    applyDecorator(decorator, Trial, Trial, key);
  } catch {
    return undefined;
  }
  const found = declarationsOf(Trial);
  return found && (found.marks.length > 0 ? 'class' : 'field');
}

function unusable(value: unknown, kind: string, example: string): string {
  return typeof value === 'function'
    ? `decorate was given a function that is no ${kind} decorator of xmlbind. Call the decorator with its parentheses, as in ${example}`
    : `decorate was given ${describe(value)}. Give one ${kind} decorator, such as ${example}`;
}

function isMethod(type: Class, key: string | symbol): boolean {
  const nearest = lineage(type)
    .map((each) => Object.getOwnPropertyDescriptor(each.prototype as object, key))
    .findLast(Boolean);
  return typeof nearest?.value === 'function';
}

function fieldFault(type: Class, key: string | symbol, decorator: unknown): string | undefined {
  if (isMethod(type, key)) return 'it is a method. Bind a field, or a getter and a setter';
  if (String(key).startsWith('#'))
    return 'decorate cannot reach a #private field. Bind a getter and a setter for it';
  const kind = kindOf(decorator, key);
  if (kind === 'class')
    return 'it has a class decorator. Put that after the fields: decorate(Class, { … }, XmlRoot())';
  return kind ? undefined : unusable(decorator, 'field', 'XmlElement()');
}

function classFault(decorator: unknown): string | undefined {
  const kind = kindOf(decorator);
  if (kind === 'field')
    return "a field decorator stands after the fields. Put it under its field's name: { title: XmlElement() }";
  return kind ? undefined : unusable(decorator, 'class', 'XmlRoot()');
}

/**
 * Binds a class with no decorator syntax, and so with no help from a compiler. Elements are written
 * in the order of `fields`. A field with no `type` is a string.
 *
 * @example
 * ```ts
 * decorate(Book, { isbn: XmlAttribute(), pages: XmlElement({ type: xs.int }) }, XmlRoot('book'));
 * ```
 */
export function decorate<
  T extends object,
  Fields extends object,
  Marks extends XmlClassDecorator[],
>(
  type: Class<T>,
  fields: Fields & FieldChecks<T, Fields> & NoFunction<Fields>,
  ...classDecorators: Marks & ClassChecks<Marks>
): void;
export function decorate(type: Class, fields: unknown, ...classDecorators: unknown[]): void {
  if (typeof type !== 'function' || !type.prototype)
    throw modelError('decorate', `the first argument must be a class, not ${describe(type)}`);
  const name = className(type);
  const refuse = (where: string, fault: string | undefined): void => {
    if (fault) throw modelError(where, fault);
  };
  if (typeof fields !== 'object' || fields === null || Symbol.iterator in fields) {
    const fix = `If it has none, write decorate(${name}, {}, XmlRoot())`;
    throw modelError(name, `decorate takes an object of fields as its second argument. ${fix}`);
  }
  if (isDescribed(type))
    throw modelError(name, 'it is in use already. Call decorate right after the class is declared');

  // All is checked first, so that a call that fails leaves the class as it was.
  const entries = Reflect.ownKeys(fields).map((key) => [key, Reflect.get(fields, key)] as const);
  for (const [key, decorator] of entries)
    refuse(`${name}.${String(key)}`, fieldFault(type, key, decorator));
  for (const decorator of classDecorators) refuse(name, classFault(decorator));

  // If standard decorators have said something of this class, this joins it.
  const metadata = (Object.getOwnPropertyDescriptor(type, METADATA)?.value ?? type) as object;
  for (const [key, decorator] of entries) applyDecorator(decorator, type, metadata, key);
  for (const decorator of classDecorators) applyDecorator(decorator, type, metadata);
}
