// The tree that an expression sees: XPath's data model, with the types that validation has found.
import type { ParseContext } from '../../values/simple-type.js';
import { joinQName, splitQName, type QName } from '../../xml/names.js';
import { ANY_SIMPLE_TYPE, builtinsOf } from '../grammar/builtins.js';
import type { SimpleDefinition, TypeDefinition } from '../grammar/components.js';
import { atomsOf } from '../validate/values.js';
import { later } from './moments.js';

export const ELEMENT = 1;
export const ATTRIBUTE = 2;
export const TEXT = 3;

/** One item of a typed value: the name of a built-in type, and a text that its constructor takes. */
export interface Item {
  readonly type: string;
  readonly text: string;
}

export const UNTYPED = 'untypedAtomic';

const NO_NODES: readonly Node[] = [];
const NO_NAME = { namespace: '', local: '' };
const NO_PREFIXES: ParseContext = { resolveNamespace: () => undefined, userContext: undefined };

/** fontoxpath reads the members that the DOM has too, and asks `FACADE` for the rest. */
export class Node {
  readonly localName: string;
  readonly namespaceURI: string | null;
  readonly prefix: string | null;
  parent: Node | null = null;
  /** Its place among the children of its parent. */
  index = 0;
  children = NO_NODES;
  attributes = NO_NODES;
  /** An untyped node has none. */
  type: TypeDefinition | undefined = undefined;
  nil = false;
  /** The prefixes in scope, if an expression will ask for them. */
  namespaces: Readonly<Record<string, string>> | undefined = undefined;
  private items: readonly Item[] | undefined = undefined;

  constructor(
    readonly nodeType: typeof ELEMENT | typeof ATTRIBUTE | typeof TEXT,
    { namespace, local, prefix }: QName & { readonly prefix?: string } = NO_NAME,
    /** The text of an attribute or a text node, or of an element that has simple content. */
    public value = '',
  ) {
    this.localName = local;
    this.namespaceURI = namespace || null;
    this.prefix = prefix || null;
  }

  get nodeName(): string {
    return joinQName(this.prefix ?? '', this.localName);
  }

  get name(): string {
    return this.nodeName;
  }

  append(child: Node): void {
    if (this.children === NO_NODES) this.children = [];
    child.parent = this;
    child.index = (this.children as Node[]).push(child) - 1;
  }

  addAttribute(attribute: Node): void {
    if (this.attributes === NO_NODES) this.attributes = [];
    attribute.parent = this;
    (this.attributes as Node[]).push(attribute);
  }

  /** Gives it its type, while the prefixes around it are still known. */
  annotate(type: TypeDefinition, context: ParseContext): this {
    this.type = type;
    const simple = simpleOf(type);
    if (simple?.type.definition.scoped && !this.nil)
      this.items = itemsOf(simple, this.value, context);
    return this;
  }

  /** What XPath calls its typed value. */
  get typedValue(): readonly Item[] {
    const { type } = this;
    if (this.nil) return [];
    if (!type || (type.kind === 'complex' && type.mixed))
      return [{ type: UNTYPED, text: this.stringValue }];
    const simple = simpleOf(type);
    if (simple) return (this.items ??= itemsOf(simple, this.value, NO_PREFIXES));
    if (type.kind === 'complex' && !type.particle) return [];
    throw new Error(`FOTY0012: <${this.nodeName}> holds only elements, and so has no value`);
  }

  private get stringValue(): string {
    if (this.nodeType !== ELEMENT) return this.value;
    return this.children.map((child) => child.stringValue).join('');
  }
}

export function simpleOf(type: TypeDefinition): SimpleDefinition | undefined {
  return type.kind === 'simple' ? type : type.text;
}

/** A text with its type, as `$value` is. */
export function valueNode(type: SimpleDefinition, text: string, context: ParseContext): Node {
  return new Node(TEXT, undefined, text).annotate(type, context);
}

/** fontoxpath compares bytes by their spelling, and takes 24:00:00 for a day after the end of a month. */
export function spelled(text: string, type: string): string {
  if (type === 'hexBinary') return text.toUpperCase();
  if (type === 'base64Binary') return text.replace(/\s/g, '');
  return /^(time|dateTime)/.test(type) && /(^|T)24:/.test(text) ? later(text, 0, 0) : text;
}

function itemsOf(type: SimpleDefinition, whole: string, context: ParseContext): Item[] {
  return atomsOf(type, whole, context).map(({ type: atomic, text }) => {
    const [name = ANY_SIMPLE_TYPE.builtin!, ...bases] = builtinsOf(atomic);
    if (name === 'anySimpleType' || name === 'anyAtomicType') return { type: UNTYPED, text };
    if (name === 'QName' || name === 'NOTATION') {
      const [prefix = ''] = splitQName(text) ?? [];
      return { type: 'QName', text: `${text} ${context.resolveNamespace(prefix) ?? ''}` };
    }
    // fontoxpath refuses an integer that a number cannot hold.
    const huge = bases.includes('decimal') && !Number.isSafeInteger(Number(text));
    return { type: huge ? 'decimal' : name, text: spelled(text, name) };
  });
}

const siblingOf = (node: Node, step: number): Node | null =>
  (node.nodeType !== ATTRIBUTE && node.parent?.children[node.index + step]) || null;

export const FACADE = {
  getAllAttributes: (node: Node): readonly Node[] => node.attributes,
  getAttribute: (node: Node, name: string): string | null =>
    node.attributes.find(({ nodeName }) => nodeName === name)?.value ?? null,
  getChildNodes: (node: Node): readonly Node[] => node.children,
  getData: (node: Node): string => node.value,
  getFirstChild: (node: Node): Node | null => node.children[0] ?? null,
  getLastChild: (node: Node): Node | null => node.children.at(-1) ?? null,
  getNextSibling: (node: Node): Node | null => siblingOf(node, 1),
  getPreviousSibling: (node: Node): Node | null => siblingOf(node, -1),
  getParentNode: (node: Node): Node | null => node.parent,
};
