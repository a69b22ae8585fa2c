import { join } from 'node:path';
import { generateClasses, loadSchema } from 'xmlbind/schema';
import { ROOT, typeCheck } from '../support/compile';
import { folderWith } from '../support/files';
import { thrown } from '../support/helpers';
import { importGenerated, root, xsd } from '../support/xsd';

const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };

function listOf(name, base, count, value = (i) => `c${i}`) {
  const values = Array.from({ length: count }, (_, i) => `<xs:enumeration value="${value(i)}"/>`);
  return `<xs:simpleType${name && ` name="${name}"`}><xs:restriction base="${base}">${values.join('')}</xs:restriction></xs:simpleType>`;
}

const ANONYMOUS = listOf('', 'xs:string', 1000);
const SHAPES = xsd(
  `${listOf('Code', 'xs:token', 1000)}${listOf('Half', 'Code', 500)}
  ${listOf('Big', 'xs:long', 1000, (i) => `${i - 1}`)}${listOf('Name', 'xs:QName', 400)}
  <xs:simpleType name="Either"><xs:union memberTypes="xs:int">${ANONYMOUS}</xs:union></xs:simpleType>
  ${listOf('Some', 'Either', 400)}
  <xs:complexType name="Base"><xs:attribute name="k">${ANONYMOUS}</xs:attribute></xs:complexType>
  <xs:complexType name="Sub"><xs:complexContent><xs:restriction base="Base">
    <xs:attribute name="k">${listOf('', 'xs:string', 400)}</xs:attribute>
  </xs:restriction></xs:complexContent></xs:complexType>
  ${root(`<xs:choice maxOccurs="9"><xs:element name="a">${ANONYMOUS}</xs:element><xs:element name="b" type="Half"/></xs:choice>
    <xs:attribute name="big" type="Big" default="-1"/><xs:attribute name="either" type="Either"/>
    <xs:attribute name="all"><xs:simpleType><xs:list>${ANONYMOUS}</xs:list></xs:simpleType></xs:attribute>`)}`,
);

test('long code lists keep their literal types, and add no names', async () => {
  const files = await generateClasses(folderWith({ 's.xsd': SHAPES })('s.xsd'));
  const use = `import { Big, Code, Half, R, Sub } from './index.js';
    export const code: Code = Code.parse('c1');
    export const half: Half = Half.parse('c1');
    export const big: Big = Big.parse('1');
    export const good: Partial<R> = { big: 998n, either: 'c999', all: ['c0'], aOrB: [{ name: 'b', value: 'c499' }] };
    ${['big: 999n', "either: 'x'", "all: ['x']", "aOrB: [{ name: 'b', value: 'c500' }]"]
      .map(
        (wrong, i) =>
          `// @ts-expect-error not listed\nexport const bad${i}: Partial<R> = { ${wrong} };`,
      )
      .join('\n')}
    // @ts-expect-error only the base lists it
    new Sub().k = 'c400';`;
  const at = folderWith({ ...Object.fromEntries(files), 'use.ts': use }, join(ROOT, 'out'));
  const paths = [...files.keys(), 'use.ts'].map(at);
  for (const dialect of [{}, LEGACY]) {
    expect(typeCheck(paths, { noUnusedLocals: true, ...dialect })).toEqual([]);
    expect(
      Object.keys(importGenerated(files, 'index', dialect))
        .sort()
        .join(' '),
    ).toBe('Base Big Code Either Half Name R Some Sub context');
  }
});

test('they are checked, in generated classes as at run time', async () => {
  const path = folderWith({ 's.xsd': SHAPES })('s.xsd');
  for (const context of [
    importGenerated(await generateClasses(path)).context,
    await loadSchema(path),
  ]) {
    const value = context.unmarshal('<r either="7" all="c1 c999"><a>c999</a></r>');
    expect(value).toEqual({
      big: -1n,
      either: 7,
      all: ['c1', 'c999'],
      aOrB: [{ name: 'a', value: 'c999' }],
    });
    value.all.push('c1000');
    expect(thrown(() => context.marshal(value)).message).toMatch(/"c1000" is not allowed/);
    expect(thrown(() => context.unmarshal('<r><b>c500</b></r>')).message).toMatch(
      /"c500" is not allowed/,
    );
  }
});

test('a huge one with no name is printed once, in a form that the compiler need not infer', async () => {
  const uses = ['A', 'B'].map(
    (name) => `<xs:complexType name="${name}"><xs:attribute ref="code"/></xs:complexType>`,
  );
  const schema = xsd(
    `<xs:attribute name="code"><xs:simpleType><xs:union memberTypes="xs:int">${listOf('', 'xs:string', 30_000)}</xs:union></xs:simpleType></xs:attribute>${uses.join('')}`,
  );
  const code = (await generateClasses(folderWith({ 's.xsd': schema })('s.xsd'))).get('types.ts');
  expect(code.match(/.*'c29999'.*\n.*/g)).toEqual([
    "  | 'c29999';\n",
    "  'c29999',\n] as unknown[] as codeCode[];",
  ]);
});
