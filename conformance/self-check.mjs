// The judge must pass each change that a round trip may make, and fail each other one.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { judge } from './judge.mjs';
import { measure, scratch } from './suite.mjs';

const SCHEMA = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="r"><xs:complexType>
    <xs:choice minOccurs="0" maxOccurs="unbounded">
      <xs:element name="string" type="xs:string"/>
      <xs:element name="token" type="xs:token"/>
      <xs:element name="int" type="xs:int" default="3"/>
      <xs:element name="name" type="xs:QName"/>
      <xs:element name="list"><xs:simpleType><xs:list itemType="xs:boolean"/></xs:simpleType></xs:element>
      <xs:element name="all"><xs:complexType>
        <xs:all><xs:element name="a"/><xs:element name="b"/></xs:all>
      </xs:complexType></xs:element>
      <xs:element name="lax"/>
      <xs:element name="skip"><xs:complexType>
        <xs:sequence><xs:any processContents="skip"/></xs:sequence>
      </xs:complexType></xs:element>
    </xs:choice>
    <xs:attribute name="unit" type="xs:string" default="m"/>
  </xs:complexType></xs:element>
  <xs:element name="global" type="xs:string"/>
</xs:schema>`;

const r = (content, attributes = '') =>
  `<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${content}</r>`;
const inside = (name, ...texts) => texts.map((text) => r(`<${name}>${text}</${name}>`));
const onRoot = (...attributes) => attributes.map((each) => r('', each));
const asTree = (content, local) => ({
  texts: [r(content), r(content)],
  value: { any: [{ type: 'element', namespace: '', local, attributes: [], children: [] }] },
});

/** Each has the input and the output, and what the judge says if it fails them. */
const CASES = [
  { id: 'a number respelled', texts: inside('int', ' +01 ', '1') },
  { id: 'a list respelled', texts: inside('list', '1\n0', 'true false') },
  { id: 'a token collapsed', texts: inside('token', ' a  b', 'a b') },
  { id: "an empty element's default", texts: inside('int', '', '3') },
  { id: 'the order inside all', texts: inside('all', '<b/> <a/>', '<a/><b/>') },
  {
    id: 'another prefix',
    texts: [
      r('<name>xs:a</name>'),
      r('<name>p:a</name>', 'xmlns:p="http://www.w3.org/2001/XMLSchema"'),
    ],
  },
  { id: 'the declared type dropped', texts: [r('<int xsi:type="xs:int"/>'), r('<int/>')] },
  { id: 'the declared type added', texts: [r('<int/>'), r('<int xsi:type="xs:int"/>')] },
  { id: 'a tree for the undeclared', ...asTree('<lax><other/></lax>', 'other') },
  { id: 'a tree for the skipped', ...asTree('<skip><global/></skip>', 'global') },
  { id: 'invalid', texts: inside('int', 'x', 'x'), says: /not a valid value/ },
  { id: 'a default added', texts: onRoot('', 'unit="m"'), says: /@unit was added/ },
  { id: 'a default lost', texts: onRoot('unit="m"', ''), says: /@unit was lost/ },
  { id: 'an attribute changed', texts: onRoot('unit="01"', 'unit="1"'), says: /became/ },
  { id: 'a location lost', texts: onRoot('xsi:schemaLocation="a b"', ''), says: /was lost/ },
  {
    id: 'a location changed',
    texts: onRoot('xsi:noNamespaceSchemaLocation="a"', 'xsi:noNamespaceSchemaLocation="b"'),
    says: /became/,
  },
  { id: 'a subtype lost', texts: [r('<int xsi:type="xs:byte"/>'), r('<int/>')], says: /was lost/ },
  { id: 'a string respelled', texts: inside('string', '1', 'true'), says: /became/ },
  { id: 'a string trimmed', texts: inside('string', ' ', ''), says: /became/ },
  { id: 'mixed text trimmed', texts: inside('lax', 'a <b/>', 'a<b/>'), says: /became/ },
  { id: 'a text invented', texts: inside('int', '', '4'), says: /became/ },
  { id: 'another order', texts: [r('<token/><int/>'), r('<int/><token/>')], says: /became/ },
  { id: 'an element lost', texts: [r('<int/><int/>'), r('<int/>')], says: /had 2 children/ },
  { id: 'a tree for a local', ...asTree('<token/>', 'token'), says: /generic tree/ },
  { id: 'a tree for a global', ...asTree('<lax><global/></lax>', 'global'), says: /generic tree/ },
];

const folder = scratch();
const found = { schema: join(folder, 'r.xsd'), document: join(folder, 'r.xml') };
writeFileSync(found.schema, SCHEMA);

await measure('The judge itself', CASES, ({ texts: [input, output], value = {}, says }) => {
  writeFileSync(found.document, input);
  if (says) assert.throws(() => judge(found, value, output), says);
  else judge(found, value, output);
});
