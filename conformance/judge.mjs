// libxml2 as the outside judge of round trips.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { ParseOption, XmlDocument, XsdValidator } from 'libxml2-wasm';
import { xmlRegisterFsInputProviders } from 'libxml2-wasm/lib/nodejs.mjs';
import { assertSameContent, withDocument } from './same-content.mjs';

xmlRegisterFsInputProviders();

function textOfSchemas(path) {
  const paths = new Set([path]);
  let all = '';
  for (const each of paths) {
    const bytes = readFileSync(each);
    const text = bytes.toString(bytes[0] === 0xff ? 'utf16le' : 'utf8');
    all += text;
    for (const [, location] of text.matchAll(/schemaLocation\s*=\s*["']([^"']+)/g)) {
      const linked = resolve(dirname(each), location.replaceAll('\\', '/'));
      if (existsSync(linked)) paths.add(linked);
    }
  }
  return all;
}

export function assertValid(schema, output) {
  const option = ParseOption.XML_PARSE_NOENT | ParseOption.XML_PARSE_NONET;
  const source = XmlDocument.fromBuffer(readFileSync(schema), { url: schema, option });
  const validator = XsdValidator.fromDoc(source);
  try {
    withDocument(output, (parsed) => validator.validate(parsed));
  } finally {
    validator.dispose();
    source.dispose();
  }
}

/** Throws unless libxml2 finds the output valid, and it has all that the input had. */
export function assertRoundTrip({ schema, document }, written) {
  const output = Buffer.from(written);
  assertValid(schema, output);
  assertSameContent(readFileSync(document), output, textOfSchemas(schema));
}
