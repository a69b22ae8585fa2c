// What generated code imports. It needs no Node.js, so bundlers for browsers get just this part.
import { XmlContext, type XmlContextOptions } from '../api/context.js';
import { unmarshal } from '../api/functions.js';
import { isAnnotated } from '../model/declarations.js';
import { markGenerated, type Shortcuts } from '../model/generated.js';
import { deferrals } from '../plan/deferral.js';
import { deferFamily, deferModel } from './generated/deferred.js';
import { ConstructorBypass } from './generated/constructor-bypass.js';
import { validating } from './context.js';
import { Grammar } from './grammar/grammar.js';
import type { SchemaDocument } from './load/document.js';
import { Schema } from './load/syntax.js';

export { mapType } from './mapped/map-type.js';
export { xsdPattern } from './pattern.js';

/** The schemas that classes were generated from, as generated code carries them. */
export interface EmbeddedSchemas {
  /** XML Schema documents, in which each `schemaLocation` is an index into this list. */
  readonly documents: readonly string[];
  /** The indexes of those that nothing need link to. */
  readonly entries: readonly number[];
  /** The version of XML Schema, if it is not 1.0. */
  readonly xsdVersion?: string;
}

function grammarOf({ documents, entries, xsdVersion }: EmbeddedSchemas): Grammar {
  const read = documents.map((xml, i): SchemaDocument => {
    return {
      location: `embedded schema ${i}`,
      schema: unmarshal(Schema, xml),
      events: [],
      links: new Map(),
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

/** The context of the classes that generated modules export. It checks what it reads against their schemas, which it parses on first use. */
export function schemaContext(
  modules: readonly object[],
  schemas: EmbeddedSchemas,
  defaults?: XmlContextOptions,
): XmlContext {
  const classes = modules.flatMap((module) => Object.values(module).filter(isAnnotated));
  const shortcuts: Shortcuts = { bypass: ConstructorBypass.of, model: deferModel };
  for (const type of classes) {
    markGenerated(type, shortcuts);
    deferrals.set(type, deferFamily);
  }
  let grammar: Grammar | undefined;
  return validating(new XmlContext(classes, defaults), () => (grammar ??= grammarOf(schemas)));
}
