import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import express from 'express';
import { serve } from 'xmlbind/express';
import { fromPlain, toPlain } from 'xmlbind/json';
import { generateClasses } from 'xmlbind/schema';
import { ROOT, typeCheck } from '../support/compile';
import { folderWith } from '../support/files';
import { XSI } from '../support/helpers';
import { listen } from '../support/servers';
import { importGenerated, inNamespace, xsd } from '../support/xsd';

const text = (name, more = '') => `<xs:element name="${name}" type="xs:string" ${more}/>`;
const type = (content, name = '') =>
  `<xs:complexType ${name && `name="${name}"`}>${content}</xs:complexType>`;
const sequence = (content, more = '') => `<xs:sequence ${more}>${content}</xs:sequence>`;
const element = (name, content) => `<xs:element name="${name}">${type(content)}</xs:element>`;

const SCHEMA = xsd(`
  <xs:simpleType name="ST_Code"><xs:restriction base="xs:token"/></xs:simpleType>
  ${type(`${sequence(text('P_13_1'))}<xs:attribute name="P_13_1" type="ST_Code"/><xs:attribute name="style-id" type="xs:int" default="1"/>`, 'CT_RPr')}
  ${type(`<xs:complexContent><xs:restriction base="CT_RPr">${sequence(text('P_13_1'))}<xs:attribute name="style-id" type="xs:int" use="required"/></xs:restriction></xs:complexContent>`, 'CT_Sub')}
  ${element(
    'doc',
    sequence(`<xs:element name="rPr" type="CT_RPr"/>
      ${element('line', '<xs:simpleContent><xs:extension base="xs:string"><xs:anyAttribute processContents="skip"/></xs:extension></xs:simpleContent>')}
      <xs:choice maxOccurs="9">${text('Cd')}${text('Prtry')}</xs:choice>
      ${sequence(text('key') + text('val'), 'maxOccurs="9"')}`),
  )}`);
const DOCUMENT = `<doc><rPr ${XSI} xsi:type="CT_Sub" P_13_1="a" style-id="2"><P_13_1>b</P_13_1></rPr><line x="y">c</line><Cd>d</Cd><key>e</key><val>f</val></doc>`;
const schema = folderWith({ 's.xsd': SCHEMA })('s.xsd');
const wsdl = join(__dirname, '../soap/shop.wsdl');

/** Each set of files that a test has made, to be compiled together at the end. */
const generated = [];
async function generate(paths, config, options = {}) {
  const files = await generateClasses(paths, { config, ...options });
  generated.push(files);
  return files;
}

function expectRoundTrip(context, xml) {
  const value = context.unmarshal(xml);
  expect(context.unmarshal(context.marshal(value, { validate: 'error' }))).toStrictEqual(value);
  return value;
}

test('an empty configuration changes nothing', async () => {
  for (const path of [schema, wsdl])
    expect(await generateClasses(path, { config: {} })).toEqual(await generateClasses(path));
});

