// Whatever a schema or a sample calls things, the code compiles and every value has a field of its own.

import { join } from 'node:path';
import fc from 'fast-check';
import { parseTree, XmlContext } from 'xmlbind';
import { generateClasses, inferClasses, loadSchema } from 'xmlbind/schema';
import { ROOT, typeCheck } from '../support/compile';
import { folderWith } from '../support/files';
import { importGenerated, xsd } from '../support/xsd';

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 12);

/** The names of one family become the same identifier, or one that is taken. */
const FAMILIES = [
  'link Link LINK link2 link-2 linkAttribute LinkType tLink',
  'a-b a_b a.b aB AB ab aOrB a b a-group',
  'class default new await enum static let null this arguments eval',
  '__proto__ proto constructor toString valueOf hasOwnProperty prototype __defineGetter__ then',
  'Object String Array Date Map Record Symbol Uint8Array undefined NaN Function Reflect',
  'XmlRoot XmlElement XmlAttribute XmlSchemaAttribute XmlTree xs xsdPattern QName Later XmlAnyValue',
  'context schemas index namespaces exports require module mainNs types',
  'value text content name type namespace parse format otherAttributes xsiNil any',
  'afterUnmarshal beforeMarshal readXml writeXml toJSON length',
  '_ __ _1 _- é É ß 名 名- Unnamed',
].map((family) => family.split(' '));

/** Their last words make the same module names and constants, or ours. */
const NAMESPACES = [
  ['urn:a:main', 'urn:b:main', 'urn:b:Main'],
  ['urn:index', 'urn:context', 'urn:x:namespaces'],
  ['urn:class', 'urn:__proto__', 'urn:constructor'],
];

/** An element or an attribute. `space` 0 is no namespace. */
const parts = (names) =>
  fc.uniqueArray(
    fc.record({
      local: fc.constantFrom(...names),
      space: fc.nat(3),
      kind: fc.constantFrom('attribute', 'simple', 'simple', 'complex', 'coded'),
    }),
    {
      minLength: 6,
      maxLength: 14,
      selector: (p) => `${p.kind === 'attribute'} ${p.space} ${p.local}`,
    },
  );

const cases = FAMILIES.flatMap((family, i) =>
  fc.sample(
    fc.record({
      top: fc.constantFrom(...family),
      parts: fc.oneof(
        parts(family),
        fc.shuffledSubarray(family, { minLength: 2, maxLength: 3 }).chain(parts),
      ),
      namespaces: fc.constantFrom(...NAMESPACES).map((uris) => ['', ...uris]),
      repeats: fc.boolean(),
    }),
    { seed: SEED + i, numRuns: Math.ceil(RUNS / 6) },
  ),
);

const qualified = ({ space, local }) => (space ? `p${space}:${local}` : local);
const prefixes = (namespaces) => [1, 2, 3].map((n) => `xmlns:p${n}="${namespaces[n]}"`).join(' ');

function documentOf({ top, parts, namespaces, repeats }) {
  const attributes = parts.map((part, i) =>
    part.kind === 'attribute' ? ` ${qualified(part)}="v${i}"` : '',
  );
  const elements = parts.map((part, i) => {
    const [name, { kind, local }] = [qualified(part), part];
    if (kind === 'attribute') return '';
    return `<${name}${kind === 'complex' ? ` ${local}="w${i}"` : ''}>v${i}</${name}>`;
  });
  const content = [...elements, ...(repeats ? elements.toReversed() : [])].join('');
  return `<p1:${top}.r ${prefixes(namespaces)}${attributes.join('')}>${content}</p1:${top}.r>`;
}

