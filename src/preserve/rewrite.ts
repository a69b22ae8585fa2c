// Finds, for each value that is written, the element that it was read from and what has changed in it.

import type { XmlHooks } from '../model/types.js';
import type { Binding, ClassPlan, Container, NodePlan, Wrapper } from '../plan/plan.js';
import { extraAttributesOf, type Override } from '../write/attributes.js';
import { refuseBesideNil } from '../write/empty.js';
import type { WriteExtension } from '../write/extension.js';
import type { InstanceWriter } from '../write/instance-writer.js';
import type { Item } from '../write/items.js';
import { XSI_NIL } from '../write/names.js';
import type { WriteSession } from '../write/session.js';
import { asOwnClass } from '../write/stand-ins.js';
import { XSI_NS, type XmlName } from '../xml/names.js';
import type { OutName } from '../xml/output/markup.js';
import { writeComment } from '../xml/output/tree-writer.js';
import { arrange } from './arrange.js';
import { WantedAttributes } from './attributes.js';
import { ElementTask, nameOf, writeElement, type Revision, type Rewriting } from './element.js';
import { entriesOf, type Entry } from './entries.js';
import { copyIntact } from './intact.js';
import { endsLine, extentOf, indentOf, isComment, leadBefore } from './lines.js';
import { isSame } from './match.js';
import { printContext, printOf } from './print.js';
import type { SourceElement } from './source.js';
import { insideOf, originOf } from './unfold.js';

const XSI_TYPE = { namespace: XSI_NS, local: 'type' };

/** Writes each instance that was read with `preserve` into the element that it was read from. */
export function preserving(writer: InstanceWriter): WriteExtension {
  const { session } = writer;
  let rewriting: Rewriting | undefined;
  return {
    instance(node, instance, item, extras) {
      rewriting ??= {
        writer,
        session,
        context: printContext(session.userContext),
        home: undefined,
        child,
      };
      return writeInstance(rewriting, node, instance, item, extras?.overrides);
    },
  };
}

function child(
  this: Rewriting,
  entry: Entry | SourceElement,
  around: ElementTask,
): (() => void) | undefined {
  if (entry.kind === 'element')
    return void (copyIntact(this, entry, around) || writeElement(this, entry, around, {}));
  const { session, writer } = this;
  const { member, holder, raw, item, position, slot } = entry;
  const element = slot?.kind === 'element' && position >= 0 && (slot as SourceElement);
  if (member.kind === 'wrapper') {
    if (element) return void writeWrapper(this, entry, member, element, around);
  } else {
    session.at(member, Math.max(position, 0));
    const { node, value } = item;
    if (element && node && isSame(entry, element) && copyIntact(this, element, around, node, value))
      return;
    if (node?.family && writeInstance(this, node, value as object, item)) return;
    if (element && writeValue(this, entry, member, element, around)) return;
  }
  // The rest is new, and is written as any value is, but indented like its neighbours.
  const { document } = around.element;
  const lead = entry.lead ?? leadBefore(around.element, slot!.index);
  const margin = endsLine(lead) ? lead.replace(/^[\r\n]+/, '') : undefined;
  const restore = session.markup.indentFrom(
    margin,
    indentOf(document) ?? '',
    document.newline ?? '\n',
  );
  if (member.kind === 'wrapper' || (!member.many && item.value == null))
    writer.member(member, holder);
  else if (position < 0) writer.list(member, raw, holder);
  else writer.item(member, raw, holder);
  return restore;
}

/** Tells whether the instance has an element that can be written here. */
function writeInstance(
  rewriting: Rewriting,
  node: NodePlan,
  instance: object,
  item: Item | undefined,
  overrides: readonly Override[] = [],
): boolean {
  const element = originOf(instance);
  const plan = element && planOf(node, element, instance);
  if (!plan) return false;
  const { session, writer } = rewriting;
  const { index, stack } = session;
  const { document, parent } = element;
  const { declared, discriminator } = node.family!;
  const { content } = plan;
  const name = item?.name ?? node.name;
  const top = stack.at(-1);
  const around = top instanceof ElementTask ? top : undefined;
  const isTop = !stack.some((task) => task.name);
  if (isTop && !parent) rewriting.home = document;
  if (plan.hasBefore) {
    (instance as XmlHooks).beforeMarshal!(session.userContext);
    session.turn++;
  }
  if (parent && !isTop && !around) {
    // A new parent has no lines of its own, so all the comments go before the element.
    const [from, to] = extentOf(element);
    for (const each of insideOf(parent).children.slice(from, to + 1))
      if (isComment(each)) writeComment(session.markup, (each.event as { text: string }).text);
  }
  enter(session, name, index, instance);
  const entries = entriesOf(rewriting, document, content, instance);
  if (entries.text && plan.nil?.get(instance) === true) refuseBesideNil();

  const misplaced =
    element.declaredType !== declared.type ||
    name.namespace !== element.modelName.namespace ||
    (document !== rewriting.home && document.drift.size > 0);
  const moved =
    parent && (element.model !== node.model || (element.key || '') !== (item?.key ?? ''));
  const given = misplaced || moved ? extraAttributesOf(node, plan, item) : element.claimed;
  const attributes = attributesOf(rewriting, element, content, instance, given);
  // Its xsi:type may lean on a default namespace that a new QName takes away.
  const retyped = misplaced || (attributes.unqualified && element.defaultNamespace);
  const typed =
    retyped && plan !== declared && !discriminator && plan.model.aliasOf !== declared.type;
  if (typed || (misplaced && !content.attributes.get(XSI_TYPE)))
    attributes.other(XSI_TYPE, undefined);
  for (const [added, text] of (isTop && writer.extension.attributes) || [])
    if (!content.attributes.get(added)) attributes.other(added, text);
  for (const [added, text] of overrides) attributes.other(added, text);
  session.at(node.binding, index);
  session.node = node;
  writeElement(rewriting, element, around, {
    name,
    parts: arrange(entries, [element], rewriting.context)[0],
    attributes,
    textNode: content.text?.node,
    text: entries.text,
    xsiType: typed ? plan.typeName : undefined,
  });
  return true;
}

