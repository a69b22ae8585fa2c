import { keepSource } from '../model/facts.js';
import type { NodeModel } from '../model/model.js';
import type { Binding, Destination, NodePlan } from '../plan/plan.js';
import type { IdContext } from '../plan/reference.js';
import type { OpenInstance, ReadExtension } from '../read/extension.js';
import type { DocumentOptions } from '../read/options.js';
import { extraAttributesOf } from '../write/attributes.js';
import { Cursor } from '../xml/cursor.js';
import { argumentError } from '../xml/errors.js';
import type { MiscEvent } from '../xml/events.js';
import type { Input } from '../xml/input/input.js';
import { attributeKey, sameName, type QName } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import type { Attributes, Sink } from '../xml/sink.js';
import { flatten, isBlank } from '../xml/strings.js';
import { haveSameItems, printContext, printField, printOf } from './print.js';
import {
  NOTHING,
  pathTo,
  SourceDocument,
  type FieldPath,
  type Mark,
  type Role,
  type Slot,
  type SourceAttribute,
  type SourceInstance,
  type Trace,
} from './source.js';
import { cut, PIECE } from './unfold.js';

/** One that is never used keeps the optimized code alive, as `warm-input.ts` explains. */
let warm: Recorder | undefined;

/** Stands before the machine and keeps the document as written. The states tell it what they bind. */
export class Recorder implements Sink, ReadExtension {
  readonly needsSource = true;
  private next!: Sink;
  private readonly document = new SourceDocument();
  private readonly context: IdContext;
  private current: Trace | undefined = undefined;
  private closing = false;
  /** Those of the latest start tag come first in this. */
  private readonly attributes: SourceAttribute[] = [];
  /** How much of the text the parser has handed over. */
  private length = 0;
  /** Where the token before the current one ended, and where this does. */
  private start = 0;
  private end = 0;
  /** Where the first empty-element tag ends. */
  private emptyEnd = 0;
  /** The latest role of each node or unbound name, for the next element that has the same. */
  private readonly roles = new Map<NodeModel | Name, Role>();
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

  /** White space needs no record: it is what lies between the tags. */
  get ignoresSpace(): boolean {
    return this.cursor.givesAhead && this.next.ignoresSpace === true;
  }

  before(states: Sink): Sink {
    warm ??= new Recorder(new Cursor({}), {});
    this.next = states;
    return this;
  }

  startElement(name: Name, attributes: Attributes): void {
    const { cursor, document, current } = this;
    const { count, names, values } = attributes;
    let earlier: SourceAttribute | undefined;
    for (let i = 0; i < count; i++)
      this.attributes[i] = earlier = {
        earlier,
        name: names[i]!,
        text: values[i]!,
        value: NOTHING,
        bound: false,
      };
    const contentStart = this.advance(true);
    const declarations = cursor.declared();
    const role: Role = {
      kind: 'element',
      name,
      scope: cursor.scope.declarations,
      defaultNamespace: declarations?.[''] ?? current?.role.defaultNamespace ?? '',
      preserveSpace: cursor.element!.preserveSpace,
      textual: false,
      lane: '',
      owner: '',
      key: undefined,
      tag: undefined,
      model: undefined,
      modelName: name,
      type: undefined,
      declaredType: undefined,
    };
    // V8 learns that what a literal makes will last, and stops copying it. It does not for a class.
    const element: Trace = {
      role,
      document,
      parent: current,
      earlier: (current ?? this.document).lastLink,
      lastLink: earlier,
      contentStart,
      end: 0,
      value: NOTHING,
      content: NOTHING,
    };
    if (contentStart === this.start) document.repaired = true;
    if (declarations) element.declarations = declarations;
    const { entities, malformed = 'error' } = this.options;
    // Without these, each token is as it stands in the input, and a text of the same length means itself.
    if (!current && !(entities || malformed !== 'error' || document.hasDoctype || document.isXml11))
      cursor.givesAhead = true;
    this.current = element;
    this.closing = false;
    this.next.startElement(name, attributes);
  }

  endElement(name: Name): void {
    const element = this.current!;
    element.end = this.advance(true);
    if (element.end === element.contentStart) this.emptyEnd ||= element.end;
    this.closing = true;
    const { parent } = element;
    (parent ?? this.document).lastLink = element;
    this.next.endElement(name);
    const { role } = element;
    const known = this.roles.get(role.model ?? name);
    if (known && isSameRole(known, role)) element.role = known;
    else this.roles.set(role.model ?? name, role);
    this.current = parent;
  }

  text(text: string, cdata: boolean): void {
    const end = this.advance(cdata);
    const { cursor, start } = this;
    const plain = cursor.givesAhead ? end - start === text.length : cursor.source === text;
    if (!plain)
      this.add({
        kind: 'text',
        text,
        start: cdata ? undefined : start,
        end,
        earlier: undefined,
      } as Mark);
    this.next.text(text, cdata);
  }

  misc(event: MiscEvent): void {
    const { document } = this;
    if (event.type === 'declaration') document.isXml11 = event.version === '1.1';
    if (event.type === 'doctype') {
      document.hasDoctype = true;
      document.declaresEntities =
        !(this.options.entities ?? this.options.dtd) || event.systemId !== undefined;
    }
    this.add({ kind: 'misc', event, end: this.advance(true) } as Mark);
    this.next.misc(event);
  }

  child(
    owner: OpenInstance,
    { groups, binding, wrapper }: Destination,
    node: NodePlan | undefined,
    text?: string,
  ): void {
    const element = this.current!;
    const { role } = element;
    const slot = text === undefined ? role : this.runOf(text);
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
    if (slot !== role) return;
    if (wrapper) role.textual = wrapper.content.text !== undefined;
    else if (binding.field.tagged) role.tag = node?.tag;
    if (wrapper ?? node) this.readAs(element, wrapper?.name ?? node!.name, node);
  }

