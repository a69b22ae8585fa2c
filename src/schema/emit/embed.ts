import { positionOf } from '../../api/positions.js';
import type { XmlEvent } from '../../xml/events.js';
import { XS_NS } from '../../xml/names.js';
import { pipeline, stages } from '../../xml/pipeline/stages.js';
import { MarkupWriter } from '../../xml/writer.js';
import type { Selection } from '../classes/select.js';
import type { Grammar } from '../grammar/grammar.js';
import { KINDS, type Global } from '../grammar/table.js';
import type { SchemaDocument } from '../load/document.js';
import type { EmbeddedSchemas } from '../runtime.js';

/** The top-level definitions that a selection depends on. */
function neededBy(
  { table, uses, version }: Grammar,
  { elements, types, attributes }: Selection,
): Set<object> {
  const found = [
    ...[...elements].map(({ name, global }) => (global ? table.find('element', name) : undefined)),
    ...[...types].map(({ name }) => name && table.find('type', name)),
    ...[...attributes].map(({ name }) => table.find('attribute', name)),
    // Any value of a document may name one.
    ...(version === '1.1' ? table.all('notation') : []),
  ];
  const needed = new Set<Global>(found.filter((global) => global !== undefined));
  for (const global of needed) {
    for (const used of uses.get(global) ?? []) needed.add(used);
    if (global.previous) needed.add(global.previous);
  }
  // An override counts only if what it replaces is there.
  return new Set(
    [...needed].flatMap(({ syntax, original }) => [syntax, original?.syntax ?? syntax]),
  );
}

function placeOf(node: { line?: number; column?: number } | undefined): string {
  return `${node?.line}:${node?.column}`;
}

function strip(
  document: SchemaDocument,
  all: readonly SchemaDocument[],
  needed: Set<object> | undefined,
): string {
  const { schema, events, links } = document;
  const linked = schema.links.map(({ value }) => value);
  const definitions = [schema, ...linked].flatMap((holder) =>
    KINDS.flatMap((kind): object[] => holder[kind]),
  );
  const dropped = new Set(
    definitions
      .filter((node) => needed?.has(node) === false)
      .map((node) => placeOf(positionOf(node))),
  );
  const targets = new Map(
    linked.map((link) => [placeOf(positionOf(link)), all.indexOf(links.get(link)!)]),
  );
  const keep = (event: XmlEvent): boolean =>
    event.type === 'startElement' &&
    !(event.namespace === XS_NS && event.local === 'annotation') &&
    !dropped.has(placeOf(event));
  const writer = new MarkupWriter({ declaration: false });
  for (const event of pipeline(events, stages.filter(keep))) {
    if (event.type !== 'startElement') {
      writer.write(event);
      continue;
    }
    const target = targets.get(placeOf(event)) ?? -1;
    const attributes = event.attributes.filter(
      ({ namespace, local, value }) =>
        namespace === '' &&
        local !== 'schemaLocation' &&
        !(local.endsWith('Occurs') && value === '1'),
    );
    if (target >= 0)
      attributes.push({ namespace: '', local: 'schemaLocation', value: String(target) });
    writer.write({ ...event, attributes });
  }
  return writer.end();
}

/** The schemas without their annotations or any path, and with only what is selected if that is given. */
export function embed(
  grammar: Grammar,
  entries: readonly SchemaDocument[],
  selection: Selection | undefined,
): EmbeddedSchemas {
  // The first source is the built-in one for the xml attributes.
  const documents = [...new Set(grammar.table.sources.slice(1).map(({ document }) => document))];
  const needed = selection && neededBy(grammar, selection);
  return {
    documents: documents.map((document) => strip(document, documents, needed)),
    entries: entries.map((entry) => documents.indexOf(entry)).filter((index) => index >= 0),
    xsdVersion: grammar.version === '1.0' ? undefined : grammar.version,
  };
}
