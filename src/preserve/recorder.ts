import { remember } from '../model/facts.js';
import type { Binding, Destination, NodePlan } from '../plan/plan.js';
import type { IdContext } from '../plan/reference.js';
import type { OpenInstance, ReadExtension } from '../read/extension.js';
import type { DocumentOptions } from '../read/options.js';
import { extraAttributesOf } from '../write/attributes.js';
import type { Cursor } from '../xml/cursor.js';
import { argumentError } from '../xml/errors.js';
import type { MiscEvent } from '../xml/events.js';
import type { Input } from '../xml/input/input.js';
import { attributeKey, sameName, type QName } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import type { Attributes, Sink } from '../xml/sink.js';
import { isBlank } from '../xml/strings.js';
import { indentOf } from './lines.js';
import { haveSameItems, printContext, printField, printOf } from './print.js';
import {
  isText,
  NOTHING,
  pathTo,
  SourceDocument,
  SourceElement,
  type FieldPath,
  type Slot,
  type SourceAttribute,
  type SourceInstance,
  type SourceNode,
} from './source.js';

const NO_ATTRIBUTES: SourceAttribute[] = [];

/** Stands before the machine and keeps the document as written. The states tell it what they bind. */
export class Recorder implements Sink, ReadExtension {
  readonly needsSource = true;
  private next!: Sink;
  private readonly document = new SourceDocument();
  private readonly context: IdContext;
  private current: SourceElement | undefined = undefined;
  private closing = false;
  /** The namespaces of the model that the document has as they are. */
  private readonly exact = new Set<string>();
  /** Set while the element of a class that reads itself is ending. */
  private custom: NodePlan | undefined = undefined;
  private readonly ids = new Set<unknown>();
  private readonly groupItems = new Map<OpenInstance, SourceInstance>();
  private serial = 0;
  /** The fields that may need a snapshot, with what the document gave them. */
  private readonly watched: [SourceInstance, object, Binding, unknown][] = [];

  constructor(
    private readonly cursor: Cursor,
    private readonly options: DocumentOptions,
  ) {
    if (options.fragment) throw argumentError('preserve needs a whole document, not a fragment');
    this.context = printContext(options.userContext);
    this.document.hasDoctype = options.dtd !== undefined;
  }

  before(states: Sink): Sink {
    this.next = states;
    return this;
  }

  startElement(name: Name, attributes: Attributes): void {
    const { cursor, document, current } = this;
    const { count, names, values } = attributes;
    const kept = count > 0 ? new Array<SourceAttribute>(count) : NO_ATTRIBUTES;
    for (let i = 0; i < count; i++)
      kept[i] = { name: names[i]!, text: values[i]!, key: undefined, value: NOTHING, bound: false };
    const startTag = this.markup();
    const element = new SourceElement(
      document,
      current,
      current?.children.length ?? 0,
      name,
      startTag,
      kept,
      cursor.declared(),
      cursor.scope.declarations,
      cursor.element!.preserveSpace,
    );
    this.add(element, startTag);
    this.current = element;
    this.closing = false;
    this.next.startElement(name, attributes);
  }

  endElement(name: Name): void {
    const element = this.current!;
    element.endTag = this.markup();
    if (!element.endTag) this.document.emptySpace ??= element.startTag.endsWith(' />') ? ' ' : '';
    this.closing = true;
    this.next.endElement(name);
    // An array that has grown has room for 16 more, which a copy gives back.
    element.children = element.children.slice();
    element.slots = element.slots?.slice();
    this.current = element.parent;
  }

  text(text: string, cdata: boolean): void {
    const { source } = this.cursor;
    const plain = source === text || (source !== '' && isBlank(source));
    this.add(plain ? source : { kind: 'text', source, text }, source);
    this.next.text(text, cdata);
  }

