import { XmlContext } from 'xmlbind';
import { loadSchema } from 'xmlbind/schema';
import { folderWith } from '../support/files';
import { collect, rejected, thrown, warnings } from '../support/helpers';
import { inNamespace, load, root, xsd } from '../support/xsd';
import { CASES, expectCase } from './cases';

test.each(Object.entries(CASES))('%s', async (_, found) =>
  expectCase(await load(found.schema), found),
);

describe('the invalid policy', () => {
  const schema = root(
    '<xs:sequence><xs:element name="a" type="xs:int" maxOccurs="9"/><xs:element name="b" type="xs:date"/></xs:sequence>',
  );
  const xml = '<r>\n<a>x</a>\n<a>1</a>\n<c/>\n<b>soon</b></r>';

  test('collects each problem once, and says what was expected', async () => {
    const context = await load(schema);
    const { errors } = thrown(() => context.unmarshal(xml, { collectErrors: true }));
    expect(errors.map(({ line, reason }) => [line, reason])).toEqual([
      [2, expect.stringMatching(/<a>: "x" is not a valid xs.int/)],
      [4, '<c> is not allowed here: expected a or b'],
      [5, expect.stringMatching(/"soon"/)],
    ]);
  });

  test('can warn or ignore, also in a context that joins the schema', async () => {
    const context = new XmlContext([await load(schema)]);
    const [options, seen] = warnings({ invalid: 'warn' });
    expect(context.unmarshal(xml, options)).toEqual({ a: [1] });
    expect(seen).toHaveLength(3);
    expect(context.unmarshal(xml, { invalid: 'ignore' })).toEqual({ a: [1] });
  });
});

test('records of a local element stream, checked, and can be written alone', async () => {
  const context = await load(
    root(
      '<xs:sequence><xs:element name="i" maxOccurs="2"><xs:complexType><xs:attribute name="n" type="xs:int"/></xs:complexType></xs:element></xs:sequence>',
    ),
  );
  const records = await collect(
    context.unmarshalEach('<r><i n="1"/><i n="2"/></r>', { path: 'r/i' }),
  );
  expect(records.map((record) => context.marshal(record, { fragment: true }))).toEqual([
    '<i n="1"/>',
    '<i n="2"/>',
  ]);
  expect(
    (await rejected(collect(context.unmarshalEach('<r><i/><i/><i/></r>', { path: 'r/i' })))).path,
  ).toBe('/r/i[3]');
});

test('a large maxOccurs is counted, not unrolled', async () => {
  const context = await load(
    root(
      '<xs:sequence maxOccurs="1000000"><xs:element name="a" type="xs:int" maxOccurs="100000"/></xs:sequence>',
    ),
  );
  expect(context.unmarshal(`<r>${'<a>1</a>'.repeat(20_000)}</r>`).a).toHaveLength(20_000);
});

