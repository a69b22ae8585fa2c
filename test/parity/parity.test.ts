// One table of cases goes through every way to read and to write, and each must give the same verdict.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as lib from 'xmlbind';
import { readBody, xmlHandler, xmlResponse } from 'xmlbind/http';
import { fromPlain, toPlain } from 'xmlbind/json';
import { marshalFile, unmarshalFile } from 'xmlbind/node';
import { loadSchema } from 'xmlbind/schema';
import { soapClient, unmarshalEnvelope } from 'xmlbind/soap';
import { stringify } from '../../src/json/stringify';
import { ROOT } from '../support/compile';
import { folderWith } from '../support/files';
import { chunked, collect, make, rejected, textOf, warnings, XSI } from '../support/helpers';
import { CLI, node } from '../support/run';
import { CLASS_CASES, SCHEMA, SCHEMA_CASES } from './cases';
import classesFrom from './model.cjs';

const MODEL = join(__dirname, 'model.cjs');
const at = folderWith({
  's.xsd': SCHEMA,
  'other.xsd':
    '<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:other"><element name="other" type="string"/></schema>',
  'model.cjs': `module.exports = require(${JSON.stringify(MODEL)})(require(${JSON.stringify(ROOT)}));`,
});

function fileWith(name, content) {
  writeFileSync(at(name), content);
  return at(name);
}

