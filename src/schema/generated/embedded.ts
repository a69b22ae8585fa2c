// The schemas that generated code carries.
import { XmlModelError } from '../../xml/errors.js';
import type { Compiler } from '../grammar/expressions.js';
import { Grammar } from '../grammar/grammar.js';
import type { SchemaDocument } from '../load/document.js';
import { outlineOf } from '../load/outline.js';
import type { XPathSupport } from '../xpath/support.js';

/** The newest format that this version reads. A change that older versions would misread takes the next number. */
export const FORMAT = 1;

/** The schemas that classes were generated from, as generated code carries them. */
export interface EmbeddedSchemas {
  /** The version of this format. Default 1. */
  readonly format?: number;
  /** XML Schema documents, in which each `schemaLocation` is an index into this list. */
  readonly documents: readonly string[];
  /** The indexes of those that nothing need link to. */
  readonly entries: readonly number[];
  /** The version of XML Schema, if it is not 1.0. */
  readonly xsdVersion?: string;
  /** What evaluates their assertions and alternatives, if they have any. */
  readonly xpath?: XPathSupport;
}

export function checkFormat({ format = 1 }: EmbeddedSchemas): void {
  if (format <= FORMAT) return;
  const reason = `These classes carry their schemas in format ${format}, and this version of xmlbind reads up to format ${FORMAT}`;
  throw new XmlModelError('INVALID_SCHEMA', `${reason}. Update xmlbind, or generate them again`);
}

export function grammarOf({ documents, entries, xsdVersion, xpath }: EmbeddedSchemas): Grammar {
  const read = documents.map((xml, i): SchemaDocument => {
    return {
      location: `embedded schema ${i}`,
      schema: outlineOf(xml),
      events: [],
      links: new Map(),
      xpath: xpath as Compiler | undefined,
    };
  });
  for (const { schema, links } of read) {
    for (const { value: link } of schema.links) {
      if (link.schemaLocation !== undefined) links.set(link, read[Number(link.schemaLocation)]!);
    }
  }
  return new Grammar(
    entries.map((i) => read[i]!),
    xsdVersion === '1.1' ? '1.1' : '1.0',
  );
}
