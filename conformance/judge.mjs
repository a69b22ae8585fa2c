// The judge of round trips. libxml2 reads and validates for it, and it uses none of our code.
import { readFileSync } from 'node:fs';
import { Definitions } from './definitions.mjs';
import { describe } from './describe.mjs';
import { treeOf, validatorOf, withDocument } from './libxml2.mjs';
import { assertSameContent } from './same-content.mjs';
import { perSchema, schemasOf } from './suite.mjs';
import { assertTyped } from './typed.mjs';

const definitionsOf = perSchema((found) => new Definitions(schemasOf(found), found.xsdVersion));

export function assertValid(found, output) {
  withDocument(output, (parsed) => validatorOf(found).validate(parsed));
}

/** Throws unless the value that a case was read as is typed, and its output valid and the same. */
export function judge(found, value, written) {
  const output = Buffer.from(written);
  if (found.libxml2 !== false) assertValid(found, output);
  const input = describe(treeOf(readFileSync(found.document)), definitionsOf(found));
  assertSameContent(input, treeOf(output));
  assertTyped(input, value);
}

/** Reads and writes a case through a context, and judges the result. */
export function assertRoundTrip(found, context) {
  // With `unknown`, content that no field takes is an error even before the comparison.
  const value = context.unmarshal(readFileSync(found.document), { unknown: 'error' });
  const written = context.marshal(value, { validate: 'error' });
  judge(found, value, written);
  // With no outside verdict, our own validator must at least accept the output when it reads it.
  if (found.libxml2 === false) context.unmarshal(written, { unknown: 'error' });
}
