import type { XmlTree } from '../xml/tree.js';
import type { Class, Inferred, Preset, ValueOf, XmlItemType } from './types.js';

/** Where a name lives. */
export interface NamespaceOptions {
  /** The namespace URI; `''` is none. */
  namespace?: string;
  /** The prefix to write it with, if that is free. `''` declares it as the default where it is used. Reading never depends on prefixes. */
  prefix?: string;
}

/** What `@XmlRoot` and `@XmlType` share. */
export interface ClassOptions extends NamespaceOptions {
  /** `'unqualified'` puts the class's child elements in no namespace. */
  elementForm?: 'qualified' | 'unqualified';
  /** By prefix, namespaces that the class's fields can name as `prefix:local`. A root declares them. */
  namespaces?: Readonly<Record<string, string>>;
}

/** The options of `@XmlRoot`. */
export interface XmlRootOptions extends ClassOptions {
  /** Written as `xsi:schemaLocation`: one location for the root's namespace, or pairs of both. */
  schemaLocation?: string;
  /** The class is only another element of its base's type, and no subtype for `xsi:type`. */
  alias?: boolean;
}

/** The options of `@XmlType`. */
export interface XmlTypeOptions extends ClassOptions {
  /** The subclasses that may stand in for this class. */
  subtypes?: () => readonly Class[];
  /** Only subtypes are read and written. TypeScript's `abstract` leaves no trace at run time. */
  abstract?: boolean;
  /** `false` leaves the base's fields unbound, for a subtype that has content of its own in their place. */
  inheritFields?: boolean;
  /** Makes the instance, from the values read, by field. They are also assigned afterwards. */
  create?(values: Record<string, unknown>): object;
  /** The attribute whose value picks the subtype, in place of `xsi:type`. */
  discriminator?: string;
  /** The value of the base's discriminator that picks this class. Default: the type's name. */
  discriminatorValue?: string;
}

/** What every field option set has. */
export interface PlacementOptions {
  /** Enclosing elements that have no class, as `'a'` or `'a/b'`. */
  wrapper?: string;
  /** The value must be there; a list must have an item. */
  required?: boolean;
}

/** Options for a list of elements. */
export interface OccurrenceOptions extends PlacementOptions {
  minOccurs?: number;
  maxOccurs?: number;
  /** Writes the wrapper even when it has nothing to hold. */
  keepWrapper?: boolean;
}

/** Options for a simple value. */
export interface ValueOptions<S> {
  type?: S;
  /** What an absent value reads as. */
  default?: Preset<S>;
  /** The only value allowed. It is read and written where the value is absent. */
  fixed?: Preset<S>;
  /** The text that an empty element or attribute stands for, as with a default in a schema. */
  defaultText?: string;
  /** Removes white space around the text, unless `xml:space="preserve"` applies. */
  trim?: boolean;
}

/** Options for an element's content. */
export interface ContentOptions {
  /** Writes the text as CDATA. */
  cdata?: boolean;
  /** Takes the content as a string of XML, which is checked when written. */
  innerXml?: boolean;
}

/** Options for one element name. */
export interface ElementNameOptions extends NamespaceOptions, ContentOptions {
  /** Writes `null` as `xsi:nil`. */
  nillable?: boolean;
  /** Takes only elements whose attributes pass. Given as values, they are also written. */
  when?:
    | Readonly<Record<string, string>>
    | ((attributes: Readonly<Record<string, string | undefined>>) => boolean);
}

/** The options of `@XmlElement`. */
export interface XmlElementOptions<S = Inferred, C = undefined, K = undefined>
  extends ElementNameOptions, OccurrenceOptions, ValueOptions<S> {
  /** `Set` reads a list into a set. */
  collection?: C;
  /** Reads a list into a `Map`, keyed by a field of each item, or by an attribute as `'@name'`. */
  key?: K;
  /** Subtypes may also appear under their own `@XmlRoot` names, as in a substitution group. */
  substitutes?: boolean;
}

