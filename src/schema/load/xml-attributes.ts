import { XML_NS, XS_NS } from '../../xml/names.js';

/** The attributes of the xml namespace, so that no schema needs a copy of the W3C's file for them. */
export const XML_ATTRIBUTES = `<xs:schema xmlns:xs="${XS_NS}" targetNamespace="${XML_NS}">
  <xs:attribute name="lang">
    <xs:simpleType>
      <xs:restriction base="xs:token">
        <xs:pattern value="([a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*)?"/>
      </xs:restriction>
    </xs:simpleType>
  </xs:attribute>
  <xs:attribute name="space">
    <xs:simpleType>
      <xs:restriction base="xs:NCName">
        <xs:enumeration value="default"/>
        <xs:enumeration value="preserve"/>
      </xs:restriction>
    </xs:simpleType>
  </xs:attribute>
  <xs:attribute name="base" type="xs:anyURI"/>
  <xs:attribute name="id" type="xs:ID"/>
  <xs:attributeGroup name="specialAttrs">
    <xs:attribute ref="xml:base"/>
    <xs:attribute ref="xml:lang"/>
    <xs:attribute ref="xml:space"/>
    <xs:attribute ref="xml:id"/>
  </xs:attributeGroup>
</xs:schema>
`;