const headers = { 'content-type': 'text/xml' };
const post = (body) => new Request('http://localhost/', { method: 'POST', headers, body });
const envelope = (xml) =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${xml}</s:Body></s:Envelope>`;

/** A record with a fault must not be delivered. */
async function onlyRecord(records) {
  const got = [];
  try {
    for await (const record of records) got.push(record);
  } catch (error) {
    if (got.length === 0) throw error;
  }
  expect(got).toHaveLength(1);
}

const READERS = {
  unmarshal: ({ context, Doc }, xml, options) => context.unmarshal(Doc, xml, options),
  collectErrors: ({ context }, xml, options) =>
    context.unmarshal(xml, { ...options, collectErrors: true }),
  preserve: ({ context }, xml, options) => context.unmarshal(xml, { ...options, preserve: true }),
  unmarshalStream: ({ context }, xml, options) =>
    context.unmarshalStream(chunked(xml, 50), options),
  unmarshalFile: ({ context, Doc }, xml, options) =>
    unmarshalFile(Doc, fileWith('in.xml', xml), { ...options, context }),
  unmarshalEach: ({ context }, xml, options) =>
    onlyRecord(context.unmarshalEach(xml, { ...options, path: 'doc' })),
  'unmarshalEach in a list': ({ context, Doc }, xml, options) =>
    collect(context.unmarshalEach(Doc, `<list>${xml}</list>`, { ...options, path: 'list/doc' })),
  'unmarshalEach with collectErrors': ({ context }, xml, options) =>
    onlyRecord(context.unmarshalEach(xml, { ...options, path: 'doc', collectErrors: true })),
  XmlReader({ context, Doc }, xml, options) {
    const reader = context.reader(`<list>${xml}</list>`, options);
    reader.next();
    reader.next();
    return reader.readInstance(Doc);
  },
  async XmlStreamReader({ context, Doc }, xml, options) {
    const reader = context.streamReader(chunked(xml, 50), options);
    await reader.next();
    return reader.readInstance(Doc);
  },
  readBody: ({ context, Doc }, xml, options) => readBody(Doc, post(xml), { ...options, context }),
  async xmlHandler({ context, Doc }, xml, options) {
    const response = await xmlHandler(Doc, () => undefined, { ...options, context })(post(xml));
    if (!response.ok) throw await response.json();
  },
  unmarshalEnvelope: ({ context, Doc }, xml, options) =>
    unmarshalEnvelope(envelope(xml), { ...options, context, body: [Doc] }),
  soapClient({ context, Doc }, xml, options) {
    const fetch = async () => new Response(envelope(xml), { headers });
    const service = { context, operations: { get: { output: Doc } } };
    return soapClient(service, 'http://localhost/', { ...options, fetch }).get(undefined);
  },
};

const validate = 'error';
const answer = (accept) => (value, context) => {
  const request = new Request('http://localhost/', { headers: { accept } });
  return xmlResponse(value, { context, validate, request }).text();
};
const WRITERS = {
  marshal: (value, context) => context.marshal(value, { validate }),
  marshalStream: (value, context) => textOf(context.marshalStream(value, { validate })),
  marshalFile: (value, context) => marshalFile(value, at('out.xml.gz'), { context, validate }),
  XmlWriter: (value, context) => context.writer({ validate }).instance(value).end(),
  toPlain: (value, context) => toPlain(value, { context, validate }),
  'an XML answer': answer('application/xml'),
  'a JSON answer': answer('application/json'),
  soapClient: (value, context) => {
    const fetch = async (_url, { body }) => (
      await textOf(body),
      new Response(null, { status: 202 })
    );
    const service = { context, operations: { put: { input: value.constructor } } };
    return soapClient(service, 'http://localhost/', { validate, fetch }).put(value);
  },
};

/** The code with which some work is refused, or `valid`. */
async function verdictOf(work) {
  try {
    await work();
    return 'valid';
  } catch (error) {
    // Of collected errors, the first has the say.
    return error.code ?? String(error).slice(0, 200);
  }
}

async function expectAll(ways, code, run) {
  const verdicts = [];
  for (const [name, way] of Object.entries(ways))
    verdicts.push([name, await verdictOf(() => run(way))]);
  expect(verdicts.filter(([, verdict]) => !new RegExp(code ?? '^valid$').test(verdict))).toEqual(
    [],
  );
}

async function withSchema(...files) {
  const contexts = await Promise.all(files.map((file) => loadSchema(at(file))));
  const context = contexts.length === 1 ? contexts[0] : new lib.XmlContext(contexts);
  return { context, Doc: context.unmarshal('<doc/>').constructor };
}

function withClasses() {
  const { Doc } = classesFrom(lib);
  return { context: new lib.XmlContext([Doc]), Doc };
}

describe.each([
  ['classes', CLASS_CASES, withClasses, ['--classes', at('model.cjs')]],
  ['a schema', SCHEMA_CASES, () => withSchema('s.xsd'), ['--schema', at('s.xsd')]],
  ['joined schemas', SCHEMA_CASES, () => withSchema('other.xsd', 's.xsd'), undefined],
])('with %s', (_, cases, load, flags) => {
  let model;
  beforeAll(async () => (model = await load()));

  test.each(cases)('reading: $name', async ({ code, xml, json, options }) => {
    await expectAll(READERS, code, (read) => read(model, xml, options));
    const { context, Doc } = model;
    if (json)
      await expectAll({ fromPlain }, code, (read) =>
        read(Doc, json, { ...options, context, validate }),
      );
  });

  test.each(cases.filter(({ value }) => value))('writing: $name', ({ code, value }) =>
    expectAll(WRITERS, code, (write) => write(make(model.Doc, value), model.context)),
  );

  test.each(cases.filter(({ code }) => !code))(
    'through JSON and back: $name',
    ({ xml, options }) => {
      const { context, Doc } = model;
      const value = context.unmarshal(Doc, xml, options);
      const json = JSON.parse(stringify(toPlain(value, { context })));
      expect(context.marshal(fromPlain(Doc, json, { ...options, context, validate }))).toBe(
        context.marshal(value),
      );
    },
  );

  if (!flags) return;
  // The command line has no flags for the options.
  const plain = cases.filter(({ options }) => !options);

  test('xmlbind check', () => {
    const files = plain.map(({ xml }, i) => fileWith(`${i}.xml`, xml));
    const lines = node([CLI, 'check', ...flags, ...files])
      .stdout.trimEnd()
      .split('\n');
    expect(lines.map((line, i) => [plain[i].name, line.endsWith(': valid')])).toEqual(
      plain.map(({ name, code }) => [name, !code]),
    );
  });

  test.each(plain.filter(({ json }) => json))('xmlbind convert: $name', ({ code, xml, json }) => {
    const convert = (input) => node([CLI, 'convert', ...flags, '--root', 'doc'], { input }).status;
    expect(convert(stringify(json))).toBe(code ? 1 : 0);
    if (!code) expect(convert(xml)).toBe(0);
  });
});

test('fromPlain warns of what a schema forbids, and toPlain takes an unfinished value', async () => {
  const { context, Doc } = await withSchema('s.xsd');
  const [options, seen] = warnings({ context });
  const json = { pay: { card: '1', cash: '2' } };
  expect(toPlain(fromPlain(Doc, json, options), options)).toMatchObject(json);
  expect(toPlain(make(Doc, { row: [{}] }), options)).toMatchObject({ row: [{}] });
  expect(seen.map(({ code, path }) => [code, path])).toEqual([
    ['UNEXPECTED_CONTENT', '/doc/pay/cash'],
  ]);
});

test('only the records that have a fault are held back', async () => {
  const { context } = await withSchema('s.xsd');
  const xml =
    '<list other=""><doc size="1"/>text<doc size="2"/><doc size="x"/><doc size="3"/></list>';
  const sizes = [];
  const read = async () => {
    for await (const { size } of context.unmarshalEach(xml, {
      path: 'list/doc',
      collectErrors: true,
    }))
      sizes.push(size);
  };
  expect([(await rejected(read())).errors.length, sizes]).toEqual([3, [1, 2, 3]]);
});

test('an element that is no root is checked against its type', async () => {
  const { context } = await withSchema('s.xsd');
  const Pay = context.unmarshal('<doc><pay><card/></pay></doc>').pay.constructor;
  const [xml, json] = ['<pay><card>1</card><cash>2</cash></pay>', { card: '1', cash: '2' }];
  const ways = {
    unmarshal: () => context.unmarshal(Pay, xml, { rootName: 'pay' }),
    unmarshalEach: () =>
      collect(context.unmarshalEach(Pay, `<doc>${xml}</doc>`, { path: 'doc/pay' })),
    XmlReader() {
      const reader = context.reader(xml);
      reader.next();
      return reader.readInstance(Pay);
    },
    fromPlain: () => fromPlain(Pay, json, { context, validate }),
    marshal: () => context.marshal(make(Pay, json), { rootName: 'pay', validate }),
    toPlain: () => toPlain(make(Pay, json), { context, validate }),
  };
  await expectAll(ways, 'UNEXPECTED_CONTENT', (way) => way());
});

test('a subtype at the top is checked as itself', async () => {
  const xsd = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
    <xs:element name="top" type="base"/>
    <xs:complexType name="base" abstract="true"/>
    <xs:complexType name="sub"><xs:complexContent><xs:extension base="base">
      <xs:attribute name="n" type="xs:int"/>
    </xs:extension></xs:complexContent></xs:complexType>
  </xs:schema>`;
  const context = await loadSchema(fileWith('sub.xsd', xsd));
  const value = context.unmarshal(`<top ${XSI} xsi:type="sub" n="1"/>`);
  const options = { context, validate };
  expect(fromPlain(value.constructor, toPlain(value, options), options)).toStrictEqual(value);
});
