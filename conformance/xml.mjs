// The W3C XML conformance suite: verdicts, content, and the reader piped into the writer.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { parseTree, XmlReader, XmlSyntaxError, XmlWriter } from 'xmlbind';
import { casesOf, measure } from './suite.mjs';

const options = { strict: true, onWarning() {} };
const ESCAPES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escape = (text) =>
  text.replace(/[&<>"\t\n\r]/g, (c) => ESCAPES[c] ?? `&#${c.charCodeAt(0)};`);
const nameOf = ({ prefix, local }) => (prefix ? `${prefix}:${local}` : local);

/** James Clark's canonical form. */
function canonical(node) {
  if (typeof node === 'string') return escape(node);
  if (node.type === 'processingInstruction') return `<?${node.target} ${node.data}?>`;
  if (node.type !== 'element') return '';
  const attributes = [
    ...node.attributes.map((attribute) => [nameOf(attribute), attribute.value]),
    ...Object.entries(node.namespaces ?? {}).map(([p, uri]) => [p ? `xmlns:${p}` : 'xmlns', uri]),
  ]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, value]) => ` ${name}="${escape(value)}"`);
  const all = (nodes = []) => nodes.map(canonical).join('');
  const name = nameOf(node);
  return `${all(node.prolog)}<${name}${attributes.join('')}>${all(node.children)}</${name}>${all(node.epilog)}`;
}

/** A tree as JSON, without declarations, which a writer leaves out where they change nothing. */
const contentOf = (tree) =>
  JSON.stringify(tree, (key, value) => (key === 'namespaces' ? undefined : value));

const cases = casesOf('xml-conformance');
const read = ({ document }) => parseTree(readFileSync(document), options);

await measure('XML verdicts', cases, (found) => {
  if (found.wellFormed) read(found);
  else assert.throws(() => read(found), XmlSyntaxError, 'it was not refused');
});

await measure(
  'XML content',
  cases.filter((found) => found.canonical),
  (found) => {
    const expected = readFileSync(found.canonical, 'utf8').replace(/<!DOCTYPE[^]*?\]>\n/, '');
    assert.equal(canonical(read(found)), expected);
  },
);

await measure(
  'XML reader into writer',
  cases.filter((found) => found.wellFormed),
  (found) => {
    const writer = new XmlWriter();
    const reader = new XmlReader(readFileSync(found.document), { ...options, separateCdata: true });
    for (const event of reader) writer.write(event);
    assert.equal(contentOf(parseTree(writer.end(), options)), contentOf(read(found)));
  },
);
