import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { loadSchema } from 'xmlbind/schema';
import { ROOT } from './compile';
import { folderWith } from './files';

export const xsd = (content, attributes = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${content}</xs:schema>`;

/** The attributes of a schema whose own names need no prefix. */
export const inNamespace = (uri) =>
  `targetNamespace="${uri}" xmlns="${uri}" elementFormDefault="qualified"`;

/** A global element `r` with this inside its type. */
export const root = (content, attributes = '') =>
  `<xs:element name="r"><xs:complexType ${attributes}>${content}</xs:complexType></xs:element>`;

export const load = (content, attributes?, others = {}, options = {}) =>
  loadSchema(folderWith({ 'main.xsd': xsd(content, attributes), ...others })('main.xsd'), options);

/** Compiles generated modules and loads one. Their imports of the package get the source under test. */
export function importGenerated(files, entry = 'index', compilerOptions = {}) {
  const options = { compilerOptions: { target: 'es2022', module: 'commonjs', ...compilerOptions } };
  const compiled = [...files].map(([name, text]) => [
    name.replace(/\.ts$/, '.js'),
    ts.transpileModule(text, options).outputText,
  ]);
  return jest.requireActual(
    folderWith(Object.fromEntries(compiled), join(ROOT, 'out'))(`${entry}.js`),
  );
}

/** What libxml2 says against a document, or against the schema; `''` if nothing. It runs apart, as it is an ES module. */
export function libxml2Says(files, documents) {
  const at = folderWith(Object.fromEntries(files));
  const script = readFileSync(join(__dirname, 'validate.mjs'), 'utf8');
  const input = JSON.stringify(documents);
  const output = execFileSync(
    process.execPath,
    ['--input-type=module', '-e', script, at('schema.xsd')],
    { input, cwd: ROOT },
  );
  return JSON.parse(output.toString());
}
