import { shorten } from './errors.js';
import { remembering } from './strings.js';

export const XML_NS = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NS = 'http://www.w3.org/2000/xmlns/';
export const XSI_NS = 'http://www.w3.org/2001/XMLSchema-instance';
export const XS_NS = 'http://www.w3.org/2001/XMLSchema';
export const XOP_NS = 'http://www.w3.org/2004/08/xop/include';

/** A name with its namespace resolved. No namespace is `''`. */
export interface QName {
  namespace: string;
  local: string;
}

/** A name, and the prefix it is written with. No prefix is `''`. */
export interface XmlName extends QName {
  prefix?: string;
}

const START =
  'A-Z_a-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D' +
  '\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
/** The body of a character class that matches any name character but the colon. */
export const NAME_CHARS = `\\u0300-\\u036F${START}\\-.0-9\\u00B7\\u203F\\u2040`;

// Searching for a bad character, unlike matching a run of good ones, needs no backtracking stack.
const STARTS_NAME = new RegExp(`^[:${START}]`, 'u');
const NOT_NAME_CHAR = new RegExp(`[^${NAME_CHARS}:]`, 'u');

export function isNmtoken(text: string): boolean {
  return text !== '' && !NOT_NAME_CHAR.test(text);
}

export function isName(text: string): boolean {
  return STARTS_NAME.test(text) && !NOT_NAME_CHAR.test(text);
}

export function isNCName(text: string): boolean {
  return isName(text) && !text.includes(':');
}

/** The number in a character reference such as `#x41`, or -1 if it has none. */
export function codeOfReference(reference: string): number {
  return /^#(?:\d+|x[\da-fA-F]+)$/.test(reference) ? Number(`0${reference.slice(1)}`) : -1;
}

/** Splits `prefix:local`, or gives `undefined` if the text is no qualified name. */
export function splitQName(text: string): [prefix: string, local: string] | undefined {
  const colon = text.indexOf(':');
  const local = text.slice(colon + 1);
  const prefix = colon < 0 ? '' : text.slice(0, colon);
  return isNCName(local) && (colon < 0 || isNCName(prefix)) ? [prefix, local] : undefined;
}

export function sameName(a: QName, b: QName): boolean {
  return a.local === b.local && a.namespace === b.namespace;
}

export function joinQName(prefix: string | undefined, local: string): string {
  return prefix ? `${prefix}:${local}` : local;
}

/** `{uri}local`, or the local name alone in no namespace. */
export function expandedName({ namespace, local }: QName): string {
  return namespace === '' ? local : `{${namespace}}${local}`;
}

/** A set of names that does not join them to their namespaces, which may be long. */
export class NameSet {
  private readonly locals = new Map<string, Set<string>>();

  /** Tells whether the name is new. */
  add({ namespace, local }: QName): boolean {
    let locals = this.locals.get(namespace);
    if (!locals) this.locals.set(namespace, (locals = new Set()));
    return locals.size < locals.add(local).size;
  }
}

/** An expanded name for a message. */
export function showName({ namespace, local }: QName): string {
  return expandedName({ namespace: shorten(namespace), local: shorten(local) });
}

/** The key of an attribute in a record: its expanded name, but `xml:lang` for the xml namespace. */
export function attributeKey(name: QName): string {
  return name.namespace === XML_NS ? `xml:${name.local}` : expandedName(name);
}

/** Reads `{uri}local`, `xml:local` or a bare name, whose namespace is left undefined. */
export function parseName(text: string): { namespace?: string; local: string } {
  const end = text.startsWith('{') ? text.lastIndexOf('}') : -1;
  if (end > 0) return { namespace: text.slice(1, end), local: text.slice(end + 1) };
  return text.startsWith('xml:') ? { namespace: XML_NS, local: text.slice(4) } : { local: text };
}

/** Splits a path at the slashes that are not inside a `{uri}`. */
export function splitPath(path: string): string[] {
  return path.split(/\/(?![^{]*\})/);
}

const isLegalPrefix = remembering(isNCName);

/** Why a prefix may not be bound to a namespace, if it may not. */
export function bindingFault(prefix: string, namespace: string): string | undefined {
  if (prefix !== '' && !isLegalPrefix(prefix)) return `"${shorten(prefix)}" is not a legal prefix`;
  if (prefix === 'xmlns' || namespace === XMLNS_NS) {
    return `the prefix xmlns and the namespace ${XMLNS_NS} cannot be declared`;
  }
  if ((prefix === 'xml') !== (namespace === XML_NS)) {
    return `the prefix xml and the namespace ${XML_NS} belong only to each other`;
  }
  if (prefix !== '' && namespace === '') {
    return `the prefix "${shorten(prefix)}" cannot be bound to an empty namespace`;
  }
  return undefined;
}

/** Whether an attribute is `xsi:schemaLocation` or `xsi:noNamespaceSchemaLocation`. */
export function isSchemaLocation({ namespace, local }: QName): boolean {
  return (
    namespace === XSI_NS && (local === 'schemaLocation' || local === 'noNamespaceSchemaLocation')
  );
}
