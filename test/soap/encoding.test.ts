import fc from 'fast-check';
import { SoapFault } from 'xmlbind/soap';
import { make, rejected } from '../support/helpers';
import { answering, HERE } from './service';
import { answered, connect, ENC, ENCODED, envelopeOf, generate, wsdlOf } from './wsdls';

const array = (name, content) =>
  `<xs:complexType name="${name}"><xs:complexContent><xs:restriction base="enc:Array">${content}</xs:restriction></xs:complexContent></xs:complexType>`;
const of = (type) => `<xs:attribute ref="enc:arrayType" w:arrayType="${type}"/>`;

const TYPES = `<xs:import namespace="${ENC}" schemaLocation="${ENC}"/>
  ${array('Ints', of('enc:int[]'))}${array('Jagged', of('xs:int[][]'))}${array('Grid', of('xs:int[,]'))}
  ${array('People', '<xs:sequence><xs:element name="person" type="t:Person" maxOccurs="unbounded"/></xs:sequence>')}
  <xs:complexType name="Person"><xs:sequence>
    <xs:element name="name" type="enc:string" form="qualified"/>
    <xs:element name="age" type="xs:int" minOccurs="0"/>
    <xs:element name="friends" type="t:People" nillable="true"/>
  </xs:sequence></xs:complexType>
  <xs:complexType name="Boss"><xs:complexContent><xs:extension base="t:Person"><xs:sequence>
    <xs:element name="title" type="xs:QName"/>
  </xs:sequence></xs:extension></xs:complexContent></xs:complexType>
  <xs:complexType name="Busy"><xs:sequence><xs:element name="wait" type="xs:int"/></xs:sequence></xs:complexType>
  <xs:complexType name="Gone"><xs:sequence/></xs:complexType>`;

const ECHOED = {
  text: 'xs:string',
  ints: 't:Ints',
  jagged: 't:Jagged',
  grid: 't:Grid',
  people: 't:People',
  person: 't:Person',
  any: 'xs:anyType',
};

let code;

beforeAll(async () => {
  const operations = [
    ...Object.entries(ECHOED).map(([name, type]) => [name, `v:${type}`, `v:${type}`]),
    ['fail', '', 'v:xs:int', 'fault:t:Busy', 'fault:t:Gone'],
    ['add', 'x:xs:int y:xs:int'],
    ['add', 'x:xs:double y:xs:double'],
  ];
  const generated = await generate(wsdlOf('rpc', ENCODED, operations, TYPES));
  expect(generated.warnings).toEqual([]);
  ({ code } = generated);
});

/** What a call gives for an answer with this accessor, and these elements after it. */
async function read(name, accessor, more = '', options = {}) {
  const body = `<t:${name}Response e:encodingStyle="${ENC}">${accessor}</t:${name}Response>${more}`;
  return (await answered(code, body, options)[name]({ v: null })).v;
}

const rows = (...all) => ({ item: all.map((item) => ({ item })) });
const ANN = { name: 'Ann', friends: null };

