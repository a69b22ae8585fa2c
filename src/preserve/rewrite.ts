import type { XmlHooks } from '../model/types.js';
import type { Binding, ClassPlan, Container, NodePlan } from '../plan/plan.js';
import type { IdContext } from '../plan/reference.js';
import { extraAttributesOf } from '../write/attributes.js';
import type { WriteExtension } from '../write/extension.js';
import type { InstanceWriter } from '../write/instance-writer.js';
import type { Item } from '../write/items.js';
import { XSI_NIL } from '../write/names.js';
import type { Task, WriteSession } from '../write/session.js';
import { asOwnClass } from '../write/stand-ins.js';
import type { TagExtras } from '../write/tags.js';
import { sameName, XSI_NS, type QName, type XmlName } from '../xml/names.js';
import type { OutName } from '../xml/output/markup.js';
import { writeComment } from '../xml/output/tree-writer.js';
import { arrange, unedited, type Part } from './arrange.js';
import { account, isUnqualified, WantedAttributes } from './attributes.js';
import { Entries, type Entry } from './entries.js';
import { endsLine, extentOf, isComment, leadBefore } from './lines.js';
import { documentOf } from './markup.js';
import { printContext, printOf } from './print.js';
import {
  isText,
  NOTHING,
  originOf,
  textOf,
  type SourceDocument,
  type SourceElement,
  type SourceNode,
  type SourceText,
} from './source.js';
import { respell, spells, writeSource } from './spelling.js';
import { openTag, startTagOf } from './start-tag.js';

/** Writes each instance that was read with `preserve` into the element that it was read from. */
export function preserving(writer: InstanceWriter): WriteExtension {
  let rewriter: Rewriter | undefined;
  return {
    instance: (node, instance, item, extras) =>
      originOf(instance) !== undefined &&
      (rewriter ??= new Rewriter(writer)).instance(node, instance, item, extras),
  };
}

/** What an element that was read is to be now. Whatever is left out stays as it was. */
interface Revision {
  readonly name?: OutName | undefined;
  readonly parts?: Part[] | undefined;
  readonly attributes?: WantedAttributes | undefined;
  /** Whether a later repeat of this wrapper will take the attributes that are new. */
  readonly repeated?: boolean;
  /** The field that takes its text, and that field's value. */
  readonly textNode?: NodePlan | undefined;
  readonly text?: unknown;
  readonly xsiType?: QName | undefined;
  /** For paths and for finding cycles. */
  readonly step?: OutName;
  readonly instance?: object;
}

/** The children of one element that was read. */
class ElementTask implements Task {
  private next = 0;
  /** Ends the indenting of a new child. */
  restore: (() => void) | undefined;

  constructor(
    private readonly rewriter: Rewriter,
    readonly element: SourceElement,
    private readonly parts: readonly Part[],
    /** The default namespace inside it, if all its prefixes mean what they did. */
    readonly defaultNamespace: string | undefined,
    private readonly close: (() => void) | undefined,
    readonly name: OutName | undefined,
    readonly index: number,
    readonly instance: object | undefined,
  ) {}

  step(): void {
    const { rewriter, parts, element } = this;
    const { session } = rewriter;
    const { stack, markup } = session;
    for (;;) {
      this.restore?.();
      this.restore = undefined;
      if (this.next === parts.length) break;
      const part = parts[this.next++]!;
      if (typeof part === 'function') part();
      else if (typeof part === 'string' || part.kind === 'text' || part.kind === 'misc')
        writeSource(markup, part, element.document);
      else if (part.kind === 'entry') rewriter.entry(part, this);
      else {
        session.node = undefined;
        rewriter.element(part, {});
      }
      if (stack[stack.length - 1] !== this || !session.hasRoom) return;
    }
    stack.pop();
    if (this.close) this.close();
    else markup.verbatim(element.endTag);
  }
}

class Rewriter {
  readonly session: WriteSession;
  private readonly context: IdContext;
  /** The document whose root is being written. Only there do names that were matched loosely stay. */
  private home: SourceDocument | undefined;

  constructor(private readonly writer: InstanceWriter) {
    this.session = writer.session;
    this.context = printContext(this.session.userContext);
  }

