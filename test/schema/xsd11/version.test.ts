import { generateClasses } from 'xmlbind/schema';
import { folderWith } from '../../support/files';
import { rejected, warnings } from '../../support/helpers';
import { importGenerated, load, root, xsd } from '../../support/xsd';

const VC = 'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"';
const typed = (type, condition) => `<xs:element name="r" type="xs:${type}" ${condition}/>`;
const BOTH = typed('string', 'vc:maxVersion="1.1"') + typed('int', 'vc:minVersion="1.1"');
const valueIn = (context) => context.unmarshal('<r>7</r>').value;

test('a schema for both versions is 1.0 unless 1.1 is asked for', async () => {
  expect(valueIn(await load(BOTH, VC))).toBe('7');
  expect(valueIn(await load(BOTH, VC, {}, { xsdVersion: '1.1' }))).toBe(7);
});

test('generated code keeps the version, from the option or the configuration', async () => {
  const main = folderWith({ 'main.xsd': xsd(BOTH, VC) })('main.xsd');
  expect((await generateClasses(main)).get('schemas.ts')).not.toContain('xsdVersion');
  for (const options of [{ xsdVersion: '1.1' }, { config: { xsdVersion: '1.1' } }] as const) {
    const files = await generateClasses(main, options);
    expect(files.get('schemas.ts')).toContain("xsdVersion: '1.1'");
    expect(valueIn(importGenerated(files).context)).toBe(7);
  }
});

test.each([
  ['vc:typeAvailable="xs:int xs:error"', 'vc:typeUnavailable="xs:int xs:error"'],
  ['vc:typeUnavailable="xs:int xs:nothing"', 'vc:typeAvailable="xs:int xs:nothing"'],
  ['vc:typeUnavailable="int"', 'vc:typeAvailable="int"'],
  ['vc:facetAvailable="xs:assertion xs:length"', 'vc:facetUnavailable="xs:assertion"'],
  ['vc:facetUnavailable="xs:minScale"', 'vc:facetAvailable="xs:minScale"'],
  ['vc:minVersion="1.10" vc:maxVersion="1.2"', 'vc:minVersion="1.2"'],
])('%s holds, and %s does not', async (holds, fails) => {
  expect(
    valueIn(
      await load(typed('string', fails) + typed('int', holds), VC, {}, { xsdVersion: '1.1' }),
    ),
  ).toBe(7);
});

test('a condition on xs:schema empties it in 1.1', async () => {
  const others = { 'o.xsd': xsd('<xs:future/>', `${VC} vc:minVersion="2" novel="yes"`) };
  const schema = `<xs:include schemaLocation="o.xsd"/>${typed('int', '')}`;
  expect(valueIn(await load(schema, '', others))).toBe(7);
});

test('a wrong condition or version is refused', async () => {
  const error = await rejected(
    load(typed('int', 'vc:minVersion="x"'), VC, {}, { xsdVersion: '1.1' }),
  );
  expect(error.message).toMatch(/main\.xsd: vc:minVersion must be a decimal number/);
  expect((await rejected(load('', '', {}, { xsdVersion: 1.1 }))).message).toMatch(/must be '1.0'/);
});

test('documentation may show 1.1 without making the schema need it', async () => {
  const shown = '<xs:annotation><xs:documentation><xs:assert/></xs:documentation></xs:annotation>';
  expect(valueIn(await load(shown + BOTH, VC))).toBe('7');
});

test('a resolver is asked once and a warning is given once, though 1.0 is tried first', async () => {
  const resolve = jest.fn(({ namespace }) =>
    namespace === 'urn:o'
      ? { content: xsd(root('', 'defaultAttributesApply="false"'), 'targetNamespace="urn:o"') }
      : undefined,
  );
  const [options, seen] = warnings({ resolve });
  const links =
    '<xs:import namespace="urn:x" schemaLocation="x.xsd"/><xs:import namespace="urn:o"/>';
  expect(valueIn(await load(links + BOTH, VC, {}, options))).toBe(7);
  expect(resolve).toHaveBeenCalledTimes(2);
  expect(seen).toHaveLength(1);
});