/** The field type that `@XmlElement` fills. */
export type ElementValue<S, C, K> = [C, K] extends [undefined, undefined]
  ? ValueOf<S>
  : ValueOf<S> extends (infer I)[]
    ? K extends undefined
      ? Set<I>
      : Map<K extends keyof I ? NonNullable<I[K]> : string, I>
    : never[];

/** The options of `@XmlAttribute`. */
export interface XmlAttributeOptions<S = Inferred>
  extends NamespaceOptions, PlacementOptions, ValueOptions<S> {}

/** The options of `@XmlText`. */
export interface XmlTextOptions<S = Inferred>
  extends PlacementOptions, ValueOptions<S>, ContentOptions {}

/** One element of a choice, where more than its type is to be said. */
export interface XmlAlternative extends ElementNameOptions {
  type: XmlItemType;
  /** The element's name. Default: its key in the choice. */
  name?: string;
  defaultText?: string;
  trim?: boolean;
  substitutes?: boolean;
}

/** The elements of a choice, by name. */
export type XmlAlternatives = Readonly<Record<string, XmlItemType | XmlAlternative>>;

/** Which namespaces a wildcard takes: URIs, `##any`, `##other`, `##local` or `##targetNamespace`. */
export type XmlNamespaceConstraint = string | readonly string[];

/** Which elements a wildcard takes, and as what. */
export interface XmlWildcard {
  /** Default `'##any'`. */
  namespace?: XmlNamespaceConstraint;
  /** Root classes to read as instances, beside those of the context. */
  types?: () => readonly Class[];
  /** Gives generic trees even for elements that are known. */
  trees?: boolean;
}

/** The options of `@XmlChoice` and `@XmlMixed`. */
export interface XmlChoiceOptions<T = false, W = undefined>
  extends NamespaceOptions, OccurrenceOptions {
  /** Gives `{ name, value }` for each element, as is needed when two of them share a type. */
  tagged?: T;
  /** Also takes other elements, as `@XmlAnyElement` does. Tagged, their name is `'*'`. */
  any?: W;
}

type AlternativeValue<A> = A extends { type: infer S }
  ? ValueOf<S> | (A extends { nillable: true } ? null : never)
  : ValueOf<A>;

/** One item of a choice. A field for a wildcard adds the classes it expects to `XmlTree`. */
export type ChoiceItem<A, T, W> = T extends true
  ? | { [N in keyof A]: { name: N; value: AlternativeValue<A[N]> } }[keyof A]
    | (W extends undefined ? never : { name: '*'; value: XmlTree })
  : AlternativeValue<A[keyof A]> | (W extends undefined ? never : XmlTree);

/** The options of `@XmlAnyElement`. */
export interface XmlAnyElementOptions<L = true> extends XmlWildcard, OccurrenceOptions {
  /** `false` takes one element, not a list. */
  list?: L;
}

/** The options of `@XmlAnyAttribute`. */
export interface XmlAnyAttributeOptions {
  /** Default `'##any'`. */
  namespace?: XmlNamespaceConstraint;
  wrapper?: string;
}

/** The options of `@XmlEntries`. */
export interface XmlEntriesOptions<S = StringConstructor>
  extends NamespaceOptions, OccurrenceOptions, ContentOptions {
  /** The type of each value. Default `String`. */
  type?: S;
  trim?: boolean;
  nillable?: boolean;
}

/** The options of `@XmlGroup`. */
export interface XmlGroupOptions<S = Inferred> extends OccurrenceOptions {
  /** `() => Class` flattens one object into its parent; `() => [Class]` repeats it. */
  type?: S;
}

/** The options of `@XmlId`. */
export interface XmlIdOptions extends NamespaceOptions, PlacementOptions {
  /** Where the value stands. Default `'attribute'`. */
  from?: 'attribute' | 'element' | 'text';
}

/** The options of `@XmlIdRef`. */
export interface XmlIdRefOptions<S> extends XmlIdOptions {
  /** `() => Class`, or `() => [Class]` for repeated elements or a space-separated list. */
  type: S;
  /** The reference is written `#id`. */
  link?: boolean;
}
