import { factsOf, ownFactsOf, type Facts } from '../model/facts.js';
import { modelError } from '../model/model.js';
import type { XmlHooks } from '../model/types.js';
import type { Binding, ClassPlan, Container, Member, NodePlan } from '../plan/plan.js';
import { invalid, wrongType } from '../values/simple-type.js';
import type { Markup, OutName } from '../xml/output/markup.js';
import { writeNodes } from '../xml/output/tree-writer.js';
import { isTree, type XmlNode } from '../xml/tree.js';
import {
  except,
  extraAttributesOf,
  visitAttributes,
  visitValue,
  type AttributeVisitor,
} from './attributes.js';
import { isEmptyIfAbsent, refuseBesideNil, refuseEmpty, refuseEmptyText } from './empty.js';
import type { WriteExtension } from './extension.js';
import { leavesTrace } from './groups.js';
import { writeInnerXml } from './inner-xml.js';
import {
  checkCount,
  classPlanOf,
  isAsync,
  isPresent,
  itemsOf,
  missing,
  resolveItem,
  type Item,
} from './items.js';
import { XSI_NIL } from './names.js';
import { checkReader, surroundingsOf } from './read-back.js';
import { rememberedLocations } from './schema-location.js';
import type { WriteSession } from './session.js';
import { FieldScanner, FieldStack } from './scanner.js';
import { asAnyType, asOwnClass } from './stand-ins.js';
import { TagWriter, type TagExtras } from './tags.js';
import { ArrayTask, AsyncTask, ContentTask, IteratorTask, type FieldWriter } from './tasks.js';

/** Lends the open element to a class that writes it itself. */
export type Lender = (markup: Markup) => { end(): unknown };

/** Writes the element of a value that has `xsi:` details, and tells whether it has. */
export type DetailsWriter = (
  writer: InstanceWriter,
  node: NodePlan,
  value: unknown,
  holder: object,
  item: Item | undefined,
) => boolean;

let writeDetails: DetailsWriter | undefined;

/** Whoever notes details calls this, so that a program which notes none does not bundle their writer. */
export function setDetailsWriter(writer: DetailsWriter): void {
  writeDetails = writer;
}

/** Writes the values of fields as elements and text, and pushes tasks for what lies inside them. */
export class InstanceWriter implements FieldWriter {
  readonly tags: TagWriter;
  extension: WriteExtension = {};
  /** The last instance whose own field said that it is nil. */
  private nil: object | undefined = undefined;
  /** Whether any instance so far has had `xsi:` details, which are otherwise not looked for. */
  private metDetails = false;
  readonly scanned = new FieldStack();
  private readonly scannedTag = new FieldStack();

  constructor(
    readonly session: WriteSession,
    private readonly lend: Lender,
  ) {
    this.tags = new TagWriter(session);
  }

  member(member: Member, holder: object): void {
    if (member.kind === 'wrapper')
      return this.wrapper(member.content, member.name, holder, member.keep);
    this.session.at(member, 0);
    this.field(member, member.get(holder), holder);
  }

  field(binding: Binding, held: unknown, holder: object): void {
    this.session.at(binding, 0);
    if (holder === this.nil) return refuseContent(held);
    if (binding.many) return this.list(binding, held, holder);
    const { only } = binding;
    if (only !== undefined && held !== undefined && held !== null) {
      // The commonest case stays out of `element`, which calls itself and so is rarely inlined.
      if (!only.bare || typeof held === 'object' || this.metDetails)
        return this.element(only, held, holder, undefined);
      this.session.node = only;
      this.tags.openWrappers();
      return this.session.markup.leaf(only.name, this.session.format(only, held));
    }
    const value = held === undefined && !binding.direct ? binding.field.fixed : held;

    if (this.item(binding, value, holder)) return;
    if (binding.min > 0) missing(binding);
    // A simple element with no value may still have attributes that other fields fill.
    const node = binding.nodes[0];
    if (node?.extra !== undefined) this.wrapper(node.extra, node.name, holder, false);
  }

