import { factsOf } from '../model/facts.js';
import type { Binding, ClassPlan, Destination, NodePlan } from '../plan/plan.js';
import type { MiscEvent, XmlAttributeNode } from '../xml/events.js';
import type { Declaration, Name } from '../xml/scope.js';

/** A document as it was written, and which parts of it went into which fields. */
export interface SourceDocument {
  /** The root element and all around it. */
  readonly nodes: SourceNode[];
  /** For each namespace of the model that was matched loosely, the one that the document had. */
  readonly drift: Map<string, string>;
  encoding: string | undefined;
  byteOrderMark: boolean;
  hasDoctype: boolean;
  /** Whether its entity references would be known to a reader that has only the document. */
  declaresEntities: boolean;
}

/** What one value of a field was read from. */
export interface Slot {
  readonly destination: Destination;
  readonly node: NodePlan | undefined;
  readonly nodes: SourceNode[];
  /** From `printOf`: the value is unchanged as long as this is. */
  print: unknown;
  key?: string;
}

export interface SourceAttribute extends XmlAttributeNode {
  binding?: Binding;
  print?: unknown;
}

export interface SourceElement {
  readonly kind: 'element';
  readonly document: SourceDocument;
  readonly parent: SourceElement | undefined;
  readonly name: Name;
  readonly attributes: SourceAttribute[];
  readonly declared: Record<string, string> | undefined;
  readonly scope: Declaration | undefined;
  readonly startTag: string;
  /** Empty for an empty-element tag. */
  endTag: string;
  children: SourceNode[];
  slots: Slot[];
  /** The print of its `@XmlText` field. */
  textPrint?: unknown;
  /** For an instance's element: how it was read. */
  classPlan?: ClassPlan;
  node?: NodePlan;
}

export interface SourceText {
  readonly kind: 'text';
  readonly source: string;
  readonly text: string;
}

export interface SourceMisc {
  readonly kind: 'misc';
  readonly source: string;
  readonly event: MiscEvent;
}

export type SourceNode = SourceElement | SourceText | SourceMisc;

/** What a field held though the document gave it no value: a default, or its initializer's. */
export interface Implied {
  readonly print: unknown;
  /** Whether its element or attribute was there, empty or refused. */
  readonly present: boolean;
}

export const impliedValues = new WeakMap<object, Map<Binding, Implied>>();

export function originOf(value: unknown): SourceElement | undefined {
  return factsOf(value)?.source as SourceElement | undefined;
}
