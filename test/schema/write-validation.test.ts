import { XmlBindingError, XmlContext } from 'xmlbind';
import { marshalEnvelope, soapClient } from 'xmlbind/soap';
import { rejected, textOf, thrown, warnings } from '../support/helpers';
import { load, root } from '../support/xsd';

const schema = `
  <xs:complexType name="Account"><xs:choice>
    <xs:element name="iban" type="xs:string"/><xs:element name="other" type="xs:string"/>
  </xs:choice><xs:attribute name="code" type="xs:int"/><xs:attribute name="id" type="xs:ID"/></xs:complexType>
  <xs:element name="r"><xs:complexType><xs:sequence>
    <xs:element name="account" type="Account" maxOccurs="unbounded"/>
    <xs:element name="use" type="xs:int" minOccurs="0"/>
    <xs:element name="link" type="xs:IDREF" minOccurs="0"/>
  </xs:sequence></xs:complexType>
    <xs:key name="codes"><xs:selector xpath="account"/><xs:field xpath="@code"/></xs:key>
    <xs:keyref name="uses" refer="codes"><xs:selector xpath="use"/><xs:field xpath="."/></xs:keyref>
  </xs:element>`;
const xml =
  '<r><account code="1"><iban>A</iban></account><account code="2"><other>B</other></account></r>';
let context;

beforeAll(async () => (context = await load(schema)));

function changed(change, options = {}) {
  const value = context.unmarshal(xml, options);
  change(value);
  return value;
}

const both = (r) => (r.account[1].iban = 'C');
const FAULTS = [
  [
    both,
    'UNEXPECTED_CONTENT',
    'Account.other: <other> is not allowed here: expected the end of the element (at /r/account[2]/other)',
  ],
  [
    (r) => delete r.account[0].iban,
    'MISSING_REQUIRED',
    'R.account: <account> ends too soon: expected iban or other (at /r/account[1])',
  ],
  [
    (r) => (r.account[1].code = 1),
    'DUPLICATE_KEY',
    'R.account: The key codes: "1" is used twice, first at /r/account[1] (at /r/account[2])',
  ],
  [
    (r) => (r.use = 3),
    'DANGLING_REFERENCE',
    'R.use: The keyref uses: "3" matches no key of codes (at /r/use)',
  ],
  [(r) => (r.link = 'x'), 'DANGLING_REFERENCE', 'R.link: Nothing has the ID "x" (at /r/link)'],
];

describe.each([false, true])('read with preserve: %p', (preserve) => {
  test.each(FAULTS)(
    'a fault is a warning with the field and path (%#)',
    async (change, code, message) => {
      const value = changed(change, { preserve });
      const [options, seen] = warnings();
      const written = context.marshal(value, options);
      expect(seen).toMatchObject([{ code, message }]);
      expect(context.marshal(value, { ...options, validate: 'ignore' })).toBe(written);
      expect(seen).toHaveLength(1);

      const error = thrown(() => context.marshal(value, { validate: 'error' }));
      expect(error).toBeInstanceOf(XmlBindingError);
      expect(error).toMatchObject({ code, message });
      expect(
        await rejected(textOf(context.marshalStream(value, { validate: 'error' }))),
      ).toMatchObject({ message });
    },
  );

  test('a valid document passes, however it is indented', () => {
    const value = changed((r) => (r.use = 2), { preserve });
    expect(context.marshal(value, { validate: 'error', indent: 2 })).toContain('<use>2</use>');
  });
});

test('a lazy list is checked as it streams', async () => {
  const value = changed((r) => {
    r.account = (async function* () {
      for (let code = 0; code <= 5000; code++) yield { code: code % 5000, iban: 'A' };
    })();
  });
  const error = await rejected(textOf(context.marshalStream(value, { validate: 'error' })));
  expect(error.path).toBe('/r/account[5001]');
});

test('a joined context, its writer and SOAP check too, with its default policy', () => {
  const strict = new XmlContext([context], { validate: 'error' });
  const value = changed(both);
  expect(() => strict.marshal(value)).toThrow(/<other> is not allowed/);
  expect(() => strict.writer().startElement('all').instance(value)).toThrow(/<other> is not/);
  expect(() => marshalEnvelope({ body: value }, { context: strict })).toThrow(/<other> is not/);
  expect(() => marshalEnvelope({ body: value }, { context, validate: 'error' })).toThrow(
    /<other> is not/,
  );
  const valid = changed(() => undefined);
  expect(
    marshalEnvelope({ headers: [{ value: valid, mustUnderstand: true }] }, { context: strict }),
  ).toContain('mustUnderstand');
  const writer = strict.writer({ declaration: false }).startElement('all');
  expect(writer.instance(valid).element('x').instance(valid).endElement().end()).toBe(
    `<all>${xml}<x/>${xml}</all>`,
  );
});

test('a SOAP client does not send what its schema forbids, when told so', async () => {
  const value = changed(both);
  const fetch = jest.fn();
  const service = { context, operations: { pay: { input: value.constructor } } };
  const client = soapClient(service, 'http://localhost/', { fetch, validate: 'error' });
  expect((await rejected(client.pay(value))).path).toBe('/r/account[2]/other');
  expect(fetch).not.toHaveBeenCalled();
});

test('a part is checked against its type, and may refer to IDs outside it', () => {
  const options = { validate: 'error', fragment: true };
  const [, account] = changed(both).account;
  expect(() => context.marshal(account, { ...options, rootName: 'any' })).toThrow(
    '(at /any/other)',
  );
  expect(
    context.marshal(
      changed((r) => (r.link = 'x')),
      options,
    ),
  ).toContain('<link>x</link>');
});

test('trees in a wildcard are checked against their declarations', async () => {
  const open = await load(
    `<xs:element name="n" type="xs:int"/>${root('<xs:sequence><xs:any/></xs:sequence>')}`,
  );
  const value = open.unmarshal('<r><n>1</n></r>');
  value.any = { type: 'element', namespace: '', local: 'n', attributes: [], children: ['x'] };
  expect(() => open.marshal(value, { validate: 'error' })).toThrow(
    /R.any: <n>: "x" is not a valid/,
  );
});

test('a wrong policy is refused', () => {
  expect(() => context.marshal(changed(both), { validate: true })).toThrow(/validate must be/);
});
