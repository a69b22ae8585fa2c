import type { Cursor } from '../xml/cursor.js';
import type { MiscEvent } from '../xml/events.js';
import type { Input } from '../xml/input/input.js';
import type { QName } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import type { Attributes, Sink } from '../xml/sink.js';
import type { UnmarshalOptions } from '../api/options.js';
import type { Binding, NodePlan, Destination, ClassPlan } from '../plan/plan.js';
import { ABSENT, deepPrint, printOf } from './print.js';
import {
  impliedValues,
  setOrigin,
  type SourceDocument,
  type SourceElement,
  type SourceNode,
  type Slot,
} from './source.js';

const NO_SLOTS: Slot[] = [];

/** Stands before the machine and keeps the document as written. The states tell it what they bind. */
export class Recorder implements Sink {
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
    private readonly next: Sink,
    private readonly options: UnmarshalOptions,
  ) {}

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

  /** The element that has just started goes to a field. */
  bind(destination: Destination, node: NodePlan | undefined): void {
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

  noteDrift({ namespace }: QName): void {
    const found = this.current!.name.namespace;
    if (found === namespace) this.exact.add(namespace);
    else this.document.drift.set(namespace, found);
  }

  /** The current element gave no item after all, and is kept like any that nothing binds. */
  unbind(): void {
    if (this.slot()) this.current!.parent!.slots.pop();
  }

  bindAttribute(index: number, destination: Destination, value: unknown): void {
    const attribute = this.current!.attributes[index]!;
    attribute.destination = destination;
    attribute.print = printOf(destination.node, value, this.options.userContext);
  }

  /** The text since the last bound element is an item of mixed content. */
  bindText(destination: Destination, text: string): void {
    const { children, slots } = this.closing ? this.current! : this.current!.parent!;
    const last = slots.at(-1)?.nodes.at(-1);
    const nodes = children
      .slice(last ? children.lastIndexOf(last) + 1 : 0)
      .filter(({ kind }) => kind === 'text');
    slots.push({ destination, node: undefined, nodes, print: text });
  }

  put(binding: Binding, value: unknown, tag: string | undefined, key: string | undefined): void {
    const { userContext } = this.options;
    if (binding.kind === 'text') {
      this.current!.textPrint = printOf(binding.nodes[0], value, userContext);
      return;
    }
    const slot = binding.field.mixed && tag === undefined ? undefined : this.slot();
    if (slot) [slot.print, slot.key] = [printOf(slot.node, value, userContext), key];
  }

  remember(instance: object, classPlan: ClassPlan, node: NodePlan): void {
    setOrigin(instance, Object.assign(this.current!, { classPlan, node }));
  }

  imply(instance: object, binding: Binding, present: boolean): void {
    if (!impliedValues.has(instance)) impliedValues.set(instance, new Map());
    impliedValues.get(instance)!.set(binding, { print: deepPrint(binding.get(instance)), present });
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