describe('writing', () => {
  test.each([
    ['text', null, '<v xsi:nil="true"/>'],
    [
      'ints',
      { item: [1, null] },
      '<v xsi:type="soapenc:Array" soapenc:arrayType="xsd:int[2]"><item xsi:type="xsd:int">1</item><item xsi:nil="true"/></v>',
    ],
    [
      'jagged',
      rows([]),
      '<v xsi:type="soapenc:Array" soapenc:arrayType="xsd:int[][1]"><item xsi:type="soapenc:Array" soapenc:arrayType="xsd:int[0]"/></v>',
    ],
    [
      'grid',
      rows([1], [2]),
      '<v xsi:type="soapenc:Array" soapenc:arrayType="xsd:int[2,1]"><item xsi:type="xsd:int">1</item><item xsi:type="xsd:int">2</item></v>',
    ],
    [
      'person',
      ANN,
      '<v xsi:type="ns1:Person"><name xsi:type="xsd:string">Ann</name><friends xsi:nil="true"/></v>',
    ],
  ])('%s', async (name, v, xml) => {
    const { client, bodies } = connect(code);
    expect(await client[name]({ v })).toEqual({ v });
    expect(bodies[0]).toBe(`<ns1:${name} soap:encodingStyle="${ENC}">${xml}</ns1:${name}>`);
  });

  test('SOAP 1.2 has attributes of its own, and points to the result', async () => {
    const { client, bodies } = connect(code, {}, { version: '1.2' });
    await client.grid({ v: rows([1], [2]) });
    expect(bodies[1]).toContain(
      'soap-encoding"><rpc:result>v</rpc:result><v xsi:type="soapenc:Array" soapenc:itemType="xsd:int" soapenc:arraySize="2 1">',
    );
  });

  test('rows of different lengths are refused', async () => {
    const error = await rejected(connect(code).client.grid({ v: rows([1], []) }));
    expect(error.message).toMatch(/2 dimensions.*one length/);
  });

  test.each(['1.1', '1.2'])('values read back as they were in SOAP %s', async (version) => {
    const { person } = fc.letrec((tie) => ({
      person: fc
        .tuple(
          fc.string(),
          fc.option(fc.array(fc.option(tie('person')), { maxLength: 2 }), { freq: 2, maxDepth: 3 }),
          fc.constantFrom(undefined, 'urn:t', 'urn:other', ''),
        )
        .map(([name, people, namespace]) => {
          const friends = people && make(code.PeopleType, { person: people });
          return namespace === undefined
            ? make(code.PersonType, { name, friends })
            : make(code.Boss, { name, friends, title: { namespace, local: 'chief' } });
        }),
    }));
    const { client } = connect(code, {}, { version });
    await fc.assert(
      fc.asyncProperty(person, async (v) => {
        for (const name of ['person', 'any']) expect((await client[name]({ v })).v).toEqual(v);
      }),
      { seed: 1, numRuns: 30 },
    );
  });
});

