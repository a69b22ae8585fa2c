// How the children of an element are laid out in lines, and which comments belong to which.

import { isBlank } from '../xml/strings.js';
import {
  isElement,
  type Slot,
  type SourceDocument,
  type SourceElement,
  type SourceMisc,
  type SourceNode,
} from './source.js';
import { insideOf } from './unfold.js';

export function isSpace(node: unknown): node is string {
  return typeof node === 'string' && isBlank(node);
}

export function endsLine(node: unknown): boolean {
  return isSpace(node) && /[\r\n]/.test(node);
}

export function isComment(node: SourceNode | undefined): node is SourceMisc {
  return typeof node === 'object' && node.kind === 'misc' && node.event.type === 'comment';
}

/** The end of some white space: its last line end, if it has any, and what follows that. */
export function lastLine(space: string): string {
  const end = Math.max(space.lastIndexOf('\n'), space.lastIndexOf('\r'), 0);
  return space.slice(space[end] === '\n' && space[end - 1] === '\r' ? end - 1 : end);
}

/** The white space that sets a child off from what is before it, without any blank lines. */
export function leadBefore(element: SourceElement, index: number): string {
  const before = insideOf(element).children[index - 1];
  return !element.textual && isSpace(before) ? lastLine(before) : '';
}

/** What one level adds to the indentation, judged by the first line in the root. Undefined if it has no lines. */
export function indentOf(document: SourceDocument): string | undefined {
  if (document.end === 0) return undefined;
  return (document.indent ??= [
    firstIndent(insideOf(insideOf(document).children.find(isElement)!).children),
  ])[0];
}

function firstIndent(children: SourceNode[]): string | undefined {
  const first = children.findIndex(endsLine);
  if (first < 0) return undefined;
  const margin = lastLine(children[first] as string).replace(/^[\r\n]+/, '');
  return first < children.length - 1 ? margin : `${margin}  `;
}

/** The first and last child of an item's own: with the comments directly above it, and after it on its line. */
export function extentOf({ parent, index, last = index }: Slot): [from: number, to: number] {
  let [from, to] = [index, last];
  if (!parent || parent.textual) return [from, to];
  const { children } = insideOf(parent);
  for (let i = index - 1; ; i--) {
    const node = children[i];
    if (isComment(node)) from = endsLine(children[i - 1]) ? i : from;
    else if (!isSpace(node) || node.split(/\r\n?|\n/, 3).length > 2) break;
  }
  for (let i = last + 1; ; i++) {
    const node = children[i];
    if (isComment(node)) to = i;
    else if (!isSpace(node) || endsLine(node)) break;
  }
  return [from, to];
}
