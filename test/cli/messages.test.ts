// Control characters are put in every place of a document, a schema and a file name. Whatever is
// said about them must neither hold one nor start a line with the text that follows it.
import { writeFileSync } from 'node:fs';
import { pipeline, stages, unmarshal, XmlError, XmlReader } from 'xmlbind';
import { XmlAttribute, XmlElement, XmlId, XmlIdRef, XmlRoot, xs } from 'xmlbind';
import { problemOf, readBody } from 'xmlbind/http';
import { fromPlain } from 'xmlbind/json';
import { loadSchema } from 'xmlbind/schema';
import { SoapFault, soapClient, soapHandler, unmarshalEnvelope } from 'xmlbind/soap';
import { folderWith } from '../support/files';
import { make, rejected, thrown, write, XSI } from '../support/helpers';
import { CLI, node } from '../support/run';

const CONTROLS = /(?!\n)[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/u;
const forged = (characters) => [...characters].map((each) => `${each}FORGED`).join('');
/** Those that XML allows. */
const LEGAL = forged('\n\r\t\x7F\x85\x9B\u061C\u200F\u2028\u2029\u202E\u2066');
const ALL = forged('\x1B\b') + LEGAL;
const REFERENCES = LEGAL.replace(/[^A-Z]/g, (each) => `&#${each.charCodeAt(0)};`);
/** U+061C is also a name character. */
const PAYLOADS = [LEGAL, ALL, REFERENCES, '\u061CFORGED'];

function expectClean(texts) {
  const dirty = texts.filter((text) => CONTROLS.test(text) || /^FORGED/m.test(text));
  expect(dirty).toEqual([]);
  // The characters did reach the messages.
  expect(texts.some((text) => text.includes('FORGED'))).toBe(true);
}

/** Each text with a payload at one of its word boundaries, or after one of its quotes. */
function* everywhere(text, payloads = PAYLOADS) {
  for (const { index } of text.matchAll(/\b|(?<=["'>])/g))
    for (const payload of payloads) yield text.slice(0, index) + payload + text.slice(index);
}

/** All that is said while some work is done. */
async function said(work) {
  const texts = [];
  const hear = (fault) => {
    texts.push(fault.message, fault.reason);
    const { detail = '', path = '' } = problemOf(fault) ?? {};
    texts.push(detail, path);
    fault.errors?.forEach(hear);
  };
  const warn = jest.spyOn(console, 'warn').mockImplementation((text) => texts.push(text));
  try {
    await work(hear);
  } catch (error) {
    if (!(error instanceof XmlError || error instanceof SoapFault)) throw error;
    hear(error);
  } finally {
    warn.mockRestore();
  }
  return texts;
}

const echo = {
  parse: (text) => {
    if (text.length > 2) throw new Error(`No such word as ${text}`);
    return text;
  },
  format: (text) => echo.parse(text),
};

@XmlRoot('doc', { namespace: 'urn:d' })
class Doc {
  @XmlId() id?: string;
  @XmlIdRef({ type: () => Doc }) to?: Doc;
  @XmlAttribute({ type: xs.QName }) name?: object;
  @XmlElement({ type: xs.int, required: true }) size!: number;
  @XmlElement({ type: echo }) word?: string;
}

const BODY = `<doc xmlns="urn:d" xmlns:o="urn:o" ${XSI} id="a" to="a" name="o:n"><?go on?><!-- c --><size xsi:nil="false">1</size><word><![CDATA[w]]></word></doc>`;
const DOCUMENT = `<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE doc [<!ENTITY e "v"><!ENTITY x SYSTEM "x.txt"><!ATTLIST doc id ID #IMPLIED>]>${BODY.replace('>1<', '>&x;<')}`;
const SCHEMA = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:d="urn:d" targetNamespace="urn:d" elementFormDefault="qualified"><xs:import namespace="urn:i" schemaLocation="i.xsd"/><xs:import namespace="urn:j" schemaLocation="j.xsd"/><xs:simpleType name="word"><xs:restriction base="xs:string"><xs:pattern value="w"/><xs:enumeration value="w"/></xs:restriction></xs:simpleType><xs:element name="doc"><xs:complexType><xs:sequence><xs:element name="size" type="xs:int" nillable="true"/><xs:element name="word" type="d:word" maxOccurs="2"/></xs:sequence><xs:attribute name="id" type="xs:ID"/><xs:attribute name="to" type="xs:IDREF"/><xs:attribute name="name" type="xs:QName"/></xs:complexType><xs:key name="k"><xs:selector xpath="d:word"/><xs:field xpath="."/></xs:key></xs:element></xs:schema>`;
const SOAP = 'http://schemas.xmlsoap.org/soap/envelope/';
const envelope = (body, header = '') =>
  `<s:Envelope xmlns:s="${SOAP}"><s:Header>${header}</s:Header><s:Body>${body}</s:Body></s:Envelope>`;

test('in every place of a document', async () => {
  const context = await loadSchema(folderWith({ 's.xsd': SCHEMA })('s.xsd'), { onWarning() {} });
  const texts = [];
  for (const xml of [...everywhere(BODY), ...everywhere(DOCUMENT, [ALL, LEGAL])]) {
    const reads = [
      () => unmarshal(Doc, Buffer.from(xml), { unknown: 'warn', invalid: 'warn' }),
      (onWarning) => unmarshal(Doc, xml, { unknown: 'warn', collectErrors: true, onWarning }),
      (onWarning) => context.unmarshal(xml, { collectErrors: true, onWarning }),
      () => [...pipeline(new XmlReader(xml), stages.log(console.warn))],
    ];
    for (const read of reads) texts.push(...(await said(read)));
  }
  expectClean(texts);
});

test('in every place of a schema, and in its name', async () => {
  const at = folderWith();
  const texts = [];
  const needy = SCHEMA.replace('type="xs:int"', 'xmlns:i="urn:i" type="i:int"');
  const variants = [
    ...everywhere(SCHEMA, [REFERENCES]),
    needy.replaceAll('urn:i', `urn:${REFERENCES}`).replace('j.xsd', REFERENCES),
  ];
  for (const xsd of variants) {
    const file = at(`${ALL}.xsd`);
    writeFileSync(file, xsd);
    const work = async (onWarning) =>
      (await loadSchema(file, { onWarning })).unmarshal(BODY.replace('[w]', '[x]'));
    texts.push(...(await said(work)));
  }
  texts.push(...(await said(() => loadSchema(at(`absent${ALL}.xsd`)))));
  expectClean(texts);
});

test('in values to write, and in JSON', async () => {
  const works = [
    () => write(make(Doc, { size: ALL })),
    () => write(make(Doc, { size: 1, word: LEGAL })),
    () => write(make(Doc, { size: 1 }), { rootName: ALL }),
    () => fromPlain(Doc, { size: 1, [ALL]: 1 }, { unknown: 'error' }),
    () => fromPlain(Doc, { size: 1, [ALL]: 1 }, { unknown: 'warn' }),
    () => fromPlain(Doc, { size: 1, word: ALL }),
    () => fromPlain(Doc, { size: 1, to: ALL }),
    () => fromPlain(Doc, { $type: ALL }),
  ];
  for (const work of works) expectClean(await said(work));
});

test('in HTTP headers and SOAP messages', async () => {
  const latin1 = forged('\t\x7F\x85\x9B');
  const service = { operations: { go: { input: Doc, output: Doc } } };
  const handler = soapHandler(service, { go: (doc) => doc });
  const texts = [];
  for (const headers of [
    { 'content-type': latin1 },
    { 'content-type': `text/xml; charset="${latin1}"` },
    { 'content-type': 'text/xml', 'content-encoding': '\x9BFORGED' },
  ])
    texts.push(...(await said(() => readBody(Doc, new Response(Buffer.from(BODY), { headers })))));
  const fetch = async () => new Response('', { status: 502, statusText: '\tFORGED\x9B' });
  texts.push(
    ...(await said(() => soapClient(service, 'http://localhost/', { fetch }).go({ size: 1 }))),
  );

  const message = envelope(
    '<doc xmlns="urn:d"><size>1</size></doc>',
    '<h xmlns="urn:h" s:mustUnderstand="1"/>',
  );
  for (const body of [...everywhere(message), ...everywhere(envelope(BODY), [REFERENCES])]) {
    const init = { method: 'POST', headers: { 'content-type': 'text/xml' }, body };
    const answer = await handler(new Request('http://localhost/', init));
    if (answer.headers.get('content-type').includes('json'))
      texts.push((await answer.json()).detail);
    else {
      const fault = (await unmarshalEnvelope(answer, { body: [Doc] })).body;
      if (fault instanceof SoapFault) texts.push(fault.reason);
    }
  }
  expectClean(texts);
});

test("a SOAP fault's reason is exact, and its message is safe to print", async () => {
  const service = { operations: { go: { input: Doc } } };
  const handler = soapHandler(service, {
    go() {
      throw new SoapFault('Sender', `no${LEGAL}`);
    },
  });
  const fetch = (url, init) => handler(new Request(url, init));
  const fault = await rejected(soapClient(service, 'http://localhost/', { fetch }).go({ size: 1 }));
  expect(fault.reason).toBe(`no${LEGAL}`);
  expectClean([fault.message]);
});

test('they are spelled as in JSON', () => {
  expect(thrown(() => unmarshal(Doc, '<doc xmlns="a&#10;&#x9B;&#x202E;"/>')).message).toContain(
    String.raw`{a\n\u009b\u202e}doc`,
  );
});

describe('on the command line', () => {
  const documents = [...everywhere(BODY, [LEGAL, REFERENCES, '\u061CFORGED'])];
  const at = folderWith({
    ...Object.fromEntries(documents.map((xml, i) => [`${i}.xml`, xml])),
    's.xsd': SCHEMA.replace(/<xs:import.*?>/g, ''),
    [`${ALL}.xml`]: `<a>${ALL}`,
    [`good${ALL}.xml`]: BODY,
    [`${ALL}.xsd`]: SCHEMA.replace('urn:i', REFERENCES).replace('xs:int', `xs:${LEGAL}`),
    [`${ALL}.json`]: `{"a": ${ALL}`,
    'keys.json': JSON.stringify({ size: 1, word: [ALL], [ALL]: 1 }),
    [`${ALL}.cjs`]: `throw new Error(${JSON.stringify(ALL)})`,
  });

  test.each([
    ['documents', ['check', '-s', 's.xsd', ...documents.map((_, i) => `${i}.xml`)]],
    ['names of documents', ['check', `${ALL}.xml`, `good${ALL}.xml`, `absent${ALL}.xml`]],
    ['a schema', ['check', '0.xml', '-s', `${ALL}.xsd`]],
    ['a schema that is absent', ['generate', `absent${ALL}.xsd`, '-o', 'out']],
    ['a folder to write to', ['generate', 's.xsd', '-o', `out${ALL}`]],
    ['broken JSON', ['convert', `${ALL}.json`, '-s', 's.xsd']],
    ['the values of JSON', ['convert', 'keys.json', '-s', 's.xsd']],
    ['a module', ['schema', `${ALL}.cjs`]],
    ['a sample', ['infer', `${ALL}.xml`]],
    ['a name that looks like an option', ['check', `--${ALL}`]],
  ])('%s', (_, args) => {
    const { stdout, stderr } = node([CLI, ...args], { cwd: at() });
    expectClean(`${stdout}${stderr}`.split('\n'));
  });
});
