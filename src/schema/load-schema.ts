import { XmlContext, type XmlContextOptions } from '../api/context.js';
import { positionOf } from '../api/positions.js';
import { Warnings } from '../xml/warnings.js';
import { instantiate } from './classes/instantiate.js';
import { planClasses, type SchemaPlan } from './classes/plan.js';
import { validating } from './context.js';
import { Grammar } from './grammar/grammar.js';
import { gather, type Gathered, type SchemaOptions, type SchemaPaths } from './load/gather.js';

/** The options of `loadSchema`: how schemas are found, and the defaults of the context. */
export interface LoadSchemaOptions extends SchemaOptions, XmlContextOptions {}

/** Relates schemas to each other, and plans their classes. */
export function compileSchemas(
  { entries }: Gathered,
  options: SchemaOptions,
  roots?: readonly string[],
): { grammar: Grammar; plan: SchemaPlan } {
  const grammar = new Grammar(entries);
  const plan = planClasses(grammar, roots);
  // Had anything referred into a missing schema, planning would have failed with the same reason.
  const { missing, sources } = grammar.table;
  const warnings = new Warnings(options.onWarning);
  for (const { namespace, reason, source, link, imported } of missing) {
    if (imported && sources.some((other) => other.namespace === namespace)) continue;
    warnings.warn(
      'INVALID_SCHEMA',
      `${source.document.location}: ${reason}`,
      positionOf(link) ?? {},
    );
  }
  return { grammar, plan };
}

/** Makes a context from XML Schemas or WSDLs at run time. It checks all that it reads against them. */
export async function loadSchema(
  paths: SchemaPaths,
  options: LoadSchemaOptions = {},
): Promise<XmlContext> {
  const { grammar, plan } = compileSchemas(await gather(paths, options), options);
  return validating(new XmlContext(instantiate(plan).values(), options), () => grammar);
}