  /** Tells whether the instance has an element that can be written here. */
  instance(node: NodePlan, instance: object, item: Item | undefined, extras?: TagExtras): boolean {
    const { session, writer } = this;
    const element = originOf(instance);
    const plan = element && planOf(node, element, instance);
    if (!plan) return false;
    const { index, stack } = session;
    const { document, parent } = element;
    const { declared, discriminator } = node.family!;
    const { content } = plan;
    const isTop = !stack.some((task) => task.name);
    if (isTop && !parent) this.home = document;
    if (plan.hasBefore) {
      (instance as XmlHooks).beforeMarshal!(session.userContext);
      session.turn++;
    }
    const entries = new Entries(session, this.context, document, content, instance);
    // The plain writer says what is wrong with a nil element that has text.
    if (entries.text && plan.nil?.get(instance) === true) return false;
    const name = item?.name ?? node.name;
    const retyped =
      element.declaredType !== declared.type ||
      name.namespace !== element.modelName.namespace ||
      (document !== this.home && document.drift.size > 0);
    const moved =
      retyped ||
      (parent &&
        (element.field !== node.binding.field || (element.key || '') !== (item?.key ?? '')));
    const given = moved ? extraAttributesOf(node, plan, item) : element.claimed;
    const type: XmlName = { namespace: XSI_NS, local: 'type' };
    const typed =
      retyped && plan !== declared && !discriminator && plan.model.aliasOf !== declared.type;
    const attributes = this.attributesOf(element, content, instance, given, retyped || isTop);
    if (typed || (retyped && !content.attributes.get(type))) attributes!.other(type, undefined);
    if (isTop) {
      for (const [added, text] of writer.extension.attributes ?? [])
        if (!content.attributes.get(added)) attributes!.other(added, text);
      for (const [added, text] of extras?.overrides ?? []) attributes!.other(added, text);
    } else if (parent && !(stack.at(-1) instanceof ElementTask)) {
      // A new parent has no lines of its own, so all the comments go before the element.
      const [from, to] = extentOf(element);
      for (const node of parent.children.slice(from, to + 1))
        if (isComment(node)) writeComment(session.markup, (node.event as { text: string }).text);
    }
    session.at(node.binding, index);
    session.node = node;
    this.element(element, {
      name,
      parts: this.partsOf(entries, [element])[0],
      attributes,
      textNode: content.text?.node,
      text: entries.text,
      xsiType: typed ? plan.typeName : undefined,
      step: name,
      instance,
    });
    return true;
  }

  /** Writes one value of a field, in the element that it was read from if that still suits it. */
  entry(entry: Entry, task: ElementTask): void {
    const { session, writer } = this;
    const { member, holder, raw, item, position, slot } = entry;
    const element = slot?.kind === 'element' ? (slot as SourceElement) : undefined;
    session.node = undefined;
    if (member.kind === 'wrapper') {
      if (element) return this.wrapper(entry, member.name, member.content, element);
    } else {
      session.at(member, Math.max(position, 0));
      const isInstance = item.node?.family && item.value;
      if (isInstance && this.instance(item.node, item.value, item)) return;
      if (element && position >= 0 && this.value(entry, member, element)) return;
    }
    const { indent = '', newline = '\n' } = task.element.document;
    const lead = entry.lead ?? leadBefore(task.element, slot!.index);
    const margin = endsLine(lead) ? lead.replace(/^[\r\n]+/, '') : undefined;
    task.restore = session.markup.indentFrom(margin, indent, newline);
    if (member.kind === 'wrapper' || (!member.many && item.value == null))
      writer.member(member, holder);
    else if (position < 0) writer.list(member, raw, holder);
    else writer.item(member, raw, holder);
  }

