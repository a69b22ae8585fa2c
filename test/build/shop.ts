import { folderWith } from '../support/files';
import { inNamespace, xsd } from '../support/xsd';

const string = (name, more = '') => `<xs:element name="${name}" type="xs:string" ${more}/>`;
const element = (name, type, more = '') => `<xs:element name="${name}" type="${type}" ${more}/>`;
const type = (name, content, more = '') =>
  `<xs:complexType name="${name}" ${more}>${content}</xs:complexType>`;
const sequence = (...parts) => `<xs:sequence>${parts.join('')}</xs:sequence>`;
const derived = (name, how, base, content) =>
  type(
    name,
    `<xs:complexContent><xs:${how} base="${base}">${content}</xs:${how}></xs:complexContent>`,
  );
const OPTIONAL = 'minOccurs="0"';
const LIST = 'minOccurs="0" maxOccurs="unbounded"';

const PARTIES = xsd(
  type('Party', sequence(string('name')), 'abstract="true"') +
    derived('Person', 'extension', 'Party', sequence(string('born'))),
  inNamespace('urn:parties'),
);

const SHOP = xsd(
  `<xs:import namespace="urn:parties" schemaLocation="parties.xsd"/>
  <xs:element name="order"><xs:complexType>
    <xs:sequence>
      ${string('id')}
      ${element('release', 'xs:int', 'fixed="2"')}
      ${element('fee', 'Amount', 'default="0"')}
      ${element('buyer', 'p:Party', OPTIONAL)}
      ${element('payment', 'Payment', LIST)}
      <xs:choice ${LIST}>${element('a', 'A')}${element('b', 'B')}${element('c', 'C')}</xs:choice>
      <xs:element ref="shipment" ${LIST}/>
      <xs:sequence ${LIST}>${string('when')}${string('what', OPTIONAL)}</xs:sequence>
      ${element('box', 'Box', OPTIONAL)}
      ${element('reading', 'Reading', `nillable="true" ${OPTIONAL}`)}
      ${element('terms', 'Terms', OPTIONAL)}
      ${element('extra', 'xs:anyType', OPTIONAL)}
      <xs:choice ${OPTIONAL}>${string('mail')}${string('phone')}</xs:choice>
      <xs:any namespace="##other" processContents="lax" ${LIST}/>
    </xs:sequence>
    <xs:attribute name="status" type="xs:string" default="new"/>
    <xs:attribute name="version" type="xs:string" fixed="1"/>
    <xs:attribute name="profile" type="xs:string" fixed="basic" use="required"/>
  </xs:complexType></xs:element>
  ${element('shipment', 'Shipment')}
  ${element('pickup', 'Shipment', 'substitutionGroup="shipment"')}
  ${element('parcel', 'Parcel', 'substitutionGroup="shipment"')}
  <xs:simpleType name="Code"><xs:restriction base="xs:string">
    <xs:enumeration value="cash"/><xs:enumeration value="gift"/>
  </xs:restriction></xs:simpleType>` +
    type(
      'Amount',
      `<xs:simpleContent><xs:extension base="xs:decimal">
        <xs:attribute name="currency" type="xs:string" default="EUR"/>
      </xs:extension></xs:simpleContent>`,
    ) +
    type(
      'Payment',
      sequence(
        string('id'),
        `<xs:choice>${string('card')}${element('code', 'Code')}
          ${sequence(string('iban'), element('amount', 'Amount'), string('bic', OPTIONAL))}
        </xs:choice>`,
      ),
    ) +
    derived('Company', 'extension', 'p:Party', sequence(string('vat'), string('agent', OPTIONAL))) +
    type('A', '<xs:attribute name="a" type="xs:string"/>') +
    type('B', '<xs:attribute name="b" type="xs:string"/>') +
    type('C', '<xs:attribute name="b" type="xs:string"/>') +
    type('Shipment', '<xs:attribute name="stops" type="xs:NMTOKENS" use="required"/>') +
    derived('Parcel', 'extension', 'Shipment', sequence(element('weight', 'xs:int'))) +
    type('Box', sequence(element('size', 'xs:decimal'))) +
    derived('SmallBox', 'restriction', 'Box', sequence(element('size', 'xs:byte'))) +
    type('Reading', `${sequence(string('level'))}<xs:attribute name="why" type="xs:string"/>`) +
    type('Terms', sequence(element('em', 'A', LIST)), 'mixed="true"'),
  `${inNamespace('urn:shop')} xmlns:p="urn:parties"`,
);

/** A schema with one of each thing that `build` must know about. */
export const shopSchema = folderWith({ 'shop.xsd': SHOP, 'parties.xsd': PARTIES })('shop.xsd');