  list(binding: Binding, value: unknown, holder: object): void {
    const { session } = this;
    if (value === undefined || value === null) checkCount(binding, 0);
    else if (Array.isArray(value)) {
      if (value.length === 0) return this.noItems(binding);
      const task = new ArrayTask(this, binding, holder, value);
      session.push(task);
      if (session.hasRoom) task.step();
    } else if (isAsync(value))
      session.push(new AsyncTask(this, binding, holder, value[Symbol.asyncIterator]()));
    else
      session.push(
        new IteratorTask(this, binding, holder, itemsOf(binding, value)[Symbol.iterator]()),
      );
  }

  noItems(binding: Binding): void {
    checkCount(binding, 0);
    if ((binding.emptyIfAbsent ||= binding.field.mixed || isEmptyIfAbsent(binding))) return;
    if (binding.field.wrapper.length === 0) refuseEmpty(binding);
    // An empty wrapper reads as an empty list.
    this.tags.openWrappers();
  }

  item(binding: Binding, value: unknown, holder: object): boolean {
    if (value === undefined || (value === null && !isPresent(binding, value))) return false;
    if (binding.only !== undefined) this.element(binding.only, value, holder, undefined);
    else if (binding.kind === 'text') {
      this.tags.openWrappers();
      this.content(binding.nodes[0]!, value);
    } else if (binding.direct && !binding.contested)
      this.element((binding.only = binding.nodes[0]!), value, holder, undefined);
    else if (binding.group) this.group(binding, value);
    else {
      const item = resolveItem(binding, value);
      const { node } = item;
      if (!node) return this.treeOrText(binding, item.value, holder);
      if (!isPresent(binding, item.value) && !binding.field.tagged) return false;
      if (binding.contested || binding.wildcard || item.name)
        this.checkedElement(node, holder, item);
      else this.element(node, item.value, holder, item);
    }
    return true;
  }

  /** Writes an instance, or plain data that stands for one, as the element of a node. */
  instance(
    node: NodePlan,
    value: unknown,
    item: Item | undefined,
    extras: TagExtras | undefined,
  ): void {
    const { session, tags } = this;
    const { markup } = session;
    const family = node.family!;
    const facts = ownFactsOf(value);
    if (facts !== undefined) {
      this.metDetails ||= facts.details !== undefined;
      if (this.extension.instance?.(node, value as object, item, extras)) return;
    }
    const { constructor } = value as object;
    const { declared } = family;
    const exact = constructor === declared.type ? declared : family.byClass.get(constructor);
    if (exact === undefined) {
      const own = asOwnClass(node, value);
      if (own) return this.instance(own, value, item, extras);
      value = asAnyType(family.declared, value);
    }
    const classPlan = exact === undefined || exact.abstract ? classPlanOf(family, value) : exact;
    const instance = value as object & XmlHooks;
    if (classPlan.hasBefore) this.prepare(instance);
    const name = item?.name ?? node.name;
    const { content } = classPlan;
    const kept = facts?.namespaces;
    tags.open(name, kept ? { ...extras?.declarations, ...kept } : extras?.declarations);
    if (classPlan !== family.declared && !family.discriminator) {
      if (family.shadowed) refuseShadowed(classPlan, family.shadowed.get(classPlan));
      if (!this.extension.takesType?.(classPlan)) tags.xsiType(classPlan.typeName);
    }
    tags.addAll(extraAttributesOf(node, classPlan, item));
    const task = new ContentTask(this, content, instance, name, session.index, instance);
    session.push(task);
    if (classPlan.custom) return this.custom(classPlan, instance);
    if (content.text !== undefined) markup.keepSpace();
    if (node.defaultText && hasEmptyText(content, instance)) refuseEmptyText(node);
    const visitor = extras?.overrides.length ? except(tags, extras.overrides) : tags;
    const scanner = exact && scannerOf(exact, instance);
    const from = this.scanned.top;
    if (scanner?.scan(instance, this.scannedTag, this.scanned)) {
      task.follow(from);
      this.visitScanned(content, instance, visitor);
      if (exact === declared && hasUsualElement(node)) node.scanner = scanner;
    } else visitAttributes(content, instance, visitor);

    if (classPlan.nil?.get(instance) === true) this.nil = instance;
    if (extras !== undefined || facts?.locations !== undefined)
      tags.addExtras(content, extras, rememberedLocations(instance));
    this.extension.tagFilled?.();
  }

