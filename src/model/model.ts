import type { SimpleType } from '../values/simple-type.js';
import { XmlModelError } from '../xml/errors.js';
import { XS_NS } from '../xml/names.js';
import type { Class } from './types.js';

/** A name whose namespace, if undefined, is that of the element that its class is bound to. */
export interface NameModel {
  readonly namespace: string | undefined;
  readonly local: string;
  readonly prefix?: string;
}

/** A simple type, or a constructor: `String` and its kin, or a class. A context has the last word. */
export type TypeModel = SimpleType | Class;

/** One element or attribute name of a field, or its text. */
export interface NodeModel {
  readonly name: NameModel;
  readonly type: TypeModel;
  /** Its key in a choice. */
  readonly tag?: string;
  /** The text is a space-separated list. */
  readonly spaced: boolean;
  readonly defaultText?: string;
  readonly nillable: boolean;
  readonly cdata: boolean;
  readonly trim: boolean;
  readonly innerXml: boolean;
  readonly substitutes: boolean;
  readonly when?:
    | Readonly<Record<string, string>>
    | ((attributes: Readonly<Record<string, string | undefined>>) => boolean);
}

export interface WildcardModel {
  readonly namespaces: readonly string[];
  /** What `##targetNamespace` and `##other` refer to. */
  readonly target: string | undefined;
  readonly types: readonly Class[];
  readonly trees: boolean;
}

/** @sealed */
export interface FieldModel {
  readonly kind: 'element' | 'attribute' | 'text' | 'group' | 'anyAttribute';
  /** `Class.field`, for messages. */
  readonly label: string;
  /** The class that declares it. */
  readonly owner: Class;
  /** Its key on a plain object. */
  readonly key: string;
  /** Whether `key` is also how an instance is reached. */
  readonly ordinary: boolean;
  get(holder: object): unknown;
  /** Undefined for a getter with no setter, which is only written. */
  readonly set: ((instance: object, value: unknown) => void) | undefined;
  readonly collection: 'one' | 'array' | 'set' | 'map';
  /** What keys a map: `@attribute`, a field of the items, or `*` for the elements' names. */
  readonly mapKey?: string;
  readonly min: number;
  readonly max: number;
  readonly default?: unknown;
  readonly fixed?: unknown;
  /** Whether the default is left for the reader's schema to supply, and so is not written unasked. */
  readonly implicit: boolean;
  readonly wrapper: readonly NameModel[];
  readonly keepWrapper: boolean;
  readonly nodes: readonly NodeModel[];
  readonly wildcard?: WildcardModel;
  readonly mixed: boolean;
  readonly tagged: boolean;
  readonly id: boolean;
  readonly reference?: { readonly link: boolean };
  /** It is a string only because it names no type, which a compiler may not have checked. */
  readonly assumedString: boolean;
}

export interface RootModel {
  readonly name: NameModel;
  /** The class that carries the `@XmlRoot`. */
  readonly owner: Class;
  readonly namespaces: Readonly<Record<string, string>>;
  readonly schemaLocation?: string;
}

/** The immutable description of a class that reading, writing, JSON and schemas all use. */
export interface ClassModel {
  readonly type: Class;
  readonly name: string;
  readonly root?: RootModel;
  readonly typeName: NameModel;
  /** Whether `@XmlType` gave the name, so that an `xsi:type` can be judged against it. */
  readonly named: boolean;
  /** For a class that is only another element of a type: the class of that type. */
  readonly aliasOf?: Class;
  readonly abstract: boolean;
  readonly subtypes: readonly Class[];
  readonly create?: (values: Record<string, unknown>) => object;
  readonly discriminator?: NameModel;
  readonly discriminatorValue: string;
  /** Base first. */
  readonly fields: readonly FieldModel[];
}

/** Whether a class stands for `xs:anyType`, from which every other type derives. */
export function isAnyType({ named, typeName }: ClassModel): boolean {
  return named && typeName.namespace === XS_NS && typeName.local === 'anyType';
}

export function modelError(where: string, problem: string, cause?: unknown): XmlModelError {
  return new XmlModelError('INVALID_MODEL', `${where}: ${problem}`, {}, cause);
}
