import type { XmlHooks } from '../model/types.js';
import { invalid, wrongType } from '../values/simple-type.js';
import { asString } from '../values/strings.js';
import type { Refinement } from '../xml/cursor.js';
import { quote, XmlBindingError, XmlError } from '../xml/errors.js';
import { expandedName, XML_NS, XSI_NS } from '../xml/names.js';
import { OutName, type Declarations } from '../xml/output/markup.js';
import { writeNodes } from '../xml/output/tree-writer.js';
import { parseTree, type XmlNode } from '../xml/tree.js';
import { refinementOf } from '../plan/memory.js';
import type { Binding, Container, NodePlan, ClassPlan, Wrapper } from '../plan/plan.js';
import { rewriteObject } from '../preserve/rewrite.js';
import { originOf } from '../preserve/source.js';
import {
  except,
  extraAttributesOf,
  visitAttributes,
  type AttributeVisitor,
  type ExtraAttribute,
  type Override,
} from './attributes.js';
import { writeCustom } from './custom.js';
import { classPlanOf, type Item } from './items.js';
import type { WriteSession } from './session.js';
import { HREF, XOP_INCLUDE, XSI_NIL } from './names.js';
import { rememberedLocations } from './schema-location.js';
import { asAnyType, asOwnClass } from './stand-ins.js';
import { ContentTask } from './tasks.js';

/** What a start tag has beside its fields, as a document element does. */
export interface TagExtras {
  readonly declarations: Declarations | undefined;
  /** Each is written unless a field gives it. */
  readonly attributes: readonly ExtraAttribute[];
  readonly overrides: readonly Override[];
}

/** Writes start tags and simple content for a session, and pushes tasks for the rest. */
export class ElementWriter implements AttributeVisitor {
  /** The attributes of the open tag that did not come from a named field, by expanded name. */
  private written: Map<string, string> | undefined = undefined;
  private readonly drifted = new Map<OutName, OutName>();

  constructor(private readonly session: WriteSession) {}

  element(node: NodePlan, value: unknown, holder: object, item: Item | undefined): void {
    const { session } = this;
    session.node = node;
    if (session.deferred > 0) this.openDeferred();
    const refinement = refinementOf(holder, node.binding, session.index, value);
    if (refinement !== undefined) return this.refined(node, value, item, refinement);
    if (typeof value === 'object' && node.simple?.definition.holds(value) === false) {
      const own = asOwnClass(node, value);
      if (own) return this.object(own, value, item, undefined);
    }
    if (node.bare && item === undefined && value !== null && session.document === undefined) {
      return session.markup.leaf(node.name, node.simple!.write(value, session));
    }
    if (node.family !== undefined && value !== null)
      return this.object(node, value, item, undefined);
    this.startSimple(node, holder, item);
    if (value === null) session.markup.attribute(XSI_NIL, 'true');
    else this.content(node, value);
    session.markup.close();
  }

  object(
    node: NodePlan,
    value: unknown,
    item: Item | undefined,
    extras: TagExtras | undefined,
  ): void {
    const { session } = this;
    const { markup } = session;
    const family = node.family!;
    if ((value as object).constructor !== family.declared.model.type) {
      const own = asOwnClass(node, value);
      if (own) return this.object(own, value, item, extras);
      value = asAnyType(family.declared, value);
    }
    const origin = originOf(value);
    const classPlan =
      origin?.classPlan && value instanceof family.declared.model.type
        ? origin.classPlan
        : classPlanOf(family, value);
    const instance = value as object & XmlHooks;
    if (classPlan.hasBefore) instance.beforeMarshal?.(session.userContext);
    if (origin?.classPlan === classPlan)
      return rewriteObject(session, origin, node, instance, item, extras?.overrides);
    const name = item?.name ?? node.name;
    const { content } = classPlan;
    markup.open(this.named(name), extras?.declarations);
    if (classPlan !== family.declared && !family.discriminator) this.xsiType(classPlan);
    this.start(extraAttributesOf(node, classPlan, item));
    session.push(new ContentTask(content, instance, name, session.index, instance));
    if (classPlan.custom) return writeCustom(session, classPlan, instance);
    if (content.text !== undefined) markup.keepSpace();
    const visitor = extras?.overrides.length ? except(this, extras.overrides) : this;
    if (content.attributeMembers.length > 0) visitAttributes(content, instance, visitor);
    if (classPlan.nil?.get(instance) === true) session.nil = instance;
    const locations = rememberedLocations(instance);
    if (extras !== undefined || locations !== undefined) this.addExtras(content, extras, locations);
  }

