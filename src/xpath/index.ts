// What generated code imports if its schemas have assertions or alternatives.
import type { XPathSupport } from '../schema/xpath/support.js';
import { engineOf } from '../schema/xpath/engine.js';
import * as library from '../schema/xpath/library.js';

/** Evaluates the assertions and alternatives of XML Schema 1.1. Generated code passes it to `schemaContext`. */
export const xpath: XPathSupport = /* @__PURE__ */ engineOf(library);