  /** Writes a simple value as the content of the open element. */
  content(node: NodePlan, value: unknown): void {
    const { session } = this;
    const { markup } = session;
    if (node.simple === undefined) return writeInnerXml(markup, value);
    if (this.extension.content?.(node, value)) return;
    const text = session.format(node, value);
    if (text === '') return;
    if (node.cdata) markup.cdata(text);
    // Base64 and hex have nothing to escape, and are long.
    else if (typeof value === 'object' && node.simple.definition.js === 'Uint8Array')
      markup.verbatim(text, text);
    else markup.text(text);
  }

  private prepare(instance: XmlHooks): void {
    instance.beforeMarshal?.(this.session.userContext);
    this.session.turn++;
  }

  /** What `instance` does, in fewer steps, for an instance with nothing unusual about it. Tells whether it is one. */
  private usualInstance(node: NodePlan, instance: object): boolean {
    const { session, scanned } = this;
    const scanner = node.scanner as FieldScanner;
    const from = scanned.top;
    if (instance.constructor !== scanner.type || ownFactsOf(instance) !== undefined) return false;
    if (!scanner.scan(instance, this.scannedTag, scanned)) return false;
    const { name } = node;
    const { content, bareText } = scanner;
    if (bareText !== undefined && this.scannedTag.top === 0 && scanned.top > from) {
      scanned.top = from;
      const value = scanned.items[from + 1];
      if (value === null) return false;
      session.markup.leaf(name, session.formatInside(bareText, value));
      return true;
    }
    this.tags.open(name);
    const task = new ContentTask(this, content, instance, name, session.index, instance);
    session.push(task);
    task.follow(from);
    if (scanner.hasText) session.markup.keepSpace();
    if (this.scannedTag.top > 0) this.visitScanned(content, instance, this.tags);
    if (session.hasRoom) task.step();
    return true;
  }

  private visitScanned(content: Container, instance: object, visitor: AttributeVisitor): void {
    let defaulted: Facts['defaulted'];
    for (let i = 0, { items, top } = this.scannedTag; i < top; i += 2) {
      const binding = items[i] as Binding;
      const value = items[i + 1];
      // Most attributes of a schema's instances are just defaults.
      if (Object.is(value, binding.default)) {
        defaulted ??= factsOf(instance)?.defaulted;
        if (defaulted?.includes(binding.field)) continue;
      }
      this.session.at(binding, 0);
      if (binding.only !== undefined && typeof value !== 'object')
        visitor.attribute(binding.only, value, instance);
      else visitValue(binding, value, instance, visitor, content);
    }
  }

  private element(node: NodePlan, value: unknown, holder: object, item: Item | undefined): void {
    const { session } = this;
    session.node = node;
    this.tags.openWrappers();
    if (this.metDetails && writeDetails!(this, node, value, holder, item)) return;
    if (node.family !== undefined && value !== null) {
      const usual = node.scanner !== undefined && this.usualInstance(node, value as object);
      return usual ? undefined : this.instance(node, value, item, undefined);
    }
    const foreign = typeof value === 'object' && node.simple?.definition.holds(value) === false;
    const own = foreign ? asOwnClass(node, value) : undefined;
    if (own !== undefined) this.instance(own, value, item, undefined);
    else if (node.bare && item === undefined && value !== null)
      session.markup.leaf(node.name, session.format(node, value));
    else this.simple(node, value, holder, item);
  }