  /** Ends a start tag with the attributes that come from no field. The first of each name counts. */
  private addExtras(
    content: Container,
    { attributes = [], overrides = [] }: Partial<TagExtras> = {},
    locations: readonly ExtraAttribute[] = [],
  ): void {
    const unbound = [...attributes, ...locations].filter(([name]) => !content.attributes.get(name));
    const seen = new Set(this.written?.keys());
    for (const [name, text] of [...overrides, ...unbound]) {
      const key = expandedName(name);
      if (text !== undefined && !seen.has(key)) this.session.markup.attribute(name, text);
      seen.add(key);
    }
  }

  /** An element as it was read, with the `xsi:type` or `xsi:nil` that its value cannot show. */
  private refined(
    node: NodePlan,
    value: unknown,
    item: Item | undefined,
    refinement: Refinement,
  ): void {
    const { markup } = this.session;
    const { type, attributes, text, namespaces } = refinement;
    if (node.family && value !== null) {
      const nil = attributes.find(
        ({ namespace, local }) => namespace === XSI_NS && local === 'nil',
      );
      return this.object(node, value, item, {
        declarations: namespaces,
        attributes: nil ? [[XSI_NIL, nil.value]] : [],
        overrides: [],
      });
    }
    markup.open(node.name, namespaces);
    if (type) markup.xsiType(type);
    for (const { namespace, local, prefix, value } of attributes)
      markup.attribute(new OutName(namespace, local, prefix), value);
    if (typeof value === 'object' && value !== null) this.content(node, value);
    else markup.text(text);
    markup.close();
  }

  xsiType({ typeName: { namespace, local } }: ClassPlan): void {
    this.session.markup.xsiType({
      namespace: this.session.document?.drift.get(namespace) ?? namespace,
      local,
    });
  }

  /** A simple element that has no value, but attributes that other fields fill. */
  attributesOnly(node: NodePlan, holder: object): void {
    const { session } = this;
    session.push(this.deferredTask(node.extra!, holder, node.name));
    visitAttributes(node.extra!, holder, this);
  }

  wrapper({ content, name, keep }: Wrapper, holder: object): void {
    this.session.push(this.deferredTask(content, holder, name));
    if (keep) this.openDeferred();
    visitAttributes(content, holder, this);
  }

  group({ content, model, hasBefore }: ClassPlan, value: unknown): void {
    if (typeof value !== 'object' || Array.isArray(value))
      wrongType(value, `an instance of ${model.name}`);
    if (hasBefore) (value as XmlHooks).beforeMarshal?.(this.session.userContext);
    this.session.push(new ContentTask(content, value as object, undefined, 0, undefined));
  }

  /** A tree, or a text of mixed content. Tells whether it was an element. */
  node(child: unknown): boolean {
    if (this.session.deferred > 0) this.openDeferred();
    writeNodes(this.session.markup, [child as XmlNode]);
    return typeof child !== 'string';
  }

  /** The text of the element that is open. */
  text(node: NodePlan, value: unknown): void {
    if (this.session.deferred > 0) this.openDeferred();
    this.content(node, value);
  }

  content(node: NodePlan, value: unknown): void {
    const { session } = this;
    const { markup } = session;
    const type = node.simple;
    if (type === undefined) return this.innerXml(value);
    const binary = session.addPart !== undefined && isBase64(type);
    const href = binary ? session.addPart(value, node.binding.label) : undefined;
    if (href !== undefined) {
      markup.keepSpace();
      markup.open(XOP_INCLUDE);
      markup.attribute(HREF, href);
      return markup.close();
    }
    const text = session.format(node, value);
    if (node.cdata && text !== '') markup.cdata(text);
    else markup.text(text);
  }

