// What the WS-* plugins share: making header blocks, and looking into them.
import { XmlError } from '../../xml/errors.js';
import type { QName } from '../../xml/names.js';
import { trim } from '../../xml/strings.js';
import { isTree, type XmlTree } from '../../xml/tree.js';
import type { SoapEnvelope } from '../envelope.js';

type Make = (
  local: string,
  content: string | XmlTree[],
  attributes?: Readonly<Record<string, string>>,
) => XmlTree;

/** Gives a function that makes the elements of a namespace. */
export function elementsIn(namespace: string, prefix: string): Make {
  return (local, content, attributes = {}) => ({
    type: 'element',
    namespace,
    local,
    prefix,
    attributes: Object.entries(attributes).map(([local, value]) => ({
      namespace: '',
      local,
      value,
    })),
    children: [content].flat(),
  });
}

export function blocksOf(envelope: SoapEnvelope | undefined): XmlTree[] {
  return (envelope?.headers ?? []).map(({ value }) => value).filter(isTree);
}

export function named(nodes: readonly unknown[], namespace: string, local: string): XmlTree[] {
  return nodes
    .filter(isTree)
    .filter((node) => node.namespace === namespace && node.local === local);
}

/** All of an element's own text, even if a comment cuts it in two. */
export function textOf({ children }: XmlTree): string {
  return children.filter((node) => typeof node === 'string').join('');
}

export function valueOf(tree: XmlTree | undefined): string | undefined {
  return tree && trim(textOf(tree));
}

export function attributeOf({ attributes }: XmlTree, name: string): string | undefined {
  const found = attributes.find(({ namespace, local }) => namespace === '' && local === name);
  return found && trim(found.value);
}

export function isNamed(name: QName, namespace: string, ...locals: string[]): boolean {
  return name.namespace === namespace && locals.includes(name.local);
}

/** The error of a client for an answer whose headers show that it cannot be trusted. */
export function badAnswer(reason: string): XmlError {
  return new XmlError('BAD_MESSAGE', reason);
}
