import { remember } from '../model/facts.js';
import type { Binding, Destination, NodePlan } from '../plan/plan.js';
import type { OpenInstance, ReadExtension } from '../read/extension.js';
import type { DocumentOptions } from '../read/options.js';
import type { Cursor } from '../xml/cursor.js';
import { argumentError } from '../xml/errors.js';
import type { MiscEvent } from '../xml/events.js';
import type { Input } from '../xml/input/input.js';
import type { QName } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import type { Attributes, Sink } from '../xml/sink.js';
import { ABSENT, deepPrint, printOf } from './print.js';
import {
  impliedValues,
  type Slot,
  type SourceDocument,
  type SourceElement,
  type SourceNode,
} from './source.js';

const NO_SLOTS: Slot[] = [];

/** Stands before the machine and keeps the document as written. The states tell it what they bind. */
export class Recorder implements Sink, ReadExtension {
  readonly needsSource = true;
  private next!: Sink;
  private readonly document: SourceDocument = {
    nodes: [],
    drift: new Map(),
    encoding: undefined,
    byteOrderMark: false,
    hasDoctype: false,
    declaresEntities: false,
  };
  private current: SourceElement | undefined;
  private closing = false;
  private readonly exact = new Set<string>();

  constructor(
    private readonly cursor: Cursor,
    private readonly options: DocumentOptions,
  ) {
    if (options.fragment) throw argumentError('preserve needs a whole document, not a fragment');
  }

  before(states: Sink): Sink {
    this.next = states;
    return this;
  }

  startElement(name: Name, attributes: Attributes): void {
    const { cursor, document } = this;
    const element: SourceElement = {
      kind: 'element',
      document,
      parent: this.current,
      name,
      attributes: attributes.toNodes(),
      declared: cursor.declared(),
      scope: cursor.scope.declarations,
      startTag: this.markup(),
      endTag: '',
      children: [],
      slots: [],
      // Fields that were added later would need an array of their own.
      textPrint: undefined,
      classPlan: undefined,
      node: undefined,
    };
    this.add(element);
    this.current = element;
    this.closing = false;
    this.next.startElement(name, attributes);
  }

  endElement(name: Name): void {
    const element = this.current!;
    element.endTag = this.markup();
    this.closing = true;
    this.next.endElement(name);
    // An array that has grown has room for 16 more, which a copy gives back.
    element.children = element.children.slice();
    element.slots = element.slots.length === 0 ? NO_SLOTS : element.slots.slice();
    this.current = element.parent;
  }

  text(text: string, cdata: boolean): void {
    const { source } = this.cursor;
    // The two are nearly always equal, and then one string is kept.
    this.add({ kind: 'text', source, text: text === source ? source : text });
    this.next.text(text, cdata);
  }

  misc(event: MiscEvent): void {
    if (event.type === 'doctype') {
      this.document.hasDoctype = true;
      this.document.declaresEntities = !this.options.entities || event.systemId !== undefined;
    }
    this.add({ kind: 'misc', source: this.markup(), event });
    this.next.misc(event);
  }

  finish({ detected }: Input): void {
    this.document.encoding = detected?.encoding;
    this.document.byteOrderMark = Boolean(detected?.skip);
    for (const namespace of this.exact) this.document.drift.delete(namespace);
  }

  child(destination: Destination, node: NodePlan | undefined, text?: string): void {
    if (text !== undefined) return this.bindText(destination, text);
    const element = this.current!;
    element.parent!.slots.push({
      destination,
      node,
      nodes: [element],
      print: destination.wrapper ?? ABSENT,
      key: undefined,
    });
    const named = destination.wrapper ?? node;
    if (named && destination.binding.field.mapKey !== '*') this.noteDrift(named.name);
  }

  private noteDrift({ namespace }: QName): void {
    const found = this.current!.name.namespace;
    if (found === namespace) this.exact.add(namespace);
    else this.document.drift.set(namespace, found);
  }

  attribute(
    _owner: OpenInstance,
    binding: Binding,
    value: unknown,
    _all: Attributes,
    index: number,
  ): void {
    const attribute = this.current!.attributes[index]!;
    attribute.binding = binding;
    attribute.print = printOf(binding.nodes[0], value, this.options.userContext);
  }

  /** The text since the last bound element is an item of mixed content. */
  private bindText(destination: Destination, text: string): void {
    const { children, slots } = this.closing ? this.current! : this.current!.parent!;
    const last = slots.at(-1)?.nodes.at(-1);
    const nodes = children
      .slice(last ? children.lastIndexOf(last) + 1 : 0)
      .filter(({ kind }) => kind === 'text');
    slots.push({ destination, node: undefined, nodes, print: text });
  }

  value(_owner: OpenInstance, binding: Binding, value: unknown, key: string | undefined): void {
    const { userContext } = this.options;
    if (binding.kind === 'text') {
      this.current!.textPrint = printOf(binding.nodes[0], value, userContext);
      return;
    }
    const slot = this.slot();
    // An element that gave no item after all is kept like any that nothing binds.
    if (slot && binding.many && typeof value === 'symbol') this.current!.parent!.slots.pop();
    else if (slot) [slot.print, slot.key] = [printOf(slot.node, value, userContext), key];
  }

  instance({ classPlan, node, values }: OpenInstance, instance: object): void {
    for (const binding of classPlan.bindings) {
      const value = values[binding.index];
      if (value !== undefined && typeof value !== 'symbol') continue;
      if (!impliedValues.has(instance)) impliedValues.set(instance, new Map());
      impliedValues
        .get(instance)!
        .set(binding, { print: deepPrint(binding.get(instance)), present: value !== undefined });
    }
    if (!node || classPlan.custom) return;
    if (!this.current!.parent) this.noteDrift(node.name);
    remember(instance).source = Object.assign(this.current!, { classPlan, node });
  }

  private slot(): Slot | undefined {
    const slot = this.current!.parent?.slots.at(-1);
    return slot?.nodes[0] === this.current ? slot : undefined;
  }

  private add(part: SourceNode): void {
    (this.current?.children ?? this.document.nodes).push(part);
  }

  /** The current token, without leading space or references that expanded to nothing. */
  private markup(): string {
    const { source } = this.cursor;
    return source.slice(Math.max(source.indexOf('<'), 0));
  }
}
