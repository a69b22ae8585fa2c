import { join } from 'node:path';
import { loadSchema } from 'xmlbind/schema';
import { marshalEnvelope, SoapFault, unmarshalEnvelope } from 'xmlbind/soap';
import { ROOT, typeCheck } from '../support/compile';
import { folderWith } from '../support/files';
import { make, rejected } from '../support/helpers';
import {
  answered,
  binding,
  connect,
  definitions,
  ENCODED,
  generate,
  LITERAL,
  message,
  wsdlOf,
} from './wsdls';

const ELEMENTS = '<xs:element name="a" type="xs:int"/><xs:element name="b" type="xs:string"/>';

describe('rpc/literal', () => {
  let code, files;
  beforeAll(async () => {
    const operations = [
      ['add', 'x:xs:int y:xs:int', 'sum:xs:int', 'fault:t:Refusal'],
      ['add', 'x:xs:string', 'sum:xs:string'],
      ['add', 'x:xs:date', 'sum:xs:date'],
      ['reset', ''],
      ['a', 'first=t:a data:xs:base64Binary', 'first=t:a data:xs:base64Binary'],
    ];
    const types = `${ELEMENTS}<xs:complexType name="Refusal"><xs:sequence><xs:element name="why" type="xs:string"/></xs:sequence></xs:complexType>`;
    ({ code, files } = await generate(wsdlOf('rpc', LITERAL, operations, types)));
  });

  test('the parts are unqualified children of an element that is named after the operation', async () => {
    const { client, bodies } = connect(code, { add: ({ x, y }) => ({ sum: x + y }) });
    expect(await client.add({ x: 1, y: 2 })).toEqual({ sum: 3 });
    expect(bodies).toEqual([
      '<ns1:add><x>1</x><y>2</y></ns1:add>',
      '<ns1:addResponse><sum>3</sum></ns1:addResponse>',
    ]);
  });

  test('an operation may have the name of an element, and MTOM works', async () => {
    const input = { a: 1, data: new Uint8Array(2000).fill(7) };
    const { client, bodies } = connect(code);
    expect(await client.a(input)).toEqual(input);
    expect(bodies[0]).toMatch(/^<ns1:a><ns1:a>1<\/ns1:a><data>BwcH/);
    const handler = code.createPHandler({
      add() {},
      add2() {},
      add3() {},
      reset() {},
      a: (v) => ({ ...v }),
    });
    const fetch = (url, init) => handler(new Request(url, init));
    const mtom = code.createPClient('http://127.0.0.1/', { fetch, attachments: true });
    expect(await mtom.a(input)).toEqual(input);
  });

  test('overloads are told apart by their actions, or else by their parts', async () => {
    const echo = ({ x }) => ({ sum: x });
    const { client, post, calls } = connect(code, { add: echo, add2: echo, add3: echo });
    await client.add2({ x: '2024-01-01' });
    await client.add3({ x: '2024-01-01' });
    await post('<t:add><y>2</y><t:x>1</t:x></t:add>');
    expect(calls.map(([name]) => name)).toEqual(['add2', 'add3', 'add']);
    expect(await (await post('<t:add><x>1</x></t:add>')).text()).toMatch(/fits both Add2 and Add3/);
  });

  test('a request must have the right name and parts', async () => {
    const { post, calls } = connect(code);
    for (const body of ['<reset/>', '<t:reset><x/></t:reset>', '<t:reset/><t:reset/>', ''])
      expect(await (await post(body)).text()).toContain('soap:Client');
    expect(calls).toEqual([]);
  });

  test('an answer and its result may have any name', async () => {
    const add = (body) => answered(code, body).add({ x: 1, y: 2 });
    expect(await add('<t:addResult><return>3</return></t:addResult>')).toEqual({ sum: 3 });
    expect((await rejected(add('<other/>'))).code).toBe('WRONG_ROOT');
    expect(await rejected(add('<t:addResponse>\n<sum>x</sum></t:addResponse>'))).toMatchObject({
      code: 'INVALID_VALUE',
      line: 2,
      path: '/e:Envelope/e:Body/t:addResponse/sum',
    });
  });

  test('an answer with no parts is an empty element', async () => {
    const { client, bodies } = connect(code, { reset() {} });
    expect(await client.reset({})).toBeUndefined();
    expect(bodies[1]).toBe('<m:resetResponse/>');
  });

  test('a fault may have a type in place of an element', async () => {
    const detail = make(code.Refusal, { why: 'no' });
    const { client, bodies } = connect(code, {
      add() {
        throw new SoapFault('Sender', 'No', { detail });
      },
    });
    expect((await rejected(client.add({ x: 1, y: 2 }))).detail).toStrictEqual(detail);
    expect(bodies[1]).toContain('<detail><ns1:fault><why>no</why></ns1:fault></detail>');
  });

  test('envelopes are read and written without HTTP too', async () => {
    const body = make(code.Add2, { x: 'text' });
    const xml = marshalEnvelope({ body }, { indent: 2 });
    expect(xml).toMatch(/<ns1:add [^>]*>\n +<x>text<\/x>\n/);
    expect((await unmarshalEnvelope(xml, { body: [code.Add2] })).body).toStrictEqual(body);
  });

  test('the client and the server are typed', () => {
    const use = `import { createPClient, type PServer } from './index.js';
      export const sum: Promise<number> = createPClient('').add({ x: 1, y: 2 }).then(({ sum }) => sum);
      export const reset: PServer['reset'] = () => {};
      // @ts-expect-error x is a number
      void createPClient('').add({ x: '1' });`;
    const at = folderWith({ ...Object.fromEntries(files), 'use.ts': use }, join(ROOT, 'out'));
    expect(typeCheck([...files.keys(), 'use.ts'].map(at), { noUnusedLocals: true })).toEqual([]);
  });
});

