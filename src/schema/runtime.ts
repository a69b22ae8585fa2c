// What generated code imports. It needs no Node.js, so bundlers for browsers get just this part.
import { XmlContext, type XmlContextOptions } from '../api/context.js';
import { isAnnotated } from '../model/declarations.js';
import { markGenerated } from '../model/generated.js';
import { deferrals } from '../plan/deferral.js';
import { validating } from './context.js';
import { deferFamily, deferModel } from './generated/deferred.js';
import { checkFormat, grammarOf, type EmbeddedSchemas } from './generated/embedded.js';
import type { Grammar } from './grammar/grammar.js';

export type { EmbeddedSchemas };
export { decorateLater } from './decorate-later.js';
export { mapType } from './mapped/map-type.js';
export { xsdPattern } from './pattern.js';
export { xs11 } from './xs11.js';

/** The context of the classes that generated modules export. It checks what it reads against their schemas, of which it parses what documents reach. */
export function schemaContext(
  modules: readonly object[],
  schemas: EmbeddedSchemas,
  defaults?: XmlContextOptions,
): XmlContext {
  checkFormat(schemas);
  const classes = modules.flatMap((module) => Object.values(module).filter(isAnnotated));
  for (const type of classes) {
    markGenerated(type, deferModel);
    deferrals.set(type, deferFamily);
  }
  let grammar: Grammar | undefined;
  return validating(
    new XmlContext(classes, defaults),
    () => (grammar ??= grammarOf(schemas)),
    schemas.xpath,
  );
}