  attribute(
    _owner: OpenInstance,
    { nodes: [node] }: Binding,
    value: unknown,
    _all: Attributes,
    index: number,
  ): void {
    const attribute = this.attributes[index]!;
    if (node && !sameName(node.name, attribute.name)) attribute.key = attributeKey(node.name);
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
      if (!this.closing) element.embedded = true;
      const holder = this.closing ? element : element.parent!;
      holder.content = value;
      // A wrapper stands for its text, and goes with it.
      if (field.wrapper.length > 0) holder.value = value;
      return;
    }
    const { role } = element;
    if (role.owner === '') return;
    // An element that gave no item after all is kept like any that nothing binds.
    if (refused && binding.many) return void (role.owner = '');
    element.value =
      field.reference && value ? (printOf(nodes[0], value, this.context) ?? value) : value;
    role.key ??= key;
    // A key with no namespace stands for that of its field.
    if (field.mapKey === '*' && key?.[0] !== '{')
      role.modelName = { namespace: nodes[0]!.name.namespace, local: key! };
    if (!role.model || this.custom) element.content = printOf(this.custom, value, this.context);
    else if (!role.type) element.content = value;
    if (!role.type)
      for (let child = element.lastLink; child; child = child.earlier)
        if (child.role) child.embedded = true;
    this.custom = undefined;
  }

  instance(owner: OpenInstance, instance: object): void {
    const { classPlan, node, values } = owner;
    const element = this.current!;
    if (classPlan.custom) return void (this.custom = node);
    const source = node ? element : this.groupItem(owner);
    keepSource(instance, source);
    this.groupItems.delete(owner);
    if (node) {
      const { role } = element;
      role.type = classPlan.type;
      role.declaredType = node.family!.declared.type;
      role.textual = classPlan.content.text !== undefined;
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
    const { document, emptyEnd } = this;
    const { pieces } = document;
    const first = pieces.findIndex((piece) => /[\r\n]/.test(piece));
    document.end = this.end;
    document.newline = /\r\n?|\n/.exec(pieces.slice(first, first + 2).join(''))?.[0];
    document.emptySpace = emptyEnd && cut(document, emptyEnd - 3, emptyEnd) === ' />' ? ' ' : '';
    document.encoding = detected?.encoding ?? 'utf-8';
    document.byteOrderMark = marked || Boolean(detected?.skip);
    for (const namespace of this.exact) document.drift.delete(namespace);
  }

  /** Notes the model's name for an element, and the attributes that made it choose this node. */
  private readAs(element: Trace, usual: QName, node?: NodePlan): void {
    const { role } = element;
    const { name } = role;
    let { namespace, local } = usual;
    if (node?.binding.field.mapKey === '*') ({ namespace, local } = name);
    else if (name.namespace !== namespace) this.document.drift.set(namespace, name.namespace);
    else this.exact.add(namespace);
    if (name.local !== local || name.namespace !== namespace) role.modelName = { namespace, local };
    role.model = node?.model;
    const names = node && extraAttributesOf(node, node.family?.declared, { node, value: NOTHING });
    if (!names) return;
    element.claimed = [];
    for (let link = element.lastLink; link; link = link.earlier) {
      if (link.end !== undefined || !names.some(([name]) => sameName(name, link.name))) continue;
      link.bound = true;
      element.claimed.push([link.name, link.text]);
    }
  }

  private groupItem(owner: OpenInstance): SourceInstance {
    let item = this.groupItems.get(owner);
    if (!item)
      this.groupItems.set(owner, (item = { document: this.document, serial: this.serial++ }));
    return item;
  }

  /** Marks the end of the texts that make one item of mixed content, which is before this tag. */
  private runOf(value: string): Slot {
    const element = this.current!;
    const parent = this.closing ? element : element.parent!;
    const earlier = parent.lastLink;
    // A reference that stands for nothing may have come with the tag.
    const end = Math.max(this.start, earlier?.end ?? 0);
    const run = { kind: 'run', parent, earlier, end, value } as Mark & Slot;
    parent.lastLink = run;
    if (!this.closing) element.earlier = run;
    return run;
  }

  private add(mark: Mark): void {
    const span = this.current ?? this.document;
    mark.earlier = span.lastLink;
    span.lastLink = mark;
    if (mark.end === this.start) this.document.repaired = true;
  }

  /** Goes past the current token, and gives the place where it ends. */
  private advance(isMarkup: boolean): number {
    const { document, cursor } = this;
    let { source } = cursor;
    const start = (this.start = this.end);
    // Space at the very start, and references that stand for nothing, come with the markup after them.
    const skipped = isMarkup && !cursor.givesAhead ? source.indexOf('<') : 0;
    if (skipped > 0) this.add({ kind: 'text', text: '', start, end: start + skipped } as Mark);
    while (source !== '') {
      const part = source.slice(0, PIECE - (this.length % PIECE));
      const index = Math.floor(this.length / PIECE);
      const piece = (document.pieces[index] ?? '') + part;
      this.length += part.length;
      document.pieces[index] = piece.length < PIECE ? piece : flatten(piece);
      source = source.slice(part.length);
    }
    return (this.end = this.length - cursor.ahead);
  }
}

/** Of two roles for one node or unbound name. The rest follows from these. */
function isSameRole(a: Role, b: Role): boolean {
  return (
    a.name === b.name &&
    a.modelName === b.modelName &&
    a.scope === b.scope &&
    a.preserveSpace === b.preserveSpace &&
    a.owner === b.owner &&
    a.key === b.key &&
    a.type === b.type &&
    a.textual === b.textual
  );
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