describe('the document style', () => {
  test('several parts, or one with a type, stand side by side in the body', async () => {
    const operations = [
      ['both', 'p=t:a q=t:b', 'p=t:a q=t:b'],
      ['same', 'p=t:a q=t:b', 'p=t:a q=t:b'],
      ['one', 'p=t:a', 'p=t:a'],
      ['typed', 'n:xs:int', 'n:xs:int'],
    ];
    const { code } = await generate(wsdlOf('document', 'use="literal"', operations, ELEMENTS));
    const { client, calls, bodies } = connect(code);
    expect(await client.same({ a: 1, b: 'x' })).toEqual({ a: 1, b: 'x' });
    expect(await client.both({ a: 1 })).toEqual({ a: 1 });
    expect(await client.both({})).toEqual({});
    expect(await client.one({ value: 1 })).toEqual({ value: 1 });
    expect(await client.typed({ n: 1 })).toEqual({ n: 1 });
    expect(calls.map(([name]) => name)).toEqual(['same', 'both', 'both', 'one', 'typed']);
    expect(bodies[0]).toBe('<a xmlns="urn:t">1</a><b xmlns="urn:t">x</b>');
    expect(bodies.at(-1)).toBe('<n>1</n>');
  });

  test('an output with no parts is answered with an empty body', async () => {
    const { code } = await generate(wsdlOf('document', '', [['go', 'p=t:a']], ELEMENTS));
    const response = await connect(code, { go() {} }).post('<t:a>1</t:a>');
    expect(response.status).toBe(200);
    expect(await response.text()).toContain('<soap:Body/>');
  });

  test('a DataSet and an XmlNode of .NET are trees', async () => {
    const types = `<xs:import namespace="http://www.w3.org/2001/XMLSchema"/>${ELEMENTS}
      <xs:element name="r"><xs:complexType><xs:sequence>
        <xs:element name="set"><xs:complexType><xs:sequence><xs:element ref="xs:schema"/><xs:any/></xs:sequence></xs:complexType></xs:element>
        <xs:element name="node"><xs:complexType mixed="true"><xs:sequence><xs:any/></xs:sequence></xs:complexType></xs:element>
      </xs:sequence></xs:complexType></xs:element>`;
    const { code, warnings, at } = await generate(
      wsdlOf('document', '', [['go', 'p=t:a', 'p=t:r']], types),
    );
    const set = '<set><xs:schema id="S"/><d:diffgram xmlns:d="urn:d"><Row/></d:diffgram></set>';
    const answer = await answered(code, `<t:r>${set}<node><free/></node></t:r>`).go({ value: 1 });
    expect(answer).toMatchObject({
      set: { any: [{ local: 'schema' }, { local: 'diffgram', children: [{ local: 'Row' }] }] },
      node: { content: [{ local: 'free' }] },
    });
    expect(warnings).toEqual([]);
    expect((await loadSchema(at('s.wsdl'))).unmarshal('<a xmlns="urn:t">1</a>')).toEqual({
      value: 1,
    });
  });
});

