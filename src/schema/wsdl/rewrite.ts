// Changes schemas before they are resolved, so that the classes and the embedded schemas agree.
import type { XmlEvent, XmlStartElementEvent } from '../../xml/events.js';
import { joinQName, splitQName, XS_NS, type QName } from '../../xml/names.js';
import { located, readSchema, type SchemaDocument } from '../load/document.js';
import type { XsdVersion } from '../load/syntax.js';

/** An element of a schema that can be edited. */
export class Node {
  children: (Node | XmlEvent)[] = [];

  constructor(
    private tag: XmlStartElementEvent,
    readonly parent?: Node,
  ) {}

  /** Its local name, if it is an element of XML Schema. */
  get kind(): string | undefined {
    return this.tag.namespace === XS_NS ? this.tag.local : undefined;
  }

  get elements(): Node[] {
    return this.children.filter(
      (child) => child instanceof Node && child.kind !== 'annotation',
    ) as Node[];
  }

  get(local: string, namespace = ''): string | undefined {
    return this.tag.attributes.find((each) => each.local === local && each.namespace === namespace)
      ?.value;
  }

  set(local: string, value: string | undefined, namespace = ''): this {
    const others = this.tag.attributes.filter(
      (each) => each.local !== local || each.namespace !== namespace,
    );
    const attributes = value === undefined ? others : [...others, { namespace, local, value }];
    this.tag = { ...this.tag, attributes };
    return this;
  }

  /** The name that a text means here. */
  resolve(text: string | undefined): QName | undefined {
    const [prefix, local] = splitQName(text?.trim() ?? '') ?? [];
    const namespace = prefix === undefined ? undefined : this.namespaceOf(prefix);
    return namespace === undefined ? undefined : { namespace, local: local! };
  }

  /** The text of a name, whose namespace is declared here if need be. */
  spell({ namespace, local }: QName): string {
    if (namespace === this.tag.namespace) return joinQName(this.tag.prefix, local);
    if (namespace === '' && this.namespaceOf('') === '') return local;
    let prefix = 'ns';
    while (this.namespaceOf(prefix) !== undefined) prefix += '_';
    // For a name in no namespace, it is this element that must take the prefix.
    const declared = namespace ? { [prefix]: namespace } : { '': '', [prefix]: XS_NS };
    this.tag = { ...this.tag, namespaces: { ...this.tag.namespaces, ...declared } };
    if (!namespace) this.tag.prefix = prefix;
    return namespace ? `${prefix}:${local}` : local;
  }

  /** Adds an element of XML Schema, at the place in the file of this one. */
  add(local: string, attributes: Readonly<Record<string, string>> = {}): Node {
    const child = new Node({ ...this.tag, local, attributes: [], namespaces: undefined }, this);
    for (const [name, value] of Object.entries(attributes)) child.set(name, value);
    this.children.push(child);
    return child;
  }

  /** Makes it another element of XML Schema, with nothing in it. */
  become(local: string): this {
    this.tag = { ...this.tag, local, attributes: [] };
    this.children = [];
    return this;
  }

  remove(): void {
    this.parent!.children = this.parent!.children.filter((child) => child !== this);
  }

  events(into: XmlEvent[] = []): XmlEvent[] {
    const { namespace, local, prefix } = this.tag;
    into.push(this.tag);
    for (const child of this.children) {
      if (child instanceof Node) child.events(into);
      else into.push(child);
    }
    into.push({ type: 'endElement', namespace, local, prefix });
    return into;
  }

  private namespaceOf(prefix: string): string | undefined {
    const { namespaces = {} } = this.tag;
    if (Object.hasOwn(namespaces, prefix)) return namespaces[prefix];
    return this.parent ? this.parent.namespaceOf(prefix) : prefix === '' ? '' : undefined;
  }
}

/** Edits one element, before those in it. Tells whether it has changed anything. */
export type Edit = (node: Node) => boolean;

function treeOf(events: readonly XmlEvent[]): Node {
  let root: Node | undefined;
  let open: Node | undefined;
  for (const event of events) {
    if (event.type === 'startElement') {
      const node = new Node(event, open);
      open?.children.push(node);
      root ??= node;
      open = node;
    } else if (event.type === 'endElement') open = open!.parent;
    else open?.children.push(event);
  }
  return root!;
}

function apply(node: Node, edits: readonly Edit[]): boolean {
  const here = edits.map((edit) => edit(node));
  return [...here, ...node.elements.map((child) => apply(child, edits))].includes(true);
}

/** The schemas with some edits made, and without those that `keeps` refuses. The given ones stay as they are. */
export function rewritten(
  entries: readonly SchemaDocument[],
  version: XsdVersion,
  edits: readonly Edit[],
  keeps: (document: SchemaDocument) => boolean = () => true,
): SchemaDocument[] {
  const copies = new Map<SchemaDocument, SchemaDocument>();
  const copyOf = (document: SchemaDocument): SchemaDocument => {
    if (copies.has(document)) return copies.get(document)!;
    const { location, events, schema, links, xpath } = document;
    const root = treeOf(events);
    const copy: SchemaDocument = apply(root, edits)
      ? { ...located(location, () => readSchema(location, root.events(), version)), xpath }
      : { ...document, links: new Map() };
    copies.set(document, copy);
    for (const [i, { value: link }] of schema.links.entries()) {
      const target = links.get(link);
      if (target && keeps(target)) copy.links.set(copy.schema.links[i]!.value, copyOf(target));
    }
    return copy;
  };
  return entries.filter(keeps).map(copyOf);
}
