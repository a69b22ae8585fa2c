// The W3C cases of XML Schema 1.1, through `loadSchema`. libxml2 knows only 1.0, so an output is
// judged by its content and by our own validator.
import { loadSchema } from 'xmlbind/schema';
import { assertRoundTrip } from './judge.mjs';
import { assertRefused } from './refusal.mjs';
import { cases11, measure, perSchema, schemasOf } from './suite.mjs';

const LEAST = 0.97;

const contextOf = perSchema((found) =>
  loadSchema(schemasOf(found), { xsdVersion: found.xsdVersion, onWarning() {} }),
);

const cases = cases11();

await measure(
  'XML Schema 1.1, valid',
  cases.filter(({ valid }) => valid),
  async (found) => assertRoundTrip(found, await contextOf(found)),
  LEAST,
);
await measure(
  'XML Schema 1.1, invalid',
  cases.filter(({ valid }) => !valid),
  async (found) => assertRefused(found, await contextOf(found)),
  LEAST,
);
