import type { XmlContext } from '../api/context.js';
import { setValidator } from '../plan/registry.js';
import type { Grammar } from './grammar/grammar.js';
import { SchemaValidator } from './validate/validator.js';

/** Makes a context check what it reads and writes against a grammar, as will any context that joins it. */
export function validating(context: XmlContext, grammar: () => Grammar): XmlContext {
  setValidator(context, (validation) => new SchemaValidator(grammar(), validation));
  return context;
}
