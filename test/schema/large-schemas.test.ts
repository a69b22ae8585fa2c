import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, unmarshal, XmlContext, XmlElement, XmlType } from 'xmlbind';
import { decorateLater, generateClasses, generateSchema } from 'xmlbind/schema';
import { ROOT, typeCheck } from '../support/compile';
import { folderWith } from '../support/files';
import { node } from '../support/run';
import { importGenerated, root, xsd } from '../support/xsd';
import { CASES, expectCase } from './cases';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');
/** Types with so many fields in all, fifty in each. */
const padding = (count) =>
  times(Math.ceil(count / 50), (i) => {
    const fields = times(Math.min(50, count - 50 * i), (j) => `<xs:attribute name="a${j}"/>`);
    return `<xs:complexType name="Padding${i}">${fields}</xs:complexType>`;
  });
const schemaOf = (content) => folderWith({ 'main.xsd': xsd(content) })('main.xsd');
const SMALL = root('<xs:sequence><xs:element name="n" type="xs:int" minOccurs="0"/></xs:sequence>');
const LARGE = SMALL + padding(1000);

test.each([
  [1000, undefined, '@XmlRoot('],
  [1000, false, 'decorate('],
  [1001, undefined, 'decorateLater('],
  [1001, false, 'decorateLater('],
  [1001, true, '@XmlRoot('],
])('%i fields with decorators: %s are bound by %s', async (count, decorators, expected) => {
  const files = await generateClasses(schemaOf(SMALL + padding(count - 1)), { decorators });
  const forms = [...files.values()].join().match(/^(@XmlRoot|decorate\w*)\(/gm);
  expect(new Set(forms)).toEqual(new Set([expected]));
});

const SOME_CASES = Object.entries(CASES).filter((_, i) => i % 4 === 0);

test.each(SOME_CASES)('the classes behave like loadSchema: %s', async (_, found) => {
  const files = await generateClasses(schemaOf(found.schema + padding(1001)));
  expectCase(importGenerated(files).context, found);
});

test('they compile, and have the names and models of those with decorators', async () => {
  const files = await generateClasses(schemaOf(LARGE));
  const paths = [...files.keys()].map(folderWith(Object.fromEntries(files), join(ROOT, 'out')));
  expect(typeCheck(paths, { noUnusedLocals: true, erasableSyntaxOnly: true })).toEqual([]);
  const later = importGenerated(files);
  const decorated = importGenerated(await generateClasses(schemaOf(LARGE), { decorators: true }));
  expect(Object.keys(later)).toEqual(Object.keys(decorated));
  expect(generateSchema([later.context])).toEqual(generateSchema([decorated.context]));
});

test('they work with no context, and can be extended', async () => {
  const { R } = importGenerated(await generateClasses(schemaOf(LARGE)), 'types');
  expect(unmarshal(R, '<r><n>1</n></r>')).toEqual(build(R, { n: 1 }));
  @XmlType()
  class Own extends R {
    @XmlElement({ type: String }) note?: string;
  }
  const context = new XmlContext([Own]);
  expect(context.unmarshal('<r><n>1</n><note>a</note></r>')).toEqual({ n: 1, note: 'a' });
});

test('the fields of a class are declared once, when it is first used', () => {
  class Item {
    name?: string;
  }
  const fields = jest.fn(() => ({ name: XmlElement() }));
  decorateLater(Item, fields);
  expect(fields).not.toHaveBeenCalled();
  for (let i = 0; i < 2; i++)
    expect(unmarshal(Item, '<i><name>a</name></i>', { rootName: 'i' })).toEqual({ name: 'a' });
  expect(fields).toHaveBeenCalledTimes(1);
});

test.each([
  [[], 'decorateLater(', /Left the decorators out.*--decorators overrides/],
  [['--decorators'], '@XmlRoot(', /^(?![^]*Left)/],
])('the command with %j writes %s', (flags, form, note) => {
  const out = folderWith({})('out');
  const command = [join(ROOT, 'dist/cjs/cli/main.js'), 'generate', schemaOf(LARGE), '--out', out];
  expect(node([...command, ...flags]).stderr).toMatch(note);
  expect(readFileSync(join(out, 'types.ts'), 'utf8')).toContain(form);
});
