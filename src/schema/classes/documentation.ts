import { collapse } from '../../xml/strings.js';
import { isTree, type XmlNode } from '../../xml/tree.js';
import type { Annotated } from '../load/syntax.js';

function textOf(nodes: readonly XmlNode[]): string {
  return nodes
    .map((node) => (typeof node === 'string' ? node : isTree(node) ? textOf(node.children) : ''))
    .join('');
}

/** UBL and its kin fill documentation with records, in which one element says what a thing is. */
function definitionIn(nodes: readonly XmlNode[]): string | undefined {
  for (const node of nodes) {
    const found =
      isTree(node) &&
      (node.local === 'Definition' ? textOf(node.children) : definitionIn(node.children));
    if (found) return found;
  }
  return undefined;
}

/** Some documentation elements' content as paragraphs of plain text. */
export function proseOf(contents: readonly (readonly XmlNode[])[]): string | undefined {
  const texts = contents.map((content) => definitionIn(content) ?? textOf(content));
  return (
    texts
      .flatMap((text) => text.split(/\n[ \t]*\n/))
      .map(collapse)
      .filter(Boolean)
      .join('\n\n') || undefined
  );
}

/** The documentation of the first node that has any. */
export function documentationOf(...nodes: (Annotated | undefined)[]): string | undefined {
  const contentsOf = (node: Annotated | undefined): XmlNode[][] =>
    (node?.annotations ?? []).flatMap(({ documentation }) =>
      documentation.map(({ content }) => content),
    );
  return nodes.map((node) => proseOf(contentsOf(node))).find(Boolean);
}
