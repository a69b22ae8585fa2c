import { mkdirSync, symlinkSync } from 'node:fs';
import { generateClasses, loadSchema } from 'xmlbind/schema';
import { folderWith } from '../support/files';
import { rejected, warnings } from '../support/helpers';
import { importGenerated, inNamespace, root, xsd } from '../support/xsd';

const link = (name, location = `https://schemas.example/v1/${name}.xsd`) =>
  `<xs:import namespace="urn:${name}"${location && ` schemaLocation="${location}"`}/>`;
const ref = (name, local = name) => `<xs:element xmlns:n="urn:${name}" ref="n:${local}"/>`;
const using = (links, ...refs) => xsd(links + root(`<xs:sequence>${refs.join('')}</xs:sequence>`));
const element = (local, type = 'xs:int') => `<xs:element name="${local}" type="${type}"/>`;
const schemaOf = (name, content = element(name)) => xsd(content, inNamespace(`urn:${name}`));
const include = (location) => `<xs:include schemaLocation="${location}"/>`;

const MAIN = using(link('o'), ref('o'));
const XML = '<r><o xmlns="urn:o">1</o></r>';
const TEXT = schemaOf('o', element('o', 'xs:string'));

/** Loads `main.xsd`, or the files that are named, and fails on a warning. */
function load(files, names = ['main.xsd']) {
  const at = folderWith({ 'main.xsd': MAIN, ...files });
  const onWarning = ({ message }) => expect(message).toBeUndefined();
  return loadSchema(names.map(at), { onWarning });
}
const read = async (files, names?) => (await load(files, names)).unmarshal(XML);

describe('a missing import is found by its namespace', () => {
  test.each(['https://schemas.example/o.xsd', '../gone/o.xsd', 'http://[', ''])(
    'for the location "%s"',
    async (location) => {
      const main = using(link('o', location), ref('o'));
      expect(await read({ 'main.xsd': main, 'any name.txt': schemaOf('o') })).toEqual({ o: 1 });
    },
  );

  test('and gives the code that a catalog would', async () => {
    const at = folderWith({ 'main.xsd': MAIN, 'copy.xsd': schemaOf('o') });
    const files = await generateClasses(at('main.xsd'));
    expect(files).toEqual(await generateClasses(at('main.xsd'), { resolve: () => at('copy.xsd') }));
    expect(importGenerated(files).context.unmarshal(XML)).toEqual({ o: 1 });
  });

  test('beside the schema that asks, and beside those that are named', async () => {
    const files = {
      'main.xsd': xsd(include('sub/part.xsd')),
      'sub/part.xsd': using(link('o') + link('p'), ref('o'), ref('p')),
      'sub/1.xsd': schemaOf('o'),
      '2.xsd': schemaOf('p', link('q') + element('p', 'q:T').replace('/>', ' xmlns:q="urn:q"/>')),
      '3.xsd': schemaOf(
        'q',
        '<xs:simpleType name="T"><xs:list itemType="xs:int"/></xs:simpleType>',
      ),
    };
    const xml = XML.replace('</r>', '<p xmlns="urn:p">2 3</p></r>');
    expect((await load(files)).unmarshal(xml)).toEqual({ o: 1, p: [2, 3] });
  });

  test('among files that are broken, large or no files', async () => {
    const doctype = `<?xml version="1.0" encoding="UTF-16"?><!-- ${'licence '.repeat(9000)} -->
      <!DOCTYPE xs:schema PUBLIC "-//W3C//DTD XMLSchema 200102//EN" "XMLSchema.dtd" [<!ENTITY ns "urn:o">]>`;
    const at = folderWith({
      'main.xsd': MAIN,
      'a.xsd': '<xs:schema',
      'b.xsd': Buffer.from([0, 255, 254, 1]),
      'c.xsd': `<!-- ${'x'.repeat(3e6)}`,
      'd.xsd': schemaOf('other', '<xs:nonsense/>'),
      'e.xsd': schemaOf('o', '<xs:nonsense/>'),
      'empty.xsd': '',
      'w3c.xsd': Buffer.from(
        `\uFEFF${doctype}${schemaOf('o').replaceAll('urn:o', '&ns;')}`,
        'utf16le',
      ),
    });
    mkdirSync(at('folder.xsd'));
    symlinkSync(at('nowhere'), at('dangling.xsd'));
    expect((await loadSchema(at('main.xsd'))).unmarshal(XML)).toEqual({ o: 1 });
  });

  test('for an element that only --root asks for', async () => {
    const at = folderWith({ 'main.xsd': xsd(link('o')), 'x.xsd': schemaOf('o') });
    const files = await generateClasses(at('main.xsd'), { roots: ['o'] });
    expect(importGenerated(files)).toHaveProperty('O');
  });
});