describe('reading', () => {
  test.each([
    ['text', '<return i:type="enc:string">a</return>', 'a'],
    ['text', '', null],
    [
      'person',
      '<v xmlns:a="http://xml.apache.org/xml-soap" i:type="a:Map"><item><key>name</key><value>Ann</value></item></v>',
      ANN,
    ],
    ['person', '<v><item><key>name</key><value>Ann</value></item></v>', ANN],
    ['text', '<v xmlns:o="http://www.w3.org/1999/XMLSchema-instance" o:null="1"/>', null],
    ['person', '<v i:type="enc:Struct"><age i:nil="1"/><name>Ann</name></v>', ANN],
    [
      'person',
      '<v><friends/><age>3</age><t:name>Bo</t:name></v>',
      { name: 'Bo', age: 3, friends: { person: [] } },
    ],
    [
      'ints',
      '<v i:type="t:Other" enc:arrayType="xs:ur-type[9]"><a>1</a><enc:int>2</enc:int></v>',
      { item: [1, 2] },
    ],
    [
      'ints',
      '<v enc:arrayType="xs:int[4]" enc:offset="[2]"><i>1</i></v>',
      { item: [null, null, 1, null] },
    ],
    [
      'ints',
      '<v enc:arrayType="xs:int[]"><i enc:position="[2]">1</i><i enc:position="[0]">2</i></v>',
      { item: [2, null, 1] },
    ],
    [
      'grid',
      '<v enc:arrayType="xs:int[2,2]"><i enc:position="[0,1]">1</i><i>2</i></v>',
      rows([null, 1], [2, null]),
    ],
    ['grid', '<v enc:arrayType="xs:int[2,0]"/>', rows([], [])],
    ['grid', '<v enc:arraySize="* 2"><i>1</i><i>2</i><i>3</i><i>4</i></v>', rows([1, 2], [3, 4])],
  ])('%s from %s', async (name, accessor, expected) => {
    expect(await read(name, accessor)).toEqual(expected);
  });

  test.each([
    ['text', '<v i:type="enc:base64">YQ==</v>', /Expected string, but it is base64Binary/],
    ['text', '<v href="cid:part"/>', /outside the envelope/],
    ['person', '<v/>', /name/],
    ['person', '<v i:type="t:Busy"><wait>1</wait></v>', /does not derive from Person/],
    ['ints', '<v><i>x</i></v>', /"x"/],
    ['ints', '<v>1</v>', /text "1"/],
    ['ints', '<v enc:arrayType="xs:int[1,1]"><i>1</i></v>', /too many dimensions/],
    ['ints', '<v enc:arrayType="xs:int[-1]"/>', /no size or place/],
    ['ints', '<v enc:arrayType="xs:int[1]" enc:offset="[1]"><i>1</i></v>', /more items than/],
    ['ints', '<v><i>1</i><i enc:position="[0]">1</i></v>', /same place/],
    [
      'grid',
      '<v enc:arrayType="xs:int[2,2]"><i enc:position="[0,2]">1</i></v>',
      /no place "\[0,2]"/,
    ],
  ])('%s refuses %s', async (name, accessor, message) => {
    expect((await rejected(read(name, accessor))).message).toMatch(message);
  });

  test('a member that the service has added follows the unknown option', async () => {
    const added = '<v><extra i:type="xs:int">1</extra><name>Ann</name></v>';
    expect((await rejected(read('person', added))).code).toBe('UNEXPECTED_CONTENT');
    expect(await read('person', added, '', { unknown: 'ignore' })).toEqual(ANN);
  });

  test('an array gives its items their type', async () => {
    const boss = '<v enc:arrayType="t:Boss[1]"><item><title>t:x</title><name>Ann</name></item></v>';
    expect((await read('people', boss)).person[0]).toBeInstanceOf(code.Boss);
  });

  test('anyType holds maps, arrays and structs, and they can be sent on', async () => {
    const onWarning = jest.fn();
    const entry = (key, value) => `<item><key i:type="xs:string">${key}</key>${value}</item>`;
    const map = `<v xmlns:a="http://xml.apache.org/xml-soap" i:type="a:Map">${
      entry('list', '<value enc:arrayType="enc:int[1]"><i>5</i></value>') +
      entry('other', '<value i:type="t:Unheard"><n>1</n></value>')
    }</v>`;
    const v = await read('any', map, '', { onWarning });
    const expected = {
      item: [
        {
          key: { content: ['list'] },
          value: { item: [{ content: ['5'], xsiType: { local: 'int' } }] },
        },
        { key: { content: ['other'] }, value: { content: [{ local: 'n', children: ['1'] }] } },
      ],
    };
    expect(v).toMatchObject(expected);
    expect(onWarning.mock.calls).toMatchObject([[{ code: 'UNKNOWN_TYPE' }]]);
    expect((await connect(code).client.any({ v })).v).toMatchObject(expected);
  });

  test('a server finds an overload by the types of its parts, and takes parts by position', async () => {
    const { post, calls } = connect(code);
    await post('<t:add><x i:type="xs:double">1</x><y i:type="xs:double">2</y></t:add>');
    await post('<t:add><param0>1</param0><param1>2</param1></t:add>', 'a8');
    expect(calls).toEqual([
      ['add2', { x: 1, y: 2 }],
      ['add', { x: 1, y: 2 }],
    ]);
  });
});

