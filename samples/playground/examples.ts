export interface Example {
  readonly name: string;
  /** A document, or a schema. */
  readonly input: string;
  /** With a schema, the document to check against it. */
  readonly document?: string;
}

const LIBRARY = `<library xmlns="urn:example:library">
  <book isbn="0012345678">
    <title>Salt &amp; Stone</title>
    <pages>312</pages>
    <price>10.50</price>
    <added>2024-02-29</added>
    <tags><tag>geology</tag></tags>
  </book>
</library>`;

const FEED = `<rss version="2.0" xmlns:geo="urn:example:geo">
  <channel>
    <title>Harbour notices</title>
    <ttl>60</ttl>
    <item>
      <title>North pier closed</title>
      <guid isPermaLink="false">0042</guid>
      <category>works</category>
      <category>piers</category>
      <geo:point lat="54.3210" long="-0.4050"/>
    </item>
    <item>
      <title><![CDATA[Tides > 5 m this week]]></title>
      <guid isPermaLink="false">0043</guid>
    </item>
  </channel>
</rss>`;

const RECIPE = `<recipe serves="4" vegetarian="true" xml:lang="en">
  <name>Flatbread</name>
  <ingredient grams="250">flour</ingredient>
  <ingredient grams="160">water</ingredient>
  <step>Knead for <time minutes="5"/>, then <em>rest</em> it.</step>
  <step>Bake in a <em>very</em> hot pan.</step>
</recipe>`;

const ORDER_SCHEMA = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="order">
    <xs:complexType>
      <xs:sequence>
        <xs:element name="placed" type="xs:date"/>
        <xs:element name="line" type="Line" maxOccurs="unbounded"/>
      </xs:sequence>
      <xs:attribute name="status" type="Status" use="required"/>
    </xs:complexType>
  </xs:element>

  <xs:complexType name="Line">
    <xs:sequence>
      <xs:element name="quantity" type="xs:unsignedShort"/>
      <xs:element name="price" type="xs:decimal"/>
    </xs:sequence>
    <xs:attribute name="sku" type="Sku" use="required"/>
  </xs:complexType>

  <xs:simpleType name="Status">
    <xs:restriction base="xs:string">
      <xs:enumeration value="open"/>
      <xs:enumeration value="shipped"/>
    </xs:restriction>
  </xs:simpleType>

  <xs:simpleType name="Sku">
    <xs:restriction base="xs:string">
      <xs:pattern value="[A-Z]{2}-[0-9]{4}"/>
    </xs:restriction>
  </xs:simpleType>
</xs:schema>`;

const ORDER = `<order status="open">
  <placed>2025-03-14</placed>
  <line sku="TK-0451">
    <quantity>2</quantity>
    <price>19.90</price>
  </line>
</order>`;

const BAD_ORDER = `<order status="lost">
  <placed>2025-02-30</placed>
  <line sku="TK-0451">
    <quantity>two</quantity>
    <price>19.90</price>
  </line>
</order>`;

export const EXAMPLES: readonly Example[] = [
  { name: 'Library', input: LIBRARY },
  { name: 'News feed', input: FEED },
  { name: 'Mixed content', input: RECIPE },
  { name: 'Order schema', input: ORDER_SCHEMA, document: ORDER },
  { name: 'Invalid order', input: ORDER_SCHEMA, document: BAD_ORDER },
];
