import type { XmlHooks } from '../model/types.js';
import type { Binding, NodePlan } from '../plan/plan.js';
import { extraAttributesOf, type Override } from '../write/attributes.js';
import type { WriteExtension } from '../write/extension.js';
import type { InstanceWriter } from '../write/instance-writer.js';
import type { Item } from '../write/items.js';
import type { Task, WriteSession } from '../write/session.js';
import { XSI_NS } from '../xml/names.js';
import type { OutName } from '../xml/output/markup.js';
import { Edits, type Placed } from './edits.js';
import type { Entry } from './entries.js';
import { ABSENT } from './print.js';
import { originOf, type SourceElement, type SourceNode } from './source.js';
import { isSpace, leadBefore, styleOf, writeLeaf, writeSource } from './spelling.js';
import { reopen, type TagChanges } from './start-tag.js';

type Steps = Generator<void, void, void>;

/** The element that is about to be written in its own parent, and so has its namespaces around it. */
let inPlace: SourceElement | undefined;

/** Steps that are written as a generator, which yields whenever it may have pushed a task. */
class GeneratorTask implements Task {
  constructor(
    private readonly session: WriteSession,
    private readonly steps: Iterator<void, void>,
    readonly name?: OutName,
    readonly index?: number,
    readonly instance?: object,
  ) {}

  step(): void {
    if (this.steps.next().done) this.session.stack.pop();
  }
}

/** Writes each instance that was read with `preserve` into the element that it was read from. */
export function preserving(writer: InstanceWriter): WriteExtension {
  return {
    instance(node, instance, item, extras) {
      const origin = originOf(instance);
      if (!origin || !(instance instanceof node.family!.declared.model.type)) return false;
      if (origin.classPlan!.hasBefore)
        (instance as XmlHooks).beforeMarshal?.(writer.session.userContext);
      rewriteObject(writer, origin, node, instance, item, extras?.overrides);
      return true;
    },
  };
}

function rewriteObject(
  writer: InstanceWriter,
  element: SourceElement,
  node: NodePlan,
  instance: object,
  item: Item | undefined,
  overrides?: readonly Override[],
): void {
  const { session } = writer;
  const classPlan = element.classPlan!;
  const name = item?.name ?? node.name;
  const was = item?.name ? element.name : element.node!.name;
  const { declared, discriminator } = node.family!;
  const typed = element.attributes.some(
    ({ namespace, local }) => namespace === XSI_NS && local === 'type',
  );
  const changes: TagChanges = {
    name: name.local === was.local && name.namespace === was.namespace ? undefined : name,
    inPlace: inPlace === element,
    overrides,
    fields: { container: classPlan.content, holder: instance },
    given:
      node === element.node && !item?.key ? undefined : extraAttributesOf(node, classPlan, item),
  };
  inPlace = undefined;
  const needsType = classPlan.model !== declared.model && !discriminator && !typed;
  const steps = objectSteps(writer, element, node, instance, changes, needsType);
  session.push(new GeneratorTask(session, steps, name, session.index, instance));
}

// As a closure, this generator would get a new prototype and layout for each instance.
function* objectSteps(
  writer: InstanceWriter,
  element: SourceElement,
  node: NodePlan,
  instance: object,
  changes: TagChanges,
  needsType: boolean,
): Steps {
  const classPlan = element.classPlan!;
  const { session } = writer;
  const edits = new Edits(session);
  const { index } = session;
  edits.compare(classPlan.content, instance, [element]);
  const spelled = reopen(session, element, changes, () => {
    session.at(node.binding, index);
    session.node = node;
  });
  if (needsType) session.markup.xsiType(classPlan.typeName);
  yield* new Rewriting(writer, element, edits, classPlan.content.text !== undefined).content(
    spelled,
  );
}

/** Writes the children of one element that was read, with the edits that fall in it. */
class Rewriting {
  /** Whether the last thing written was not what the next text followed in the source. */
  private edited = false;

  private readonly session: WriteSession;

  constructor(
    private readonly writer: InstanceWriter,
    private readonly element: SourceElement,
    private readonly edits: Edits,
    /** Whether white space in it is a value, and so not ours to add or remove. */
    private readonly textual: boolean,
    private readonly text = edits.text.get(element),
  ) {
    this.session = writer.session;
  }

  *content(spelled: boolean): Steps {
    const { element, edits, text } = this;
    const { children } = element;
    const replaced = (part: SourceNode): boolean =>
      text !== undefined && (part.kind === 'text' || text.item.node?.model.innerXml === true);
    const textAt = Math.max(children.findIndex(replaced), 0);
    const trailing =
      !this.textual && isSpace(children.at(-1)) ? children.length - 1 : children.length;
    let pending: { index: number; items: Placed[] } | undefined;
    for (let i = 0; i <= children.length; i++) {
      if (pending && !this.continuesLine(i)) {
        yield* this.insertAfter(pending.items, this.leadOf(pending.index));
        pending = undefined;
      }
      if (text && i === textAt) this.writeText(text);
      if (i === trailing && edits.appended.has(element))
        yield* this.append(trailing < children.length);
      const part = children[i];
      if (!part || replaced(part) || this.leadsToNothing(i)) continue;
      if (part.kind === 'element' || edits.at.has(part) || edits.before.has(part))
        yield* this.child(part, i);
      else writeSource(this.session, part, element.document, this.edited);
      const items = edits.after.get(part);
      if (items) pending = { index: i, items };
    }
    const emptied = text?.item.value === null;
    this.session.markup.close(spelled && !emptied ? element.endTag : undefined);
  }

