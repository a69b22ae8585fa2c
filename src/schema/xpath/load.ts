import { XS_NS } from '../../xml/names.js';
import type { SchemaDocument } from '../load/document.js';
import { engineOf } from './engine.js';

const WITH_TESTS = ['assert', 'assertion', 'alternative'];

/** Gives XPath to those of some schema documents that need it. No others load fontoxpath. */
export async function supplyXPath(documents: readonly SchemaDocument[]): Promise<void> {
  for (const document of documents) {
    const needed = document.events.some(
      (event) =>
        event.type === 'startElement' &&
        WITH_TESTS.includes(event.local) &&
        event.namespace === XS_NS,
    );
    if (needed) document.xpath = engineOf(await import('./library.js'));
  }
}
