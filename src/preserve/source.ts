// A document as it was written, and which of its parts went into which fields. All of it is a fact of
// the document or of the classes. None of it comes from a context's plan, so any context can write it.

import { ownFactsOf } from '../model/facts.js';
import type { FieldModel, NodeModel } from '../model/model.js';
import type { Class } from '../model/types.js';
import type { MiscEvent } from '../xml/events.js';
import type { QName, XmlName } from '../xml/names.js';
import type { Declaration, Name } from '../xml/scope.js';

export class SourceDocument {
  /** The root element and all around it. */
  readonly nodes: SourceNode[] = [];
  /** For each namespace of the model that was matched loosely, the one that the document had. */
  readonly drift = new Map<string, string>();
  /** The ids that it has twice, which a lenient policy let pass. */
  readonly repeatedIds = new Set<unknown>();
  encoding = 'utf-8';
  byteOrderMark = false;
  isXml11 = false;
  hasDoctype = false;
  /** Whether its entity references would be known to a reader that has only the document. */
  declaresEntities = false;
  /** Its first line end. */
  newline: string | undefined;
  /** What one level adds to the indentation. Undefined if its elements do not start lines. */
  indent: string | undefined;
  /** What stands before the `/>` of its first empty-element tag. */
  emptySpace: string | undefined;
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
  /** Its first and last node among the children of the parent. */
  readonly index: number;
  readonly last: number;
}

/** A field that did not hold just what the document gave it, as it was when reading ended. */
export interface Snapshot {
  readonly field: FieldModel;
  readonly print: readonly unknown[];
  /** What the document gave it, if anything. */
  readonly given: unknown;
}

/**
 * What `Facts.source` holds. For an item of a group, which has no element, this is all.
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
  readonly name: Name;
  readonly text: string;
  /** The name by which a field took it, as `attributeKey` gives it. */
  key: string | undefined;
  value: unknown;
  /** Whether it stands for a value, and so goes when the value does. */
  bound: boolean;
}

export class SourceElement implements Slot, SourceInstance {
  readonly kind = 'element';
  /** Empty for an empty-element tag. */
  endTag = '';
  readonly defaultNamespace: string;
  children: SourceNode[] = [];
  slots: Slot[] | undefined = undefined;
  /** Whether a field takes its text, so that white space in it is not ours to add or remove. */
  textual = false;
  /** The value of its text or inner XML; for a tree or a class that reads itself, its print. */
  content: unknown = NOTHING;
  /** Whether it is inside a simple value, as an XOP include is, and so goes when that changes. */
  embedded = false;
  // What it was read as, if anything took it.
  lane: FieldPath = '';
  owner: FieldPath = '';
  key: string | undefined = undefined;
  tag: string | undefined = undefined;
  value: unknown = NOTHING;
  model: NodeModel | undefined = undefined;
  /** The model's name for it, which differs from its own if that was matched loosely. */
  modelName: QName;
  /** The attributes that chose its field, its class or its key. */
  claimed: [XmlName, string][] | undefined = undefined;
  // For the element of an instance: its class, and the class that was declared in its place.
  type: Class | undefined = undefined;
  declaredType: Class | undefined = undefined;
  snapshots: Snapshot[] | undefined = undefined;

  constructor(
    readonly document: SourceDocument,
    readonly parent: SourceElement | undefined,
    readonly index: number,
    readonly name: Name,
    readonly startTag: string,
    readonly attributes: readonly SourceAttribute[],
    readonly declarations: Record<string, string> | undefined,
    readonly scope: Declaration | undefined,
    readonly preserveSpace: boolean,
  ) {
    this.modelName = name;
    this.defaultNamespace = declarations?.[''] ?? parent?.defaultNamespace ?? '';
  }

  get last(): number {
    return this.index;
  }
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
  return ownFactsOf(value)?.source as SourceInstance | undefined;
}

/** The element that an instance was read from. */
export function originOf(value: unknown): SourceElement | undefined {
  const source = sourceOf(value);
  return source instanceof SourceElement ? source : undefined;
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