  private *child(part: SourceNode, index: number): Steps {
    const { session, edits } = this;
    const placed = edits.at.get(part);
    const before = edits.before.get(part) ?? [];
    const lead = before.length > 0 || placed ? this.leadOf(index) : undefined;
    for (const [i, each] of before.entries()) {
      yield* this.write(each, lead, false);
      if (lead && (placed !== null || i < before.length - 1)) session.markup.verbatim(lead);
    }
    if (placed) yield* this.write(placed, lead, true);
    else if (placed === null) this.edited = true;
    else if (part.kind === 'element') yield this.push(part, { inPlace: true });
    else writeSource(session, part, this.element.document, this.edited);
  }

  /** Whether a node is the indentation of an element that is removed. */
  private leadsToNothing(index: number): boolean {
    const { children } = this.element;
    const next = children[index + 1];
    if (this.textual || !next || !isSpace(children[index])) return false;
    return this.edits.at.get(next) === null && !this.edits.before.has(next);
  }

  /** Whether a comment follows on the same line, and so belongs to the element before it. */
  private continuesLine(index: number): boolean {
    const { children } = this.element;
    const gap = isSpace(children[index]) && leadBefore(children, index + 1) === undefined;
    return !this.textual && children[gap ? index + 1 : index]?.kind === 'misc';
  }

  private leadOf(index: number): string | undefined {
    return this.textual ? undefined : leadBefore(this.element.children, index);
  }

  private *insertAfter(items: readonly Placed[], lead: string | undefined): Steps {
    for (const placed of items) {
      if (lead) this.session.markup.verbatim(lead);
      yield* this.write(placed, lead, false);
    }
  }

  private *append(hasTrailingSpace: boolean): Steps {
    const { element } = this;
    const items = this.edits.appended.get(element)!;
    const { parent, children, document } = element;
    const style = this.textual ? undefined : styleOf(document);
    const own = parent
      ? leadBefore(parent.children, parent.children.indexOf(element))
      : style?.newline;
    const last = children.findLastIndex(({ kind }) => kind !== 'text');
    const lead = last >= 0 ? this.leadOf(last) : style && own && own + style.unit;
    yield* this.insertAfter(items, lead);
    if (lead && own && !hasTrailingSpace) this.session.markup.verbatim(own);
  }

  private writeText({ member, item, raw }: Entry): void {
    this.session.at(member as Binding, 0);
    this.edited = true;
    if (raw !== ABSENT && item.value != null) this.writer.content(item.node!, item.value);
  }

  private *write({ entry, slot, same }: Placed, lead: string | undefined, home: boolean): Steps {
    const { session } = this;
    const { member, holder, item, raw } = entry;
    const part = slot?.nodes[0];
    const source = part?.kind === 'element' ? part : undefined;
    const here = source?.parent === this.element;
    if (member.kind !== 'wrapper') session.at(member, entry.index);
    this.edited ||= !home || !source;
    if (member.kind === 'wrapper' && source && same) {
      const { content } = member;
      const first =
        this.element.slots.find((other) => other.destination.wrapper === member) === slot;
      const fields =
        first || slot!.destination.groups.some(({ many }) => many)
          ? { container: content, holder }
          : undefined;
      return yield this.push(source, { inPlace: here, fields }, content.text !== undefined);
    }
    const { node } = item;
    const isInstance = node?.family !== undefined && raw !== ABSENT && item.value !== null;
    if (
      source &&
      !isInstance &&
      (same || (node && node === slot!.node && item.key === slot!.key && !entry.lazy))
    ) {
      const fields = node?.extra && { container: node.extra, holder };
      const { id, reference } = (member as Binding).field;
      if (same && (id || reference) && raw !== ABSENT && item.value !== null)
        session.format(node!, item.value);
      const nil = same ? undefined : item.value === null;
      return yield this.push(
        source,
        { inPlace: here, fields, nil },
        true,
        same ? undefined : entry,
      );
    }
    inPlace = here && same ? source : undefined;
    const style = lead === undefined ? undefined : styleOf(this.element.document);
    const restore = session.markup.indentFrom(
      lead?.replace(/^[\r\n]+/, ''),
      style?.unit ?? '',
      style?.newline ?? '\n',
    );
    if (member.kind === 'wrapper' || raw === ABSENT || raw === undefined)
      this.writer.member(member, holder);
    else if (entry.lazy) this.writer.list(member, raw, holder);
    else this.writer.item(member, raw, holder);
    yield;
    inPlace = undefined;
    restore();
  }

  private push(element: SourceElement, changes: TagChanges, textual = true, text?: Entry): void {
    const { session, edits } = this;
    const untouched = changes.inPlace && !changes.fields && !text && !edits.touches(element);
    if (untouched && writeLeaf(session, element)) return;
    const inner = new Rewriting(this.writer, element, edits, textual, text);
    session.push(new GeneratorTask(session, inner.whole(changes)));
  }

  private *whole(changes: TagChanges): Steps {
    yield* this.content(reopen(this.session, this.element, changes));
  }
}