  misc(event: MiscEvent): void {
    const { document } = this;
    const source = this.markup();
    if (event.type === 'declaration') document.isXml11 = event.version === '1.1';
    if (event.type === 'doctype') {
      document.hasDoctype = true;
      document.declaresEntities =
        !(this.options.entities ?? this.options.dtd) || event.systemId !== undefined;
    }
    this.add({ kind: 'misc', source, event }, source);
    this.next.misc(event);
  }

  child(
    owner: OpenInstance,
    { groups, binding, wrapper }: Destination,
    node: NodePlan | undefined,
    text?: string,
  ): void {
    const element = this.current!;
    const parent = this.closing ? element : element.parent!;
    const slots = (parent.slots ??= []);
    const slot = text === undefined ? element : runOfText(parent, slots.at(-1), text);
    let path: FieldPath = '';
    let lane: FieldPath | undefined;
    for (const group of groups) {
      path = pathTo(path, group);
      if (group.many) lane ??= path;
    }
    path = pathTo(path, binding);
    slot.lane = lane ?? path;
    slot.owner = lane === undefined ? path : `${this.groupItem(owner).serial}:${path}`;
    slot.key = wrapper || !binding.many ? '' : undefined;
    slots.push(slot);
    if (slot !== element) return;
    if (wrapper) element.textual = wrapper.content.text !== undefined;
    element.tag = binding.field.tagged && !wrapper ? node?.tag : undefined;
    if (wrapper ?? node) this.readAs(element, wrapper?.name ?? node!.name, node);
  }

  attribute(
    _owner: OpenInstance,
    { nodes: [node] }: Binding,
    value: unknown,
    _all: Attributes,
    index: number,
  ): void {
    const attribute = this.current!.attributes[index]!;
    attribute.key = attributeKey(node?.name ?? attribute.name);
    attribute.value = value;
    // An empty list is what an absent attribute reads as too.
    attribute.bound = typeof value !== 'symbol' && !(node?.model.spaced && isBlank(attribute.text));
  }

  value(owner: OpenInstance, binding: Binding, given: unknown, key: string | undefined): void {
    const element = this.current!;
    const { field, nodes } = binding;
    const refused = typeof given === 'symbol';
    const value = refused ? NOTHING : given;
    if (refused && !owner.node) this.groupItem(owner).hasGaps = true;
    if (binding.kind === 'text') {
      element.embedded ||= !this.closing;
      const holder = this.closing ? element : element.parent!;
      holder.content = value;
      // A wrapper stands for its text, and goes with it.
      if (field.wrapper.length > 0) holder.value = value;
      return;
    }
    const slots = element.parent?.slots;
    if (slots?.at(-1) !== element) return;
    // An element that gave no item after all is kept like any that nothing binds.
    if (refused && binding.many) return void slots.pop();
    element.value =
      field.reference && value ? (printOf(nodes[0], value, this.context) ?? value) : value;
    element.key ??= key;
    // A key with no namespace stands for that of its field.
    if (field.mapKey === '*' && key?.[0] !== '{')
      element.modelName = { namespace: nodes[0]!.name.namespace, local: key! };
    if (!element.model || this.custom) element.content = printOf(this.custom, value, this.context);
    else if (!element.type) element.content = value;
    if (!element.type)
      for (const child of element.children)
        if (child instanceof SourceElement) child.embedded = true;
    this.custom = undefined;
  }

  instance(owner: OpenInstance, instance: object): void {
    const { classPlan, node, values } = owner;
    const element = this.current!;
    if (classPlan.custom) return void (this.custom = node);
    const source = node ? element : this.groupItem(owner);
    remember(instance).source = source;
    this.groupItems.delete(owner);
    if (node) {
      element.type = classPlan.type;
      element.declaredType = node.family!.declared.type;
      element.textual = classPlan.content.text !== undefined;
      if (!element.parent) this.readAs(element, node.name, node);
    }
    for (const binding of classPlan.bindings) {
      const value = values[binding.index];
      const given = typeof value === 'symbol' ? undefined : value;
      if (binding.field.id && this.ids.size === this.ids.add(given).size)
        this.document.repeatedIds.add(given);
      if (!holdsJust(instance, binding, given))
        this.watched.push([source, instance, binding, given]);
    }
  }

