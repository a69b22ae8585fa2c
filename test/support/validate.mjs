// Validates the JSON list of documents on standard input, and prints libxml2's complaint about each.
import { readFileSync } from 'node:fs';
import { XmlDocument, XsdValidator } from 'libxml2-wasm';
import { xmlRegisterFsInputProviders } from 'libxml2-wasm/lib/nodejs.mjs';

xmlRegisterFsInputProviders();
const url = process.argv.at(-1);
const validator = XsdValidator.fromDoc(XmlDocument.fromBuffer(readFileSync(url), { url }));
const complaints = JSON.parse(readFileSync(0, 'utf8')).map((xml) => {
  try {
    validator.validate(XmlDocument.fromString(xml));
    return '';
  } catch (error) {
    return error.message;
  }
});
console.log(JSON.stringify(complaints));
