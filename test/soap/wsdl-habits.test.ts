// What the WSDLs that people write by hand, and those of some toolkits, get slightly wrong.
import { make, rejected } from '../support/helpers';
import { SOAP_11 } from './service';
import { answered, connect, ENCODED, generate, LITERAL, message, wsdlOf } from './wsdls';

const A = '<xs:element name="a" type="xs:int"/>';
const documentOf = (types, ...faults) =>
  wsdlOf('document', 'use="literal"', [['go', 'p=t:a', 'p=t:a', ...faults]], types);
const withHeader = (wsdl, part) =>
  wsdl
    .replace('<portType', `${message('H', part)}<portType`)
    .replace('<input><s:body', '<input><s:header message="t:H" part="h" use="literal"/><s:body');

test.each([
  [' urn:a&#10;', 'urn:a'],
  ['&quot;urn:a&quot;', 'urn:a'],
  ['App\\Soap#go', 'App%5CSoap#go'],
  ['urn:a b', 'urn:a b'],
])('the action "%s" is sent as %s', async (written, sent) => {
  const { code } = await generate(documentOf(A).replace('"a0"', `"${written}"`));
  const go = (_, { request }) => ({ value: +(request.headers.get('soapaction') === `"${sent}"`) });
  expect(await connect(code, { go }).client.go({ value: 0 })).toEqual({ value: 1 });
});

describe('a name with no prefix, which falls into the namespace of WSDL,', () => {
  const POINT =
    '<xs:complexType name="Point"><xs:sequence><xs:element name="x" type="int"/></xs:sequence></xs:complexType>';
  const arrayOf = (name, item) =>
    `<xs:complexType name="${name}"><xs:complexContent><xs:restriction base="enc:Array">
      <xs:attribute ref="enc:arrayType" w:arrayType="${item}[]"/></xs:restriction></xs:complexContent></xs:complexType>`;

  test('is a built-in type or one of its own in an array or a part', async () => {
    const parts = 'words:Words points:Points';
    const types = POINT + arrayOf('Words', 'string') + arrayOf('Points', 'Point');
    const { code, warnings } = await generate(
      wsdlOf('rpc', ENCODED, [['go', parts, parts]], types),
    );
    const value = { words: { item: ['a'] }, points: { item: [{ x: 1 }] } };
    expect(await connect(code).client.go(value)).toEqual(value);
    expect(warnings).toEqual([]);
  });

  test('is one of its own as the element of a part, and as the type of that', async () => {
    const types = `${POINT}<xs:element name="a" type="Point"/>`;
    const { code } = await generate(wsdlOf('document', '', [['go', 'p=a', 'p=a']], types));
    expect(await connect(code).client.go({ x: 1 })).toEqual({ x: 1 });
  });
});

test('a part may give a built-in type as its element', async () => {
  const { code } = await generate(wsdlOf('rpc', LITERAL, [['go', 'n=xs:int', 'n=xs:int']]));
  expect(await connect(code).client.go({ n: 1 })).toEqual({ n: 1 });
});

test('an operation outlives a header and a detail that no schema declares', async () => {
  const { code, warnings } = await generate(withHeader(documentOf(A, 'p=t:oops'), 'h=t:token'));
  expect(warnings).toEqual([
    expect.stringMatching(/token.*header gets no class/),
    expect.stringMatching(/oops.*detail gets no class/),
  ]);
  expect(await connect(code).client.go({ value: 1 })).toEqual({ value: 1 });
  const body =
    '<e:Fault><faultcode>e:Server</faultcode><faultstring>No</faultstring><detail><t:oops/></detail></e:Fault>';
  const fault = await rejected(answered(code, body).go({ value: 1 }));
  expect(fault.detail).toMatchObject({ local: 'oops' });
});

test('an operation outlives a fault whose message is not defined', async () => {
  const wsdl = documentOf(A, 'p=t:a').replace('message="t:fault0_0"', 'message="t:gone"');
  const { code, warnings } = await generate(wsdl);
  expect(warnings).toEqual([expect.stringMatching(/gone.*detail gets no class/)]);
  expect(await connect(code).client.go({ value: 1 })).toEqual({ value: 1 });
});

test.each(['body', 'p body'])('a body with parts="%s" is not left empty', async (parts) => {
  const wsdl = documentOf(A).replace('use="literal"', `parts="${parts}"`);
  const { code, warnings } = await generate(wsdl);
  expect(warnings).toEqual([expect.stringContaining('names the part body')]);
  expect(await connect(code).client.go({ value: 1 })).toEqual({ value: 1 });
});

test('a part may have an undefined type in no namespace', async () => {
  const wsdl = wsdlOf('rpc', ENCODED, [['go', 'v:Batch', 'v:Batch']]);
  const { code } = await generate(wsdl.replaceAll('<part ', '<w:part xmlns="" '));
  const { v } = await answered(code, '<t:goResponse><v><n>1</n></v></t:goResponse>').go({ v: {} });
  expect((await connect(code).client.go({ v })).v.content).toMatchObject([{ local: 'n' }]);
});

describe("a header whose schema has the envelope's mustUnderstand, as in ebXML,", () => {
  const wsdlWith = (location) =>
    withHeader(
      documentOf(`<xs:import namespace="${SOAP_11}" ${location}/>${A}
        <xs:element name="h"><xs:complexType><xs:attribute name="from" type="xs:string"/>
          <xs:attribute xmlns:e="${SOAP_11}" ref="e:mustUnderstand" use="required"/></xs:complexType></xs:element>`),
      'h=t:h',
    );
  const envelope = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="${SOAP_11}">
    <xs:attribute name="mustUnderstand"><xs:simpleType><xs:restriction base="xs:boolean">
      <xs:pattern value="0|1"/></xs:restriction></xs:simpleType></xs:attribute></xs:schema>`;
  const received = async (code, header) => {
    let headers;
    const go = (input, call) => ((headers = call.headers), input);
    await connect(code, { go }).client.go({ value: 1 }, { headers: [header] });
    return headers;
  };

  test.each([true, false])('has a field for it, and the flag may be %s', async (mustUnderstand) => {
    const { code } = await generate(wsdlWith('schemaLocation="e.xsd"'), { 'e.xsd': envelope });
    const value = make(code.H, { from: 'ada', mustUnderstand: true });
    expect(await received(code, { value, mustUnderstand })).toEqual([
      { value, mustUnderstand: true },
    ]);
  });

  test('needs no file for the envelope', async () => {
    const { code, warnings } = await generate(wsdlWith(''));
    const header = { value: make(code.H, { from: 'ada' }), mustUnderstand: true };
    expect(await received(code, header)).toEqual([header]);
    expect(warnings).toEqual([]);
  });
});