describe.each([true, false])('with decorators: %s', (decorators) => {
  test('classes, fields and modules get the names that are given', async () => {
    const config = {
      classes: { CT_RPr: 'Run', ST_Code: 'code', 'doc/line': 'Row', 'doc/(key)': 'Entry' },
      fields: {
        P_13_1: 'net',
        'CT_RPr/@P_13_1': 'kind',
        'CT_Sub/@style-id': 'style',
        'doc/line/text()': 'label',
        'doc/line/@*': 'more',
        'doc/Prtry': 'reasons',
        'doc/(key)': 'entries',
        // Two names can change places.
        'doc/key': 'val',
        'doc/(key)/val': 'key',
      },
      modules: { '': 'Word_ml' },
    };
    const files = await generate(schema, config, { decorators });
    const names = ['CTSub', 'Doc', 'Entry', 'Row', 'Run', 'code'];
    expect(Object.keys(importGenerated(files, 'Word_ml')).sort()).toEqual(names);
    expect(expectRoundTrip(importGenerated(files).context, DOCUMENT)).toEqual({
      rPr: { kind: 'a', style: 2, net: 'b' },
      line: { label: 'c', more: { x: 'y' } },
      reasons: [{ name: 'Cd', value: 'd' }],
      entries: [{ val: 'e', key: 'f' }],
    });
  });

  test("keepSpelling keeps the schema's spelling", async () => {
    const made = importGenerated(await generate(schema, { keepSpelling: true }, { decorators }));
    expect(Object.keys(made).sort()).toEqual(
      ['CT_RPr', 'CT_Sub', 'ST_Code', 'context', 'doc', 'key_group', 'line'].sort(),
    );
    expect(expectRoundTrip(made.context, DOCUMENT)).toEqual({
      rPr: { P_13_1Attribute: 'a', style_id: 2, P_13_1: 'b' },
      line: { value: 'c', otherAttributes: { x: 'y' } },
      Cd_or_Prtry: [{ name: 'Cd', value: 'd' }],
      keyGroup: [{ key: 'e', val: 'f' }],
    });
  });

  test('a kept spelling does not take a name that the language or generated code needs', async () => {
    const names =
      'class string default undefined xs decorate context mapType then require aNs Object __proto__ a-b a.b constructor'.split(
        ' ',
      );
    const content = (name) =>
      sequence(
        `<xs:element name="${name}" type="xs:decimal"/><xs:element ref="${name}" minOccurs="0"/>`.replace(
          ` name="${name}"`,
          ` form="unqualified" name="${name}"`,
        ),
      );
    const path = folderWith({
      s: xsd(names.map((name) => element(name, content(name))).join(''), inNamespace('urn:a')),
    })('s');
    const config = { keepSpelling: true, types: { 'xs:decimal': 'number' } };
    const { context } = importGenerated(await generate(path, config, { decorators }));
    for (const name of names) {
      const xml = `<a:${name} xmlns:a="urn:a"><${name}>1.5</${name}></a:${name}>`;
      expect(Object.values(expectRoundTrip(context, xml))).toContain(1.5);
    }
  });

  test('a service uses the mapped types and the new names', async () => {
    const config = {
      keepSpelling: 'classes',
      types: { 'xs:decimal': 'number' },
      classes: { 'element GetPriceResponse': 'shopService' },
      fields: { price: 'amount' },
    };
    const shop = importGenerated(await generate(wsdl, config, { decorators }));
    const handler = shop.createShopHandler({ getPrice: () => ({ amount: 7.5 }), ping() {} });
    const client = shop.createShopClient(await listen(express().use(serve(handler))));
    expect(await client.getPrice({ sku: '7' })).toStrictEqual(
      Object.assign(new shop.shopService(), { amount: 7.5 }),
    );
  });
});

test('keepSpelling can be for the fields alone, or the classes', async () => {
  const read = async (keepSpelling) =>
    importGenerated(await generate(schema, { keepSpelling })).context.unmarshal(DOCUMENT).rPr;
  const [fields, classes] = [await read('fields'), await read('classes')];
  expect([fields.constructor.name, fields.style_id]).toEqual(['CTSub', 2]);
  expect([classes.constructor.name, classes.styleId]).toEqual(['CT_Sub', 2]);
});

test('a key for something that roots leaves out is no mistake', async () => {
  const path = folderWith({ s: xsd(element('a', '') + element('b', sequence(text('c')))) })('s');
  const config = { classes: { a: 'First', b: 'Second' }, fields: { 'b/c': 'd' } };
  const files = await generate(path, config, { roots: ['a'] });
  expect(Object.keys(importGenerated(files)).sort()).toEqual(['First', 'context']);
});

