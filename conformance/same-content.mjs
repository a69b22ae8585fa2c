// Compares a document with its round trip, allowing just what the suites' README allows.
import assert from 'node:assert/strict';
import { XmlDocument, XmlCData, XmlElement, XmlText, ParseOption } from 'libxml2-wasm';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

/** An element as libxml2 reads it, so that our parser is not the judge of our own output. */
function plain(element) {
  const children = [];
  for (let node = element.firstChild; node; node = node.next) {
    if (node instanceof XmlElement) children.push(plain(node));
    else if (node instanceof XmlText || node instanceof XmlCData) {
      children.push((typeof children.at(-1) === 'string' ? children.pop() : '') + node.content);
    }
  }
  const attributes = element.attrs
    .filter(({ namespaceUri, name }) => namespaceUri !== XSI || !/schemaLocation$/i.test(name))
    .map(({ namespaceUri, name, value }) => [`{${namespaceUri}}${name}`, value]);
  const name = `{${element.namespaceUri}}${element.name}`;
  return { name, attributes: new Map(attributes), children, namespaces: element.namespaces };
}

export function withDocument(bytes, use) {
  const option =
    ParseOption.XML_PARSE_NOENT | ParseOption.XML_PARSE_NO_XXE | ParseOption.XML_PARSE_NONET;
  const document = XmlDocument.fromBuffer(bytes, { option });
  try {
    return use(document);
  } finally {
    document.dispose();
  }
}

/** The ways to read a token. Two spellings are of an equal value if they share one. */
function readings(token, { namespaces }) {
  const all = [token];
  if (/^[+-]?(\d+\.?\d*|\.\d+)$/.test(token)) {
    const [whole, fraction = ''] = token.replace(/^[+-]/, '').split('.');
    const digits = `${whole.replace(/^0+/, '')}.${fraction.replace(/0+$/, '')}`;
    all.push(`decimal ${token.startsWith('-') && digits !== '.' ? '-' : ''}${digits}`);
  }
  if (/\d/.test(token) && Number.isFinite(Number(token))) all.push(`double ${Number(token)}`);
  if (/^(true|false|1|0)$/.test(token)) all.push(`boolean ${/true|1/.test(token)}`);
  if (/^([\da-f]{2})+$/i.test(token)) all.push(`hex ${token.toUpperCase()}`);
  const [, prefix = '', local] = /^(?:([^:]+):)?([^:]+)$/.exec(token) ?? [];
  if (local && (prefix === '' || prefix in namespaces))
    all.push(`name {${namespaces[prefix] ?? ''}}${local}`);
  return all;
}

function sameValue(before, after, a, b) {
  const [first, second] = [before, after].map((text) => text.split(/[ \t\r\n]+/).filter(Boolean));
  if (/^[A-Za-z\d+/=]*$/.test(after) && first.join('') === after) return true;
  const equal = (token, i) =>
    readings(token, a).some((reading) => readings(second[i], b).includes(reading));
  return first.length === second.length && first.every(equal);
}

function compare(a, b, path, allowed) {
  const here = `${path}/${a.name.replace(/\{.*\}/, '')}`;
  assert.equal(b.name, a.name, `${here} became ${b.name}`);
  for (const [name, value] of a.attributes) {
    const written = b.attributes.get(name);
    if (
      written === undefined &&
      name === `{${XSI}}type` &&
      allowed.declared(a.name, value.trim().split(':').at(-1))
    )
      continue;
    assert.ok(
      written !== undefined && sameValue(value, written, a, b),
      `${here}/@${name}: "${value}" became "${written}"`,
    );
  }
  const [first, second] = [a, b].map(({ children }) =>
    children.filter((child) => typeof child !== 'string' || child.trim() !== ''),
  );
  // An empty element may have been given its default.
  if (a.children.length === 0 && second.every((child) => typeof child === 'string')) return;
  assert.equal(
    second.length,
    first.length,
    `${here} had ${first.length} children, and has ${second.length}`,
  );
  const byName = (x, y) => (x.name < y.name ? -1 : +(x.name > y.name));
  if (
    allowed.anyOrder &&
    new Set(first.map(({ name }) => name)).size === first.length &&
    first.every(({ name }) => name)
  ) {
    first.sort(byName);
    second.sort(byName);
  }
  first.forEach((child, i) => {
    if (typeof child !== 'string') return compare(child, second[i], here, allowed);
    assert.ok(
      typeof second[i] === 'string' && sameValue(child, second[i], a, b),
      `${here}: "${child}" became "${second[i]}"`,
    );
  });
}

/** `schemas` is the text of the schemas, which shows where `xs:all` and declared types excuse a change. */
export function assertSameContent(before, after, schemas) {
  const [a, b] = [before, after].map((bytes) => withDocument(bytes, ({ root }) => plain(root)));
  const declarations = schemas.match(/<(\w+:)?element\s[^>]*>/g) ?? [];
  const declared = (element, type) =>
    declarations.some((tag) => {
      const value = (name) =>
        new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(tag)?.[1].trim().split(':').at(-1);
      return value('name') === element.replace(/\{.*\}/, '') && (value('type') ?? type) === type;
    });
  compare(a, b, '', { declared, anyOrder: /<(\w+:)?all[\s>]/.test(schemas) });
}
