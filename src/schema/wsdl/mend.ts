// What the schemas of real WSDLs say that XML Schema alone gives no meaning to.
import { expandedName, sameName, XS_NS, type QName } from '../../xml/names.js';
import { splitOnSpace } from '../../xml/strings.js';
import { builtinType } from '../grammar/builtins.js';
import { qualified, Table } from '../grammar/table.js';
import { referencesOf } from '../imports/references.js';
import { WSDL_NS, type SchemaDocument } from '../load/document.js';
import type { XsdVersion } from '../load/syntax.js';
import { DIMENSIONS, schemasOf, type Definition, type Syntax } from './made-schemas.js';
import { rewritten, type Edit, type Node } from './rewrite.js';
import { ANY_ARRAY, ANY_STRUCT, APACHE_NS, isEncoding, usualName } from './type-names.js';
import { meantType } from './unprefixed.js';

const ANY_TYPE: QName = { namespace: XS_NS, local: 'anyType' };
const XMIME_NS = 'http://www.w3.org/2005/05/xmlmime';
const SWA_NS = 'http://ws-i.org/profiles/basic/1.1/xsd';
const ENVELOPES = [
  'http://schemas.xmlsoap.org/soap/envelope/',
  'http://www.w3.org/2003/05/soap-envelope',
];
const CONTENT_TYPE: QName = { namespace: XMIME_NS, local: 'contentType' };
const LIST = { minOccurs: '0', maxOccurs: 'unbounded' };

/** The namespaces that a WSDL may import with no file for them. */
export function isBuiltIn(namespace: string): boolean {
  return (
    isEncoding(namespace) ||
    [APACHE_NS, SWA_NS, WSDL_NS, XMIME_NS, XS_NS, ...ENVELOPES].includes(namespace)
  );
}

function typeIn(node: Node, attribute: string): QName | undefined {
  return typeCalled(node, node.get(attribute));
}

function typeCalled(node: Node, text: string | undefined): QName | undefined {
  const name = node.resolve(text);
  if (!name || text!.includes(':')) return name && usualName(name);
  let schema = node;
  while (schema.parent) schema = schema.parent;
  return usualName(meantType(name, schema.get('targetNamespace') ?? ''));
}

function descendants(node: Node): Node[] {
  return node.elements.flatMap((child) => [
    child,
    ...(child.kind === 'element' ? [] : descendants(child)),
  ]);
}

/** Gives a type the content of an array. Each rank is its number of dimensions, outermost first. */
function fillArray(type: Node, ranks: readonly number[], item: (sequence: Node) => Node): Node {
  const [dimensions = 1, ...inner] = ranks;
  const element = item(
    type.set(DIMENSIONS.local, String(dimensions), DIMENSIONS.namespace).add('sequence'),
  );
  element.set('minOccurs', '0').set('maxOccurs', 'unbounded');
  if (element.get('name')) element.set('nillable', 'true');
  const rest =
    dimensions > 1
      ? [1, ...(dimensions > 2 ? Array<number>(dimensions - 2).fill(1) : []), ...inner]
      : inner;
  return rest.length > 0 ? fillArray(element.add('complexType'), rest, item) : element;
}

/** WSDL 1.1, section 2.2: an array restricts `soapenc:Array`, and names its items in `wsdl:arrayType`. */
function array(type: Node): boolean {
  if (type.kind !== 'complexType') return false;
  const [content] = type.elements;
  const [derivation] = content?.kind === 'complexContent' ? content.elements : [];
  if (!content || !derivation) return false;
  const inside = descendants(derivation);
  const described = (local: string): Node | undefined =>
    inside.find((node) => node.get(local, WSDL_NS) !== undefined);
  const attribute = described('arrayType') ?? described('itemType');
  if (!attribute && typeIn(derivation, 'base') !== ANY_ARRAY) return false;
  const declared = inside.find(({ kind }) => kind === 'element');
  const text = attribute?.get('arrayType', WSDL_NS) ?? attribute?.get('itemType', WSDL_NS) ?? '';
  const [written, ...brackets] = text.split('[');
  const itemType =
    (attribute && typeCalled(attribute, written)) ??
    (declared && (typeIn(declared, 'type') ?? declared.resolve(declared.get('ref'))));
  const refers = !attribute && declared?.get('ref') !== undefined;
  const size = described('arraySize')?.get('arraySize', WSDL_NS);
  const ranks = size
    ? [splitOnSpace(size).length]
    : brackets.map((each) => each.split(',').length).reverse();
  const name = declared?.get('name');
  const form = name ? declared!.get('form') : 'unqualified';
  content.remove();
  const item = fillArray(
    type,
    ranks.slice(0, 8).map((rank) => Math.min(rank, 8)),
    (sequence) =>
      refers
        ? sequence.add('element')
        : sequence.add('element', { name: name ?? 'item' }).set('form', form),
  );
  if (itemType)
    item.set(refers ? 'ref' : 'type', item.spell(refers ? itemType : usualName(itemType)));
  else item.children = declared?.children ?? [];
  return true;
}

