// Writes one element that was read, with whatever has changed in it.

import type { NodePlan } from '../plan/plan.js';
import type { IdContext } from '../plan/reference.js';
import type { InstanceWriter } from '../write/instance-writer.js';
import type { Task, WriteSession } from '../write/session.js';
import { sameName, type QName, type XmlName } from '../xml/names.js';
import type { Markup } from '../xml/output/markup.js';
import type { Part } from './arrange.js';
import { account, isUnqualified, type WantedAttributes } from './attributes.js';
import type { Entry } from './entries.js';
import { documentOf } from './markup.js';
import {
  isText,
  NOTHING,
  spellingOf,
  textOf,
  type SourceDocument,
  type SourceElement,
  type SourceNode,
  type Trace,
} from './source.js';
import { spells, writeSource } from './spelling.js';
import { openTag } from './start-tag.js';
import { cut, insideOf, textLength } from './unfold.js';

/** What the elements of one writing share. */
export interface Rewriting {
  readonly writer: InstanceWriter;
  readonly session: WriteSession;
  readonly context: IdContext;
  /** The document whose root is being written. Only there do names that were matched loosely stay. */
  home: SourceDocument | undefined;
  /** Writes one value of a field, or an element that gave none. It may give a function to call once that is done. */
  child(part: Entry | SourceElement, around: ElementTask): (() => void) | undefined;
}

/**
 * What an element that was read is to be now. Whatever is left out stays as it was.
 * @sealed
 */
export interface Revision {
  readonly name?: XmlName | undefined;
  readonly parts?: Part[] | undefined;
  readonly attributes?: WantedAttributes | undefined;
  /** Whether a later repeat of this wrapper will take the attributes that are new. */
  readonly repeated?: boolean;
  /** The field that takes its text, and that field's value. */
  readonly textNode?: NodePlan | undefined;
  readonly text?: unknown;
  readonly xsiType?: QName | undefined;
}

/** The children of an element. */
export class ElementTask implements Task {
  private position = 0;
  private after: (() => void) | undefined = undefined;

  constructor(
    private readonly rewriting: Rewriting,
    readonly element: SourceElement,
    private readonly parts: readonly Part[],
    /** Whether its prefixes mean what they did, as far as its name goes. */
    readonly keepsScope: boolean,
    private readonly close: () => void,
  ) {}

  step(): void {
    const { rewriting, parts } = this;
    const { session } = rewriting;
    const { stack } = session;
    do {
      this.after = void this.after?.();
      const part = parts[this.position++];
      session.node = undefined;
      if (part === undefined) {
        stack.pop();
        this.close();
      } else if (typeof part === 'function') part();
      else if (isText(part as SourceNode) || (part as { kind: string }).kind === 'misc')
        writeSource(session.markup, part as string, this.element.document);
      else this.after = rewriting.child(part as Entry | SourceElement, this);
    } while (stack[stack.length - 1] === this && session.hasRoom);
  }
}

/** `around` is the task of the element that it is written in, if that was read too. */
export function writeElement(
  rewriting: Rewriting,
  element: SourceElement,
  around: ElementTask | undefined,
  revision: Revision,
): void {
  const { writer, session, context } = rewriting;
  const { markup, node, index } = session;
  const { attributes, textNode, text, xsiType } = revision;
  const { children, endTag } = insideOf(element);
  const name = nameOf(rewriting, element, revision.name);
  let parts: readonly Part[] = revision.parts ?? children;
  const inScope = !!around && isInScope(markup, element, around);
  const unqualified =
    attributes?.unqualified || xsiType?.namespace === '' || isUnqualified(textNode, text, context);
  const tail = openTag(writer, element, name, inScope, unqualified, attributes, !revision.repeated);
  if (xsiType) writer.tags.xsiType(xsiType);
  const locate = (): void => {
    if (textNode) session.at(textNode.binding, index);
    if (textNode === node) session.node = node;
  };
  locate();
  if (!textNode || hasText(rewriting, element, textNode, text))
    account(session, textNode, text, element);
  else parts = withText(rewriting, parts, textNode, text, locate);
  if (endTag) markup.verbatimInTag(tail);
  const close = (): void => {
    // The space before "/>" has no place in a tag that has been given content, or an end tag.
    if (!endTag && markup.inTag && markup.emptyElements !== 'expanded') markup.verbatimInTag(tail);
    const isNowNil = text === null && element.content !== null && markup.inTag;
    markup.close(name === element.name && !(isNowNil && endTag) ? endTag : undefined);
  };
  const keepsScope = name.namespace === element.name.namespace;
  session.push(new ElementTask(rewriting, element, parts, keepsScope, close));
}

/** Whether the prefixes around an element mean what they did. */
export function isInScope(markup: Markup, { parent }: SourceElement, around: ElementTask): boolean {
  // The default namespace is settled only when the start tag before has ended.
  markup.verbatim('');
  return (
    around.keepsScope &&
    around.element.scope === parent?.scope &&
    markup.prefixes.resolve('') === parent?.defaultNamespace
  );
}

/** The name to write: the element's own, if that is read as the one which is wanted. */
export function nameOf(
  { session, home }: Rewriting,
  { role: { name, modelName }, document }: Trace,
  wanted: XmlName | undefined,
): XmlName {
  if (!wanted || sameName(wanted, document === home ? modelName : name)) return name;
  const { namespace } = name;
  const drifted = documentOf(session.markup)?.drift.get(wanted.namespace);
  return drifted === namespace ? { namespace, local: wanted.local } : wanted;
}

/** Whether the text of an element is right for a value. */
export function hasText(
  { session, context }: Rewriting,
  element: Trace,
  node: NodePlan,
  value: unknown = NOTHING,
): boolean {
  const { content, role } = element;
  if (value === NOTHING || value === null || content === null || !node.simple)
    return value === content;
  let raw = '';
  if (element.lastLink?.end) for (const child of insideOf(element).children) raw += textOf(child);
  else {
    raw = cut(element.document, element.contentStart, element.end);
    raw = textOf(raw.slice(0, textLength(raw)));
  }
  return spells(session.markup, context, node, raw, value, content, role.preserveSpace);
}

/** The children of an element, with a value in place of the texts. Comments stay, and so does CDATA. */
function withText(
  { session, writer }: Rewriting,
  parts: readonly Part[],
  node: NodePlan,
  value: unknown,
  locate: () => void,
): Part[] {
  const goes = (part: Part): boolean =>
    !node.simple || isText(part as SourceNode) || !!(part as SourceElement).embedded;
  const cdata = (parts as SourceNode[]).some(
    (part) => isText(part) && spellingOf(part).includes('<'),
  );
  const kept = parts.filter((part) => !goes(part));
  // A QName may need to declare its prefix, so it must follow the start tag at once.
  const at = node.simple?.definition.scoped ? 0 : Math.max(parts.findIndex(goes), 0);
  kept.splice(at, 0, () => {
    if (value === undefined || value === null) return;
    locate();
    if (!cdata || !node.simple) writer.content(node, value);
    else if (!writer.extension.content?.(node, value))
      session.markup.cdata(session.format(node, value));
  });
  return kept;
}
