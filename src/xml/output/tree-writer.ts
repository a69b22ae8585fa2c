import { describe, XmlSyntaxError } from '../errors.js';
import type { MiscEvent, XmlAttributeNode } from '../events.js';
import type { XmlName } from '../names.js';
import { remembering } from '../strings.js';
import { isTree, type XmlNode, type XmlTree } from '../tree.js';
import { UTF_8 } from './encode.js';
import { checkDistinct, Markup, OutName, type Declarations } from './markup.js';
import { commentMarkup, instructionMarkup, refuse } from './misc.js';

export function checkString(value: unknown, what: string): string {
  if (typeof value === 'string') return value;
  throw new XmlSyntaxError('INVALID_VALUE', `${what} must be a string, not ${describe(value)}`);
}

/** The last name that had each local part. Checking and spelling a name costs more than writing it. */
const lastNamed = remembering((): { name?: OutName } => ({}));

/** A name from data, whose prefix is kept if it can be. */
export function firmName({ namespace, local, prefix: given }: XmlName): OutName {
  const prefix = namespace === '' ? '' : given;
  const last = typeof local === 'string' ? lastNamed(local) : {};
  let { name } = last;
  if (name === undefined || name.namespace !== namespace || name.prefix !== prefix) {
    name = last.name = new OutName(namespace, local, prefix, true);
  }
  // It may have been an attribute's and now be an element's.
  name.epoch = 0;
  return name;
}

/** Starts an element whose names come from data, not from a checked model. */
export function openTag(
  markup: Markup,
  name: XmlName,
  attributes: readonly XmlAttributeNode[],
  namespaces: Declarations | undefined,
): void {
  checkDistinct(attributes);
  // An element in no namespace needs the default one empty, whatever it was where it came from.
  const declared =
    name.namespace === '' && namespaces?.[''] ? { ...namespaces, '': '' } : namespaces;
  markup.open(firmName(name), declared);
  for (const attribute of attributes) {
    markup.attribute(firmName(attribute), checkString(attribute.value, 'An attribute value'));
  }
}

/** Declarations without those by which XML 1.1 undeclares a prefix. No name can rely on one of those. */
export function declarable(namespaces: Declarations | undefined): Declarations | undefined {
  if (!namespaces || !Object.values(namespaces).includes('')) return namespaces;
  return Object.fromEntries(Object.entries(namespaces).filter(([prefix, uri]) => uri || !prefix));
}

/** Writes nodes as they are: inside a tree, white space is content. */
export function writeNodes(markup: Markup, nodes: readonly XmlNode[]): void {
  const stack = [{ tree: undefined as XmlTree | undefined, rest: nodes.values() }];
  const open = new Set<XmlTree>();
  while (stack.length > 0) {
    const { done, value: node } = stack.at(-1)!.rest.next();
    if (done) {
      const { tree } = stack.pop()!;
      if (tree && open.delete(tree)) markup.close();
    } else if (isTree(node)) {
      if (open.has(node))
        throw new XmlSyntaxError('CYCLE', `The tree <${node.local}> holds itself`);
      open.add(node);
      openTag(markup, node, node.attributes, declarable(node.namespaces));
      markup.keepSpace();
      stack.push({ tree: node, rest: node.children.values() });
    } else {
      writeLeafNode(markup, node);
    }
  }
}

function writeLeafNode(markup: Markup, node: Exclude<XmlNode, XmlTree>): void {
  if (typeof node === 'string') markup.text(node);
  else if (!writeMisc(markup, node))
    refuse(`A tree holds strings, elements, comments and instructions, not ${describe(node)}`);
}

/** Writes a comment or an instruction, and tells whether it was one. */
export function writeMisc(markup: Markup, event: MiscEvent | undefined): boolean {
  if (event?.type === 'comment') writeComment(markup, event.text);
  else if (event?.type === 'processingInstruction')
    writeInstruction(markup, event.target, event.data);
  else return false;
  return true;
}

export function writeComment(markup: Markup, text: string): void {
  // Removing a character can bring two hyphens together, so that comes before the check.
  const legal = markup.escape.legal(checkString(text, 'A comment'));
  markup.node(commentMarkup(legal), 'comment');
}

export function writeInstruction(markup: Markup, target: string, data: string): void {
  const legal = markup.escape.legal(checkString(data, 'Its data'));
  const text = instructionMarkup(checkString(target, 'A target'), legal);
  markup.node(text, 'processing instruction');
}

/** Nodes as standalone XML, with no declaration. */
export function nodesToXml(nodes: readonly XmlNode[], version: string | undefined): string {
  const markup = new Markup(UTF_8);
  markup.escape.useVersion(version);
  writeNodes(markup, nodes);
  return markup.take();
}

/** A piece cut from a document of this version, with a declaration if it has a control character. */
export function withVersion(xml: string, version: string | undefined): string {
  return version && /&#(?!9|10|13)([12]?\d|3[01]);/.test(xml) ? `<?xml version="1.1"?>${xml}` : xml;
}