  /** Writes an element whose name or attributes could lead to another field. */
  private checkedElement(node: NodePlan, holder: object, item: Item): void {
    const { session } = this;
    const { index } = session;
    const around = surroundingsOf(session.stack, node.binding, holder);
    const attributes = this.tags.attributesOf(() => this.element(node, item.value, holder, item));
    // The attributes of a class that writes itself are not known here.
    if (node.binding.contested && node.family?.declared.custom) return;
    session.at(node.binding, index);
    checkReader(around, node.binding, node, item.name ?? node.name, attributes);
  }

  private simple(node: NodePlan, value: unknown, holder: object, item: Item | undefined): void {
    const { session, tags } = this;
    const { index, markup } = session;
    tags.open(item?.name ?? node.name);
    tags.addAll(extraAttributesOf(node, undefined, item));
    if (node.extra !== undefined) {
      visitAttributes(node.extra, holder, tags);
      session.at(node.binding, index);
    }
    if (value === null) tags.put(XSI_NIL, 'true');
    else this.content(node, value);
    markup.close();
  }

  private wrapper(content: Container, name: OutName, holder: object, keep: boolean): void {
    const task = new ContentTask(this, content, holder, name, 0, undefined);
    this.session.push(task);
    this.tags.awaitContent(task);
    if (keep) this.tags.openWrappers();
    visitAttributes(content, holder, this.tags);
  }

  private group(binding: Binding, value: unknown): void {
    const { content, model, hasBefore } = binding.group!;
    if (typeof value !== 'object' || Array.isArray(value))
      wrongType(value, `an instance of ${model.name}`);
    if (hasBefore) this.prepare(value as XmlHooks);
    if (binding.min > 0 && !binding.many && !leavesTrace(content, value as object))
      missing(binding);
    this.metDetails ||= ownFactsOf(value)?.details !== undefined;
    this.session.push(new ContentTask(this, content, value as object, undefined, 0, undefined));
  }

  /** Tells whether it was an element. */
  private treeOrText(binding: Binding, value: unknown, holder: object): boolean {
    if (isTree(value))
      checkReader(
        surroundingsOf(this.session.stack, binding, holder),
        binding,
        undefined,
        value,
        value.attributes ?? [],
      );
    this.tags.openWrappers();
    writeNodes(this.session.markup, [value as XmlNode]);
    return typeof value !== 'string';
  }

  /** Lets a class fill its own element, whose start tag is open. */
  private custom({ model }: ClassPlan, instance: object): void {
    const { writeXml } = model.type.prototype as { writeXml?: (writer: unknown) => void };
    if (!writeXml) throw modelError(model.name, 'it has readXml, so writing it needs writeXml too');
    const { markup } = this.session;
    const writer = this.lend(markup);
    this.session.turn++;
    // The class may write text at any point, so no white space can be added for it.
    markup.keepSpace();
    writeXml.call(instance, writer);
    writer.end();
  }
}

function scannerOf(classPlan: ClassPlan, sample: object): FieldScanner | null {
  if (classPlan.scanner === undefined)
    classPlan.scanner = FieldScanner.of(classPlan, sample) ?? null;
  return classPlan.scanner as FieldScanner | null;
}

/** Whether the element of a node's declared class is just its name around its fields. */
function hasUsualElement({ family, given, binding, defaultText }: NodePlan): boolean {
  if (defaultText) return false;
  const { declared, discriminator } = family!;
  return !(given ?? discriminator ?? declared.nil ?? binding.field.mapKey) && !declared.hasBefore;
}

function hasEmptyText({ text }: Container, instance: object): boolean {
  if (!text?.node?.simple || text.groups.length > 0) return false;
  const value = text.binding.get(instance) as { length?: number } | undefined;
  return value?.length === 0;
}

function refuseShadowed({ model }: ClassPlan, other: ClassPlan | undefined): void {
  if (!other) return;
  invalid(
    `it would be read back as another class, whose type is named ${other.typeName.local}. Give ${model.name} a name in @XmlType`,
  );
}

function refuseContent(value: unknown): void {
  if (value === undefined || value === null || (value as ArrayLike<unknown>).length === 0) return;
  refuseBesideNil();
}
