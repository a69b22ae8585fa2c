import { registryOf, XmlContext } from '../../api/context.js';
import type { XmlModule } from '../../plan/registry.js';
import { rootNode } from '../../plan/root.js';
import { namespacesOf } from '../../write/namespaces.js';
import type { Class } from '../../model/types.js';
import { argumentError } from '../../xml/errors.js';
import { ComplexTypes } from './complex.js';
import { Documents } from './documents.js';
import { Hierarchy } from './hierarchy.js';

/**
 * Writes XML Schema for annotated classes, such that all they write is valid. Gives the content of
 * each file by its name: `schema.xsd`, which imports one more for each further namespace.
 */
export function generateSchema(classes: Iterable<Class | XmlModule>): Map<string, string> {
  const registry = registryOf(new XmlContext(classes));
  const roots = registry.roots.entries.map(({ value }) => rootNode(registry, value, undefined));
  if (roots.length === 0)
    throw argumentError('None of the classes has @XmlRoot, so no document could be valid');
  const documents = new Documents();
  const types = new ComplexTypes(documents, new Hierarchy(roots));
  for (const root of roots) {
    const { namespace, local } = root.name;
    const element = types.element(root, namespace);
    documents.add(namespace, { ...element, attributes: { name: local, ...element.attributes } });
  }
  types.defineAll();
  return documents.write(new Map(roots.flatMap((root) => [...namespacesOf(root).preferred])));
}
