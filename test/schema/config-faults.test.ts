import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fastify from 'fastify';
import { generateClasses } from 'xmlbind/schema';
import { ROOT } from '../support/compile';
import { folderWith } from '../support/files';
import { rejected } from '../support/helpers';
import { CLI, node } from '../support/run';
import { inNamespace, root, xsd } from '../support/xsd';

const SCHEMA = xsd(
  `<xs:simpleType name="Amount"><xs:restriction base="xs:decimal"/></xs:simpleType>
  <xs:simpleType name="Fee"><xs:restriction base="Amount"/></xs:simpleType>
  <xs:complexType name="Money"><xs:simpleContent><xs:extension base="Amount"/></xs:simpleContent></xs:complexType>
  <xs:element name="Money" type="Money"/><xs:element name="cash" type="Money"/>
  <xs:complexType name="CT_Base"><xs:attribute name="id" type="xs:long" default="9007199254740993"/></xs:complexType>
  <xs:complexType name="Sub"><xs:complexContent><xs:extension base="CT_Base"><xs:sequence>
    <xs:element name="total" type="Money"/><xs:element name="at" type="xs:dateTime" default="2020-01-01T00:00:00"/>
    <xs:choice maxOccurs="2"><xs:element name="a" type="xs:QName"/><xs:element name="b" type="xs:int"/></xs:choice>
  </xs:sequence></xs:extension></xs:complexContent></xs:complexType>`,
  inNamespace('urn:one'),
);
const at = folderWith({
  'one.xsd': SCHEMA,
  'two.xsd': xsd('<xs:element name="cash" type="xs:int"/>', inNamespace('urn:two')),
  'old.xsd': xsd(root('')),
  'new.xsd': xsd(root('<xs:attribute name="a"/>')),
});
const generate = (config) => generateClasses([at('one.xsd'), at('two.xsd')], { config });

/** Mistakes that show without the schemas, and so to an editor too. */
const OF_FORM = [
  [{ typs: {} }, 'config.typs: there is no such setting. Did you mean "types"?'],
  [{ types: [] }, 'config.types: expected an object, found an array'],
  [{ types: { Amount: 1 } }, 'config.types["Amount"]: expected a string, found the number 1'],
  [{ types: { Amount: { converter: 'a' } } }, 'config.types["Amount"]: it needs "from"'],
  [{ types: { Amount: { type: 'number' } } }, '["Amount"].type: expected "Date"'],
  [{ types: { Amount: { type: 'Date', timezone: 'UTC' } } }, 'Did you mean "timeZone"?'],
  [{ classes: { Sub: 'A {} class B' } }, 'config.classes["Sub"]: "A {} class B" is no valid name'],
  [{ classes: { Sub: '' } }, 'is no valid name'],
  [{ fields: { total: '1st' } }, 'config.fields["total"]: "1st" is no valid name'],
  [{ fields: { total: '__proto__' } }, 'is no valid name'],
  [{ fields: { total: '$type' } }, 'is no valid name'],
  [{ modules: { 'urn:one': '../one' } }, 'config.modules["urn:one"]: "../one" is no name for a'],
  [{ keepSpelling: 'yes' }, 'expected true or false or "classes" or "fields"'],
  [{ separateModules: null }, 'config.separateModules: expected true or false, found null'],
  [[], 'config: expected an object'],
];

