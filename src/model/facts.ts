// All that is remembered about an instance, out of sight of its keys. These are facts of the document
// that it was read from. None of them refers to a context or its plan, so any context can write it.

import type { OpenElement } from '../xml/cursor.js';
import type { XmlAttributeNode } from '../xml/events.js';
import type { QName, XmlName } from '../xml/names.js';
import type { FieldModel } from './model.js';
import type { Class } from './types.js';

/** The element of an instance whose class does not imply it. */
export interface ElementFact {
  readonly name: XmlName;
  /** The class that the element was declared with. The instance may be of a subtype. */
  readonly declared: Class;
  /** The field that held it, if any did. */
  readonly field: FieldModel | undefined;
  /** Whether the name is not one of that field's own, and so would serve for a document's root. */
  readonly global: boolean;
}

/** What an element's `xsi:` attributes said beyond its value. */
export interface XsiDetails {
  readonly type: QName | undefined;
  /** All its attributes but `xsi:type`. */
  readonly attributes: readonly XmlAttributeNode[];
  text: string;
  /** What the prefix in the text means, if that is a QName. */
  namespaces?: Record<string, string>;
}

/** By field and place in its list: the details, with the value that they belong to. */
export type DetailsByField = Map<FieldModel, Map<number, readonly [value: unknown, XsiDetails]>>;

/** Where an instance was read, under the key `undefined`, and where each of its fields was. */
export type Places = Map<
  string | undefined,
  readonly [OpenElement | undefined, attribute?: string]
>;

export class Facts {
  element: ElementFact | undefined = undefined;
  /** The fields that have a schema's default because their attributes were absent. */
  defaulted: readonly FieldModel[] | undefined = undefined;
  /** Its `xsi:schemaLocation` and `xsi:noNamespaceSchemaLocation`, where no field took them. */
  locations: readonly (readonly [local: string, value: string])[] | undefined = undefined;
  /** By prefix, the declarations that the values of its wildcard attributes rely on. */
  namespaces: Readonly<Record<string, string>> | undefined = undefined;
  details: DetailsByField | undefined = undefined;
  /** For a root, if its document had characters that only this version can hold. */
  xmlVersion: '1.1' | undefined = undefined;
  /** With the `positions` option. */
  places: Places | undefined = undefined;
  /** See `keepSource`. */
  source: object | undefined = undefined;
}

/** A constructor that returns an object makes a subclass add its private fields to that object. */
class Adopter {
  constructor(target: object) {
    return target;
  }
}

/** A private field is as hidden as an entry in a `WeakMap`, at a third of the cost. */
class Holder extends Adopter {
  readonly #facts: Readonly<Facts>;

  constructor(instance: object, facts: Readonly<Facts>) {
    super(instance);
    this.#facts = facts;
  }

  static get(instance: object): Readonly<Facts> | undefined {
    return #facts in instance ? instance.#facts : undefined;
  }
}

/** The same for the one fact that every instance of a preserved document has. */
class SourceHolder extends Adopter {
  #source: object | undefined;

  static get(instance: object): object | undefined {
    return #source in instance ? instance.#source : undefined;
  }

  static set(instance: object, source: object): void {
    (#source in instance ? instance : new SourceHolder(instance)).#source = source;
  }
}

// Until anything is remembered, as in most programs, nothing is looked up.
let shared: typeof Holder | undefined;
/** Stands for the facts of an instance that has only a source. */
let onlySource: Facts | undefined;
let own: WeakMap<object, Facts> | undefined;

export function factsOf(instance: unknown): Readonly<Facts> | undefined {
  if (typeof instance !== 'object' || instance === null) return undefined;
  return own?.get(instance) ?? shared?.get(instance);
}

/** The facts about an instance, if they say more than which of its fields have defaults. Quicker than `factsOf`. */
export function ownFactsOf(instance: unknown): Readonly<Facts> | undefined {
  return own?.get(instance as object) ?? (onlySource && keptSource(instance) && onlySource);
}

/** With the `preserve` option: notes the element that an instance was read from. */
export function keepSource(instance: object, source: object): void {
  onlySource ??= new Facts();
  // Engines may refuse a private field to an object that is frozen.
  if (Object.isExtensible(instance)) SourceHolder.set(instance, source);
  else remember(instance).source = source;
}

export function keptSource(instance: unknown): object | undefined {
  if (typeof instance !== 'object' || instance === null) return undefined;
  return SourceHolder.get(instance) ?? own?.get(instance)?.source;
}

/** Gives an object that has just been made some facts that many have alike. */
export function shareFacts(fresh: object, facts: Readonly<Facts>): void {
  shared = Holder;
  new Holder(fresh, facts);
}

/** The facts about an instance, to add to. */
export function remember(instance: object): Facts {
  let facts = own?.get(instance);
  if (facts === undefined) {
    facts = new Facts();
    facts.defaulted = factsOf(instance)?.defaulted;
    (own ??= new WeakMap()).set(instance, facts);
  }
  return facts;
}