/** The class that an instance was read as, in the context that writes it, if it can stand here. */
function planOf(node: NodePlan, { type }: SourceElement, instance: object): ClassPlan | undefined {
  const { declared, byClass } = node.family!;
  const known = type === declared.type ? declared : byClass.get(type);
  if (known || !(instance instanceof declared.type) || asOwnClass(node, instance)) return known;
  // A subtype that only the context which read it knew.
  return node.binding.otherClass(type!, node.name).family!.declared;
}

function writeWrapper(
  rewriting: Rewriting,
  { holder, repeats: shared }: Entry,
  { name, content }: Wrapper,
  element: SourceElement,
  around: ElementTask,
): void {
  const { session, context } = rewriting;
  const repeats: Entry['repeats'] = shared ?? { slots: [element] };
  const elements = repeats.slots as SourceElement[];
  enter(session, name, 0);
  if (!repeats.revisions) {
    const entries = entriesOf(rewriting, element.document, content, holder);
    const attributes = attributesOf(rewriting, element, content, holder);
    repeats.revisions = new Map(
      arrange(entries, elements, context).map((parts, i): [object, Revision] => [
        elements[i]!,
        {
          name,
          parts,
          attributes,
          textNode: i === 0 ? content.text?.node : undefined,
          text: entries.text,
          repeated: i < elements.length - 1,
        },
      ]),
    );
  }
  session.node = undefined;
  writeElement(rewriting, element, around, repeats.revisions.get(element)!);
}

/** Writes a simple value, a nil element, a tree or a class that writes itself. Tells whether it could. */
function writeValue(
  rewriting: Rewriting,
  entry: Entry,
  binding: Binding,
  element: SourceElement,
  around: ElementTask,
): boolean {
  const { session, context } = rewriting;
  const { item } = entry;
  const { value } = item;
  const same =
    Object.is(entry.value, element.value) && (value === undefined || entry.tag === element.tag);
  // A value alone may not show which element of a choice it came from.
  const node = (same && binding.nodes.find(({ model }) => model === element.model)) || item.node;
  const name = item.name ?? node?.name;
  const moved = entry.key !== element.key;
  const nil = value === null;
  const textNode = node?.family ? undefined : node;
  const print = (): unknown => printOf(node, value, context);
  if (!textNode) {
    // It is kept or written anew as a whole.
    const changed = value && (print() ?? 0) !== element.content;
    if (!same || moved || changed || (value && nameOf(rewriting, element, name) !== element.name))
      return false;
  } else if (node!.model !== element.model) return false;
  // What its type cannot write is for the plain writer to refuse, or to know better.
  else if (!same && typeof value === 'object' && (nil ? !node!.model.nillable : !print()))
    return false;
  const given = moved ? extraAttributesOf(node!, undefined, item) : element.claimed;
  const toggles = nil !== (element.value === null);
  const attributes = attributesOf(rewriting, element, node?.extra, entry.holder, given);
  if (toggles) attributes.other(XSI_NIL, nil ? 'true' : undefined);
  session.at(binding, entry.position);
  session.node = node;
  writeElement(rewriting, element, around, { name, attributes, textNode, text: value });
  return true;
}

/** Puts an element on the path that errors show, until all that is pushed after it has been written. */
function enter(session: WriteSession, name: OutName, index: number, instance?: object): void {
  session.push({ name, index, instance, step: () => void session.stack.pop() });
}

function attributesOf(
  { session, context, home }: Rewriting,
  { document }: SourceElement,
  container: Container | undefined,
  holder: object,
  given?: readonly (readonly [XmlName, string])[],
): WantedAttributes {
  const wanted = new WantedAttributes(session, context, document === home, container, holder);
  for (const [name, text] of given ?? []) wanted.need(name, text);
  return wanted;
}
