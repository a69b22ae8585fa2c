import type { XmlContext } from '../api/context.js';
import { addFeature, type Feature } from '../api/extensions.js';
import { markOfSchema } from '../model/generated.js';
import type { Class } from '../model/types.js';
import type { Registry, XmlModule } from '../plan/registry.js';
import { bypasses } from '../read/instance-factory.js';
import { bypassOf } from './generated/bypass.js';
import type { Grammar } from './grammar/grammar.js';
import { ReadValidation } from './validate/reading.js';
import type { Engine, Grammars } from './validate/validator.js';
import { validatingWrite } from './validate/writing.js';
import type { XPathSupport } from './xpath/support.js';

const grammarOf = new WeakMap<XmlModule, Grammars[number]>();
const grammarsOf = new WeakMap<Registry, Grammars>();

function grammarsIn(registry: Registry): Grammars {
  if (!grammarsOf.has(registry))
    grammarsOf.set(
      registry,
      [...registry.modules].flatMap((module) => grammarOf.get(module) ?? []),
    );
  return grammarsOf.get(registry)!;
}

/** One feature serves all the schemas that a context joins, so that each document has one validator. */
const VALIDATION: Feature = {
  read: (session) => new ReadValidation(session, grammarsIn(session.registry)),
  write: (start) => validatingWrite(start, grammarsIn(start.registry)),
};

/** Makes a context check what it reads and writes against a grammar, as will any context that joins it. */
export function validating(
  context: XmlContext,
  grammar: () => Grammar,
  xpath?: XPathSupport,
): XmlContext {
  grammarOf.set(context, Object.assign(grammar, { xpath: xpath as Engine | undefined }));
  addFeature(context, VALIDATION);
  context.classes.forEach(markOfSchema);
  for (const type of context.classes) bypasses.set(type as Class, bypassOf);
  return context;
}
