import { parseTree } from 'xmlbind';
import { XSI } from '../support/helpers';

/**
 * One thing to check, as XML and as JSON, with the code that refuses it, or none if it is valid.
 * `value` is what is written, where that is not the JSON; `null` says that no value can have this fault.
 */
const row = (name, code, xml, json, more = {}) => ({ name, code, xml, json, value: json, ...more });

const doc = (content, attributes = '') => `<doc${attributes && ` ${attributes}`}>${content}</doc>`;
const items = (...values) => values.map((value) => `<item>${value}</item>`).join('');
const nil = (name) => `<${name} ${XSI} xsi:nil="true"/>`;
const nest = (depth, wrap, inner) => Array.from({ length: depth }).reduce(wrap, inner);
const tags = (name, depth) => `<${name}>`.repeat(depth) + `</${name}>`.repeat(depth);
const parts = (depth) => nest(depth, (inner) => ({ parts: [inner] }), {});
const open = '<x xmlns="urn:open"/>';
const tree = (depth) => `<x xmlns="urn:open">${tags('x', depth - 1)}</x>`;
const needs = { code: 'c', name: 'n', maybe: null };
const target = { id: 'a' };
/** With the root and a SOAP envelope around it, this is the default `maxDepth`. */
const DEEP = 997;

export const CLASS_CASES = [
  row('nothing', undefined, doc(''), {}),
  row(
    'all that is required',
    undefined,
    doc(`<needs code="c"><name>n</name>${nil('maybe')}</needs>`),
    { needs },
  ),
  row(
    'no required attribute',
    'MISSING_REQUIRED',
    doc(`<needs><name>n</name>${nil('maybe')}</needs>`),
    { needs: { ...needs, code: undefined } },
  ),
  row('no required element', 'MISSING_REQUIRED', doc(`<needs code="c">${nil('maybe')}</needs>`), {
    needs: { ...needs, name: undefined },
  }),
  row(
    'nil where it is not allowed',
    'MISSING_REQUIRED',
    doc(`<needs code="c">${nil('name')}${nil('maybe')}</needs>`),
    { needs: { ...needs, name: null } },
  ),
  row('a nil item', 'MISSING_REQUIRED', doc(`<bounds>${items(1)}${nil('item')}</bounds>`), {
    bounds: { items: [1, null] },
  }),
  row('as many items as allowed', undefined, doc(`<bounds>${items(1, 2, 3)}</bounds>`), {
    bounds: { items: [1, 2, 3] },
  }),
  row('too few items', 'MISSING_REQUIRED', doc(`<bounds>${items(1)}</bounds>`), {
    bounds: { items: [1] },
  }),
  row('too many items', 'TOO_MANY', doc(`<bounds>${items(1, 2, 3, 4)}</bounds>`), {
    bounds: { items: [1, 2, 3, 4] },
  }),
  row(
    'too many groups',
    'TOO_MANY',
    doc(`<bounds>${items(1, 2)}<left>a</left><left>b</left></bounds>`),
    { bounds: { items: [1, 2], pairs: [{ left: 'a' }, { left: 'b' }] } },
  ),
  row('too many in a wildcard', 'TOO_MANY', doc(open + open), {
    rest: [parseTree(open), parseTree(open)],
  }),
  row('the fixed value', undefined, doc('', 'version="1"'), { version: '1' }),
  row('another than the fixed value', 'INVALID_VALUE', doc('', 'version="2"'), { version: '2' }),
  row('a wrong type', 'INVALID_VALUE', doc('<size>x</size>'), { size: 'x' }),
  row('a bound', 'INVALID_VALUE', doc('<size>10</size>'), { size: 10 }),
  row('a length', 'INVALID_VALUE', doc('<word>long</word>'), { word: 'long' }),
  row('an enumeration', 'INVALID_VALUE', doc('<color>blue</color>'), { color: 'blue' }),
  row("a converter's parse", 'INVALID_VALUE', doc('<even>1</even>'), { even: 1 }, { value: null }),
  row(
    'a repeat in a set',
    'DUPLICATE_KEY',
    doc('<tag>a</tag><tag>a</tag>'),
    { tags: ['a', 'a'] },
    { value: null },
  ),
  row('an unknown element', undefined, doc('<other/>'), { other: '' }),
  row(
    'an unknown element, if that is an error',
    'UNKNOWN_ELEMENT',
    doc('<other/>'),
    { other: '' },
    { options: { unknown: 'error' }, value: null },
  ),
  row(
    'an element outside a wildcard',
    /UNKNOWN_ELEMENT|INVALID_VALUE/,
    doc('<x xmlns="urn:shut"/>'),
    { rest: [parseTree('<x xmlns="urn:shut"/>')] },
    { options: { unknown: 'error' } },
  ),
  row(
    'an attribute outside a wildcard',
    /UNKNOWN_ATTRIBUTE|INVALID_VALUE/,
    doc('', 'xmlns:s="urn:shut" s:a=""'),
    { others: { '{urn:shut}a': '' } },
    { options: { unknown: 'error' } },
  ),
  row(
    'a reference',
    undefined,
    doc('<part to="a"/><part id="a"/>'),
    { parts: [{ to: 'a' }, target] },
    { value: { parts: [{ to: target }, target] } },
  ),
  row('a repeated id', 'DUPLICATE_KEY', doc('<part id="a"/><part id="a"/>'), {
    parts: [{ id: 'a' }, { id: 'a' }],
  }),
  row(
    'a dangling reference',
    'DANGLING_REFERENCE',
    doc('<part to="a"/>'),
    { parts: [{ to: 'a' }] },
    { value: { parts: [{ to: target }] } },
  ),
  row('the greatest depth', undefined, doc(tags('part', DEEP)), parts(DEEP)),
  row('the greatest depth in groups and choices', undefined, doc(tags('level', DEEP)), {
    level: nest(DEEP - 1, (value) => ({ steps: [{ choice: [{ name: 'level', value }] }] }), {}),
  }),
  row('the greatest depth in a tree', undefined, doc(tree(DEEP)), {
    rest: [parseTree(tree(DEEP))],
  }),
  row('a depth beyond the default', 'LIMIT_EXCEEDED', doc(tags('part', 1000)), parts(1000), {
    value: null,
  }),
  row(
    'a tree beyond the default',
    'LIMIT_EXCEEDED',
    doc(tree(1000)),
    { rest: [parseTree(tree(1000))] },
    { value: null },
  ),
  row('a depth beyond a lower limit', 'LIMIT_EXCEEDED', doc(tags('part', 9)), parts(9), {
    options: { limits: { maxDepth: 9 } },
    value: null,
  }),
  row('a depth within a higher limit', undefined, doc(tags('part', 5000)), parts(5000), {
    options: { limits: { maxDepth: 5003 } },
  }),
  row('too many attributes', 'LIMIT_EXCEEDED', doc('', 'a="" b="" c=""'), undefined, {
    options: { limits: { maxAttributes: 2 } },
  }),
  row('too long a text', 'LIMIT_EXCEEDED', doc(`<tag>${'a'.repeat(300)}</tag>`), undefined, {
    options: { limits: { maxTokenLength: 200 } },
  }),
  row('too many bytes', 'LIMIT_EXCEEDED', doc(' '.repeat(300)), undefined, {
    options: { limits: { maxBytes: 200 } },
  }),
];

