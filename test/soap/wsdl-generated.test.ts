import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { generateClasses } from 'xmlbind/schema';
import { ROOT, typeCheck } from '../support/compile';
import { folderWith } from '../support/files';
import { importGenerated } from '../support/xsd';

const AT = 'http://shop.test/api/soap';
const PROSE = 'Back`tick ${1} \\n \u202E */ é';
const quiet = { onWarning() {} };

const schema = (namespace, content) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:c="urn:common" targetNamespace="${namespace}">${content}</xs:schema>`;
const wsdl = (namespace, content) =>
  `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:s11="http://schemas.xmlsoap.org/wsdl/soap/"
    xmlns:s12="http://schemas.xmlsoap.org/wsdl/soap12/" xmlns:a="urn:abstract" xmlns:m="urn:messages"
    xmlns:t="${namespace}" targetNamespace="${namespace}">${content}</definitions>`;
const portType = (name, element) =>
  `<message name="${name}"><part name="p" element="m:${element}"/></message>
  <portType name="${name}"><operation name="Go"><input message="a:${name}"/></operation></portType>`;
const binding = (name, type, soap, transport = 'http://schemas.xmlsoap.org/soap/http') =>
  `<binding name="${name}" type="a:${type}"><${soap}:binding transport="${transport}"/>
    <operation name="Go"><input><${soap}:body use="literal"/></input></operation></binding>`;
const port = (name, soap) =>
  `<port name="${name}" binding="t:${name}"><${soap}:address location="http://secret.test/${name}"/></port>`;

const FILES = {
  'main.wsdl': `<?xml-stylesheet href="/secret/view.xsl"?>${wsdl(
    'urn:main',
    `<!-- Made from /secret/main.java --><documentation>${PROSE}</documentation>
    <import namespace="urn:abstract" location="secret/abstract.wsdl"/>
    ${binding('Queue', 'Shop', 's11', 'http://www.w3.org/2010/soapjms/') + binding('Admin', 'Admin', 's11')}
    ${binding('Old', 'Shop', 's11') + binding('New', 'Shop', 's12')}
    <service name="All">${port('Queue', 's11') + port('Admin', 's11') + port('Old', 's11') + port('New', 's12')}</service>`,
  )}`,
  'secret/abstract.wsdl': wsdl(
    'urn:abstract',
    `<types>${schema('urn:abstract', '<xs:import namespace="urn:messages" schemaLocation="../secret.xsd"/>')}</types>
    ${portType('Shop', 'Buy') + portType('Admin', 'Stop')}`,
  ),
  'secret.xsd': schema(
    'urn:messages',
    `<xs:include schemaLocation="secret/more.xsd"/><xs:include schemaLocation="/secret/gone.xsd"/>
    <xs:import namespace="urn:unused" schemaLocation="file:///secret/unused.xsd"/>
    <xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="secret/xml.xsd"/>
    <xs:element name="Buy"><xs:complexType><xs:attribute ref="xml:lang"/></xs:complexType></xs:element>`,
  ),
  'secret/more.xsd': schema(
    'urn:messages',
    '<xs:include schemaLocation="../secret.xsd"/><xs:element name="Stop" type="xs:int"/>',
  ),
};

/** All that a client gets by following the links, by URL. */
async function crawl(handler) {
  const found = new Map([[`${AT}?wsdl`, '']]);
  for (const url of found.keys()) {
    const response = await handler(new Request(url));
    expect([url, response.status]).toEqual([url, 200]);
    found.set(url, await response.text());
    for (const [, link] of found.get(url).matchAll(/ocation="([^"]*)"/g))
      if (link !== AT && !found.has(link)) found.set(link, '');
  }
  return found;
}

/** Generates from what was served alone. */
function generateFrom(served) {
  const at = folderWith({ 'served.wsdl': served.get(`${AT}?wsdl`) });
  const resolve = ({ location }) => served.get(location) && { content: served.get(location) };
  return generateClasses(at('served.wsdl'), { ...quiet, resolve });
}

const portsIn = (xml) => [...xml.matchAll(/<port name="(\w+)"/g)].map(([, name]) => name);

let files, generated, served;
beforeAll(async () => {
  files = await generateClasses(folderWith(FILES)('main.wsdl'), quiet);
  generated = importGenerated(files);
  served = await crawl(generated.createShopHandler({ go() {} }));
});

test('every link leads to the handler, and nothing says where the files lay', () => {
  expect([...served.keys()].map((url) => url.replace(AT, '')).sort()).toEqual([
    '?wsdl',
    '?wsdl=2',
    '?xsd=1',
    '?xsd=2',
    '?xsd=3',
  ]);
  expect([...served.values()].join('')).not.toContain('secret');
  expect(served.get(`${AT}?wsdl`)).toContain(PROSE);
});

test('each handler shows the ports that it serves, and no other', async () => {
  expect(portsIn(served.get(`${AT}?wsdl`))).toEqual(['Old', 'New']);
  const admin = await crawl(generated.createAdminHandler({ go() {} }));
  expect(portsIn([...admin.values()].join(''))).toEqual(['Admin']);
});

test('what is served gives the same classes, and a client for its address', async () => {
  const again = await generateFrom(served);
  const [name, code] = [...files].find(([, text]) => text.includes('class Buy'));
  expect(again.get(name)).toBe(code);
  expect(again.get('services.ts')).toContain(`url: string = '${AT}'`);
});

test('the code compiles, and is the same wherever the files lie', async () => {
  const at = folderWith(Object.fromEntries(files), join(ROOT, 'out'));
  const strictest = { noUnusedLocals: true, noUnusedParameters: true };
  expect(typeCheck([...files.keys()].map(at), strictest)).toEqual([]);
  expect(await generateClasses(folderWith(FILES)('main.wsdl'), quiet)).toEqual(files);
});

test('a bundle holds the WSDL and the WS-* plugins only if it uses them', () => {
  const at = folderWith(Object.fromEntries(files), join(ROOT, 'out'));
  const holds = (contents) => {
    const [{ text }] = buildSync({
      stdin: { contents, resolveDir: at() },
      bundle: true,
      write: false,
      format: 'esm',
      target: 'es2022',
    }).outputFiles;
    return ['<portType', 'UsernameToken', '/2004/08/addressing'].map((each) => text.includes(each));
  };
  expect(holds("export { createShopClient } from './index.js'")).toEqual([false, false, false]);
  expect(
    holds(`export { createShopHandler } from './index.js';
      export { wsAddressingServer, wsSecurityServer } from 'xmlbind/soap';`),
  ).toEqual([true, true, true]);
});

test.each([
  ['no port', /<service[^]*<\/service>/],
  ['no binding', /<binding[^]*<\/service>/],
])('a WSDL with %s is served with one', async (_, cut) => {
  const at = folderWith({
    'a.wsdl': readFileSync(join(__dirname, 'shop.wsdl'), 'utf8').replace(cut, ''),
  });
  const shop = importGenerated(await generateClasses(at('a.wsdl'), quiet));
  const again = await generateFrom(
    await crawl(shop.createShopHandler({ getPrice() {}, ping() {} })),
  );
  expect(again.get('services.ts')).toContain(`url: string = '${AT}'`);
  expect(Object.keys(importGenerated(again).shopService.operations)).toEqual(['getPrice', 'ping']);
});

test('a schema that was only named beside the WSDL is served with it', async () => {
  const at = folderWith({
    'a.wsdl': wsdl('urn:abstract', portType('Shop', 'Buy') + binding('Shop', 'Shop', 's11')),
    'b.xsd': schema(
      'urn:messages',
      '<xs:import namespace="urn:common"/><xs:element name="Buy" type="c:Code"/>',
    ),
    'c.xsd': schema('urn:common', '<xs:complexType name="Code"/>'),
    'd.xsd': schema('urn:other', '<xs:element name="Other"/>'),
  });
  const shop = importGenerated(
    await generateClasses(['a.wsdl', 'b.xsd', 'c.xsd', 'd.xsd'].map(at)),
  );
  const all = await crawl(shop.createShopHandler({ go() {} }));
  expect(all.size).toBe(3);
  expect((await generateFrom(all)).get('services.ts')).toContain('input: Code');
});
