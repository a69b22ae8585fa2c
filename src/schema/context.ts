import type { XmlContext } from '../binding/context.js';
import { setValidator } from '../binding/plan/registry.js';
import type { Grammar } from './grammar/grammar.js';
import { Validator } from './validate/validator.js';

/** Makes a context check what it reads against a grammar, as will any context that joins it. */
export function validating(context: XmlContext, grammar: () => Grammar): XmlContext {
  setValidator(context, (cursor, report, mode) => new Validator(grammar(), cursor, report, mode));
  return context;
}
