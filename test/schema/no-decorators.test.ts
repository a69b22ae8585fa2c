import { join } from 'node:path';
import express from 'express';
import { marshal, unmarshal } from 'xmlbind';
import { serve } from 'xmlbind/express';
import { generateClasses, generateSchema, inferClasses } from 'xmlbind/schema';
import { ROOT, typeCheck } from '../support/compile';
import { folderWith } from '../support/files';
import { listen } from '../support/servers';
import { importGenerated, xsd } from '../support/xsd';

const SCHEMA = xsd(`
  <xs:element name="decorate" type="Folder"/>
  <xs:complexType name="Entry" abstract="true">
    <xs:sequence><xs:element name="link" type="Folder" minOccurs="0"/></xs:sequence>
    <xs:attribute name="mode" type="xs:int" default="644"/>
  </xs:complexType>
  <xs:complexType name="Folder"><xs:complexContent><xs:extension base="Entry">
    <xs:sequence><xs:element name="entry" type="Entry" minOccurs="0" maxOccurs="unbounded"/></xs:sequence>
  </xs:extension></xs:complexContent></xs:complexType>
  <xs:complexType name="Locked"><xs:complexContent><xs:restriction base="Entry">
    <xs:attribute name="mode" type="xs:int" use="required"/>
  </xs:restriction></xs:complexContent></xs:complexType>`);
const DOCUMENT =
  '<decorate xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><link/><entry xsi:type="Locked" mode="1"/></decorate>';
const SAMPLE = '<a xmlns="urn:a" id="007"><b><a><n>1</n></a></b><b/></a>';

const schema = folderWith({ 's.xsd': SCHEMA })('s.xsd');
const wsdl = join(__dirname, '../soap/shop.wsdl');
const inferred = async (options) => new Map([['index.ts', await inferClasses([SAMPLE], options)]]);

test('generated classes have the same names and behaviour in both forms', async () => {
  const plain = importGenerated(await generateClasses(schema, { decorators: false }));
  const decorated = importGenerated(await generateClasses(schema));
  expect(Object.keys(plain)).toEqual(Object.keys(decorated));
  expect(generateSchema([plain.context])).toEqual(generateSchema([decorated.context]));
  const [value, same] = [plain, decorated].map(({ context }) => context.unmarshal(DOCUMENT));
  expect(value).toMatchObject({ mode: 644, entry: [{ mode: 1 }] });
  expect(value.entry[0]).toBeInstanceOf(plain.Locked);
  expect(plain.context.marshal(value)).toBe(decorated.context.marshal(same));
});

test('inferred classes read and write their sample', async () => {
  const { A } = importGenerated(await inferred({ decorators: false }));
  const value = unmarshal(A, SAMPLE);
  expect(value).toMatchObject({ id: '007', b: [{ a: { n: 1 } }, {}] });
  expect(marshal(value, { declaration: false })).toBe(SAMPLE);
});

test('the code has no decorator, and compiles as erasable syntax, for a service too', async () => {
  const options = { decorators: false, importExtension: '.ts' } as const;
  const sets = [
    await generateClasses(schema, options),
    await generateClasses(wsdl, options),
    await inferred(options),
  ];
  for (const text of sets.flatMap((files) => [...files.values()])) expect(text).not.toMatch(/@Xml/);
  const paths = sets.flatMap((files) => {
    const at = folderWith(Object.fromEntries(files), join(ROOT, 'out'));
    return [...files.keys()].map((name) => at(name));
  });
  const complaints = typeCheck(paths, {
    erasableSyntaxOnly: true,
    verbatimModuleSyntax: true,
    allowImportingTsExtensions: true,
    noUnusedLocals: true,
    noImplicitOverride: true,
  });
  expect(complaints).toEqual([]);
});

test("a service's client talks to its handler", async () => {
  const files = await generateClasses(wsdl, { decorators: false });
  const shop = importGenerated(files);
  const handler = shop.createShopHandler({
    getPrice: ({ sku }) => ({ price: `${sku}.50` }),
    ping() {},
  });
  const client = shop.createShopClient(await listen(express().use(serve(handler))));
  const answer = await client.getPrice({ sku: '7' });
  expect(answer).toStrictEqual(Object.assign(new shop.GetPriceResponse(), { price: '7.50' }));
});