describe('bindings', () => {
  const abstract = `${message('A', 'p=t:a')}${message('B', 'p=t:b')}${message('Two', 'p=t:a q:xs:string')}
    <portType name="P">
      <operation name="go"><input name="byA" message="t:A"/></operation>
      <operation name="go"><input name="byB" message="t:B"/></operation>
      <operation name="two"><input message="t:Two"/></operation>
    </portType>`;
  const operation = (name, input = '<s:body/>', inputName = '') =>
    `<operation name="${name}"><s:operation soapAction="${inputName}"/><input${inputName && ` name="${inputName}"`}>${input}</input></operation>`;
  const from = (bindings) => generate(definitions(abstract + bindings, ELEMENTS));

  test('an overload is found by the name of its input', async () => {
    const { code } = await from(
      binding('B', operation('go', '', 'byB') + operation('go', '', 'byA')),
    );
    expect(code.pService.operations).toMatchObject({
      go: { action: 'byB', input: code.B },
      go2: { action: 'byA', input: code.A },
    });
  });

  test('HTTP wins over JMS, and documents over rpc', async () => {
    const port = (name, at) =>
      `<port name="${name}" binding="t:${name}"><s:address location="${at}"/></port>`;
    const { files, warnings } = await from(
      binding('Jms', operation('go'), 'document', 'jms') +
        binding('Rpc', operation('go'), 'rpc') +
        binding('Http', operation('go')) +
        '<binding name="Get" type="t:P"><binding xmlns="http://schemas.xmlsoap.org/wsdl/http/" verb="GET"/></binding>' +
        `<service name="S">${port('Jms', 'jms:queue:q')}${port('Http', 'jms:queue:r')}${port('Http', 'http://127.0.0.1/h')}</service>`,
    );
    expect(files.get('services.ts')).toContain("url: string = 'http://127.0.0.1/h'");
    expect(files.get('services.ts')).not.toContain('soapMessage');
    expect(warnings).toEqual([
      expect.stringMatching(/Get is not for SOAP, and is skipped \(line \d/),
      expect.stringMatching(/Only HTTP.*Jms is skipped, and Http is used/),
    ]);
  });

  test('what cannot be used is skipped with a warning, unless nothing is left', async () => {
    const odd = operation('two', '<s:body use="encoded" encodingStyle="urn:ours"/>');
    const { code, warnings } = await from(binding('B', operation('go') + operation('lost') + odd));
    expect(Object.keys(code.pService.operations)).toEqual(['go']);
    expect(warnings).toEqual([
      expect.stringMatching(/no operation lost.*skipped/),
      expect.stringMatching(/urn:ours is not that of SOAP.*skipped/),
    ]);
    expect((await rejected(from(binding('B', odd)))).message).toMatch(/urn:ours/);
  });

  test('a port type with no binding is taken as document/literal', async () => {
    const { code, warnings } = await generate(
      definitions(abstract.replace(/<operation name="two">.*/, ''), ELEMENTS),
    );
    expect(code.pService.operations).toMatchObject({
      go: { input: code.A },
      go2: { input: code.B },
    });
    expect(warnings).toEqual([expect.stringMatching(/P has no binding.*document\/literal/)]);
  });

  test('a part may be a header, with a type', async () => {
    const header = '<s:header message="t:Two" part="q" namespace="urn:h"/><s:body/>';
    const { code } = await from(binding('B', operation('two', header)));
    let got;
    const { client, bodies } = connect(code, { two: (_, call) => void (got = call.headers) });
    const headers = [{ value: make(code.Q, { value: 'key' }), mustUnderstand: true }];
    await client.two({ value: 1 }, { headers });
    expect(got).toEqual(headers);
    expect(bodies[0]).toBe('<ns1:a>1</ns1:a>');
  });

  test.each([
    ['<s:body parts="p"/>', []],
    [
      '<multipartRelated xmlns="http://schemas.xmlsoap.org/wsdl/mime/"><part><s:body/></part><part><content part="q"/></part></multipartRelated>',
      [expect.stringContaining('q is a MIME attachment')],
    ],
  ])('a part may be left out of the body (%#)', async (input, expected) => {
    const { code, warnings } = await from(binding('B', operation('two', input)));
    expect(code.pService.operations.two.input).toBe(code.A);
    expect(warnings).toEqual(expected);
  });

  test('parameterOrder orders the parts of an encoded request', async () => {
    const wsdl = wsdlOf('rpc', ENCODED, [['go', 'x:xs:int y:xs:int']]);
    const { code } = await generate(wsdl.replace('name="go"', '$& parameterOrder="y x"'));
    const { client, bodies } = connect(code);
    await client.go({ x: 1, y: 2 });
    expect(bodies[0]).toMatch(/<y.*<x/);
  });
});

describe('schemas', () => {
  const wsdl = wsdlOf(
    'rpc',
    LITERAL,
    [['go', 'v:t:T', 'v:t:T']],
    '<xs:include schemaLocation="gone/types.xsd"/>',
  );
  const T =
    '<xs:complexType name="T"><xs:sequence><xs:element name="at" type="xs:timeInstant"/></xs:sequence></xs:complexType>';

  test('a type whose schema is missing keeps its content as trees', async () => {
    const { code, warnings } = await generate(wsdl);
    expect(warnings).toEqual([
      expect.stringContaining('No schema defines the type {urn:t}T'),
      expect.stringContaining('types.xsd does not exist'),
    ]);
    const answer = await answered(code, '<t:goResponse><v><n>1</n></v></t:goResponse>').go({
      v: {},
    });
    expect(answer.v.content).toMatchObject([{ local: 'n', children: ['1'] }]);
  });

  test('a schema that lies beside the WSDL is preferred to that', async () => {
    const types = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:t">${T.replace('timeInstant', 'int')}</xs:schema>`;
    const { code, warnings } = await generate(wsdl, { 'types.xsd': types });
    expect(warnings).toEqual([]);
    expect(await connect(code).client.go({ v: { at: 1 } })).toEqual({ v: { at: 1 } });
  });

  test.each(['1999', '2000/10'])('the draft of XML Schema from %s is understood', async (date) => {
    const old = wsdlOf('rpc', LITERAL, [['go', 'v:t:T n:xs:int', 'v:t:T n:xs:int']], T).replace(
      '2001',
      date,
    );
    const { code, warnings } = await generate(old);
    const input = { v: { at: '2001-01-01T00:00:00Z' }, n: 1 };
    expect(await connect(code).client.go(input)).toEqual(input);
    expect(warnings).toEqual([]);
  });

  test.each([
    [
      'a type that is defined twice alike',
      't:N',
      '<xs:simpleType name="N"><xs:restriction base="xs:int"/></xs:simpleType>'.repeat(2),
      1,
    ],
    ['a built-in type with no prefix', 'int', '', 1],
    [
      'an element of the encoding',
      't:N',
      '<xs:complexType name="N"><xs:sequence><xs:element ref="enc:int"/></xs:sequence></xs:complexType>',
      { int: 1 },
    ],
    [
      'the types of xmlmime',
      'm:hexBinary',
      '<xs:import namespace="http://www.w3.org/2005/05/xmlmime"/>',
      { value: Uint8Array.of(1), contentType: 'image/png' },
    ],
  ])('the generator understands %s', async (_, type, types, v) => {
    const wsdl = wsdlOf('rpc', LITERAL, [['go', `v:${type}`, `v:${type}`]], types);
    const { code, warnings } = await generate(
      wsdl.replace(' ', ' xmlns:m="http://www.w3.org/2005/05/xmlmime" '),
    );
    expect(await connect(code).client.go({ v })).toEqual({ v });
    expect(warnings).toEqual([]);
  });

  test.each(['', '#other'])('a schema may import another of its WSDL from "%s"', async (at) => {
    const other =
      '<xs:schema targetNamespace="urn:o"><xs:element name="o" type="xs:int"/></xs:schema>';
    const wsdl = wsdlOf(
      'document',
      '',
      [['go', 'p=o:o']],
      `<xs:import namespace="urn:o" schemaLocation="${at}"/>`,
    );
    const { code } = await generate(
      wsdl.replace(' ', ' xmlns:o="urn:o" ').replace('</types>', `${other}$&`),
    );
    expect(code.pService.operations.go.input).toBe(code.O);
  });

  test('a wrong name of a type spoils only its operation', async () => {
    const { code, warnings } = await generate(
      wsdlOf('rpc', LITERAL, [
        ['go', ''],
        ['bad', 'v:none:T[]'],
      ]),
    );
    expect(Object.keys(code.pService.operations)).toEqual(['go']);
    expect(warnings).toEqual([expect.stringMatching(/no qualified name.*skipped/)]);
  });
});

test('an action with letters beyond ASCII is escaped, so that it can be sent', async () => {
  const { code } = await generate(wsdlOf('rpc', LITERAL, [['go', '']]).replace('"a0"', '"urn:é"'));
  expect(code.pService.operations.go.action).toBe('urn:%C3%A9');
  expect(await connect(code).client.go({})).toBeUndefined();
});