  field(binding: Binding): boolean {
    this.session.at(binding, 0);
    return true;
  }

  attribute(node: NodePlan, value: unknown): void {
    const { session } = this;
    const { name } = node;
    if (session.deferred > 0) this.openDeferred();
    if (name.namespace === XSI_NS && name.local === 'type' && session.markup.hasXsiType) return;
    const text = session.format(node, value);
    if (this.written === undefined || !this.isWritten(name, text)) this.put(name, text);
  }

  other(name: OutName, value: string): void {
    if (this.session.deferred > 0) this.openDeferred();
    if (this.isWritten(name, value)) return;
    (this.written ??= new Map()).set(expandedName(name), value);
    this.put(name, value);
  }

  /** A model's name in the namespace that a preserved document had for it. */
  named(name: OutName): OutName {
    const namespace = this.session.document?.drift.get(name.namespace);
    if (namespace === undefined) return name;
    if (!this.drifted.has(name)) this.drifted.set(name, new OutName(namespace, name.local));
    return this.drifted.get(name)!;
  }

  private put(name: OutName, value: string): void {
    const { markup } = this.session;
    markup.attribute(name, value);
    if (name.namespace === XML_NS && name.local === 'space' && value === 'preserve')
      markup.keepSpace();
  }

  private isWritten(name: OutName, value: string): boolean {
    const earlier = this.written?.get(expandedName(name));
    if (earlier === undefined || earlier === value) return earlier !== undefined;
    return invalid(
      `the attribute ${name.local} must be ${quote(earlier)} here, not ${quote(value)}`,
    );
  }

  private start(given: readonly ExtraAttribute[] | undefined): void {
    this.written = undefined;
    if (given !== undefined) for (const [name, value] of given) this.other(name, value);
  }

  private startSimple(node: NodePlan, holder: object, item: Item | undefined): void {
    const { session } = this;
    const { index } = session;
    session.markup.open(this.named(item?.name ?? node.name));
    this.start(extraAttributesOf(node, undefined, item));
    if (node.extra === undefined) return;
    visitAttributes(node.extra, holder, this);
    session.at(node.binding, index);
  }

  private innerXml(value: unknown): void {
    let nodes: XmlNode[];
    try {
      nodes = parseTree(`<_>${asString(value)}</_>`).children;
    } catch (error) {
      if (!(error instanceof XmlError) || typeof value !== 'string') throw error;
      throw new XmlBindingError(
        error.code,
        `its inner XML ${quote(value)} is not well-formed: ${error.reason.replace('</_>', 'its end')}`,
      );
    }
    this.session.markup.keepSpace();
    writeNodes(this.session.markup, nodes);
  }

  private deferredTask(content: Container, holder: object, name: OutName): ContentTask {
    const task = new ContentTask(content, holder, name, 0, undefined);
    task.opened = false;
    this.session.deferred++;
    return task;
  }

  /** Opens the wrappers that have waited to see whether they would hold anything. */
  private openDeferred(): void {
    const { session } = this;
    let from = session.stack.length;
    for (let left = session.deferred; left > 0;)
      if ((session.stack[--from] as ContentTask).opened === false) left--;
    session.deferred = 0;
    for (const task of session.stack.slice(from)) {
      if (!(task instanceof ContentTask) || task.opened) continue;
      task.opened = true;
      session.markup.open(this.named(task.name!));
      if (task.container.text !== undefined) session.markup.keepSpace();
      this.written = undefined;
    }
  }
}

function isBase64({ definition: { derivation } }: NonNullable<NodePlan['simple']>): boolean {
  if (derivation.kind === 'restriction') return isBase64(derivation.base);
  return derivation.kind === 'builtin' && derivation.xsd === 'base64Binary';
}
