import { XS_NS } from '../../xml/names.js';
import type { SchemaDocument } from '../load/document.js';
import { engineOf } from './engine.js';

const WITH_TESTS = ['assert', 'assertion', 'alternative'];

export function needsXPath({ events }: SchemaDocument): boolean {
  return events.some(
    (event) =>
      event.type === 'startElement' &&
      WITH_TESTS.includes(event.local) &&
      event.namespace === XS_NS,
  );
}

/** Gives XPath to those of some schema documents that need it. No others load fontoxpath. */
export async function supplyXPath(documents: readonly SchemaDocument[]): Promise<void> {
  for (const document of documents.filter(needsXPath))
    document.xpath = engineOf(await import('./library.js'));
}
