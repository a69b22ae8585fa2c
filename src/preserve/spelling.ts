import type { WriteSession } from '../write/session.js';
import { doctypeMarkup } from '../xml/output/misc.js';
import { writeComment, writeInstruction } from '../xml/output/tree-writer.js';
import { isBlank } from '../xml/strings.js';
import { documentOf } from './markup.js';
import type {
  SourceDocument,
  SourceElement,
  SourceMisc,
  SourceNode,
  SourceText,
} from './source.js';

/** Whether text that was read can be written again letter for letter. */
export function isReusable(
  session: WriteSession,
  source: string,
  document: SourceDocument,
): boolean {
  if (source === '' || !session.markup.escape.fits(source)) return false;
  const atHome = documentOf(session) === document;
  if ((atHome && document.declaresEntities) || !source.includes('&')) return true;
  // Away from its own declaration, even a character reference may be one that only XML 1.1 allows.
  return !(
    atHome
      ? /&(?!#|(?:amp|lt|gt|quot|apos);)/
      : /&(?!#(?:\d{3,}|x[\da-fA-F]{3,});|(?:amp|lt|gt|quot|apos);)/
  ).test(source);
}

/**
 * Writes a text, comment, instruction or DOCTYPE as it was, or else as what it meant. Where an edit
 * lets two texts meet, "]]" must not come to stand before ">".
 */
export function writeSource(
  session: WriteSession,
  part: SourceText | SourceMisc,
  document: SourceDocument,
  mayMeetText = false,
): void {
  const { markup } = session;
  const literal = part.kind === 'misc' || part.source.startsWith('<![CDATA[');
  const reusable = literal
    ? part.source !== '' && markup.escape.fits(part.source)
    : isReusable(session, part.source, document);
  if (reusable && !(mayMeetText && /^\]?>/.test(part.source)))
    return markup.verbatim(part.source, part.kind === 'text' ? part.text : '');
  if (part.kind === 'text') return markup.text(part.text);
  const { event } = part;
  if (event.type === 'comment') writeComment(markup, event.text);
  else if (event.type === 'processingInstruction')
    writeInstruction(markup, event.target, event.data);
  else if (event.type === 'doctype') markup.node(doctypeMarkup(event), 'DOCTYPE');
}

/** Writes an element in one step if it is just a name around a text, and can be as it was. */
export function writeLeaf(session: WriteSession, element: SourceElement): boolean {
  const { name, children, attributes, declared, document, startTag, endTag } = element;
  const [part] = children;
  const plain =
    children.length === 1 && attributes.length === 0 && !declared && !document.hasDoctype;
  if (!plain || part!.kind !== 'text' || startTag === '' || part!.source === '') return false;
  const source = startTag + part!.source + endTag;
  const inScope = session.markup.prefixes.resolve(name.prefix) === name.namespace;
  if (!inScope || session.markup.observer || !isReusable(session, source, document)) return false;
  session.markup.verbatim(source);
  return true;
}

export function isSpace(part: SourceNode | undefined): part is SourceText {
  return part?.kind === 'text' && isBlank(part.source || part.text);
}

/** The line end and indentation before a node, if it starts a line. */
export function leadBefore(siblings: readonly SourceNode[], index: number): string | undefined {
  const before = siblings[index - 1];
  if (!isSpace(before)) return undefined;
  const text = before.source || before.text;
  const start = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'));
  return start < 0
    ? undefined
    : text.slice(text[start - 1] === '\r' && text[start] === '\n' ? start - 1 : start);
}

/** How a document lays out its elements, judged by the first one in its root. */
export function styleOf({ nodes }: SourceDocument): { newline: string; unit: string } | undefined {
  const { children } = nodes.find((part): part is SourceElement => part.kind === 'element')!;
  const first = children.findIndex((part, i) => part.kind !== 'text' && leadBefore(children, i));
  const lead =
    first >= 0 ? leadBefore(children, first) : leadBefore(children, children.length)?.concat('  ');
  const [, newline, unit] = /^([\r\n]+)(.*)$/.exec(lead ?? '') ?? [];
  return newline ? { newline, unit: unit! } : undefined;
}

/** One attribute or namespace declaration of a start tag, as written. */
export interface TagPart {
  readonly source: string;
  readonly declares: boolean;
  /** All up to and with the opening quote. */
  readonly head: string;
}

const PART = /([\t\n\r ]+([^\t\n\r =]+)[\t\n\r ]*=[\t\n\r ]*(["']))[^]*?\3/gy;

/** Cuts a start tag into its attributes and the space that ends it. */
export function partsOf({
  startTag,
  name,
}: SourceElement): { parts: TagPart[]; tail: string } | undefined {
  if (startTag.length === name.qname.length + 2) return { parts: [], tail: '' };
  const inside = startTag.slice(1 + name.qname.length).replace(/\/?>$/, '');
  const parts = [...inside.matchAll(PART)].map(([source, head = '', qname = '']) => {
    return { source, head, declares: /^xmlns(:|$)/.test(qname) };
  });
  const tail = inside.slice(parts.reduce((length, { source }) => length + source.length, 0));
  return isBlank(tail) ? { parts, tail } : undefined;
}
