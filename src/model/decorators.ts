import type { XmlTree } from '../xml/tree.js';
import { classDecorator, declare, fieldDecorator, needsParentheses } from './declarations.js';
import type {
  ChoiceItem,
  ElementValue,
  XmlAlternatives,
  XmlAnyAttributeOptions,
  XmlAnyElementOptions,
  XmlAttributeOptions,
  XmlChoiceOptions,
  XmlElementOptions,
  XmlEntriesOptions,
  XmlGroupOptions,
  XmlIdOptions,
  XmlIdRefOptions,
  XmlRootOptions,
  XmlTextOptions,
  XmlTypeOptions,
  XmlWildcard,
} from './options.js';
import type {
  Class,
  Inferred,
  ValueOf,
  XmlClassDecorator,
  XmlFieldDecorator,
  XmlFieldType,
  XmlItemType,
} from './types.js';

type Type = XmlFieldType | Inferred;
type ClassType = Class | (() => Class | readonly Class[]);
type Any = true | XmlWildcard | undefined;

/** Binds a class to a document element. The name defaults to the class's. */
export function XmlRoot(name?: string, options?: XmlRootOptions): XmlClassDecorator;
/** Binds a class to the document element of its own name. */
export function XmlRoot(options: XmlRootOptions): XmlClassDecorator;
export function XmlRoot(first?: unknown, second?: unknown): XmlClassDecorator {
  return classDecorator(declare('XmlRoot', first, second));
}

/** Names a class for `xsi:type`, and says its namespace and subtypes. The name defaults to the class's. */
export function XmlType(name?: string, options?: XmlTypeOptions): XmlClassDecorator;
/** Says a class's namespace and subtypes. For `xsi:type` it has its own name. */
export function XmlType(options: XmlTypeOptions): XmlClassDecorator;
export function XmlType(first?: unknown, second?: unknown): XmlClassDecorator {
  return classDecorator(declare('XmlType', first, second));
}

/** Binds a field to child elements. The name defaults to the field's. */
export function XmlElement<
  S extends Type = Inferred,
  C extends SetConstructor | undefined = undefined,
  K extends string | undefined = undefined,
>(name?: string, options?: XmlElementOptions<S, C, K>): XmlFieldDecorator<ElementValue<S, C, K>>;
/** Binds a field to the child elements of its own name. */
export function XmlElement<
  S extends Type = Inferred,
  C extends SetConstructor | undefined = undefined,
  K extends string | undefined = undefined,
>(options: XmlElementOptions<S, C, K>): XmlFieldDecorator<ElementValue<S, C, K>>;
export function XmlElement(first?: unknown, second?: unknown): XmlFieldDecorator<unknown> {
  return fieldDecorator(declare('XmlElement', first, second));
}

/** Binds a field to an attribute. The name defaults to the field's. A list is separated by spaces. */
export function XmlAttribute<S extends Type = Inferred>(
  name?: string,
  options?: XmlAttributeOptions<S>,
): XmlFieldDecorator<ValueOf<S>>;
/** Binds a field to the attribute of its own name. */
export function XmlAttribute<S extends Type = Inferred>(
  options: XmlAttributeOptions<S>,
): XmlFieldDecorator<ValueOf<S>>;
export function XmlAttribute(first?: unknown, second?: unknown): XmlFieldDecorator<unknown> {
  return fieldDecorator(declare('XmlAttribute', first, second));
}

/**
 * `@XmlAttribute` for an attribute whose `default` or `fixed` comes from a schema. Unless it is
 * required, it is written only if the document had it or the program set it.
 */
export const XmlSchemaAttribute: typeof XmlAttribute = (first?: unknown, second?: unknown) =>
  fieldDecorator({ ...declare('XmlAttribute', first, second), fromSchema: true });

/** Binds a field to the text of its class's element. A list is separated by spaces. */
export function XmlText<S extends Type = Inferred>(
  options?: XmlTextOptions<S>,
): XmlFieldDecorator<ValueOf<S>>;
export function XmlText(first?: unknown, second?: unknown): XmlFieldDecorator<unknown> {
  return fieldDecorator(declare('XmlText', first, second));
}

