import { featuresOf } from '../api/extensions.js';
import { writeSetup } from '../api/writer.js';
import type { NodePlan } from '../plan/plan.js';
import type { Registry } from '../plan/registry.js';
import { DocumentWriting, plainFrame } from '../write/document.js';
import { XmlBindingError, XmlSyntaxError } from '../xml/errors.js';
import { policy } from '../xml/policy.js';
import { Warnings } from '../xml/warnings.js';
import type { JsonOptions } from './options.js';

/** Checks an instance against the schema of its context, if that has one, by writing it to nowhere. */
export function checkSchema(
  registry: Registry,
  node: NodePlan,
  value: object,
  { validate, onWarning, userContext }: JsonOptions,
): void {
  const chosen = policy('validate', validate, 'warn');
  if (chosen === 'ignore' || !featuresOf(registry, {}).some((each) => 'write' in each)) return;
  // Only a root element is a whole document. The IDs that any other refers to may be outside it.
  const fragment = !node.family!.declared.model.root;
  const options = { validate: chosen, onWarning, userContext, fragment };
  try {
    const writing = new DocumentWriting(writeSetup(registry), plainFrame({}), node, value, options);
    const { session } = writing;
    while (!session.done) {
      writing.run();
      session.refuseToWait();
      session.markup.take();
    }
  } catch (error) {
    const unwritable = error instanceof XmlBindingError || error instanceof XmlSyntaxError;
    if (chosen === 'error' || !unwritable) throw error;
    new Warnings(onWarning).warn(error.code, error.reason, { path: error.path });
  }
}