function typeNames(node: Node): boolean {
  if (!node.kind) return false;
  // The encoding's own attributes are the business of the envelope.
  if (/^attribute/.test(node.kind) && isEncoding(node.resolve(node.get('ref'))?.namespace ?? '')) {
    node.remove();
    return true;
  }
  const referred = node.kind === 'element' ? node.resolve(node.get('ref')) : undefined;
  if (referred && isEncoding(referred.namespace))
    node.set('type', node.get('ref')).set('ref', undefined).set('name', referred.local);
  return ['type', 'base', 'itemType']
    .map((attribute) => {
      const name = node.resolve(node.get(attribute));
      let usual = typeIn(node, attribute);
      if (attribute === 'base' && usual === ANY_STRUCT) {
        const { children } = node;
        node.become('restriction').children = children;
        usual = ANY_TYPE;
      }
      return usual && !sameName(usual, name!) && node.set(attribute, node.spell(usual));
    })
    .some(Boolean);
}

/** .NET describes a DataSet as `xs:schema` and then any element. It sends a schema and a DiffGram, or neither. */
function dataSet(node: Node): boolean {
  const name = node.kind === 'element' ? node.resolve(node.get('ref')) : undefined;
  if (!name || !sameName(name, { namespace: XS_NS, local: 'schema' })) return false;
  const siblings = node.parent!.elements;
  const next = siblings[siblings.indexOf(node) + 1];
  const most = next?.kind === 'any' ? 'unbounded' : node.get('maxOccurs');
  if (next?.kind === 'any') next.remove();
  node.become('any').set('minOccurs', '0').set('maxOccurs', most).set('processContents', 'skip');
  if (next?.kind !== 'any') node.set('namespace', XS_NS);
  return true;
}

/** A header may declare `mustUnderstand` or `actor`. With no schema for them, they are left to the envelope. */
function envelopeAttributes(table: Table): Edit {
  return (node) => {
    const name = node.kind === 'attribute' ? node.resolve(node.get('ref')) : undefined;
    if (!name || !ENVELOPES.includes(name.namespace) || table.find('attribute', name)) return false;
    node.remove();
    return true;
  };
}

/** Some generators define a type again for each use. Definitions that differ stay an error. */
function repeats(schema: Node): boolean {
  if (schema.kind !== 'schema') return false;
  const seen = new Set<string>();
  const content = (key: string, value: unknown): unknown =>
    key === 'line' || key === 'column' ? undefined : value;
  const again = schema.elements.filter(
    (node) =>
      node.get('name') && seen.size === seen.add(JSON.stringify(node.events(), content)).size,
  );
  for (const node of again) node.remove();
  return again.length > 0;
}

/** .NET describes an XmlNode as a strict wildcard, and sends elements that no schema declares. */
function xmlNode(node: Node): boolean {
  const type = node.parent?.parent;
  const isBare = node.kind === 'any' && !node.get('processContents') && !node.get('namespace');
  const alone = isBare && node.parent!.elements.length === 1;
  if (!alone || type?.kind !== 'complexType' || type.get('name')) return false;
  node.set('processContents', 'lax');
  return true;
}

export function withXmlNodes(
  entries: readonly SchemaDocument[],
  version: XsdVersion,
): SchemaDocument[] {
  return rewritten(entries, version, [xmlNode]);
}

function anything(name: string, nillable = 'true'): Syntax {
  return ['element', { name, type: ANY_TYPE, nillable }];
}

