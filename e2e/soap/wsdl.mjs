// One service, described in each style. The schema differs only in how it says "array".

/** Nothing listens there. Each client is given the real address, or reads it from `?wsdl`. */
const NOWHERE = 'http://127.0.0.1:1/';

const OPERATIONS = {
  add: [{ a: 'xs:int', b: 'xs:int' }, { sum: 'xs:int' }],
  divide: [
    { a: 'xs:int', b: 'xs:int' },
    { quotient: 'xs:int', remainder: 'xs:int' },
  ],
  echoOrder: [{ order: 't:Order' }, { echoed: 't:Order' }],
  whoAmI: [{}, { user: 'xs:string' }],
  reset: [{}, {}],
};

const each = (object, print) => Object.entries(object).map(print).join('');
const elements = (fields) =>
  `<xs:sequence>${each(fields, ([name, type]) => `<xs:element name="${name}" type="${type}"/>`)}</xs:sequence>`;

export const STYLES = ['document/literal', 'rpc/literal', 'rpc/encoded'];

export function wsdlOf(styleAndUse, version) {
  const [style, use] = styleAndUse.split('/');
  const encoding =
    version === '1.1'
      ? 'http://schemas.xmlsoap.org/soap/encoding/'
      : 'http://www.w3.org/2003/05/soap-encoding';
  const how =
    use === 'encoded'
      ? `use="encoded" namespace="urn:orders" encodingStyle="${encoding}"`
      : 'use="literal"';
  const body = `<soap:body ${how}${style === 'rpc' && use === 'literal' ? ' namespace="urn:orders"' : ''}/>`;
  const array = (name, type) =>
    `<xs:complexType name="${name}">${
      use === 'encoded'
        ? `<xs:complexContent><xs:restriction base="enc:Array"><xs:attribute ref="enc:arrayType" wsdl:arrayType="${type}[]"/></xs:restriction></xs:complexContent>`
        : `<xs:sequence><xs:element name="item" type="${type}" minOccurs="0" maxOccurs="unbounded"/></xs:sequence>`
    }</xs:complexType>`;
  const messages = Object.fromEntries(
    Object.entries(OPERATIONS).flatMap(([name, [input, output]]) => [
      [name, input],
      [`${name}Response`, output],
    ]),
  );
  const parts = (name, fields) =>
    style === 'rpc'
      ? each(fields, ([part, type]) => `<part name="${part}" type="${type}"/>`)
      : `<part name="parameters" element="t:${name}"/>`;
  const block = (name) =>
    `<message name="${name}"><part name="${name}" ${use === 'encoded' ? 'type' : 'element'}="t:${name}"/></message>`;
  const declared = (name, fields) =>
    use === 'encoded'
      ? `<xs:complexType name="${name}">${elements(fields)}</xs:complexType>`
      : `<xs:element name="${name}"><xs:complexType>${elements(fields)}</xs:complexType></xs:element>`;
  return `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:wsdl="http://schemas.xmlsoap.org/wsdl/"
  xmlns:soap="http://schemas.xmlsoap.org/wsdl/${version === '1.1' ? 'soap' : 'soap12'}/"
  xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/" xmlns:xs="http://www.w3.org/2001/XMLSchema"
  xmlns:t="urn:orders" targetNamespace="urn:orders">
<types><xs:schema targetNamespace="urn:orders"${style === 'document' ? ' elementFormDefault="qualified"' : ''}>
  ${use === 'encoded' ? '<xs:import namespace="http://schemas.xmlsoap.org/soap/encoding/"/>' : ''}
  <xs:complexType name="Line">${elements({ sku: 'xs:string', count: 'xs:int' })}</xs:complexType>
  ${array('Lines', 't:Line')}
  ${array('Tags', 'xs:string')}
  <xs:complexType name="Order"><xs:sequence>
    <xs:element name="paid" type="xs:boolean"/>
    <xs:element name="note" type="xs:string" nillable="true"/>
    <xs:element name="seal" type="xs:base64Binary"/>
    <xs:element name="tags" type="t:Tags"/>
    <xs:element name="lines" type="t:Lines"/>
  </xs:sequence></xs:complexType>
  ${declared('Refusal', { dividend: 'xs:int' })}
  ${declared('Session', { user: 'xs:string' })}
  ${style === 'rpc' ? '' : each(messages, ([name, fields]) => declared(name, fields))}
</xs:schema></types>
${each(messages, ([name, fields]) => `<message name="${name}">${parts(name, fields)}</message>\n`)}
${block('Refusal')}${block('Session')}
<portType name="Orders">${each(
    OPERATIONS,
    ([name]) => `<operation name="${name}">
  <input message="t:${name}"/><output message="t:${name}Response"/>
  ${name === 'divide' ? '<fault name="Refusal" message="t:Refusal"/>' : ''}</operation>`,
  )}</portType>
<binding name="OrdersBinding" type="t:Orders">
<soap:binding style="${style}" transport="http://schemas.xmlsoap.org/soap/http"/>${each(
    OPERATIONS,
    ([name]) => `<operation name="${name}"><soap:operation soapAction="urn:orders#${name}"/>
  <input>${body}${name === 'whoAmI' ? `<soap:header message="t:Session" part="Session" ${how}/>` : ''}</input>
  <output>${body}</output>
  ${name === 'divide' ? `<fault name="Refusal"><soap:fault name="Refusal" ${how}/></fault>` : ''}</operation>`,
  )}</binding>
<service name="Orders"><port name="Orders" binding="t:OrdersBinding"><soap:address location="${NOWHERE}"/></port></service>
</definitions>
`;
}
