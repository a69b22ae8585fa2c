import type { Engine } from '../validate/validator.js';
import { registerExtensions } from './extensions.js';
import type { Library } from './syntax.js';
import { CompiledTest } from './compiled-test.js';
import { XPathValidator } from './validator.js';

let engine: Engine | undefined;
let registered = false;

/** All that a schema with XPath needs, given fontoxpath. */
export function engineOf(library: Library): Engine {
  return (engine ??= {
    compile(text, context) {
      if (!registered) registerExtensions(library);
      registered = true;
      return new CompiledTest(library, text, context);
    },
    validator: (grammars, validation) => new XPathValidator(grammars, validation),
  });
}