  element(element: SourceElement, revision: Revision): void {
    const { session } = this;
    const { markup, stack, index } = session;
    const { attributes, textNode, text, xsiType, step, instance } = revision;
    const { document, endTag } = element;
    let parts: readonly Part[] = revision.parts ?? element.children;
    const name = this.nameOf(element, revision.name);
    const around = stack[stack.length - 1];
    const inScope =
      around instanceof ElementTask &&
      around.element.scope === element.parent?.scope &&
      !!element.parent &&
      around.defaultNamespace === (markup.verbatim(''), markup.prefixes.resolve(''));

    // Most of a document is unchanged, and its tags need not be taken apart.
    const usual = inScope && name === element.name && !element.declarations && !xsiType;
    const startTag =
      usual && !markup.observer && (endTag || parts.length === 0) && startTagOf(markup, element);
    if (
      startTag &&
      (!attributes || attributes.allStay(element)) &&
      (!textNode || this.keepsText(element, textNode, text))
    ) {
      attributes?.takeAll(element);
      if (textNode && text != null) account(session, textNode, text, element);
      const [only = ''] = parts;
      const content = parts.length < 2 && typeof only === 'string';
      const spelling = content && respell(markup, startTag + only + endTag, document);
      markup.verbatim(spelling || startTag);
      const { defaultNamespace } = around;
      if (!spelling)
        session.push(
          new ElementTask(this, element, parts, defaultNamespace, undefined, step, index, instance),
        );
      return;
    }

    const { node } = session;
    const wanted = attributes ?? this.attributesOf(element, undefined, {}, undefined, true)!;
    const unqualified =
      wanted.unqualified ||
      xsiType?.namespace === '' ||
      (!!textNode && isUnqualified(textNode, text, this.context));
    const sameSpace = name.namespace === element.name.namespace;
    const defaultNamespace = element.defaultNamespace;
    const tail = openTag(
      markup,
      element,
      name,
      inScope,
      unqualified && !!defaultNamespace,
      wanted,
      !revision.repeated,
    );
    if (xsiType) markup.xsiType(xsiType);
    if (textNode) session.at(textNode.binding, step ? 0 : index);
    if (!step) session.node = node;
    if (textNode && !this.keepsText(element, textNode, text))
      parts = this.withText(element, parts, textNode, text);
    else if (textNode && text != null) account(session, textNode, text, element);
    if (endTag) markup.verbatimInTag(tail);
    const close = (): void => {
      // The space before "/>" has no place in a tag that has been given content.
      if (!endTag && markup.inTag) markup.verbatimInTag(tail);
      markup.close(
        name === element.name && !(text === null && markup.inTag && endTag) ? endTag : undefined,
      );
    };
    session.push(
      new ElementTask(
        this,
        element,
        parts,
        sameSpace ? defaultNamespace : undefined,
        close,
        step,
        index,
        instance,
      ),
    );
  }

  /** The name to write: the element's own, if that is read as the one which is wanted. */
  private nameOf({ name, modelName, document }: SourceElement, wanted?: OutName): XmlName {
    if (!wanted || sameName(wanted, document === this.home ? modelName : name)) return name;
    const drifted = documentOf(this.session.markup)?.drift.get(wanted.namespace);
    const alike = { namespace: name.namespace, local: wanted.local };
    return drifted !== name.namespace ? wanted : wanted.local === name.local ? name : alike;
  }

  private partsOf(entries: Entries, elements: readonly SourceElement[]): Part[][] {
    const parts = elements.length === 1 && unedited(entries, elements[0]!, this.context);
    return parts ? [parts] : arrange(entries, elements, this.context);
  }

  /** Most elements have no attributes to look at, and get no table unless `always` says so. */
  private attributesOf(
    { document, attributes }: SourceElement,
    container: Container | undefined,
    holder: object,
    given: readonly (readonly [XmlName, string])[] | undefined,
    always: boolean,
  ): WantedAttributes | undefined {
    if (!always && !given && attributes.length === 0 && !container?.attributeMembers.length)
      return undefined;
    const { session, context, home } = this;
    const wanted = new WantedAttributes(session, context, document === home, container, holder);
    for (const [name, text] of given ?? []) wanted.need(name, text);
    return wanted;
  }

  private wrapper(entry: Entry, name: OutName, content: Container, element: SourceElement): void {
    const { holder, repeats = { slots: [element] } } = entry;
    const elements = repeats.slots as SourceElement[];
    if (!repeats.revisions) {
      const entries = new Entries(this.session, this.context, element.document, content, holder);
      const attributes = this.attributesOf(element, content, holder, undefined, true);
      const revisions = this.partsOf(entries, elements).map((parts, i): [object, Revision] => {
        const textNode = i === 0 ? content.text?.node : undefined;
        const repeated = i < elements.length - 1;
        return [
          elements[i]!,
          { name, parts, attributes, repeated, textNode, text: entries.text, step: name },
        ];
      });
      repeats.revisions = new Map(revisions);
    }
    this.session.index = 0;
    this.session.node = undefined;
    this.element(element, repeats.revisions.get(element)!);
  }

