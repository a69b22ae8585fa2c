import { asString } from '../values/strings.js';
import { quote, XmlBindingError, XmlError } from '../xml/errors.js';
import type { Markup } from '../xml/output/markup.js';
import { writeNodes } from '../xml/output/tree-writer.js';
import { parseTree, type XmlNode } from '../xml/tree.js';

/** Writes a string of XML as the content of the open element, having checked it. */
export function writeInnerXml(markup: Markup, value: unknown): void {
  const xml = markup.escape.legal(asString(value));
  let nodes: XmlNode[];
  try {
    // After a comment, a declaration is the fault that it would be inside an element.
    const start = markup.escape.version === '1.1' ? '<?xml version="1.1"?>' : '';
    nodes = parseTree(`${start}<!---->${xml}`, { fragment: true, doctype: 'reject' }).slice(1);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const open =
      error.code === 'TRUNCATED' &&
      error.path
        ?.split('/')
        .at(-1)!
        .replace(/\[\d+\]$/, '');
    const why = open ? `Found its end but expected </${open}>` : error.reason;
    throw new XmlBindingError(error.code, `its inner XML ${quote(xml)} is not well-formed: ${why}`);
  }
  markup.keepSpace();
  writeNodes(markup, nodes);
}
