// The functions that are added to fontoxpath. Only rewritten expressions can name them.
import { splitQName, XML_NS } from '../../xml/names.js';
import { quote } from '../../xml/errors.js';
import { collapse } from '../../xml/strings.js';
import { builtinSimple, builtinType } from '../grammar/builtins.js';
import { derivesFrom } from '../validate/derivation.js';
import { compute, roundHalfToEven, sum } from './decimals.js';
import { inZone, later, secondsBetween } from './moments.js';
import { ELEMENT, FACADE, spelled, UNTYPED, type Item, type Node } from './nodes.js';
import { regexOf } from './regex.js';
import type { Library } from './syntax.js';

export const EXTENSIONS_NS = 'urn:xmlbind:xpath';

type Extension = [parameters: string, result: string, run: (...args: never[]) => unknown];

function hasType({ type, nodeType }: Node, name: string): boolean {
  if (name === 'anyType') return true;
  if (type) {
    const named = builtinType(name, '1.1');
    return named !== undefined && derivesFrom(type, named);
  }
  return nodeType === ELEMENT
    ? name === 'untyped'
    : [UNTYPED, 'anyAtomicType', 'anySimpleType'].includes(name);
}

function isValid(text: string, type: string): boolean {
  try {
    builtinSimple(type, '1.1')!.type.parse(text);
    return true;
  } catch {
    return false;
  }
}

function namespacesOf({ namespaces }: Node): Map<string, string> {
  const bound = Object.entries({ ...namespaces, xml: XML_NS });
  return new Map(bound.filter(([, namespace]) => namespace !== ''));
}

function namespaceOfName(name: string, element: Node): string {
  const [prefix = ''] = splitQName(name) ?? [];
  const namespace = namespacesOf(element).get(prefix);
  if (prefix === '' || namespace !== undefined) return namespace ?? '';
  throw new Error(`FONS0004: the prefix ${prefix} is not declared`);
}

/** Where each key stands first, counted from 1. */
function firstPlaces(keys: readonly string[]): number[] {
  const seen = new Set<string>();
  return keys.flatMap((key, i) => (seen.size < seen.add(key).size ? i + 1 : []));
}

/** `untyped` is the type that an untyped value is to be taken as. */
function itemsOf(node: Node, untyped: string): readonly Item[] {
  return node.typedValue.map((item) => (item.type === UNTYPED ? { ...item, type: untyped } : item));
}

/** The commonest values, which JavaScript can hand over as they are, with no cast from a text. */
function readyValues({ createTypedValueFactory }: Library): Extension[2] {
  const [string, decimal, double] = ['xs:string', 'xs:decimal', 'xs:double'].map((type) =>
    createTypedValueFactory(type),
  );
  return (node: Node, untyped: string) => {
    const [item, other] = itemsOf(node, untyped);
    if (!item || other) return null;
    const { type, text } = item;
    if (type === 'string') return string!(text, FACADE);
    if (!/^-?\d+(\.\d+)?$/.test(text)) return null;
    const make = type === 'decimal' ? decimal : type === 'double' ? double : undefined;
    return make?.(Number(text), FACADE) ?? null;
  };
}

function extensionsFor(library: Library): Record<string, Extension> {
  return {
    ready: ['node() xs:string', 'item()?', readyValues(library)],
    items: [
      'node() xs:string',
      'xs:string*',
      (node: Node, untyped: string) =>
        itemsOf(node, untyped).map(({ type, text }) => `${type} ${text}`),
    ],
    'has-type': ['node() xs:string', 'xs:boolean', hasType],
    nilled: [
      'node()',
      'xs:boolean?',
      (node: Node) => (node.nodeType === ELEMENT ? node.nil : null),
    ],
    prefixes: ['element()', 'xs:string*', (node: Node) => [...namespacesOf(node).keys()]],
    namespace: [
      'xs:string? element()',
      'xs:string?',
      (prefix: string | null, node: Node) => namespacesOf(node).get(prefix ?? '') ?? null,
    ],
    'namespace-of-name': ['xs:string element()', 'xs:string', namespaceOfName],
    compute: ['xs:string xs:decimal xs:decimal', 'xs:decimal', compute],
    firsts: ['xs:string*', 'xs:integer*', firstPlaces],
    sum: ['xs:decimal*', 'xs:decimal', sum],
    matches: [
      'xs:string? xs:string xs:string',
      'xs:boolean',
      (text: string | null, source: string, flags: string) =>
        regexOf(source, flags).matches(text ?? ''),
    ],
    replace: [
      'xs:string? xs:string xs:string xs:string',
      'xs:string',
      (text: string | null, source: string, replacement: string, flags: string) =>
        regexOf(source, flags).replace(text ?? '', replacement),
    ],
    tokenize: [
      'xs:string? xs:string xs:string',
      'xs:string*',
      (text: string | null, source: string, flags: string) =>
        regexOf(source, flags).tokenize(text ?? ''),
    ],
    normalize: [
      'xs:string? xs:string',
      'xs:string',
      (text: string | null, form: string) =>
        form.trim() ? (text ?? '').normalize(form.trim().toUpperCase()) : (text ?? ''),
    ],
    'escape-html': [
      'xs:string?',
      'xs:string',
      (text: string | null) => (text ?? '').replace(/[^ -~]/gu, encodeURIComponent),
    ],
    resolve: [
      'xs:string xs:string?',
      'xs:string',
      (relative: string, base: string | null) =>
        /^[a-z][\w+.-]*:/i.test(relative) ? relative : new URL(relative, base ?? undefined).href,
    ],
    'in-zone': ['xs:string xs:decimal?', 'xs:string', inZone],
    later: ['xs:string xs:decimal xs:decimal', 'xs:string', later],
    between: ['xs:string xs:string', 'xs:decimal', secondsBetween],
    'round-even': ['xs:decimal xs:integer', 'xs:decimal', roundHalfToEven],
    valid: ['xs:string xs:string', 'xs:boolean', isValid],
    spelled: [
      'xs:string xs:string',
      'xs:string',
      (text: string, type: string) => {
        if (!isValid(text, type)) throw new Error(`FORG0001: ${quote(text)} is no xs:${type}`);
        return spelled(collapse(text), type);
      },
    ],
    collapse: ['xs:string?', 'xs:string', (text: string | null) => collapse(text ?? '')],
    codepoints: [
      'xs:string?',
      'xs:integer*',
      (text: string | null) => Array.from(text ?? '', (char) => char.codePointAt(0)),
    ],
    fail: [
      'xs:string',
      'item()*',
      (reason: string) => {
        throw new Error(reason);
      },
    ],
  };
}

export function registerExtensions(library: Library): void {
  for (const [localName, [parameters, result, run]] of Object.entries(extensionsFor(library))) {
    library.registerCustomXPathFunction(
      { namespaceURI: EXTENSIONS_NS, localName },
      parameters.split(' '),
      result,
      (_, ...args) => run(...args),
    );
  }
}
