// Works out, for the elements that writing has to look into, the detail that reading left in the text.

import { isBlank } from '../xml/strings.js';
import {
  isText,
  sourceOf,
  type Inside,
  type Link,
  type Slot,
  type SourceAttribute,
  type SourceDocument,
  type SourceElement,
  type SourceNode,
  type Span,
} from './source.js';

/** The length of each of a document's `pieces`. */
export const PIECE = 1 << 16;

/** A part of a document's text. */
export function cut({ pieces }: SourceDocument, from: number, to: number): string {
  let text = '';
  for (let at = from - (from % PIECE); at < to; at += PIECE)
    text += pieces[at / PIECE]!.slice(Math.max(from - at, 0), to - at);
  return text;
}

/** The length of the plain text at the start of a part. */
export function textLength(part: string): number {
  const length = part.indexOf('<');
  return length < 0 ? part.length : length;
}

/** The element that an instance was read from. */
export function originOf(value: unknown): SourceElement | undefined {
  const source = sourceOf(value) as SourceElement | undefined;
  if (!source?.role) return undefined;
  const { parent } = source;
  if (!(parent ?? source.document).inside)
    insideOf(parent ? Object.assign(parent, parent.role) : source.document);
  return source;
}

/** Lists the children, and makes whole elements of their traces. */
export function insideOf(span: Span): Inside {
  if (span.inside) return span.inside;
  const children: SourceNode[] = [];
  const slots: Slot[] = [];
  const attributes: SourceAttribute[] = [];
  const links: Link[] = [];
  let at = span.contentStart;
  /** Adds the plain text that comes next, and gives the token after it. */
  const tokenUpTo = (end: number, start?: number): string => {
    const part = cut(span.document, at, end);
    const length = start === undefined ? textLength(part) : start - at;
    if (length > 0) children.push(part.slice(0, length));
    return part.slice(length);
  };
  for (let link = span.lastLink; link; link = link.earlier) links.push(link);
  for (const link of links.reverse()) {
    if (link.end === undefined) attributes.push(link);
    else if (link.role) {
      const element = Object.assign(link, link.role) as SourceElement;
      element.startTag = tokenUpTo(link.contentStart);
      element.index = children.push(element) - 1;
      if (element.owner !== '') slots.push(element);
    } else {
      const source = tokenUpTo(link.end, link.start);
      if (link.kind === 'run') {
        // It has all the texts since the last bound element.
        link.index = (slots.at(-1)?.last ?? slots.at(-1)?.index ?? -1) + 1;
        link.last = children.findLastIndex(isText);
        while (link.index < link.last && !isText(children[link.index])) link.index++;
        slots.push(link);
      } else {
        const plain = source && (isBlank(source) || source === (link as { text?: string }).text);
        children.push(plain ? source : { ...link, source });
      }
    }
    at = link.end ?? at;
  }
  const inside = { attributes, children, slots, endTag: tokenUpTo(span.end) };
  // A setter or a hook may write an instance while more is still to be read.
  if (span.end > 0) span.inside = inside;
  return inside;
}
