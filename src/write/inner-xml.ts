import { asString } from '../values/strings.js';
import { Cursor } from '../xml/cursor.js';
import { quote, XmlBindingError, XmlError } from '../xml/errors.js';
import { readInput } from '../xml/input/pump.js';
import type { Markup } from '../xml/output/markup.js';
import { writeNodes } from '../xml/output/tree-writer.js';
import { partsOf } from '../xml/reason-parts.js';
import { TreeBuilder, type XmlNode } from '../xml/tree.js';

/** Reads XML that may use the prefixes in scope and those of the model. It inherits no default namespace. */
function parseInside({ escape, preferred, prefixes }: Markup, xml: string): XmlNode[] {
  const options = { fragment: true, strict: true, doctype: 'reject' } as const;
  const cursor = new Cursor(options);
  const sink = new TreeBuilder(cursor, false);
  const offer = (prefix: string, namespace: string): void => {
    if (prefix && xml.includes(`${prefix}:`)) cursor.scope.declare(prefix, namespace, 0);
  };
  preferred?.forEach(offer);
  prefixes.bound.forEach((namespace, prefix) => offer(prefix, namespace));
  const finish = (): void => {
    sink.flush();
    cursor.scope.leave(0);
  };
  // After a comment, a declaration is the fault that it would be inside an element.
  const start = escape.version === '1.1' ? '<?xml version="1.1"?>' : '';
  readInput(`${start}<!---->${xml}`, { cursor, sink, options, finish });
  return sink.top.slice(1) as XmlNode[];
}

/** Writes a string of XML as the content of the open element, having checked it. */
export function writeInnerXml(markup: Markup, value: unknown): void {
  const xml = markup.escape.legal(asString(value));
  let nodes: XmlNode[];
  try {
    nodes = parseInside(markup, xml);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const open =
      error.code === 'TRUNCATED' &&
      error.path
        ?.split('/')
        .at(-1)!
        .replace(/\[\d+\]$/, '');
    const why = open ? `Found its end but expected </${open}>` : partsOf(error).problem;
    throw new XmlBindingError(error.code, `its inner XML ${quote(xml)} is not well-formed: ${why}`);
  }
  markup.keepSpace();
  writeNodes(markup, nodes);
}