export const SCHEMA = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="list"><xs:complexType><xs:sequence>
    <xs:element ref="doc" maxOccurs="unbounded"/>
  </xs:sequence></xs:complexType></xs:element>
  <xs:element name="doc">
    <xs:complexType>
      <xs:sequence>
        <xs:element name="pay" type="pay" minOccurs="0"/>
        <xs:element name="row" minOccurs="0" maxOccurs="3"><xs:complexType>
          <xs:attribute name="key" type="xs:int" use="required"/>
          <xs:attribute name="parent" type="xs:int"/>
          <xs:attribute name="id" type="xs:ID"/>
          <xs:attribute name="to" type="xs:IDREF"/>
        </xs:complexType></xs:element>
      </xs:sequence>
      <xs:attribute name="size" type="xs:int"/>
      <xs:attribute name="version" type="xs:string" fixed="1"/>
      <xs:attribute name="code"><xs:simpleType><xs:restriction base="xs:string">
        <xs:pattern value="[A-Z]+"/>
      </xs:restriction></xs:simpleType></xs:attribute>
    </xs:complexType>
    <xs:key name="keys"><xs:selector xpath="row"/><xs:field xpath="@key"/></xs:key>
    <xs:keyref name="parents" refer="keys"><xs:selector xpath="row"/><xs:field xpath="@parent"/></xs:keyref>
  </xs:element>
  <xs:complexType name="pay"><xs:choice>
    <xs:element name="card" type="xs:string"/>
    <xs:element name="cash" type="xs:string"/>
  </xs:choice></xs:complexType>
</xs:schema>`;

const keyed = (...keys) => keys.map((key) => `<row key="${key}"/>`).join('');

export const SCHEMA_CASES = [
  row(
    'a valid document',
    undefined,
    doc(
      '<pay><card>1</card></pay><row key="1" id="a"/><row key="2" parent="1" to="a"/>',
      'version="1"',
    ),
    {
      pay: { card: '1' },
      row: [
        { key: 1, id: 'a' },
        { key: 2, parent: 1, to: 'a' },
      ],
    },
  ),
  row('a wrong attribute of the top element', 'INVALID_VALUE', doc('', 'size="x"'), { size: 'x' }),
  row('another than the fixed value', 'INVALID_VALUE', doc('', 'version="2"'), { version: '2' }),
  row('a pattern', 'INVALID_VALUE', doc('', 'code="a"'), { code: 'a' }),
  row(
    'an unknown attribute',
    /UNKNOWN_ATTRIBUTE|UNEXPECTED_CONTENT/,
    doc('', 'other=""'),
    undefined,
  ),
  row('no required attribute', 'MISSING_REQUIRED', doc('<row/>'), { row: [{}] }),
  row('too many items', /TOO_MANY|UNEXPECTED_CONTENT/, doc(keyed(1, 2, 3, 4)), {
    row: [1, 2, 3, 4].map((key) => ({ key })),
  }),
  row(
    'both sides of a choice',
    'UNEXPECTED_CONTENT',
    doc('<pay><card>1</card><cash>2</cash></pay>'),
    { pay: { card: '1', cash: '2' } },
  ),
  row('no side of a choice', 'MISSING_REQUIRED', doc('<pay/>'), { pay: {} }),
  row('a repeated key', 'DUPLICATE_KEY', doc(keyed(1, 1)), { row: [{ key: 1 }, { key: 1 }] }),
  row('a reference to no key', 'DANGLING_REFERENCE', doc('<row key="1" parent="2"/>'), {
    row: [{ key: 1, parent: 2 }],
  }),
  row('a repeated id', 'DUPLICATE_KEY', doc('<row key="1" id="a"/><row key="2" id="a"/>'), {
    row: [
      { key: 1, id: 'a' },
      { key: 2, id: 'a' },
    ],
  }),
  row('a reference to no id', 'DANGLING_REFERENCE', doc('<row key="1" to="a"/>'), {
    row: [{ key: 1, to: 'a' }],
  }),
];
