// The parts of a schema that have a `test` in XPath 2.0.
import type { Facets } from '../../values/facet-types.js';
import { invalid, SimpleType } from '../../values/simple-type.js';
import { quote } from '../../xml/errors.js';
import type * as syntax from '../load/syntax.js';
import type { SimpleDefinition, Test } from './components.js';
import type { Compiler } from './expressions.js';
import type { Place } from './place.js';
import type { Table } from './table.js';

/** What `xpathDefaultNamespace` makes of names with no prefix, here or for the whole schema. */
export function defaultNamespaceOf(
  { schema, namespace }: Place,
  given: string | undefined,
  { namespaces }: syntax.Lexical,
): string {
  const word = given ?? schema.xpathDefaultNamespace ?? '##local';
  if (word === '##defaultNamespace') return namespaces.get('') ?? '';
  return word === '##targetNamespace' ? namespace : word === '##local' ? '' : word;
}

/** It is there if any of the documents has XPath 2.0. */
export function xpathOf({ sources }: Table): Compiler | undefined {
  return sources.find(({ document }) => document.xpath)?.document.xpath;
}

export function testOf(place: Place, node: syntax.Assertion, hasValue: boolean): Test {
  const test = node.test ?? place.fail(node, 'An assertion needs a test');
  const xpath =
    xpathOf(place.grammar.table) ??
    place.fail(node, "The schemas have XPath, and need the xpath of 'xmlbind/xpath'");
  return xpath.compile(test.text, {
    namespaces: test.namespaces,
    defaultNamespace: defaultNamespaceOf(place, node.xpathDefaultNamespace, test),
    hasValue,
    fail: (reason) => place.fail(node, `The test ${quote(test.text)} is wrong: ${reason}`),
  });
}

/** A restriction with its `assertion` facets. Classes do not have those, so only a context checks them. */
export function asserted(
  place: Place,
  { assertions }: syntax.Derivation,
  definition: SimpleDefinition,
): SimpleDefinition {
  if (assertions.length === 0) return definition;
  const tests = assertions.map((node) => testOf(place, node, true));
  const base = definition.type;
  const type = new SimpleType({
    ...base.definition,
    // The facet keeps a validator from taking the check of a class's type for its own.
    derivation: { kind: 'restriction', base, facets: { assertions } as Facets },
    read(text, context) {
      const value = base.read(text, context);
      for (const test of tests) {
        const failure = test.failureOf(definition, text, context);
        if (failure) invalid(`${quote(text)} ${failure}`);
      }
      return value;
    },
  });
  return { ...definition, type, asserts: true };
}
