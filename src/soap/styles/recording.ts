import type { Cursor } from '../../xml/cursor.js';
import type { MiscEvent, XmlAttributeNode } from '../../xml/events.js';
import { XSI_NS, type XmlName } from '../../xml/names.js';
import type { Name } from '../../xml/scope.js';
import type { Attributes, Sink } from '../../xml/sink.js';
import { emptyRecord, TextBuffer } from '../../xml/strings.js';

export type Bindings = Readonly<Record<string, string>>;

/** An element as it was written. Unlike a tree it knows its place, and it can be moved anywhere. */
export interface Recorded extends XmlName {
  readonly line: number;
  readonly column: number;
  readonly attributes: readonly XmlAttributeNode[];
  /** What it declares. */
  readonly namespaces: Bindings | undefined;
  /** The prefixes that its text and attributes seem to use. */
  mentions: Record<string, string> | undefined;
  children: readonly (Recorded | string | MiscEvent)[];
  /** Whether it has been read once, so that each further time is a copy. */
  used: boolean;
}

const NONE: readonly never[] = [];
const PREFIXES = /(?<!\S)[^\s:]+(?=:)/g;

export function isElement(child: Recorded['children'][number]): child is Recorded {
  return typeof child === 'object' && 'children' in child;
}

export function elementsIn(parent: Recorded | undefined): Recorded[] {
  // A filter grows its result, which for a large array makes much garbage.
  if (parent?.children.every(isElement)) return parent.children.slice();
  return parent?.children.filter(isElement) ?? [];
}

export function textIn({ children }: Recorded): string {
  return children.filter((child) => typeof child === 'string').join('');
}

export function attributeOf(node: Recorded, namespace: string, local: string): string | undefined {
  return node.attributes.find((each) => each.local === local && each.namespace === namespace)
    ?.value;
}

/** Records one document. */
export class Recording implements Sink {
  root: Recorded | undefined;
  private readonly open: Recorded[] = [];
  private lastMentions: { mentions: Record<string, string>; count: number } | undefined;
  private readonly buffer = new TextBuffer();

  constructor(protected readonly cursor: Cursor) {}

  startElement({ namespace, local, prefix }: Name, attributes: Attributes): void {
    const { line, column } = this.cursor;
    const node: Recorded = {
      namespace,
      local,
      prefix,
      line,
      column,
      attributes: attributes.count > 0 ? attributes.toNodes() : NONE,
      namespaces: this.cursor.declared(),
      mentions: undefined,
      children: NONE,
      used: false,
    };
    this.flush();
    this.add(node);
    this.root ??= node;
    this.open.push(node);
  }

  endElement(): void {
    this.flush();
    const node = this.open.pop()!;
    for (const { namespace, local, value } of node.attributes) {
      this.mention(node, value);
      const isType = namespace === XSI_NS ? local === 'type' : namespace && /type$/i.test(local);
      if (isType && !value.includes(':')) this.bind(node, '');
    }
    for (const child of node.children) if (typeof child === 'string') this.mention(node, child);
    this.share(node);
    // An array that has grown has room for 16 more, which a copy gives back.
    if (node.children.length > 1) node.children = node.children.slice();
  }

  text(text: string): void {
    this.buffer.append(text);
  }

  misc(event: MiscEvent): void {
    this.flush();
    this.add(event);
  }

  /** Items mostly use the same prefixes as the one before, and a table each would outweigh them. */
  private share(node: Recorded): void {
    const { mentions } = node;
    if (!mentions) return;
    const [last, prefixes] = [this.lastMentions, Object.keys(mentions)];
    const same =
      prefixes.length === last?.count &&
      prefixes.every((each) => mentions[each] === last.mentions[each]);
    if (same) node.mentions = last.mentions;
    else this.lastMentions = { mentions, count: prefixes.length };
  }

  private flush(): void {
    if (!this.buffer.empty) this.add(this.buffer.take());
  }

  private add(child: Recorded['children'][number]): void {
    const parent = this.open.at(-1);
    if (parent?.children === NONE) parent.children = [child];
    else (parent?.children as unknown[] | undefined)?.push(child);
  }

  private mention(node: Recorded, text: string): void {
    if (text.includes(':')) for (const [prefix] of text.matchAll(PREFIXES)) this.bind(node, prefix);
  }

  private bind(node: Recorded, prefix: string): void {
    const namespace = this.cursor.scope.resolve(prefix);
    if (namespace !== undefined && prefix !== 'xml')
      (node.mentions ??= emptyRecord<string>())[prefix] = namespace;
  }
}
