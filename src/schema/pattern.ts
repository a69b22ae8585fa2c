import { compile } from 'xspattern';
import type { Pattern } from '../values/facets.js';
import { quote, reasonOf, XmlModelError } from '../xml/errors.js';

/**
 * A pattern in XML Schema's syntax, for the `pattern` facet of `xs.restrict`. It takes time linear
 * in the text, as a `RegExp` may not.
 */
export function xsdPattern(source: string): Pattern {
  try {
    return { source, test: compile(source) };
  } catch (error) {
    const reason = `${quote(source)} is not an XML Schema pattern: ${reasonOf(error)}`;
    throw new XmlModelError('INVALID_MODEL', reason, {}, error);
  }
}