  resolved(): void {
    for (const [source, instance, binding, given] of this.watched.splice(0)) {
      const held = peek(instance, binding);
      // A reference that has found its targets is followed to them, in case they change.
      const found = Array.isArray(given) ? (held as unknown[])?.length === given.length : held;
      if (binding.field.reference && given && found) continue;
      const print = printField(binding, held, this.context, this.document);
      (source.snapshots ??= [])[binding.index] = { field: binding.field, print, given };
    }
  }

  finish({ detected, marked }: Input): void {
    const { document } = this;
    document.encoding = detected?.encoding ?? 'utf-8';
    document.byteOrderMark = marked || Boolean(detected?.skip);
    document.indent = indentOf(document);
    for (const namespace of this.exact) document.drift.delete(namespace);
  }

  /** Notes the model's name for an element, and the attributes that made it choose this node. */
  private readAs(element: SourceElement, usual: QName, node?: NodePlan): void {
    const { name } = element;
    let { namespace, local } = usual;
    if (node?.binding.field.mapKey === '*') ({ namespace, local } = name);
    else if (name.namespace !== namespace) this.document.drift.set(namespace, name.namespace);
    else this.exact.add(namespace);
    if (name.local !== local || name.namespace !== namespace)
      element.modelName = { namespace, local };
    element.model = node?.model;
    const names = node && extraAttributesOf(node, node.family?.declared, { node, value: NOTHING });
    if (!names) return;
    element.claimed = element.attributes
      .filter((attribute) => names.some(([each]) => sameName(each, attribute.name)))
      .map((attribute) => ((attribute.bound = true), [attribute.name, attribute.text]));
  }

  private groupItem(owner: OpenInstance): SourceInstance {
    let item = this.groupItems.get(owner);
    if (!item)
      this.groupItems.set(owner, (item = { document: this.document, serial: this.serial++ }));
    return item;
  }

  private add(node: SourceNode, source: string): void {
    const { document } = this;
    document.newline ??= /\r\n?|\n/.exec(source)?.[0];
    (this.current?.children ?? document.nodes).push(node);
  }

  /** The current token. Space at the very start, and references that stand for nothing, come with it. */
  private markup(): string {
    const { source } = this.cursor;
    const start = source.indexOf('<');
    if (start <= 0) return source;
    const skipped = source.slice(0, start);
    this.add({ kind: 'text', source: skipped, text: '' }, skipped);
    return source.slice(start);
  }
}

/** The texts since the last bound element, which are one item of mixed content. */
function runOfText(parent: SourceElement, previous: Slot | undefined, value: string): Slot {
  const { children } = parent;
  let index = (previous?.last ?? -1) + 1;
  while (index < children.length - 1 && !isText(children[index])) index++;
  const last = children.findLastIndex(isText);
  return { kind: 'run', parent, index, last, lane: '', owner: '', key: '', tag: undefined, value };
}

/** A getter may not be ready to answer before `afterUnmarshal` has run. */
function peek(instance: object, binding: Binding): unknown {
  try {
    return binding.get(instance);
  } catch {
    return NOTHING;
  }
}

/** Whether writing a field as it is would give what the document had. */
function holdsJust(instance: object, binding: Binding, given: unknown): boolean {
  const held = peek(instance, binding);
  const list = binding.many && Array.isArray(held) ? held : undefined;
  if (given === undefined) return binding.optional && (held === undefined || list?.length === 0);
  if (binding.group) return true;
  if (binding.field.reference || (list && list.length < binding.min)) return false;
  return list && Array.isArray(given) ? haveSameItems(list, given) : Object.is(held, given);
}
