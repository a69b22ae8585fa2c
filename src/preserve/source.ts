// A document as it was written, and which of its parts went into which fields. All of it is a fact of
// the document or of the classes. None of it comes from a context's plan, so any context can write it.

import { keptSource } from '../model/facts.js';
import type { FieldModel, NodeModel } from '../model/model.js';
import type { Class } from '../model/types.js';
import type { MiscEvent } from '../xml/events.js';
import type { QName, XmlName } from '../xml/names.js';
import type { Declaration, Name } from '../xml/scope.js';

export class SourceDocument implements Span {
  readonly document = this;
  readonly contentStart = 0;
  end = 0;
  lastLink: Link | undefined;
  inside: Inside | undefined;
  /** All its tokens as they were written, in pieces, because it may be too long for one string. */
  readonly pieces: string[] = [];
  /** For each namespace of the model that was matched loosely, the one that the document had. */
  readonly drift = new Map<string, string>();
  /** The ids that it has twice, which a lenient policy let pass. */
  readonly repeatedIds = new Set<unknown>();
  encoding = 'utf-8';
  byteOrderMark = false;
  isXml11 = false;
  /** Whether a token had to be repaired, and so is missing from `pieces`. */
  repaired = false;
  hasDoctype = false;
  /** Whether its entity references would be known to a reader that has only the document. */
  declaresEntities = false;
  /** Its first line end. */
  newline: string | undefined;
  /** What `indentOf` has found. */
  indent: [string?] | undefined;
  /** What stands before the `/>` of its first empty-element tag. */
  emptySpace = '';
}

/** The value of an element that gave none, because it is empty, was refused or is a wrapper. */
export const NOTHING = Symbol();

/** The indexes of a field and of the groups around it, which are the same in every context. */
export type FieldPath = string | number;

export function pathTo(outer: FieldPath, { index }: { index: number }): FieldPath {
  return outer === '' ? index : `${outer}.${index}`;
}

/** What tells one value of an instance from its others. */
export interface Identity {
  /** Values of one lane can take each other's places. It is their field, or the repeated group around it. */
  lane: FieldPath;
  /** Their field; in a repeated group, with the serial number of the item. */
  owner: FieldPath;
  /** The key in a map, or `''` for the one value of a field. Items of lists have none. */
  key: string | undefined;
  /** The name in a tagged choice. */
  tag: string | undefined;
  /** For a reference, its text. */
  value: unknown;
}

/** What one value was read from: an element, or a run of texts in mixed content. */
export interface Slot extends Identity {
  readonly kind: 'element' | 'run';
  readonly parent: SourceElement | undefined;
  /** Its place among the children of the parent. */
  index: number;
  /** For a run, the place of its last text. */
  last?: number;
}

/** A field that did not hold just what the document gave it, as it was when reading ended. */
export interface Snapshot {
  readonly field: FieldModel;
  readonly print: readonly unknown[];
  /** What the document gave it, if anything. */
  readonly given: unknown;
}

/**
 * What `keepSource` keeps. For an item of a group, which has no element, this is all.
 * @sealed
 */
export interface SourceInstance {
  readonly document: SourceDocument;
  /** By the index of each field. */
  snapshots?: Snapshot[] | undefined;
  /** Tells the items of groups apart. */
  readonly serial?: number;
  /** Whether an element of a group's item gave no value. */
  hasGaps?: boolean;
}

export interface SourceAttribute {
  readonly earlier: SourceAttribute | undefined;
  readonly role?: undefined;
  readonly end?: undefined;
  readonly name: Name;
  readonly text: string;
  /** The name by which a field took it, if that was matched loosely, as `attributeKey` gives it. */
  key?: string;
  value: unknown;
  /** Whether it stands for a value, and so goes when the value does. */
  bound: boolean;
}

/** What an element has in common with many others, which share one such object. */
export interface Role extends Omit<Identity, 'value'> {
  readonly kind: 'element';
  readonly name: Name;
  readonly scope: Declaration | undefined;
  readonly defaultNamespace: string;
  readonly preserveSpace: boolean;
  /** Whether a field takes its text, so that white space in it is not ours to add or remove. */
  textual: boolean;
  /** What it was read as. If nothing took it, it has no model and its `owner` is empty. */
  model: NodeModel | undefined;
  /** The model's name for it, which differs from its own if that was matched loosely. */
  modelName: QName;
  // For the element of an instance: its class, and the class that was declared in its place.
  type: Class | undefined;
  declaredType: Class | undefined;
}

/** A stretch of a document's text with children in it: an element, or the whole document. */
export interface Span {
  readonly document: SourceDocument;
  /** Where its start tag ends. */
  readonly contentStart: number;
  /** Zero while it is being read. */
  end: number;
  /** The last of its attributes and of its children that are not plain text. Each leads to the one before it. */
  lastLink: Link | undefined;
  inside?: Inside | undefined;
}

/**
 * All that reading keeps for each element. Its size decides how long that takes, so it has no strings
 * and no list of children, and what few elements have is optional.
 * @sealed
 */
export interface Trace extends Span, SourceInstance {
  role: Role;
  readonly parent: Trace | undefined;
  earlier: Link | undefined;
  value: unknown;
  /** The value of its text or inner XML; for a tree or a class that reads itself, its print. */
  content: unknown;
  declarations?: Record<string, string>;
  /** The attributes that chose its field, its class or its key. */
  claimed?: [XmlName, string][];
  /** Whether it is inside a simple value, as an XOP include is, and so goes when that changes. */
  embedded?: boolean;
}

/** A child that is no element. A run has no length, and stands where its texts end. */
export type Mark = (SourceText | SourceMisc | (Slot & { kind: 'run' })) & {
  readonly role?: undefined;
  earlier: Link | undefined;
  /** For a text. Markup, and so CDATA, starts at the first "<" after the child before it. */
  readonly start?: number | undefined;
  readonly end: number;
};

export type Link = Trace | Mark | SourceAttribute;

/**
 * A trace that `insideOf` has filled in.
 * @sealed
 */
export interface SourceElement extends Trace, Role {
  readonly parent: SourceElement | undefined;
  index: number;
  /** Empty if it had to be repaired. */
  startTag: string;
}

export interface Inside {
  readonly attributes: SourceAttribute[];
  readonly children: SourceNode[];
  readonly slots: Slot[];
  /** Empty for an empty-element tag. */
  readonly endTag: string;
}

/** With an empty `source`, a node is written from what it means. */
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

/** A string is a text with no references or CDATA, as nearly all are. */
export type SourceNode = SourceElement | SourceText | SourceMisc | string;

export function sourceOf(value: unknown): SourceInstance | undefined {
  return keptSource(value) as SourceInstance | undefined;
}

export function isElement(node: SourceNode | undefined): node is SourceElement {
  return (node as Slot | undefined)?.kind === 'element';
}

export function isText(node: SourceNode | undefined): node is SourceText | string {
  return typeof node === 'string' || node?.kind === 'text';
}

export function spellingOf(node: SourceText | SourceMisc | string): string {
  return typeof node === 'string' ? node : node.source;
}

/** What a node adds to the text of its parent. */
export function textOf(node: SourceNode): string {
  if (typeof node !== 'string') return node.kind === 'text' ? node.text : '';
  return node.includes('\r') ? node.replace(/\r\n?/g, '\n') : node;
}