describe('of several files with the namespace', () => {
  test.each([
    ['the one named as in the URL', { 'a.xsd': TEXT, 'o.xsd': schemaOf('o') }],
    [
      'the one that has what is used',
      { 'a.xsd': schemaOf('o', element('z')), 'b.xsd': schemaOf('o') },
    ],
    ['a schema before its backup', { 'a.xsd.bak': TEXT, 'b.xsd': schemaOf('o') }],
    [
      'any of two copies',
      { 'a.xsd': schemaOf('o'), 'b.xsd': schemaOf('o', `\r\n<!-- a copy -->${element('o')}`) },
    ],
    [
      'the one that both others include',
      {
        'a.xsd': schemaOf('o', include('c.xsd') + element('z')),
        'b.xsd': schemaOf('o', include('c.xsd') + element('z', 'xs:date')),
        'c.xsd': schemaOf('o'),
      },
    ],
  ])('%s is used', async (_, files) => expect(await read(files)).toEqual({ o: 1 }));

  test.each([
    ['the others', ''],
    ['the others, in a circle', include('z.xsd')],
  ])('the one that includes %s is used', async (_, back) => {
    const context = await load({
      'a.xsd': schemaOf('o', back + element('o')),
      'z.xsd': schemaOf('o', include('a.xsd') + element('more')),
    });
    expect(context.unmarshal('<more xmlns="urn:o">2</more>')).toEqual({ value: 2 });
  });

  test('parts that do not know each other are all used', async () => {
    const context = await load({
      'main.xsd': using(link('o'), ref('o'), ref('o', 'p')),
      'a.xsd': schemaOf('o'),
      'b.xsd': schemaOf('o', element('p')),
    });
    const xml = XML.replace('</r>', '<p xmlns="urn:o">2</p></r>');
    expect(context.unmarshal(xml)).toEqual({ o: 1, p: 2 });
  });

  test('none is guessed if they differ, and an argument decides', async () => {
    const files = { 'v1.xsd': schemaOf('o'), 'v2.xsd': TEXT };
    expect((await rejected(load(files))).message).toMatch(/v1\.xsd and .*v2\.xsd .* differ/);
    expect(await read(files, ['main.xsd', 'v2.xsd'])).toEqual({ o: '1' });
  });

  test.each([
    [{ 'o.xsd': schemaOf('o', '<xs:nonsense/>'), 'b.xsd': TEXT }, /o\.xsd: The element nonsense/],
    [{ 'a.xsd': schemaOf('o', element('z')) }, /a\.xsd has that namespace, but not the element o/],
  ])('the error says why one does not do (%#)', async (files, message) =>
    expect((await rejected(load(files))).message).toMatch(message),
  );

  test('a second version is not mixed into the one that is named', async () => {
    const files = {
      'v1.xsd': schemaOf('o', element('z')),
      'v2.xsd': schemaOf('o', element('z') + element('o')),
    };
    const { message } = await rejected(load(files, ['main.xsd', 'v1.xsd']));
    expect(message).toMatch(/v2\.xsd has that namespace, but defines the element z once more/);
  });
});

test('includes by URL are found, one with no namespace by its name', async () => {
  const type = (base) => `<xs:simpleType name="T"><xs:restriction base="${base}"/></xs:simpleType>`;
  const files = {
    'all.xsd': schemaOf(
      'o',
      include('https://x.example/?xsd=2') + include('https://x.example/t.xsd'),
    ),
    'old.xsd': xsd(type('xs:string')),
    'sub/top.xsd': using(link('o', '../all.xsd'), ref('o')),
    'saved.xsd': schemaOf('o', element('o', 'T')),
    't.xsd': xsd(type('xs:int')),
  };
  expect(await read(files, ['sub/top.xsd'])).toEqual({ o: 1 });
});