describe('schema sets', () => {
  const other = xsd('<xs:element name="o" type="xs:int"/>', inNamespace('urn:o'));
  const importing = (location) =>
    `<xs:import namespace="urn:o" ${location}/>${root('<xs:sequence><xs:element xmlns:o="urn:o" ref="o:o"/></xs:sequence>')}`;
  const remote = importing('schemaLocation="https://schemas.example/v1/o.xsd"');
  const xml = '<r><o xmlns="urn:o">1</o></r>';

  test('chameleon includes and redefinitions, in a cycle', async () => {
    const parts = xsd(
      '<xs:include schemaLocation="parts.xsd"/><xs:complexType name="T"><xs:sequence><xs:element name="a" type="S" form="qualified"/></xs:sequence></xs:complexType><xs:simpleType name="S"><xs:restriction base="xs:int"/></xs:simpleType>',
    );
    const context = await load(
      `<xs:redefine schemaLocation="sub\\parts.xsd">
        <xs:complexType name="T"><xs:complexContent><xs:extension base="T"><xs:attribute name="k"/></xs:extension></xs:complexContent></xs:complexType>
        <xs:simpleType name="S"><xs:restriction base="S"><xs:maxInclusive value="5"/></xs:restriction></xs:simpleType>
      </xs:redefine><xs:element name="r" type="T"/>`,
      inNamespace('urn:m'),
      { 'sub/parts.xsd': parts },
    );
    expect(context.unmarshal('<r xmlns="urn:m" k="1"><a>5</a></r>')).toEqual({ k: '1', a: 5 });
    expect(thrown(() => context.unmarshal('<r xmlns="urn:m"><a>6</a></r>')).message).toMatch(
      /at most 5/,
    );
  });

  test('a missing import is not downloaded, and says how to map it', async () => {
    const error = await rejected(load(remote));
    expect(error).toMatchObject({
      code: 'INVALID_SCHEMA',
      file: expect.stringMatching(/main\.xsd$/),
      line: 1,
    });
    expect(error.message).toMatch(
      /not downloaded.*<uri name="https:\/\/schemas\.example\/v1\/o\.xsd".*catalog.*resolve/,
    );
  });

  test('one that nothing needs is a warning', async () => {
    const [options, seen] = warnings();
    await load(`<xs:import namespace="urn:o" schemaLocation="o.xsd"/>${root('')}`, '', {}, options);
    expect(seen).toMatchObject([{ message: expect.stringMatching(/o\.xsd does not exist/) }]);
  });

  test.each([
    [remote, '<rewriteURI uriStartString="https://schemas.example/v1/" rewritePrefix="local/"/>'],
    [
      remote,
      '<group xml:base="local/"><system systemId="https://schemas.example/v1/o.xsd" uri="o.xsd"/></group>',
    ],
    [importing(''), '<nextCatalog catalog="next.xml"/>'],
  ])('a catalog maps it (%#)', async (schema, entry) => {
    const catalog = (content) =>
      `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${content}</catalog>`;
    const at = folderWith({
      'c.xml': catalog(entry),
      'next.xml': catalog('<uri name="urn:o" uri="local/o.xsd"/>'),
      'local/o.xsd': other,
    });
    expect((await load(schema, '', {}, { catalog: at('c.xml') })).unmarshal(xml)).toEqual({ o: 1 });
  });

  test('a resolver supplies it', async () => {
    const resolve = async ({ namespace }) =>
      namespace === 'urn:o' ? { content: other } : undefined;
    expect((await load(remote, '', {}, { resolve })).unmarshal(xml)).toEqual({ o: 1 });
  });

  test('the schemas inside a WSDL see each other and its prefixes', async () => {
    const wsdl = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:o="urn:o"><types>${xsd(importing('').replace(' xmlns:o="urn:o"', ''))}${other}</types></definitions>`;
    expect((await loadSchema(folderWith({ 's.wsdl': wsdl })('s.wsdl'))).unmarshal(xml)).toEqual({
      o: 1,
    });
  });
});

test.each([
  [root('<xs:assert test="true()"/>'), /xs:assert belongs to XML Schema 1\.1/],
  ['<xs:element name="r"><xs:alternative type="xs:int"/></xs:element>', /xs:alternative belongs/],
  ['<xs:element name="r" type="xs:dateTimeStamp"/>', /xs:dateTimeStamp belongs/],
  [root('<xs:sequence><xs:any notQName="a"/></xs:sequence>'), /notQName belongs/],
  [root('<xs:all><xs:element name="a" maxOccurs="2"/></xs:all>'), /in xs:all belongs/],
  ['<xs:element name="r" substitutionGroup="a b"/>', /several heads belongs/],
  ['<xs:element name="r"><xs:key ref="k"/></xs:element>', /attribute ref belongs/],
])('as 1.0, what belongs to 1.1 is refused with its place (%#)', async (content, message) => {
  expect(await rejected(load(`\n${content}`, '', {}, { xsdVersion: '1.0' }))).toMatchObject({
    name: 'XmlModelError',
    line: 2,
    message: expect.stringMatching(message),
  });
});

test.each([
  [root('<xs:sequenze/>'), /sequenze is not allowed/],
  ['<xs:element name="r" type="Missing"/>', /type Missing is not defined/],
  ['<xs:simpleType name="A"><xs:restriction base="A"/></xs:simpleType>', /in terms of itself/],
  [
    '<xs:simpleType name="A"><xs:restriction base="xs:string"><xs:pattern value="("/></xs:restriction></xs:simpleType>',
    /not an XML Schema pattern/,
  ],
  ['<xs:element', /main\.xsd: Malformed/],
])('a wrong schema is refused with its place (%#)', async (content, message) => {
  expect(await rejected(load(`\n${content}`))).toMatchObject({
    name: 'XmlModelError',
    line: 2,
    message: expect.stringMatching(message),
  });
});

test('what is marked as being for 1.1 only is passed over', async () => {
  const assertion =
    '<xs:assert xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning" vc:minVersion="1.1" test="false()"/>';
  expect((await load(root(assertion))).unmarshal('<r/>')).toEqual({});
});