test.each([
  ...OF_FORM,
  [{ types: { Amount: { converter: 'a } from "b"; //', from: 'c' } } }, 'is no name of an export'],
  [{ types: { Amount: { type: 'Date', timeZone: 'Mars' } } }, '.timeZone: timeZone must be'],
  [{ types: { Amont: 'number' } }, 'named "Amont". Did you mean "Amount"?'],
  [{ types: { '{urn:two}Amount': 'number' } }, '"{urn:one}Amount"'],
  [{ types: { decimal: 'number' } }, 'Did you mean "xs:decimal"?'],
  [{ types: { 'xs:datetime': 'Date' } }, 'is no built-in type. Did you mean "xs:dateTime"?'],
  [{ types: { Amount: 'Number' } }, 'Did you mean "number"?'],
  [{ types: { Sub: 'number' } }, '{urn:one}Sub is a complex type, and only texts can be mapped'],
  [
    { types: { 'Sub/total': 'number' } },
    'Money is a complex type, and only texts can be mapped. To map its text',
  ],
  [
    { types: { 'Sub/total/text()': 'number' } },
    '"total" has the type {urn:one}Money. Start the key',
  ],
  [{ types: { 'Sub/totl': 'number' } }, 'has no "totl". Did you mean "total"?'],
  [{ types: { 'Sub/@id': 'string' } }, 'is inherited from {urn:one}CT_Base. Map it there'],
  [{ types: { 'Sub/at': 'number' } }, 'the texts of xs:dateTime cannot be read as number'],
  [{ types: { Amount: 'Date' } }, 'the texts of {urn:one}Amount cannot be read as Date'],
  [{ types: { 'xs:QName': 'string' } }, 'cannot be read as string'],
  [{ types: { Amount: 'Fee', Fee: 'Amount' } }, 'it leads back to'],
  [{ types: { 'xs:int': 'string', 'xsd:int': 'bigint' } }, '"xs:int" says something else'],
  [
    { types: { 'xs:integer': 'number' } },
    'default or fixed value "9007199254740993" cannot be mapped: a number cannot hold',
  ],
  [{ types: { 'xs:dateTime': 'Date' } }, '"2020-01-01T00:00:00" has no offset'],
  [
    { classes: { CTBase: 'Base' } },
    'config.classes["CTBase"]: no type or global element of the schemas is named "CTBase". Did you mean "CT_Base"?',
  ],
  [{ classes: { 'element Sub': 'A' } }, 'no global element of the schemas is named "Sub"'],
  [{ classes: { 'xs:int': 'Int' } }, 'xs:int is built in'],
  [{ classes: { 'Sub/total': 'Total' } }, '"total" has the type {urn:one}Money'],
  [{ classes: { 'Sub/totl': 'Total' } }, 'Sub has no "totl". Did you mean "total"?'],
  [{ classes: { Sub: 'Date' } }, '"Date" is a name that the language or generated code needs'],
  [{ classes: { Sub: 'class' } }, '"class" is a name that the language'],
  [{ classes: { Sub: 'Fee' } }, '"Fee" is also the name of what is generated for "Fee"'],
  [{ classes: { Money: 'Sum' } }, 'Start the key with "type " or "element "'],
  [{ classes: { cash: 'Coins' } }, 'Put {uri} before the key, or set separateModules'],
  [{ fields: { totl: 'sum' } }, 'no generated field binds "totl". Did you mean "total"?'],
  [{ fields: { 'Sub/id': 'key' } }, /"Sub" has no "id"\. .*"@id"/],
  [{ fields: { a: 'first' } }, 'For a choice, put its type before it'],
  [{ fields: { total: 'toString' } }, 'is the name of a method'],
  [{ fields: { '@id': 'total' } }, 'config.fields["@id"]: Sub would have two fields named "total"'],
  [{ fields: { 'Sub/a': 'x', 'Sub/b': 'y' } }, '"Sub/a" says something else'],
  [
    { modules: { 'urn:onee': 'a' } },
    'no schema has the namespace "urn:onee". Did you mean "urn:one"?',
  ],
  [{ modules: { 'urn:one': 'Two' } }, '"Two" is also the module of "urn:two"'],
  [{ modules: { 'urn:one': 'index' } }, 'is the name of another generated file'],
])('%j is refused', async (config, message) => {
  const error = await rejected(generate(config));
  expect(error).toMatchObject({ name: 'XmlModelError', code: 'INVALID_ARGUMENT' });
  expect(error.message).toMatch(message);
});

test('two versions in one namespace are refused, as one of them would be left out', async () => {
  const config = { separateModules: true };
  await expect(generateClasses([at('old.xsd'), at('new.xsd')], { config })).rejects.toThrow(
    /new\.xsd and .*old\.xsd both declare the element r/,
  );
});

