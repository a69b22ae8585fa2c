import fc from 'fast-check';
import { parseTree } from 'xmlbind';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const DECLARATIONS = `xmlns:p="urn:p" xmlns:q="http://example.com/p/v2" xmlns:v="urn:v" xmlns:xsi="${XSI}"`;

/** Names that give the same identifier, or one that the language, the library or generated code uses. */
const NAMES = `a b c A a-b a_b aB a.b _ _1 é É 名 ß __proto__ constructor prototype toString toJSON
  class default value text content name type Type namespace length then aOrB a2 aAttribute nil xsiNil
  schemaLocation String Object Array Date QName Later XmlRoot XmlType xs decorate undefined pNs
  XmlSchemaAttribute afterUnmarshal key dict array plist string integer true`.split(/\s+/);

/** Each row holds values that suggest a type, and some that the type would spell in another way. */
const VALUES = [
  ['0', '1', '-7', '999999999'],
  ['1', '007', '+1', '-0', ' 1', '1 ', '\n1\n', '1e3', '0x10', ''],
  ['1', '2147483648', '9007199254740993', '-999999999999999999', '99999999999999999999'],
  ['1.50', '0.0', '-0.0', '1', '-0'],
  ['.5', '5.', '1.5', 'NaN', 'INF'],
  ['true', 'false'],
  ['true', 'True', '1', ' false'],
  ['2024-02-29', '2024-01-01Z', '2024-01-01+00:00', '2024-01-01-00:00'],
  ['2024-01-01T24:00:00', '2024-01-01T00:00:00.500Z', '2024-01-01T00:00:00+00:00'],
  ['12:00:00', '24:00:00', '12:00:00.0', '25:00:00', '2023-02-29'],
  ['', ' ', '\t', '\n', 'a  b', '&lt;&amp;&quot;', '&#13;', '&#10;', '\u00a0', '😀', ']]&gt;'],
  ['v:x', 'v', 'p v', 'p:x/v:y', 'unbound:x'],
];

const SPECIAL = [
  ...['true', 'true', 'true', 'false', '1', 'perhaps'].map((value) => ['xsi:nil', value]),
  ...['v:T', 'p:T', 'T', 'unbound:T', ''].map((value) => ['xsi:type', value]),
  ['xsi:schemaLocation', 'urn:p  p.xsd'],
  ['xsi:noNamespaceSchemaLocation', '1'],
  ['xsi:other', 'x'],
  ['xml:lang', 'en'],
  ['xml:space', 'preserve'],
  ['xml:space', 'default'],
  ['xmlns', ''],
  ['xmlns', 'urn:p'],
  ['xmlns', 'urn:default'],
  ['xmlns:q', 'urn:p'],
  ['xmlns:q', 'urn:other'],
  // One prefix with two meanings.
  ['xmlns:w', 'urn:w1" ref="w:x'],
  ['xmlns:w', 'urn:w2" ref="w:x'],
];

const GAPS = ['', '\n  ', ' ', 'text', '1', '<!--c-->', '<![CDATA[<]]>', ' <?pi?>\n'];

const some = <T>(all: readonly T[], minLength: number, maxLength: number) =>
  fc.uniqueArray(fc.constantFrom(...all), { minLength, maxLength });

/** A few samples, in a vocabulary so small that the same names meet again and again. */
export const sampleSets = fc
  .record({
    locals: some(NAMES, 1, 6),
    prefixes: fc.constantFrom([''], [''], ['p:'], ['', 'p:'], ['', 'p:', 'q:']),
    values: some(VALUES, 1, 2).chain((rows) => some([...new Set(rows.flat())], 1, 3)),
    special: some(SPECIAL, 0, 4),
    gaps: fc.oneof(some(GAPS.slice(0, 2), 1, 2), some(GAPS, 1, 3)),
  })
  .chain(({ locals, prefixes, values, special, gaps }) => {
    const name = fc.constantFrom(...prefixes.flatMap((p) => locals.map((local) => p + local)));
    const value = fc.constantFrom(...values);
    const gap = fc.constantFrom(...gaps);
    // `q` may be bound to the namespace of `p`, and then one tag could have an attribute twice.
    const own = fc.tuple(
      name.map((each) => each.replace('q:', 'v:')),
      value,
    );
    const attribute = special.length > 0 ? fc.oneof(own, fc.constantFrom(...special)) : own;
    const attributes = fc
      .oneof(fc.constant([]), fc.array(attribute, { maxLength: 3 }))
      .map((pairs) => Array.from(new Map(pairs), ([key, text]) => ` ${key}="${text}"`).join(''));
    const element = (depth: number, extra = ''): fc.Arbitrary<string> => {
      const leaf = fc.oneof(value, value, fc.constant(''));
      const children = () =>
        fc
          .tuple(gap, fc.array(fc.tuple(element(depth - 1), gap), { minLength: 1, maxLength: 4 }))
          .map((parts) => parts.flat(2).join(''));
      const content =
        depth === 0 ? leaf : fc.oneof(leaf, children(), ...(extra ? [children()] : []));
      return fc.tuple(name, attributes, content).map(([tag, list, inside]) => {
        const more = list.includes('xmlns:q') ? extra.replace(/ xmlns:q="[^"]*"/, '') : extra;
        return `<${tag}${more}${list}>${inside}</${tag}>`;
      });
    };
    return fc.array(element(3, ` ${DECLARATIONS}`), { minLength: 1, maxLength: 3 });
  });

/**
 * What a document says, without comments, the choice of prefixes, the order of attributes, and line
 * breaks in elements that have no text.
 */
export function contentOf(xml) {
  const visit = (tree, outer, keptSpace) => {
    const scope = { ...outer, ...tree.namespaces };
    const resolved = (text) =>
      text.replace(/\b(\w+):/g, (all, prefix) => (scope[prefix] ? `{${scope[prefix]}}` : all));
    const attributes = {};
    for (const { namespace, local, value } of tree.attributes) {
      const key = `{${namespace}}${local}`;
      if (key === `{${XSI}}nil` && value === '1') attributes[key] = 'true';
      else if (key === `{${XSI}}type` && /^\w+$/.test(value))
        attributes[key] = `{${scope[''] ?? ''}}${value}`;
      // A list of prefixes, as in `mc:Ignorable`.
      else if (/^(p )?v$/.test(value)) attributes[key] = resolved(value.replace(/\w/g, '$&:'));
      else attributes[key] = resolved(value);
    }
    const space = attributes['{http://www.w3.org/XML/1998/namespace}space'];
    const keeps = space ? space === 'preserve' : keptSpace;
    const nodes = [];
    for (const node of tree.children) {
      if (typeof node === 'string' && typeof nodes.at(-1) === 'string')
        nodes.push(nodes.pop() + node);
      else if (typeof node === 'string') nodes.push(node);
      else if (node.type === 'element') nodes.push(visit(node, scope, keeps));
    }
    const texts = nodes.filter((node) => typeof node === 'string');
    const layout = !keeps && texts.every((text) => /^[ \t\r]*\n[ \t\r\n]*$/.test(text));
    const children = layout ? nodes.filter((node) => typeof node !== 'string') : nodes;
    const isLeaf = children.length === 1 && typeof children[0] === 'string';
    return {
      name: `{${tree.namespace}}${tree.local}`,
      attributes,
      children: isLeaf ? [resolved(children[0])] : children,
    };
  };
  return visit(parseTree(xml), {}, false);
}
