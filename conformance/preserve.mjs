// Industry documents, read with `preserve` by a model that binds little, and written unchanged.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { XmlDocument } from 'libxml2-wasm';
import { marshal, parseTree, unmarshal, XmlAttribute, XmlElement } from 'xmlbind';
import { casesOf, measure } from './suite.mjs';

const namespace = 'urn:oasis:names:specification:ubl:schema:xsd:CommonBasicComponents-2';

class Little {}
XmlElement('ID', { type: String, namespace })(Little.prototype, 'id');
XmlElement('IssueDate', { type: Date, namespace })(Little.prototype, 'issued');
XmlElement('Note', { type: [String], namespace })(Little.prototype, 'notes');
XmlAttribute('name', { type: String })(Little.prototype, 'name');

function canonicalWithComments(bytes) {
  const document = XmlDocument.fromBuffer(bytes);
  try {
    return document.canonicalizeToString({ withComments: true });
  } finally {
    document.dispose();
  }
}

await measure('Industry, preserved', casesOf('industry'), ({ document }) => {
  const bytes = readFileSync(document);
  const { namespace, local } = parseTree(bytes);
  const written = marshal(
    unmarshal(Little, bytes, { preserve: true, rootName: { namespace, local } }),
  );
  assert.equal(canonicalWithComments(Buffer.from(written)), canonicalWithComments(bytes));
  assert.ok(
    written === new TextDecoder().decode(bytes),
    'equal under C14N, but not letter for letter',
  );
});