function choice(
  decorator: string,
  alternatives: unknown,
  options?: object,
): XmlFieldDecorator<unknown> {
  // With no parentheses, `experimentalDecorators` passes the field's key for the options.
  if (typeof options === 'string') throw needsParentheses(decorator);
  return fieldDecorator(declare(decorator, { ...options, alternatives }));
}

/** Binds several element names to one list, in document order. */
export function XmlChoice<
  const A extends XmlAlternatives,
  T extends boolean = false,
  W extends Any = undefined,
>(
  alternatives: readonly [A],
  options?: XmlChoiceOptions<T, W>,
): XmlFieldDecorator<ChoiceItem<A, T, W>[]>;
/** Binds one of several element names to a field. */
export function XmlChoice<
  const A extends XmlAlternatives,
  T extends boolean = false,
  W extends Any = undefined,
>(alternatives: A, options?: XmlChoiceOptions<T, W>): XmlFieldDecorator<ChoiceItem<A, T, W>>;
export function XmlChoice(alternatives: unknown, options?: object): XmlFieldDecorator<unknown> {
  return choice('XmlChoice', alternatives, options);
}

/** Binds text and elements to one list, in document order. Text comes as strings. */
export function XmlMixed<
  const A extends XmlAlternatives = Record<never, never>,
  T extends boolean = false,
  W extends Any = undefined,
>(
  alternatives?: A,
  options?: XmlChoiceOptions<T, W>,
): XmlFieldDecorator<(string | ChoiceItem<A, T, W>)[]> {
  return choice('XmlMixed', [alternatives ?? {}], options);
}

/** Binds the fields of a class to children of this element, with no element of their own. */
export function XmlGroup<S extends ClassType | Inferred = Inferred>(
  options?: XmlGroupOptions<S>,
): XmlFieldDecorator<ValueOf<S>>;
export function XmlGroup(first?: unknown, second?: unknown): XmlFieldDecorator<unknown> {
  return fieldDecorator(declare('XmlGroup', first, second));
}

/** Binds the elements that no other field takes: as instances where they are known, else as trees. */
export function XmlAnyElement<L extends boolean = true>(
  options?: XmlAnyElementOptions<L>,
): XmlFieldDecorator<L extends true ? XmlTree[] : XmlTree>;
export function XmlAnyElement(first?: unknown, second?: unknown): XmlFieldDecorator<unknown> {
  return fieldDecorator(declare('XmlAnyElement', first, second));
}

/** Binds the attributes that no other field takes, keyed by `local`, `{uri}local` or `xml:local`. */
export function XmlAnyAttribute(
  options?: XmlAnyAttributeOptions,
): XmlFieldDecorator<Record<string, string>>;
export function XmlAnyAttribute(first?: unknown, second?: unknown): XmlFieldDecorator<unknown> {
  return fieldDecorator(declare('XmlAnyAttribute', first, second));
}

/** Binds the elements that no other field takes to a `Map` from their names to their values. */
export function XmlEntries<S extends XmlItemType = StringConstructor>(
  options?: XmlEntriesOptions<S>,
): XmlFieldDecorator<Map<string, ValueOf<S>>>;
export function XmlEntries(first?: unknown, second?: unknown): XmlFieldDecorator<unknown> {
  return fieldDecorator(declare('XmlEntries', first, second));
}

/** Binds the id by which `@XmlIdRef` finds an instance. The name defaults to the field's. */
export function XmlId(name?: string, options?: XmlIdOptions): XmlFieldDecorator<string>;
/** Binds the id by which `@XmlIdRef` finds an instance, under the field's name. */
export function XmlId(options: XmlIdOptions): XmlFieldDecorator<string>;
export function XmlId(first?: unknown, second?: unknown): XmlFieldDecorator<string> {
  return fieldDecorator(declare('XmlId', first, second));
}

/** Binds a reference to the instance that has that `@XmlId`. */
export function XmlIdRef<S extends ClassType>(
  name: string,
  options: XmlIdRefOptions<S>,
): XmlFieldDecorator<ValueOf<S>>;
/** Binds a reference to the instance that has that `@XmlId`, under the field's name. */
export function XmlIdRef<S extends ClassType>(
  options: XmlIdRefOptions<S>,
): XmlFieldDecorator<ValueOf<S>>;
export function XmlIdRef(first: unknown, second?: unknown): XmlFieldDecorator<unknown> {
  return fieldDecorator(declare('XmlIdRef', first, second));
}