describe('references', () => {
  const multiRef = (id, content, more = '') =>
    `<multiRef id="${id}" enc:root="0"${more}>${content}</multiRef>`;

  test('are followed forward and back, with the prefixes of the place that they lead to', async () => {
    const boss = multiRef(
      'p',
      '<name href="#n"/><title>o:chief</title>',
      ' i:type="t:Boss" xmlns:o="urn:o"',
    );
    const body = `${multiRef('n', 'Ann')}<t:peopleResponse><r href="#all"/></t:peopleResponse>${boss}<enc:Array id="all"><i href="#p"/><i href="#p"/></enc:Array>`;
    const ann = { ...ANN, title: { namespace: 'urn:o', local: 'chief' } };
    expect(await answered(code, body).people({ v: null })).toEqual({ v: { person: [ann, ann] } });
  });

  test('are called ref in SOAP 1.2', async () => {
    const body =
      '<t:peopleResponse><v><i enc:id="a"><name>Ann</name></i><i enc:ref="a"/></v></t:peopleResponse>';
    const soap = 'http://www.w3.org/2003/05/soap-';
    const fetch = answering(envelopeOf(body, `${soap}envelope`, `${soap}encoding`));
    const { v } = await code.createPClient(HERE, { fetch }).people({ v: null });
    expect(v).toEqual({ person: [ANN, ANN] });
  });

  test.each([
    ['DANGLING_REFERENCE', ''],
    ['DUPLICATE_KEY', multiRef('a', '') + multiRef('a', '')],
    ['CYCLE', multiRef('a', '', ' href="#a"')],
    ['CYCLE', multiRef('a', '<name/><friends><i href="#a"/></friends>')],
  ])('%s is an error with a place (%#)', async (expected, more) => {
    expect(await rejected(read('person', '<v href="#a"/>', more))).toMatchObject({
      code: expected,
      message: expect.stringContaining('the id "a"'),
      line: 1,
    });
  });

  test('copies and holes are charged against the limits', async () => {
    const level = (n) =>
      multiRef(`n${n}`, `<name/><friends>${`<i href="#n${n + 1}"/>`.repeat(10)}</friends>`);
    const laughs =
      [0, 1, 2, 3, 4, 5, 6, 7, 8].map(level).join('') + multiRef('n9', '<name>ha</name>');
    const small = { limits: { maxRepetition: 100_000 } };
    const long = multiRef('s', `<name>${'x'.repeat(60_000)}</name>`);
    const times = (n) => read('people', `<v>${'<i href="#s"/>'.repeat(n)}</v>`, long, small);
    expect((await times(2)).person).toHaveLength(2);
    for (const call of [
      () => read('person', '<v href="#n0"/>', laughs, small),
      () => read('any', '<v href="#n0"/>', laughs, small),
      () => times(3),
      () => read('ints', '<v enc:arrayType="xs:int[4000000000]" enc:offset="[0]"/>'),
      () => read('grid', '<v enc:arrayType="xs:int[4000000000,0]"/>'),
    ])
      expect((await rejected(call())).message).toContain('limits.maxRepetition');
  });

  test('a long chain of them ends at the limit on depth', async () => {
    const links = Array.from({ length: 600 }, (_, n) =>
      multiRef(`n${n}`, `<name/><friends><i href="#n${n + 1}"/></friends>`),
    );
    const error = await rejected(read('person', '<v href="#n0"/>', links.join('')));
    expect(error.message).toContain('limits.maxDepth');
  });
});

describe('faults', () => {
  const fail = (detail, more, onWarning) => {
    const fault = `<e:Fault><faultcode>e:Server</faultcode><faultstring>No</faultstring><detail>${detail}</detail></e:Fault>`;
    return rejected(answered(code, fault + more, { onWarning }).fail({}));
  };

  test('a detail is known by its type, through a reference too', async () => {
    const onWarning = jest.fn();
    const busy = '<multiRef id="f" i:type="t:Busy"><wait>5</wait></multiRef>';
    const { detail } = await fail('<t:fault href="#f"/><host>h</host>', busy, onWarning);
    expect(detail).toStrictEqual(make(code.Busy, { wait: 5 }));
    expect(onWarning).not.toHaveBeenCalled();
    const { client } = connect(code, {
      fail() {
        throw new SoapFault('Sender', 'No', { detail: new code.Gone() });
      },
    });
    expect((await rejected(client.fail({}))).detail).toBeInstanceOf(code.Gone);
  });

  test('a fault gets through with a detail that cannot be decoded', async () => {
    const onWarning = jest.fn();
    const fault = await fail('<fault href="#none"/>', '', onWarning);
    expect(fault).toMatchObject({ name: 'SoapFault', reason: 'No', detail: { local: 'fault' } });
    expect(onWarning.mock.calls).toMatchObject([[{ code: 'DANGLING_REFERENCE' }]]);
  });
});

test('items that follow each other keep their own meanings of a prefix', async () => {
  const { code } = await generate(wsdlOf('rpc', ENCODED, [['go', '', 'a:xs:QName b:xs:QName']]));
  const body = '<t:goResponse><a xmlns:p="urn:a">p:x</a><b xmlns:p="urn:b">p:x</b></t:goResponse>';
  expect(await answered(code, body).go({})).toMatchObject({
    a: { namespace: 'urn:a' },
    b: { namespace: 'urn:b' },
  });
});
