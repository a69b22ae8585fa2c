import { rejected } from '../support/helpers';
import { answering, HERE } from './service';
import { answered, connect, envelopeOf, generate, LITERAL, wsdlOf } from './wsdls';

const optional = (name, type, most = '1') =>
  `<xs:element name="${name}" type="${type}" minOccurs="0" maxOccurs="${most}"/>`;
const TYPES = `
  <xs:complexType name="Item"><xs:sequence>
    ${optional('n', 'xs:int')}${optional('q', 'xs:QName')}${optional('item', 't:Item', 'unbounded')}
    ${optional('link', 't:Link', 'unbounded')}${optional('row', 't:Row', 'unbounded')}
    <xs:any namespace="urn:x" processContents="skip" minOccurs="0"/>
  </xs:sequence><xs:attribute name="unit" type="xs:string"/></xs:complexType>
  <xs:complexType name="Big"><xs:complexContent><xs:extension base="t:Item"/></xs:complexContent></xs:complexType>
  <xs:complexType name="Link"><xs:attribute name="href" type="xs:string"/></xs:complexType>
  <xs:complexType name="Row"><xs:attribute name="id" type="xs:string"/></xs:complexType>
  <xs:element name="r" type="t:Item"/><xs:element name="f" type="t:Item"/>`;

let code;
beforeAll(async () => {
  ({ code } = await generate(wsdlOf('document', '', [['go', 'p=t:r', 'p=t:r', 'p=t:f']], TYPES)));
});
const read = (content, options) => answered(code, `<t:r>${content}</t:r>`, options).go({});

test.each([{}, { unknown: 'ignore' }])(
  'a reference is read as a copy, with %j',
  async (options) => {
    const first = '<item id="ref1" unit="kg" i:type="t:Big" xmlns:p="urn:p"><q>p:x</q></item>';
    const { item } = await read(`${first}<item href="#ref1"/>`, options);
    expect(item[1]).toBeInstanceOf(code.Big);
    expect(item[1]).toMatchObject({ unit: 'kg', q: { namespace: 'urn:p', local: 'x' } });
    expect(item[1]).toStrictEqual(item[0]);
    expect(item[1]).not.toBe(item[0]);
  },
);

test('an original may hold originals and references, in a request too', async () => {
  const { post, calls } = connect(code);
  await post(
    '<t:r><item id="ref2"><item id="ref1"><n>1</n></item><item href="#ref1"/></item><item href="#ref2"/><item href="#ref1"/></t:r>',
  );
  const pair = { item: [{ n: 1 }, { n: 1 }] };
  expect(calls[0][1]).toMatchObject({ item: [pair, pair, { n: 1 }] });
});

test('SOAP 1.2 has attributes of its own', async () => {
  const body = '<t:r><item enc:id="ref1"><n>1</n></item><item enc:ref="#ref1"/></t:r>';
  const [soap, enc] = ['envelope', 'encoding'].map((n) => `http://www.w3.org/2003/05/soap-${n}`);
  const client = code.createPClient(HERE, { fetch: answering(envelopeOf(body, soap, enc)) });
  expect(await client.go({})).toMatchObject({ item: [{ n: 1 }, { n: 1 }] });
});

test('one part of an rpc message may refer to another', async () => {
  const rpc = await generate(wsdlOf('rpc', LITERAL, [['go', '', 'a:t:Item b:t:Item']], TYPES));
  const body = '<t:goResponse><a id="ref1"><n>1</n></a><b href="#ref1"/></t:goResponse>';
  expect(await answered(rpc.code, body).go({})).toMatchObject({ a: { n: 1 }, b: { n: 1 } });
});

test('attributes that the schema declares, and those in trees, are data', async () => {
  const tree = '<x:p xmlns:x="urn:x" id="ref2"><x:a href="#ref1">see</x:a></x:p>';
  expect(await read(`<link href="#ref1"/><row id="ref1"/>${tree}`)).toMatchObject({
    link: [{ href: '#ref1' }],
    row: [{ id: 'ref1' }],
    any: { attributes: [{ value: 'ref2' }], children: [{ attributes: [{ value: '#ref1' }] }] },
  });
  expect((await read('<item id="ref1"/><link href="#ref1"/>')).link).toEqual([{ href: '#ref1' }]);
});

test('a class with an href of its own is copied if the id shows that PHP wrote it', async () => {
  const { link } = await read('<link href="/a" id="ref1"/><link href="#ref1"/>');
  expect(link).toEqual([{ href: '/a' }, { href: '/a' }]);
});

test.each([
  ['<item id="ref1"><item href="#ref1"/></item>', 'CYCLE'],
  ['<item href="#ref1"/>', 'DANGLING_REFERENCE'],
  ['<row id="7"/><row href="#7"/>', 'DANGLING_REFERENCE'],
  ['<item id="ref1"/><item id="ref1"/><item href="#ref1"/>', 'DUPLICATE_KEY'],
  ['<item id="ref1"/><item href="#ref1"><n>1</n></item>', 'UNEXPECTED_CONTENT'],
  ['<item id="ref1"/><item href="#ref1">1</item>', 'UNEXPECTED_CONTENT'],
])('%s is refused, even if what is unknown is ignored', async (content, expected) => {
  expect((await rejected(read(content, { unknown: 'ignore' }))).code).toBe(expected);
});

test('copies count towards maxRepetition', async () => {
  const level = (_, i) =>
    `<item id="ref${i + 1}"><item href="#ref${i}"/><item href="#ref${i}"/></item>`;
  const doubling = (length) => `<item id="ref0"/>${Array.from({ length }, level).join('')}`;
  const options = { limits: { maxRepetition: 10_000 } };
  expect((await read(doubling(3), options)).item).toHaveLength(4);
  expect((await rejected(read(doubling(40), options))).message).toContain('maxRepetition');
});

test('a fault gets through though a copy in its detail does not fit', async () => {
  const detail = '<t:f><item id="ref1"><item><n>1</n></item></item><row href="#ref1"/></t:f>';
  const body = `<e:Fault><faultcode>e:Server</faultcode><faultstring>No</faultstring><detail>${detail}</detail></e:Fault>`;
  const fault = await rejected(answered(code, body, { onWarning() {} }).go({}));
  expect([fault.code, fault.message]).toEqual(['Receiver', 'No']);
});
