import { loadSchema } from 'xmlbind/schema';
import { folderWith } from '../../support/files';
import { inNamespace, root, xsd } from '../../support/xsd';
import { element, expectEachWay, sequence } from './ways';

const link = (kind, file, content = '') =>
  `<xs:${kind} schemaLocation="${file}.xsd">${content}</xs:${kind}>`;
const simple = (name, base) =>
  `<xs:simpleType name="${name}"><xs:restriction base="${base}"/></xs:simpleType>`;
const BASE = simple('T', 'xs:date') + root(sequence(element('a', 'type="T"')));
const AS_INT = simple('T', 'xs:int');
const INTEGERS = {
  kept: ['<r><a>1</a></r>'],
  refused: [['<r><a>2024-01-01</a></r>', /not a valid/]] as [string, RegExp][],
};

test.each([
  ['a schema', { main: link('override', 'base', AS_INT), base: BASE }],
  [
    'what that includes',
    { main: link('override', 'mid', AS_INT), mid: link('include', 'base'), base: BASE },
  ],
  [
    'another override',
    {
      main: link('override', 'mid', AS_INT),
      mid: link('override', 'base', simple('T', 'xs:time')),
      base: BASE,
    },
  ],
  [
    'what another override leaves alone',
    { main: link('override', 'mid', AS_INT), mid: link('override', 'base'), base: BASE },
  ],
  [
    'a redefinition',
    {
      main: link('override', 'mid', AS_INT),
      mid: link('redefine', 'base', simple('T', 'T')),
      base: BASE,
    },
  ],
  [
    'schemas that lead in a circle',
    { main: link('override', 'base', AS_INT), base: link('override', 'main') + BASE },
  ],
  [
    'a schema that is also included as it is',
    { main: link('include', 'base') + link('override', 'base', AS_INT), base: BASE },
  ],
])('an override reaches %s', async (_, schemas) => {
  const files = Object.entries(schemas).map(([name, content]) => [`${name}.xsd`, xsd(content)]);
  await expectEachWay(Object.fromEntries(files), INTEGERS);
});

test('a schema with no namespace takes that of the override, and gives it its defaults', async () => {
  const files = {
    'main.xsd': xsd(link('override', 'base', root(sequence(element('b')))), inNamespace('urn:m')),
    'base.xsd': xsd(BASE),
  };
  await expectEachWay(files, {
    kept: ['<ns1:r xmlns:ns1="urn:m"><b>1</b></ns1:r>'],
    refused: [['<r xmlns="urn:m"><b>1</b></r>', /expected b/]],
  });
});

test('a child that replaces nothing is left out', async () => {
  const at = folderWith({
    'main.xsd': xsd(link('override', 'base', element('extra'))),
    'base.xsd': xsd(BASE),
  });
  const context = await loadSchema(at('main.xsd'));
  expect(() => context.unmarshal('<extra>1</extra>')).toThrow(/expects the root element r,/);
});
