// Each layer words an error for its own reader, and leaves text that only looks like advice alone.
import { parseTree, xs } from 'xmlbind';
import { problemOf } from 'xmlbind/http';
import { folderWith } from '../support/files';
import { rejected, thrown } from '../support/helpers';
import { CLI, node } from '../support/run';
import { load, root, xsd } from '../support/xsd';

const latin1 = (text) => Buffer.from(text, 'latin1');

describe("a schema's document gets no advice about converters", () => {
  const union = '<xs:simpleType name="u"><xs:union memberTypes="xs:int xs:date"/></xs:simpleType>';
  test.each([
    ['xs:boolean', 'yes', /expected true, false, 1 or 0$/],
    ['xs:double', '1,5', /such as 1.5 or 2e3$/],
    ['xs:date', '31.12.2024', /such as 2024-12-31$/],
    ['u', '31/12/2024', /xs\.int: .*; .*such as 2024-12-31$/],
    ['xs:int', 'a. For this form use b', /use b" is not a valid xs\.int: expected an integer/],
  ])('%s', async (type, text, reason) => {
    const context = await load(`${union}<xs:element name="r" type="${type}"/>`);
    expect(thrown(() => context.unmarshal(`<r>${text}</r>`)).reason).toMatch(reason);
  });

  test('but a programmer does', () => {
    expect(thrown(() => xs.union(xs.date, xs.boolean).parse('31/12/2024')).reason).toMatch(
      /2024-12-31\. For this form use .*; .* 1 or 0\. For other words use/,
    );
  });
});

test.each([
  [
    '<xs:simpleType name="a"><xs:restriction base="xs:int"><xs:length value="1"/></xs:restriction></xs:simpleType>',
    /^A facet is wrong: length does not apply/,
  ],
  ['<xs:element name="r" substitutionGroup="a b"/>', /^The element a is not defined/],
  ['<xs:element name="r" substitutionGroup="1a"/>', /"1a" is not a valid xs\.QName/],
  ['<xs:element name="r"><xs:key name="k"/></xs:element>', /^A key needs a field/],
])("a schema's author hears what is wrong with %s", async (content, reason) => {
  expect((await rejected(load(content))).reason).toMatch(reason);
});

test.each([
  ['<a>\xE9</a>', /^The bytes here are not valid utf-8 \(the default\)/],
  ['<?xml version="1.0" encoding="x-none"?><a/>', /^The encoding "x-none" is not supported/],
])('the sender of %j is not told to pass an option', (xml, problem) => {
  const error = thrown(() => parseTree(latin1(xml)));
  expect(error.reason).toMatch(/option/);
  expect(problemOf(error)!.detail.split('. ')).toEqual([
    expect.stringMatching(problem),
    'Send UTF-8, or the right charset',
  ]);
});

describe('the command line', () => {
  const check = (content) => {
    const items = '<xs:element name="n" type="xs:int" minOccurs="0" maxOccurs="unbounded"/>';
    const schema = xsd(root(`<xs:sequence>${items}</xs:sequence>`, 'mixed="true"'));
    const at = folderWith({ 'a.xml': latin1(content), 'a.xsd': schema });
    return node([CLI, 'check', at('a.xml'), '--schema', at('a.xsd')]).stderr;
  };

  test('names its flag in errors and warnings', () => {
    expect(check('<r>\xE9</r>')).toContain('such as --encoding windows-1252');
    expect(check('<?xml version="1.0" encoding="latin1"?><r>\xC3\xA9</r>')).toContain(
      'If they are, pass --encoding utf-8',
    );
  });

  test('takes no text of the document for its own', () => {
    const printed = check("<r><n>encoding: 'x' not read further</n></r>");
    expect(printed).toContain(`"encoding: 'x' not read further" is not a valid`);
    expect(printed).not.toContain('stopped after');
  });

  test('says when it stopped early', () => {
    expect(check(`<r>${'<n>x</n>\n'.repeat(10_001)}</r>`)).toContain('stopped after 10000');
  });
});
