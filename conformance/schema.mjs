// The W3C XML Schema suite, the industry documents and the business formats, through `loadSchema`.
import { loadSchema } from 'xmlbind/schema';
import { assertRoundTrip } from './judge.mjs';
import { assertRefused } from './refusal.mjs';
import { casesOf, formatCases, measure, perSchema, schemasOf } from './suite.mjs';

const contextOf = perSchema((found) => loadSchema(schemasOf(found), { onWarning() {} }));
const roundTrip = async (found) => assertRoundTrip(found, await contextOf(found));

const cases = casesOf('xml-schema');

await measure('Industry, through loadSchema', casesOf('industry'), roundTrip);
await measure('Formats, through loadSchema', formatCases(), roundTrip);
await measure(
  'XML Schema, valid',
  cases.filter(({ valid }) => valid),
  roundTrip,
);
await measure(
  'XML Schema, invalid',
  cases.filter(({ valid }) => !valid),
  async (found) => assertRefused(found, await contextOf(found)),
);
