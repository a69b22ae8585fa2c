import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { XmlBindingError } from 'xmlbind';

/** It takes a context that has loaded, as a schema that does not load has refused no document. */
export function assertRefused({ document }, context) {
  assert.throws(
    () => context.unmarshal(readFileSync(document)),
    XmlBindingError,
    'it was not refused',
  );
}
