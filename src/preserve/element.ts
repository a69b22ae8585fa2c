// Writes one element that was read, with whatever has changed in it.

import type { NodePlan } from '../plan/plan.js';
import type { IdContext } from '../plan/reference.js';
import type { InstanceWriter } from '../write/instance-writer.js';
import type { Task, WriteSession } from '../write/session.js';
import { sameName, type QName, type XmlName } from '../xml/names.js';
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
} from './source.js';
import { respell, spells, writeSource } from './spelling.js';
import { openTag, startTagOf } from './start-tag.js';

/** What the elements of one writing share. */
export interface Rewriting {
  readonly writer: InstanceWriter;
  readonly session: WriteSession;
  readonly context: IdContext;
  /** The document whose root is being written. Only there do names that were matched loosely stay. */
  home?: SourceDocument;
  /** Writes one value of a field. It may give a function to call once that is done. */
  entry(entry: Entry, around: ElementTask): (() => void) | undefined;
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
      else if ((part as Entry).kind === 'entry') this.after = rewriting.entry(part as Entry, this);
      else writeElement(rewriting, part as SourceElement, this, {});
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
  const { session, context } = rewriting;
  const { markup, node, index } = session;
  const { attributes, textNode, text, xsiType } = revision;
  const { document, parent, endTag } = element;
  const name = nameOf(rewriting, element, revision.name);
  let parts: readonly Part[] = revision.parts ?? element.children;
  // The default namespace around it is settled only when the start tag before it has ended.
  if (around) markup.verbatim('');
  const inScope =
    !!around?.keepsScope &&
    around.element.scope === parent?.scope &&
    markup.prefixes.resolve('') === parent?.defaultNamespace;
  const keepsText = (): boolean => !textNode || hasText(rewriting, element, textNode, text);

  // Most of a document is unchanged, and its tags need not be taken apart.
  const usual = inScope && name === element.name && !element.declarations && !xsiType;
  const keepsTags = parts.length > 0 ? endTag : !markup.emptyElements;
  const startTag = usual && !markup.observer && keepsTags && startTagOf(markup, element);
  let close = (): void => markup.verbatim(endTag);
  if (startTag && attributes?.allStay(element) !== false && keepsText()) {
    attributes?.takeAll(element);
    account(session, textNode, text, element);
    const [only = ''] = parts;
    const isLeaf = parts.length < 2 && typeof only === 'string';
    const whole = isLeaf && respell(markup, startTag + only + endTag, document);
    markup.verbatim(whole || startTag);
    if (whole) return;
  } else {
    const unqualified =
      attributes?.unqualified ||
      xsiType?.namespace === '' ||
      isUnqualified(textNode, text, context);
    const tail = openTag(
      markup,
      element,
      name,
      inScope,
      unqualified,
      attributes,
      !revision.repeated,
    );
    if (xsiType) markup.xsiType(xsiType);
    const locate = (): void => {
      if (textNode) session.at(textNode.binding, index);
      if (textNode === node) session.node = node;
    };
    locate();
    if (keepsText()) account(session, textNode, text, element);
    else parts = withText(rewriting, parts, textNode!, text, locate);
    if (endTag) markup.verbatimInTag(tail);
    close = () => {
      // The space before "/>" has no place in a tag that has been given content, or an end tag.
      if (!endTag && markup.inTag && markup.emptyElements !== 'expanded')
        markup.verbatimInTag(tail);
      const isNowNil = text === null && element.content !== null && markup.inTag;
      markup.close(name === element.name && !(isNowNil && endTag) ? endTag : undefined);
    };
  }
  const keepsScope = name.namespace === element.name.namespace;
  session.push(new ElementTask(rewriting, element, parts, keepsScope, close));
}

/** The name to write: the element's own, if that is read as the one which is wanted. */
export function nameOf(
  { session, home }: Rewriting,
  { name, modelName, document }: SourceElement,
  wanted: XmlName | undefined,
): XmlName {
  if (!wanted || sameName(wanted, document === home ? modelName : name)) return name;
  const { namespace } = name;
  const drifted = documentOf(session.markup)?.drift.get(wanted.namespace);
  return drifted === namespace ? { namespace, local: wanted.local } : wanted;
}

/** Whether the text of an element is right for a value. */
function hasText(
  { session, context }: Rewriting,
  element: SourceElement,
  node: NodePlan,
  value: unknown = NOTHING,
): boolean {
  const { content, children } = element;
  if (value === NOTHING || value === null || content === null || !node.simple)
    return value === content;
  let raw = '';
  for (const child of children) raw += textOf(child);
  return spells(session.markup, context, node, raw, value, content, element.preserveSpace);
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
    !node.simple || isText(part as SourceNode) || (part as SourceElement).embedded;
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
