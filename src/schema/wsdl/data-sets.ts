// .NET describes a typed DataSet as one element of its namespace. It sends a schema and a DiffGram.
import type { SchemaDocument } from '../load/document.js';
import type { XsdVersion } from '../load/syntax.js';
import { rewritten, type Node } from './rewrite.js';

const MSDATA_NS = 'urn:schemas-microsoft-com:xml-msdata';

/** Whether it is where an ASMX service offers one of its schemas. */
export function isAsmxSchema(location = ''): boolean {
  return /\?schema=/i.test(location);
}

function declaresDataSet({ events }: SchemaDocument): boolean {
  return events.some(
    (event) =>
      event.type === 'startElement' &&
      event.attributes.some(
        ({ namespace, local, value }) =>
          namespace === MSDATA_NS && local === 'IsDataSet' && value === 'true',
      ),
  );
}

/** The namespace of a strict wildcard that is all the content of a type. */
function soleNamespaceOf(node: Node): string | undefined {
  if (node.kind !== 'any' || node.get('processContents') || node.get('maxOccurs')) return undefined;
  const sequence = node.parent!;
  const alone = sequence.elements.length === 1 && sequence.parent?.kind === 'complexType';
  return alone && sequence.kind === 'sequence' ? node.get('namespace') : undefined;
}

function isImportedFromAsmx(node: Node, namespace: string): boolean {
  if (node.parent) return isImportedFromAsmx(node.parent, namespace);
  return node.elements.some(
    (each) =>
      each.kind === 'import' &&
      each.get('namespace') === namespace &&
      isAsmxSchema(each.get('schemaLocation')),
  );
}

/** The schemas with the content of each typed DataSet left open, as that of an untyped one is. */
export function withTypedDataSets(
  entries: readonly SchemaDocument[],
  version: XsdVersion,
): SchemaDocument[] {
  const all = new Set(entries);
  for (const { links } of all) for (const target of links.values()) all.add(target);
  const isDataSet = (node: Node, namespace: string): boolean => {
    const own = [...all].filter(({ schema }) => schema.targetNamespace === namespace);
    if (own.length > 0) return own.some(declaresDataSet);
    // With no schema the wildcard admits nothing, so no message that was valid is read differently.
    return /^\S+\.xsd$/i.test(namespace) || isImportedFromAsmx(node, namespace);
  };
  const edit = (node: Node): boolean => {
    const namespace = soleNamespaceOf(node);
    if (!namespace || !isDataSet(node, namespace)) return false;
    node.become('any').set('minOccurs', '0').set('maxOccurs', 'unbounded');
    node.set('processContents', 'skip');
    return true;
  };
  return rewritten(entries, version, [edit]);
}
