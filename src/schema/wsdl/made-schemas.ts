// Schemas that no file holds: for the parts of messages, and for types that a WSDL takes for granted.
import { XS_NS, type QName } from '../../xml/names.js';
import { MarkupWriter } from '../../xml/writer.js';
import { readFile, type SchemaDocument } from '../load/document.js';
import type { XsdVersion } from '../load/syntax.js';

/** Marks the type of an encoded array, with the number of its dimensions. Embedding drops it. */
export const DIMENSIONS: QName = { namespace: 'urn:xmlbind:soap', local: 'dimensions' };

/** An element of XML Schema: its local name, its attributes and its children. */
export type Syntax = readonly [
  string,
  Readonly<Record<string, string | QName | undefined>>,
  ...Syntax[],
];

export interface Definition {
  readonly namespace: string;
  readonly syntax: Syntax;
}

function write(writer: MarkupWriter, [local, attributes, ...children]: Syntax): void {
  writer.startElement(`xs:${local}`);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'string') writer.attribute(name, value);
    else if (value) {
      const prefix = value.namespace === XS_NS ? 'xs:' : value.namespace && 'ns:';
      if (prefix === 'ns:') writer.namespace('ns', value.namespace);
      writer.attribute(name, prefix + value.local);
    }
  }
  for (const child of children) write(writer, child);
  writer.endElement();
}

/** One schema for each namespace. */
export function schemasOf(
  location: string,
  definitions: readonly Definition[],
  version: XsdVersion,
): SchemaDocument[] {
  return [...new Set(definitions.map(({ namespace }) => namespace))].map((target) => {
    const writer = new MarkupWriter();
    writer.startElement('xs:schema', { 'xmlns:xs': XS_NS });
    if (target) writer.attribute('targetNamespace', target);
    for (const { namespace, syntax } of definitions)
      if (namespace === target) write(writer, syntax);
    return readFile(location, writer.endElement().end(), version).documents[0]!;
  });
}
