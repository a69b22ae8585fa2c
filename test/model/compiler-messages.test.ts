// What each compiler says of a mistake, and what it makes of a model, with the built package.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/compile';
import { folderWith } from '../support/files';
import { node } from '../support/run';

const NO_TYPE = 'xmlbind: a field with no type option is read as a string. Add ';
const MISFIT = 'xmlbind: the type option does not fit this field. Change the field, or write ';
const NUMBER = '{ type: Number }, or { type: xs.int } for whole numbers';

const UNTYPED = [
  ['number', NUMBER],
  ['boolean | null', '{ type: Boolean }'],
  ['bigint', '{ type: BigInt }'],
  ['Date', '{ type: Date }'],
  ['Uint8Array', '{ type: Uint8Array }'],
  ["'a' | 'b'", '{ type: xs.enumeration(['],
  ['Other', '{ type: () => TheClass }'],
  ['readonly Other[]', '{ type: () => [TheClass] }'],
  ['string[]', '{ type: [String] }'],
  ['Set<string>', '{ type: [String], collection: Set }'],
  ['Map<string, Other>', '{ type: () => [TheClass], key: '],
].map(([type, advice], i) => [`@XmlElement() a${i}?: ${type};`, NO_TYPE + advice]);
const MISFITS = [
  ['@XmlAttribute({ type: xs.decimal }) b?: number;', MISFIT + NUMBER],
  ['@XmlElement({ type: () => Other }) c?: Other[];', `${MISFIT}{ type: () => [TheClass] }`],
  ['@XmlText({ type: Number }) d?: string;', `${MISFIT}{ type: String }`],
];
const CASES = [...UNTYPED, ...MISFITS];

const at = folderWith(
  {
    'wrong.ts': `import { XmlAttribute, XmlElement, XmlText, xs } from 'xmlbind'; class Other { n = 0 } class Wrong {
${CASES.map(([line]) => line).join('\n')} }`,
    'right.ts': `import { XmlElement, type XmlFieldDecorator } from 'xmlbind';
      export const property: PropertyDecorator = XmlElement();
      export const own: XmlFieldDecorator<string> = (_target: unknown, _key: unknown) => {};
      export const narrow: XmlFieldDecorator<number> = XmlElement({ type: Number });
      export const all: XmlFieldDecorator<any>[] = [XmlElement(), narrow];`,
  },
  join(ROOT, 'out'),
);
mkdirSync(at('node_modules'));
symlinkSync(ROOT, at('node_modules/xmlbind'), 'junction');

describe.each(['typescript5', 'typescript', 'typescript7'])('%s', (compiler) => {
  test.each([false, true])('names the type, with experimentalDecorators %s', (legacy) => {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      target: 'es2022',
      module: 'nodenext',
      types: [],
      experimentalDecorators: legacy,
    };
    writeFileSync(at('tsconfig.json'), JSON.stringify({ compilerOptions }));
    const { stdout } = node([join(ROOT, 'node_modules', compiler, 'bin/tsc')], { cwd: at() });
    // Under experimentalDecorators, a field with no type takes the one that the compiler records.
    const expected = legacy ? MISFITS : CASES;
    expect(stdout.split(/^(?=\S)/m)).toEqual(
      expected.map(([, advice]) => expect.stringContaining(advice)),
    );
  });
});
