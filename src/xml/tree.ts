import { Cursor } from './cursor.js';
import type {
  MiscEvent,
  XmlAttributeNode,
  XmlCommentEvent,
  XmlDoctypeEvent,
  XmlProcessingInstructionEvent,
} from './events.js';
import type { XmlInput } from './input/input.js';
import { readInput } from './input/pump.js';
import { addMentioned, keepBindings } from './mentions.js';
import { isNCName, XSI_NS, type XmlName } from './names.js';
import type { InputOptions } from './options.js';
import type { Name } from './scope.js';
import type { Attributes, Sink } from './sink.js';
import { codeAt, detach, TextBuffer } from './strings.js';

/** An element that no class describes, as plain data. */
export interface XmlTree extends XmlName {
  type: 'element';
  attributes: XmlAttributeNode[];
  children: XmlNode[];
  /** By prefix, what this element declares; at the top of a subtree, also what it needs from above. */
  namespaces?: Record<string, string>;
  /** On the root from `parseTree`, if the document had characters that only XML 1.1 can hold. */
  xmlVersion?: '1.1';
  /** On the root from `parseTree`: what stood before it. */
  prolog?: (XmlCommentEvent | XmlProcessingInstructionEvent | XmlDoctypeEvent)[];
  /** On the root from `parseTree`: what stood after it. */
  epilog?: (XmlCommentEvent | XmlProcessingInstructionEvent)[];
}

/** A child of a tree. Adjacent text and CDATA are one string. */
export type XmlNode = XmlTree | string | XmlCommentEvent | XmlProcessingInstructionEvent;

export function isTree(value: unknown): value is XmlTree {
  const tree = value as Partial<XmlTree> | null | undefined;
  return tree?.type === 'element' && typeof tree.local === 'string' && Array.isArray(tree.children);
}

/** Builds trees from events. */
export class TreeBuilder implements Sink {
  /** What was found outside any element. */
  readonly top: (XmlNode | XmlDoctypeEvent)[] = [];
  private readonly open: XmlTree[] = [];
  /** The children of all open elements, and where those of each start. An array that grows has room for 16 more. */
  private readonly children: XmlNode[] = [];
  private count = 0;
  private readonly starts: number[] = [];
  /** By length, the last short text that began a line. One string then serves for each margin. */
  private readonly margins: string[] = [];
  private readonly buffer = new TextBuffer();
  /** For a subtree, the prefixes it mentions, to be looked up where it was cut out. */
  private readonly mentioned: Set<string> | undefined;

  constructor(
    protected readonly cursor: Cursor,
    subtree: boolean,
  ) {
    this.mentioned = subtree ? new Set() : undefined;
  }

  startElement({ namespace, local, prefix }: Name, attributes: Attributes): void {
    const nodes = attributes.toNodes();
    const tree: XmlTree = {
      type: 'element',
      namespace,
      local,
      prefix,
      attributes: nodes,
      // It gets its own list at the end tag. This one saves making an array that would be dropped.
      children: this.children,
    };
    const declared = this.cursor.declared();
    if (declared) tree.namespaces = declared;
    this.add(tree);
    this.starts.push(this.count);
    if (this.open.push(tree) === 1) this.mentioned?.clear();
    if (!this.mentioned) return;
    this.mentioned.add(prefix);
    for (const attribute of nodes) {
      if (attribute.prefix) this.mentioned.add(attribute.prefix);
      if (attribute.namespace === XSI_NS && isNCName(attribute.value)) this.mentioned.add('');
      addMentioned(this.mentioned, attribute.value, this.cursor, true);
    }
  }

  endElement(): void {
    this.flush();
    const tree = this.open.pop()!;
    const { children, count } = this;
    const start = (this.count = this.starts.pop()!);
    // V8 learns that what a literal makes will last, and then spares it two collections.
    tree.children = count === start + 1 ? [children[start]!] : children.slice(start, count);
    if (this.open.length > 0) return;
    const kept = this.mentioned && keepBindings(this.mentioned, this.cursor, tree.namespaces);
    if (kept) tree.namespaces = kept;
  }

  text(text: string): void {
    this.buffer.append(text);
  }

  misc(event: MiscEvent): void {
    if (event.type === 'doctype') this.top.push(event);
    else if (event.type === 'comment') this.add({ type: event.type, text: detach(event.text) });
    else if (event.type === 'processingInstruction') {
      this.add({ type: event.type, target: detach(event.target), data: detach(event.data) });
    }
  }

  flush(): void {
    if (this.buffer.empty) return;
    let text = this.buffer.take();
    const { length } = text;
    if (length > 99 || codeAt(text, 0) !== 0x0a) text = detach(text);
    else if (this.margins[length] === text) text = this.margins[length];
    else text = this.margins[length] = detach(text);
    this.add(text);
    if (this.mentioned) addMentioned(this.mentioned, text, this.cursor, false);
  }

  private add(node: XmlNode): void {
    this.flush();
    if (this.open.length === 0) this.top.push(node);
    else this.children[this.count++] = node;
  }
}

/** Reads all of an input, and gives what stands at its top. */
export function parseTop(
  input: XmlInput,
  options: InputOptions,
  cursor = new Cursor(options),
): TreeBuilder['top'] {
  const builder = new TreeBuilder(cursor, false);
  readInput(input, { cursor, sink: builder, options, finish: () => builder.flush() });
  return builder.top;
}

/** Reads a run of nodes, as `fragment: true` does. */
export function parseTree(input: XmlInput, options: InputOptions & { fragment: true }): XmlNode[];
/** Reads a document as a generic tree, and gives its root element. */
export function parseTree(input: XmlInput, options?: InputOptions): XmlTree;
export function parseTree(input: XmlInput, options: InputOptions = {}): XmlTree | XmlNode[] {
  const cursor = new Cursor(options);
  const nodes = parseTop(input, options, cursor);
  if (options.fragment)
    return nodes.filter((node) => (node as MiscEvent).type !== 'doctype') as XmlNode[];
  const top = nodes.filter((node) => typeof node !== 'string');
  const index = top.findIndex(isTree);
  const root = top[index] as XmlTree;
  if (cursor.xmlVersion) root.xmlVersion = cursor.xmlVersion;
  if (index > 0) root.prolog = top.slice(0, index) as XmlTree['prolog'];
  if (index < top.length - 1) root.epilog = top.slice(index + 1) as XmlTree['epilog'];
  return root;
}
