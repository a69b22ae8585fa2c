import { XmlContext, type XmlContextOptions } from '../api/context.js';
import { instantiate } from './classes/instantiate.js';
import { planClasses } from './classes/plan.js';
import { validating } from './context.js';
import { Grammar } from './grammar/grammar.js';
import { xpathOf } from './grammar/tests.js';
import { buildFrom } from './imports/build.js';
import type { Gathered, SchemaOptions, SchemaPaths } from './load/gather.js';

/** The options of `loadSchema`: how schemas are found, and the defaults of the context. */
export interface LoadSchemaOptions extends SchemaOptions, XmlContextOptions {}

/** Makes a context from XML Schemas or WSDLs at run time. It checks all that it reads against them. */
export async function loadSchema(
  paths: SchemaPaths,
  options: LoadSchemaOptions = {},
): Promise<XmlContext> {
  const build = ({ entries, version }: Gathered): XmlContext => {
    const grammar = new Grammar(entries, version);
    const classes = instantiate(planClasses(grammar)).values();
    return validating(new XmlContext(classes, options), () => grammar, xpathOf(grammar.table));
  };
  return buildFrom(paths, options, build, { wantsMessages: true });
}
