// libxml2 as an outside reader and validator. It opens only local files: the one input provider
// that it is given refuses other URLs, and its own use of the network is switched off.
import { readFileSync } from 'node:fs';
import {
  ParseOption,
  XmlCData,
  XmlDocument,
  XmlElement,
  XmlText,
  XsdValidator,
} from 'libxml2-wasm';
import { xmlRegisterFsInputProviders } from 'libxml2-wasm/lib/nodejs.mjs';
import { perSchema } from './suite.mjs';

export const XS = 'http://www.w3.org/2001/XMLSchema';
const OFFLINE = ParseOption.XML_PARSE_NOENT | ParseOption.XML_PARSE_NONET;

xmlRegisterFsInputProviders();

export function withDocument(bytes, use) {
  const document = XmlDocument.fromBuffer(bytes, {
    option: OFFLINE | ParseOption.XML_PARSE_NO_XXE,
  });
  try {
    return use(document);
  } finally {
    document.dispose();
  }
}

export const expanded = (namespace, local) => (namespace ? `{${namespace}}${local}` : local);

function plain(element, outer) {
  const declared = element.nsDeclarations;
  const namespaces = Object.keys(declared).length > 0 ? { ...outer, ...declared } : outer;
  const children = [];
  for (let node = element.firstChild; node; node = node.next) {
    if (node instanceof XmlElement) children.push(plain(node, namespaces));
    else if (node instanceof XmlText || node instanceof XmlCData) {
      children.push((typeof children.at(-1) === 'string' ? children.pop() : '') + node.content);
    }
  }
  const attributes = new Map(
    element.attrs.map(({ namespaceUri, name, value }) => [expanded(namespaceUri, name), value]),
  );
  const { namespaceUri: namespace, name: local } = element;
  return { name: expanded(namespace, local), namespace, local, attributes, children, namespaces };
}

/** The root element as plain data, so that our parser is not the judge of our own output. */
export const treeOf = (bytes) =>
  withDocument(bytes, ({ root }) => plain(root, { xml: 'http://www.w3.org/XML/1998/namespace' }));

export const elementsOf = ({ children }) => children.filter((child) => typeof child !== 'string');

/** The expanded name that a QName means at an element; `unqualified` stands in for no namespace. */
export function resolveName(text, { namespaces }, unqualified = '') {
  const [local, prefix = ''] = text.trim().split(':').reverse();
  return expanded(namespaces[prefix] || unqualified, local);
}

/** A schema that links to these in order. libxml2 skips a later import of the same namespace. */
function linking(paths) {
  const escape = (text) => text.replace(/[&<"]/g, (char) => `&#${char.charCodeAt(0)};`);
  const links = paths.map((path) => {
    const namespace = treeOf(readFileSync(path)).attributes.get('targetNamespace');
    const link = namespace ? `import namespace="${escape(namespace)}"` : 'include';
    return `<${link} schemaLocation="${escape(path)}"/>`;
  });
  return Buffer.from(`<schema xmlns="${XS}">${links.join('')}</schema>`);
}

/** The compiled schema of a case, with its `imports` in place of what it imports by URL. */
export const validatorOf = perSchema(({ schema, imports = [] }) => {
  const [bytes, url] =
    imports.length > 0
      ? [linking([...imports, schema]), `${schema}.linked`]
      : [readFileSync(schema), schema];
  // The validator points into its source, which therefore is kept too.
  const source = XmlDocument.fromBuffer(bytes, { url, option: OFFLINE });
  return Object.assign(XsdValidator.fromDoc(source), { source });
}, Infinity);
