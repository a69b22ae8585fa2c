import { collapse } from '../../xml/strings.js';
import { isTree, type XmlNode } from '../../xml/tree.js';
import type { Annotated } from '../load/syntax.js';

function textOf(nodes: readonly XmlNode[]): string {
  return nodes.map((node) => (typeof node === 'string' ? node : isTree(node) ? textOf(node.children) : '')).join('');
}

/** UBL and its kin fill documentation with records, in which one element says what a thing is. */
function definitionIn(nodes: readonly XmlNode[]): string | undefined {
  for (const node of nodes) {
    const found = isTree(node) && (node.local === 'Definition' ? textOf(node.children) : definitionIn(node.children));
    if (found) return found;
  }
  return undefined;
}

/** The documentation of the first node that has any, in paragraphs. */
export function documentationOf(...nodes: (Annotated | undefined)[]): string | undefined {
  for (const node of nodes) {
    const texts = (node?.annotations ?? []).flatMap(({ documentation }) => documentation.map(({ content }) => definitionIn(content) ?? textOf(content)));
    const paragraphs = texts.flatMap((text) => text.split(/\n[ \t]*\n/)).map(collapse).filter(Boolean);
    if (paragraphs.length > 0) return paragraphs.join('\n\n');
  }
  return undefined;
}