describe('separateModules', () => {
  const version = (uri, field) =>
    xsd(
      `<xs:import namespace="urn:common" schemaLocation="common.xsd"/>
      <xs:element name="Document" type="Document"/>
      ${type(sequence('<xs:element name="Party" type="Party"/>'), 'Document')}
      ${type(`<xs:complexContent><xs:extension base="c:Party"><xs:attribute name="${field}" type="xs:int"/></xs:extension></xs:complexContent>`, 'Party')}`,
      `${inNamespace(uri)} xmlns:c="urn:common" xmlns:tns="${uri}"`,
    );
  const [V2, V8] = ['urn:x:note.001.02', 'urn:x:note.001.08'];
  const at = folderWith({
    'common.xsd': xsd(type('<xs:attribute name="id"/>', 'Party'), inNamespace('urn:common')),
    'v2.xsd': version(V2, 'two'),
    'v8.xsd': version(V8, 'eight'),
    '2019.xsd': version('http://example.com/2019/note', 'old'),
    '2020.xsd': version('http://example.com/2020/note', 'new'),
    'both.xsd': xsd(
      `<xs:import namespace="${V2}" schemaLocation="v2.xsd"/><xs:import namespace="${V8}" schemaLocation="v8.xsd"/>
      ${element('Document', sequence('<xs:element ref="a:Document"/><xs:element ref="b:Document"/>'))}`,
      `${inNamespace('urn:both')} xmlns:a="${V2}" xmlns:b="${V8}"`,
    ),
    ...Object.fromEntries(
      ['v1', 'v2'].map((each) => [
        `${each}.wsdl`,
        readFileSync(wsdl, 'utf8').replaceAll('urn:example:shop', `urn:example:shop:${each}`),
      ]),
    ),
  });
  const config = { separateModules: true };

  async function inBothOrders(names, given = config, options = {}) {
    const paths = names.map((name) => at(name));
    const files = await generate(paths, given, options);
    expect(await generateClasses(paths.reverse(), { config: given, ...options })).toEqual(files);
    return files;
  }

  test.each([true, false])(
    'gives each version its own names, in any order, with decorators: %s',
    async (decorators) => {
      const made = importGenerated(
        await inBothOrders(['v2.xsd', 'v8.xsd'], config, { decorators }),
      );
      expect(Object.keys(made).sort()).toEqual(['common', 'context', 'note_001_02', 'note_001_08']);
      const { context } = made;
      for (const [uri, field, { Document, Party }] of [
        [V2, 'two', made.note_001_02],
        [V8, 'eight', made.note_001_08],
      ]) {
        const xml = `<Document xmlns="${uri}"><Party id="a" ${field}="1"/></Document>`;
        const value = context.unmarshal(xml);
        expect([value.constructor, value.party.constructor]).toEqual([Document, Party]);
        expect([Document.name, Party.name]).toEqual(['Document', 'Party']);
        expect(value.party).toBeInstanceOf(made.common.Party);
        expect(context.marshal(value, { declaration: false })).toBe(xml);
        expect(fromPlain(Document, toPlain(value, { context }), { context })).toStrictEqual(value);
      }
    },
  );

  test('finds the version wherever it stands in the namespace', async () => {
    const files = await inBothOrders(['2019.xsd', '2020.xsd']);
    expect([...files.keys()]).toEqual(expect.arrayContaining(['2019-note.ts', '2020-note.ts']));
  });

  test('lets one module hold the namesakes of two others', async () => {
    const made = importGenerated(await generate(at('both.xsd'), config));
    const inner = [V2, V8].map((uri) => `<Document xmlns="${uri}"><Party/></Document>`).join('');
    const value = expectRoundTrip(made.context, `<Document xmlns="urn:both">${inner}</Document>`);
    expect([value, ...Object.values(value)].map((each) => each.constructor)).toEqual(
      [made.both, made.note_001_02, made.note_001_08].map(({ Document }) => Document),
    );
  });

  test('takes names for all versions, and for one', async () => {
    const names = {
      ...config,
      modules: { [V2]: 'old', [V8]: 'new' },
      classes: { Document: 'Note', [`{${V8}}Document`]: 'Note8' },
    };
    const made = importGenerated(await inBothOrders(['v2.xsd', 'v8.xsd'], names));
    expect([made.old.Note.name, made.newModule.Note8.name]).toEqual(['Note', 'Note8']);
  });

  test('gives two versions of a service a client each', async () => {
    const made = importGenerated(await inBothOrders(['v1.wsdl', 'v2.wsdl']));
    const handler = made.createShopV2Handler({ getPrice: () => ({ price: '2' }), ping() {} });
    const url = await listen(express().use(serve(handler)));
    const answer = await made.createShopV2Client(url).getPrice({ sku: '7' });
    expect(answer).toBeInstanceOf(made.shopV2.GetPriceResponse);
    await expect(made.createShopV1Client(url).getPrice({ sku: '7' })).rejects.toThrow();
  });
});

test('all of that code compiles', () => {
  expect(generated.length).toBeGreaterThan(0);
  const paths = generated.flatMap((files) => {
    const at = folderWith(Object.fromEntries(files), join(ROOT, 'out'));
    return [...files.keys()].map((name) => at(name));
  });
  expect(typeCheck(paths, { noUnusedLocals: true, noImplicitOverride: true })).toEqual([]);
});