  /** Writes a simple value, a nil element, a tree or a class that writes itself. Tells whether it could. */
  private value(entry: Entry, binding: Binding, element: SourceElement): boolean {
    const { session, context } = this;
    const { item, holder } = entry;
    const { value } = item;
    const same =
      Object.is(entry.value, element.value) && (value === undefined || entry.tag === element.tag);
    // A value alone may not show which element of a choice it came from.
    const node =
      (same && !binding.direct && binding.nodes.find(({ model }) => model === element.model)) ||
      item.node;
    const name = item.name ?? node?.name;
    const moved = entry.key !== element.key;
    session.node = node;
    if (!node || node.family) {
      const unchanged =
        typeof value !== 'object' ||
        !value ||
        printOf(node, value, context) === (element.content ?? 0);
      // A class that writes itself may put its children in its own namespace.
      if (!same || !unchanged || moved || (value && this.nameOf(element, name) !== element.name))
        return false;
      const attributes = this.attributesOf(element, undefined, holder, element.claimed, false);
      this.element(element, { name, attributes });
      return true;
    }
    const nil = value === null;
    if (node.model !== element.model || (nil && !same && !node.model.nillable)) return false;
    // What its type cannot format may be something else that the plain writer knows.
    if (!same && typeof value === 'object' && !nil && printOf(node, value, context) === undefined)
      return false;
    const given = moved ? extraAttributesOf(node, undefined, item) : element.claimed;
    const toggles = nil !== (element.value === null);
    const attributes = this.attributesOf(element, node.extra, holder, given, toggles);
    if (toggles) attributes!.other(XSI_NIL, nil ? 'true' : undefined);
    session.at(binding, entry.position);
    session.node = node;
    this.element(element, { name, attributes, textNode: node, text: value });
    return true;
  }

  private keepsText(element: SourceElement, node: NodePlan, value: unknown): boolean {
    const { content, children, preserveSpace } = element;
    if (value === undefined || value === null || content === null || !node.simple)
      return value === content || (value === undefined && content === NOTHING);
    const raw = children.length === 1 ? textOf(children[0]!) : children.map(textOf).join('');
    return spells(this.session.markup, this.context, node, raw, value, content, preserveSpace);
  }

  /** The children of an element, with a value in place of the texts. Comments stay, and so does CDATA. */
  private withText(
    element: SourceElement,
    parts: readonly Part[],
    node: NodePlan,
    value: unknown,
  ): Part[] {
    const { session, writer } = this;
    const { index, node: outer } = session;
    const goes = (part: Part): boolean => {
      const { kind, embedded } = part as SourceElement;
      return (
        !node.simple ||
        isText(part as SourceNode) ||
        (kind === 'element' && (embedded || node.binding.kind !== 'text'))
      );
    };
    const cdata = element.children.some(
      (child) => (child as SourceText).source?.includes('<![CDATA[') && isText(child),
    );
    const kept = parts.filter((part) => !goes(part));
    // A QName may need to declare its prefix, so it must follow the start tag at once.
    const at = node.simple?.definition.scoped ? 0 : Math.max(parts.findIndex(goes), 0);
    kept.splice(at, 0, () => {
      if (value === undefined || value === null) return;
      session.at(node.binding, index);
      session.node = outer;
      if (!cdata || !node.simple) writer.content(node, value);
      else if (!writer.extension.content?.(node, value))
        session.markup.cdata(session.format(node, value));
    });
    return kept;
  }
}

/** The class that an instance was read as, in the context that writes it, if it can stand here. */
function planOf(node: NodePlan, { type }: SourceElement, instance: object): ClassPlan | undefined {
  const { declared, byClass } = node.family!;
  const known = type === declared.type ? declared : byClass.get(type);
  if (known || !(instance instanceof declared.type) || asOwnClass(node, instance)) return known;
  // A subtype that only the context which read it knew.
  return node.binding.otherClass(type!, node.name).family!.declared;
}