test('a schema that nothing needs is left where it is', async () => {
  const unused = `<xs:group name="g"><xs:sequence>${ref('o')}</xs:sequence></xs:group>`;
  const main = xsd(link('o') + unused + root(''));
  const [options, seen] = warnings();
  const generate = (files) =>
    generateClasses(folderWith({ 'main.xsd': main, ...files })('main.xsd'), options);
  expect(await generate({ 'o.xsd': schemaOf('o', element('o') + element('r')) })).toEqual(
    await generate({}),
  );
  expect(seen).toHaveLength(2);
  expect(seen[0].message).toMatch(/urn:o is missing.*left out.*extra argument/);
});

test('all that are missing are reported at once, with the simplest fix first', async () => {
  const links = link('idle') + link('o', 'https://me:secret@x.example/o.xsd') + link('p', 'p.xsd');
  const { message } = await rejected(
    load({
      'main.xsd': using(links + link('q', ''), ref('o'), ref('p'), ref('q')),
      'found.xsd': schemaOf(
        'q',
        link('deep') + `<xs:element name="q" xmlns:d="urn:deep" type="d:T"/>`,
      ),
    }),
  );
  expect(message.split('\n')).toEqual([
    expect.stringMatching(/is not defined\. 4 schemas are missing:$/),
    expect.stringMatching(/urn:o is missing: https:\/\/x\.example\/o\.xsd is not downloaded/),
    expect.stringMatching(/urn:p is missing: .*p\.xsd does not exist/),
    expect.stringMatching(/urn:deep is missing.*found\.xsd\)/),
    expect.stringMatching(/urn:idle is missing.*nothing refers to it/),
    expect.stringMatching(/^Put .* beside .* extra argument.*--download DIR.*--catalog.*resolve/),
  ]);
  expect(message).not.toContain('secret');
});

describe('in a WSDL', () => {
  const wsdl = (name, content) =>
    `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" targetNamespace="urn:${name}" xmlns:o="urn:o" xmlns:a="urn:a" xmlns:s="http://schemas.xmlsoap.org/wsdl/soap/">${content}</definitions>`;
  const files = {
    'service.wsdl': wsdl(
      's',
      `<import namespace="urn:a" location="http://x.example/s?wsdl=1"/>
      <binding name="B" type="a:Ping"><s:binding/><operation name="ping"><input><s:body/></input></operation></binding>`,
    ),
    'abstract.wsdl': wsdl(
      'a',
      `<types>${xsd(link('o', 'http://x.example/s?xsd=1'))}</types>
      <message name="In"><part name="p" element="o:o"/></message>
      <portType name="Ping"><operation name="ping"><input message="a:In"/></operation></portType>`,
    ),
  };

  test('its imports, and the schemas of its messages, are found', async () => {
    const at = folderWith({ ...files, 'types.xsd': schemaOf('o') });
    expect((await generateClasses(at('service.wsdl'))).get('services.ts')).toContain('input: O');
    const context = await loadSchema(at('abstract.wsdl'));
    expect(context.unmarshal('<o xmlns="urn:o">1</o>')).toEqual({ value: 1 });
  });

  test('one that loads without a schema does not fail because that is broken', async () => {
    const at = folderWith({ ...files, 'types.xsd': schemaOf('o', element('o', 'Nope')) });
    const [options, seen] = warnings();
    await loadSchema(at('abstract.wsdl'), options);
    expect(seen.at(-1).message).toMatch(/left out.*Nope is not defined/);
  });

  test('they can be extra arguments, and are reported if missing', async () => {
    const service = folderWith({ 's.wsdl': files['service.wsdl'] })('s.wsdl');
    const [abstract, types] = [folderWith(files)('abstract.wsdl'), folderWith({ t: TEXT })('t')];
    expect((await rejected(generateClasses(service))).message).toMatch(/urn:a is missing/);
    expect((await rejected(generateClasses([service, abstract]))).message).toMatch(
      /urn:o is missing/,
    );
    expect([...(await generateClasses([service, abstract, types])).keys()]).toContain(
      'services.ts',
    );
  });
});
