// The W3C XML Schema suite and the industry documents, through `loadSchema`.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { XmlBindingError } from 'xmlbind';
import { loadSchema } from 'xmlbind/schema';
import { assertRoundTrip } from './judge.mjs';
import { casesOf, measure } from './suite.mjs';

const options = { onWarning() {} };

async function roundTrip(found) {
  const context = await loadSchema(found.schema, options);
  // With `unknown`, content that no field takes is an error even before the comparison.
  const value = context.unmarshal(readFileSync(found.document), { unknown: 'error' });
  assertRoundTrip(found, context.marshal(value));
}

const cases = casesOf('xml-schema');

await measure('Industry, through loadSchema', casesOf('industry'), roundTrip);
await measure(
  'XML Schema, valid',
  cases.filter(({ valid }) => valid),
  roundTrip,
);
await measure(
  'XML Schema, invalid',
  cases.filter(({ valid }) => !valid),
  async ({ schema, document }) => {
    const context = await loadSchema(schema, options);
    assert.throws(
      () => context.unmarshal(readFileSync(document)),
      XmlBindingError,
      'it was not refused',
    );
  },
);