/** A type whose content is kept as it comes. */
function open(name: string): Syntax {
  return [
    'complexType',
    { name, mixed: 'true' },
    ['sequence', {}, ['any', { ...LIST, processContents: 'skip' }]],
    ['anyAttribute', { processContents: 'skip' }],
  ];
}

function builtIn(name: QName): Syntax | undefined {
  const { namespace, local } = name;
  const items: Syntax = ['sequence', {}, ['element', { ...anything('item')[1], ...LIST }]];
  if (sameName(name, ANY_ARRAY))
    return ['complexType', { name: local, [expandedName(DIMENSIONS)]: '1' }, items];
  if (sameName(name, ANY_STRUCT)) return open(local);
  if (namespace === SWA_NS && local === 'swaRef')
    return [
      'simpleType',
      { name: local },
      ['restriction', { base: { namespace: XS_NS, local: 'anyURI' } }],
    ];
  if (namespace === XMIME_NS && (local === 'base64Binary' || local === 'hexBinary')) {
    const attribute: Syntax = ['attribute', { ref: CONTENT_TYPE }];
    const extension: Syntax = ['extension', { base: { namespace: XS_NS, local } }, attribute];
    return ['complexType', { name: local }, ['simpleContent', {}, extension]];
  }
  if (namespace !== APACHE_NS) return undefined;
  if (local === 'Vector') return ['complexType', { name: local }, items];
  if (local !== 'Map') return open(local);
  const entry: Syntax = ['complexType', {}, ['sequence', {}, anything('key'), anything('value')]];
  return [
    'complexType',
    { name: local },
    ['sequence', {}, ['element', { name: 'item', ...LIST }, entry]],
  ];
}

/** The types that schemas refer to, or that are `wanted`, and that none of them defines. */
export function undefinedTypes(
  entries: readonly SchemaDocument[],
  wanted: readonly QName[],
): QName[] {
  const table = new Table(entries);
  const used = table.sources.flatMap((source) =>
    referencesOf(source.document.schema).flatMap(([space, name]) =>
      space === 'type' ? [qualified(name, source)] : [],
    ),
  );
  const isBuiltin = ({ namespace, local }: QName): boolean =>
    namespace === XS_NS && builtinType(local, '1.1') !== undefined;
  const lacking = [...used, ...wanted].filter(
    (name) => !isBuiltin(name) && !table.find('type', name),
  );
  return [...new Map(lacking.map((name) => [expandedName(name), name])).values()];
}

export function standIns(names: readonly QName[], version: XsdVersion): SchemaDocument[] {
  const definitions = names.map(({ namespace, local }) => ({ namespace, syntax: open(local) }));
  return schemasOf('the stand-ins for missing types', definitions, version);
}

/** The schemas with encoded arrays and DataSets in plain XML Schema, and with the built-in types that they use or that are `wanted`. */
export function mended(
  given: readonly SchemaDocument[],
  version: XsdVersion,
  wanted: readonly QName[] = [],
): SchemaDocument[] {
  // The encoding's real schema describes what is sent, which is not what the classes are read from.
  const keeps = ({ schema }: SchemaDocument): boolean =>
    !isEncoding(schema.targetNamespace ?? '') ||
    !schema.complexType.some(({ name }) => name === 'Array');
  const plain = rewritten(given, version, [repeats, array, typeNames, dataSet], keeps);
  // A table refuses repeated definitions, so this must come second.
  const entries = rewritten(plain, version, [envelopeAttributes(new Table(plain))]);
  const definitions = undefinedTypes(entries, wanted).flatMap((name): Definition[] => {
    const syntax = builtIn(name);
    return syntax ? [{ namespace: name.namespace, syntax }] : [];
  });
  const table = new Table(entries);
  const usesXmime = table.sources.some(({ document }) =>
    referencesOf(document.schema).some(([, { namespace }]) => namespace === XMIME_NS),
  );
  if (
    (usesXmime || wanted.some(({ namespace }) => namespace === XMIME_NS)) &&
    !table.find('attribute', CONTENT_TYPE)
  ) {
    const type = { namespace: XS_NS, local: 'string' };
    definitions.push({
      namespace: XMIME_NS,
      syntax: ['attribute', { name: CONTENT_TYPE.local, type }],
    });
  }
  return [...entries, ...schemasOf('the built-in SOAP types', definitions, version)];
}
