// Each heading of the troubleshooting page is text that the mistake under it really gives.
import { mkdirSync, symlinkSync } from 'node:fs';
import ts from 'typescript';
import { marshal, unmarshal, XmlElement, XmlRoot, xs } from 'xmlbind';
import { ROOT, typeCheck } from '../support/compile';
import { folderWith } from '../support/files';
import { make, thrown, warnings } from '../support/helpers';
import { CLI, node } from '../support/run';
import { textOf } from './pages';

const IMPORT = `import { unmarshal, XmlElement, XmlRoot, type Later } from 'xmlbind';`;
const LEGACY = { experimentalDecorators: true };
const METADATA = { ...LEGACY, emitDecoratorMetadata: true };

const model = (field) =>
  `${IMPORT} @XmlRoot('a') class A { ${field} } class B {} unmarshal(A, '<a/>');`;
const compiled = (field) => typeCheck([folderWith({ 'a.ts': model(field) })('a.ts')]).join('\n');

function started(field, options = {}) {
  const compilerOptions = { target: 'es2022', module: 'commonjs', ...options };
  const at = folderWith({
    'a.cjs': ts.transpileModule(model(field), { compilerOptions }).outputText,
  });
  mkdirSync(at('node_modules'));
  symlinkSync(ROOT, at('node_modules/xmlbind'), 'junction');
  // Node.js also prints the line of source that threw.
  return /^\w*Error.*/m.exec(node([at('a.cjs')]).stderr)?.[0];
}

function command(line) {
  const at = folderWith({ 'a.xml': '<a/>', 'a.ts': 'mine' });
  return node([CLI, ...line.split(' ')], { cwd: at() }).stderr;
}

@XmlRoot('book')
class Book {
  @XmlElement({ type: xs.int, required: true }) id;
  @XmlElement() title;
}
@XmlRoot('book')
class Built {
  constructor(init) {
    Object.keys(init);
  }
}
class Part {
  @XmlElement() name;
}

const read = (input, type = Book) => thrown(() => unmarshal(type, input)).message;
const written = (value) => thrown(() => marshal(value)).message;

const MISTAKES = {
  'a field with no type option is read as a string': () => compiled('@XmlElement() n?: number;'),
  'the type option does not fit this field': () =>
    compiled('@XmlElement({ type: () => B }) n: string[] = [];'),
  'Decorator function return type': () => compiled('@XmlElement n?: string;'),
  'Invalid or unexpected token': () => started('@XmlElement() n?: string;', { target: 'esnext' }),
  'Write @XmlElement() with parentheses': () => started('@XmlElement n?: string;'),
  'before initialization': () => started('@XmlElement({ type: () => B }) b?: B;', METADATA),
  'its type cannot be inferred': () => started('@XmlElement() n?: number;', LEGACY),
  'it has no XML decorators': () => read('<a/>', class Plain {}),
  'its constructor needs arguments': () => read('<book/>', Built),
  'expects the root element': () => read('<film/>'),
  'stayed unset'() {
    const [options, seen] = warnings();
    unmarshal(Book, '<book title="a"><id>1</id></book>', options);
    return seen[0].message;
  },
  'is required, but missing': () => read('<book/>'),
  'it takes one element, and this is a second': () => read('<book><title/><title/></book>'),
  'it binds text, and found the element': () => read('<book><title><b/></title></book>'),
  'is not a valid': () => read('<book><id>1.5</id></book>'),
  'is a file name, not XML': () => read('book.xml'),
  'Expected a string or a Uint8Array': () => read(new Response('')),
  'The input is an HTML page': () => read('<!DOCTYPE html><html></html>'),
  'The bytes here are not valid': () => read(Buffer.from('<book>é</book>', 'latin1')),
  'must be written as &amp;': () => read('<book>a & b</book>'),
  'not the entities of HTML': () => read('<book>&nbsp;</book>'),
  'it has no @XmlRoot to name its element': () => written(new Part()),
  'Cannot tell how to write a plain object': () => written({ id: 1 }),
  'Expected an instance of an annotated class, not an array': () =>
    written([make(Book, { id: 1 })]),
  'XML cannot hold the character': () => written(make(Book, { id: 1, title: '\x1B' })),
  'Say what the document looks like': () => command('convert a.xml'),
  'was edited, or was not written by infer': () => command('infer a.xml --out a.ts'),
};

test('the page has a heading for each mistake, and no other', () => {
  const headings = [...textOf('docs/troubleshooting.md').matchAll(/^### (.*)/gm)];
  expect(headings.map(([, text]) => text)).toEqual(
    Object.keys(MISTAKES).map((text) => `\`${text}\``),
  );
});

test.each(Object.entries(MISTAKES))('%s', (text, mistake) => {
  expect(mistake()).toContain(text);
});

test('Later lets a field have a class that is defined further down', () => {
  const field =
    '@XmlElement({ type: () => C }) c?: Later<C>; } class C { @XmlElement() n?: string;';
  expect(started(field, METADATA)).toBeUndefined();
  expect(started(field.replace('Later<C>', 'C'), METADATA)).toContain('before initialization');
});