function schemasOf({ top, parts, namespaces, repeats }) {
  const globals = ['', '', '', ''];
  const uses = { attribute: '', element: '' };
  parts.forEach((part, i) => {
    const { kind, local, space } = part;
    const home = space || 1;
    const tag = kind === 'attribute' ? kind : 'element';
    // A type is named like its element, unless a namesake in no namespace has to live beside it.
    const name = space ? local : `${local}_`;
    const free = !globals[home].includes(`Type name="${name}"`);
    const type = free && /complex|coded/.test(kind) ? `p${home}:${name}` : 'xs:string';
    const complex = `<xs:simpleContent><xs:extension base="xs:string"><xs:attribute name="${local}"/></xs:extension></xs:simpleContent>`;
    if (free && kind === 'complex')
      globals[home] += `<xs:complexType name="${name}">${complex}</xs:complexType>`;
    if (free && kind === 'coded')
      globals[home] +=
        `<xs:simpleType name="${name}"><xs:restriction base="xs:string"><xs:pattern value="v${i}"/></xs:restriction></xs:simpleType>`;
    const declaration =
      kind === 'complex' && !free
        ? `<xs:element name="${local}"><xs:complexType>${complex}</xs:complexType></xs:element>`
        : `<xs:${tag} name="${local}" type="${type}"/>`;
    if (space) globals[space] += declaration;
    uses[tag] += space ? `<xs:${tag} ref="${qualified(part)}"/>` : declaration;
  });
  const content = repeats
    ? `<xs:choice minOccurs="0" maxOccurs="unbounded">${uses.element}</xs:choice>`
    : `<xs:sequence>${uses.element}</xs:sequence>`;
  const imports = [2, 3].map(
    (n) => `<xs:import namespace="${namespaces[n]}" schemaLocation="${n}.xsd"/>`,
  );
  globals[1] = `${imports.join('')}${globals[1]}<xs:element name="${top}.r"><xs:complexType>${content}${uses.attribute}</xs:complexType></xs:element>`;
  return Object.fromEntries(
    [1, 2, 3].map((n) => [
      `${n}.xsd`,
      xsd(globals[n], `targetNamespace="${namespaces[n]}" ${prefixes(namespaces)}`),
    ]),
  );
}

/** A document without its prefixes and the order of its attributes. */
function meaning(node) {
  if (typeof node === 'string') return node;
  const attributes = node.attributes.map(
    ({ namespace, local, value }) => `{${namespace}}${local}=${value}`,
  );
  return [node.namespace, node.local, attributes.sort(), node.children.map(meaning)];
}

function expectKept(context, xml) {
  const written = context.marshal(context.unmarshal(xml, { unknown: 'error' }), {
    validate: 'error',
  });
  expect(meaning(parseTree(written))).toEqual(meaning(parseTree(xml)));
}

const sources = [];
function keep(files) {
  const at = folderWith(Object.fromEntries(files), join(ROOT, 'out'));
  sources.push(...[...files].map(([name]) => at(name)));
  return importGenerated(files);
}

test.each(cases.map((each) => [documentOf(each), each]))('%s', async (xml, each) => {
  const path = folderWith(schemasOf(each))('1.xsd');
  expectKept(await loadSchema(path), xml);
  expectKept(keep(await generateClasses(path)).context, xml);
  expectKept(new XmlContext(Object.values(keep([['index.ts', await inferClasses([xml])]]))), xml);
});

test('a name in no namespace has a key of its own after a namesake', async () => {
  const xml = '<r xmlns:n="urn:n"><n:a>1x</n:a><a>2x</a><n:a>3x</n:a></r>';
  const { R } = keep([['index.ts', await inferClasses([xml])]]);
  const [items] = Object.values(new XmlContext([R]).unmarshal(xml));
  expect(items.map(({ name }) => name)).toEqual(['a', '{}a', 'a']);
});

test('services whose names differ only in case have constants of their own', async () => {
  const service = (name) =>
    `<portType name="${name}"><operation name="go"><input message="t:m"/></operation></portType>
    <binding name="${name}" type="t:${name}"><s:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>
      <operation name="go"><s:operation soapAction="${name}"/><input><s:body use="literal"/></input></operation></binding>`;
  const wsdl = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:s="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:t="urn:t" targetNamespace="urn:t">
    <types>${xsd('<xs:element name="go" type="xs:string"/>', 'targetNamespace="urn:t"')}</types>
    <message name="m"><part name="p" element="t:go"/></message>${service('Crm')}${service('CRM')}</definitions>`;
  const { crmService, crmService2 } = keep(
    await generateClasses(folderWith({ 'a.wsdl': wsdl })('a.wsdl')),
  );
  expect([crmService, crmService2].map(({ operations }) => operations.go.action)).toEqual([
    'Crm',
    'CRM',
  ]);
});

test('all that code compiles', () => {
  expect(sources.length).toBeGreaterThan(cases.length);
  expect(typeCheck(sources)).toEqual([]);
});