test.each([
  ['{\r\n  "types": {\r\n    "Amont": "number" } }', 3, 5, 'types["Amont"]: no type'],
  [
    '{ "types": { "Fee": {\n "converter": "a", "form": "b" } } }',
    2,
    20,
    '["Fee"].form: there is no such',
  ],
  ['{ "classes": { "Sub": "A",\n "Sub": "B" } }', 2, 2, '"Sub" is given twice'],
  ['{ "types": {}, }', 1, 16, 'expected a key in double quotes'],
  ['{ // none\n}', 1, 3, 'JSON has no comments'],
  ['{ "keepSpelling": True }', 1, 19, 'expected a value'],
  ['{} {}', 1, 4, 'expected the end of the file'],
  ['', 1, 1, 'expected a value'],
  ['['.repeat(100_000), 1, 18, 'nested too deeply'],
])('a mistake in file %# has its line and column', async (text, line, column, reason) => {
  const file = folderWith({ 'c.json': text })('c.json');
  const error = await rejected(generate(file));
  expect(error).toMatchObject({ file, line, column, reason: expect.stringContaining(reason) });
});

test('a file may have a byte order mark, and be given as a URL', async () => {
  const config = { classes: { Sub: 'Ünter' } };
  const file = folderWith({ 'c.json': `\uFEFF${JSON.stringify(config)}` })('c.json');
  expect(await generate(pathToFileURL(file))).toEqual(await generate(config));
});

test('the JSON Schema for editors agrees with the generator', async () => {
  const body = JSON.parse(readFileSync(join(ROOT, 'config.schema.json'), 'utf8'));
  // Fastify has a JSON Schema validator built in.
  const customOptions = { removeAdditional: false, coerceTypes: false, useDefaults: false };
  const app = fastify({ ajv: { customOptions } }).post('/', { schema: { body } }, () => '');
  await app.ready();
  const isValid = app.validatorCompiler({ schema: body });
  const full = {
    $schema: './node_modules/xmlbind/config.schema.json',
    types: {
      Amount: 'number',
      Fee: { converter: 'fee', from: './fee.js' },
      'xs:dateTime': { type: 'Date', timeZone: 'UTC', truncate: true },
    },
    classes: { Sub: 'Größe' },
    fields: { total: '_sum' },
    modules: { 'urn:one': 'v-1' },
    keepSpelling: 'fields',
    xsdVersion: '1.1',
    separateModules: true,
  };
  expect(Object.keys(body.properties)).toEqual(Object.keys(full));
  expect(isValid(full)).toBe(true);
  expect([...(await generate(full)).keys()]).toContain('v-1.ts');
  expect(OF_FORM.filter(([config]) => isValid(config))).toEqual([]);
});

describe('the command', () => {
  function run(config) {
    const here = folderWith({ 's.xsd': SCHEMA, 'c.json': config, 'src/money.ts': '' });
    const line = 'generate s.xsd --config c.json --out src/gen';
    return { ...node([CLI, ...line.split(' ')], { cwd: here() }), here };
  }
  const converter = (from) => JSON.stringify({ types: { Amount: { converter: 'money', from } } });

  test('uses the file', () => {
    const { status, here } = run(converter('../money.js'));
    expect(status).toBe(0);
    expect(readFileSync(here('src/gen/one.ts'), 'utf8')).toContain("from '../money.js';");
  });

  test('shows a mistake in its line, and exits with 2', () => {
    expect(run('{\n  "clases": {}\n}')).toMatchObject({
      status: 2,
      stderr:
        'c.json:2:3: error: clases: there is no such setting. Did you mean "classes"?\n 2 |   "clases": {}\n   |   ^\n',
    });
  });

  test("says how the generated files reach a converter's module", () => {
    expect(run(converter('./src/money.js'))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('leads to no module. Did you mean "../money.js"?'),
    });
  });
});
