import { join } from 'node:path';
import { fromPlain, toPlain } from 'xmlbind/json';
import { generateClasses } from 'xmlbind/schema';
import { ROOT, typeCheck } from '../support/compile';
import { folderWith } from '../support/files';
import { make, XSI } from '../support/helpers';
import { importGenerated, root, xsd } from '../support/xsd';

const schema = xsd(`
  <xs:complexType name="Party"><xs:sequence><xs:element name="name" type="xs:string"/></xs:sequence></xs:complexType>
  <xs:element name="extra" nillable="true"/>
  <xs:element name="count" type="xs:int"/>
  <xs:element name="buyer" type="Party" nillable="true"/>
  <xs:element name="payer" type="Party"/>
  <xs:element name="payee" type="Party"/>
  ${root(`<xs:sequence>
    <xs:element ref="extra" minOccurs="0"/><xs:element ref="count" minOccurs="0"/><xs:element ref="buyer" minOccurs="0"/>
    <xs:choice minOccurs="0" maxOccurs="unbounded"><xs:element ref="payer"/><xs:element ref="payee"/></xs:choice>
  </xs:sequence>`)}`);
let files, G;

beforeAll(async () => {
  files = await generateClasses(folderWith({ 's.xsd': schema })('s.xsd'));
  G = importGenerated(files);
});

test.each([
  [() => ({ extra: 'a < b' }), '<r><extra>a &lt; b</extra></r>'],
  [() => ({ extra: make(G.Extra, { content: ['x'] }) }), '<r><extra>x</extra></r>'],
  [() => ({ count: make(G.Count, { value: 3 }) }), '<r><count>3</count></r>'],
  [() => ({ buyer: make(G.Buyer, { name: 'A' }) }), '<r><buyer><name>A</name></buyer></r>'],
  [() => ({ buyer: make(G.Buyer, { xsiNil: true }) }), `<r ${XSI}><buyer xsi:nil="true"/></r>`],
  [
    () => ({
      payerOrPayee: [
        make(G.Payee, { name: 'B' }),
        { name: 'payer', value: make(G.Payer, { name: 'C' }) },
      ],
    }),
    '<r><payee><name>B</name></payee><payer><name>C</name></payer></r>',
  ],
])("an element's own class, or a string for anyType, is written (%#)", (fields, xml) => {
  const { context, R } = G;
  const options = { fragment: true, validate: 'error' };
  const value = make(R, fields());
  expect(context.marshal(value, options)).toBe(xml);
  expect(context.marshal(fromPlain(R, toPlain(value, { context }), { context }), options)).toBe(
    xml,
  );
});

test('the class of another element is refused for a simple one', () => {
  expect(() => G.context.marshal(make(G.R, { count: new G.Payer() }))).toThrow(
    /R.count: expected an integer/,
  );
});

test('a field of anyType takes a string, and still gives an object', () => {
  const program = `import { Extra, R } from './index.js';
    export function use(r: R): object | null | undefined { return r.extra; }
    new R().extra = 'text';
    new R().extra = new Extra();
    // @ts-expect-error
    new R().extra = 1;`;
  const at = folderWith({ ...Object.fromEntries(files), 'use.ts': program }, join(ROOT, 'out'));
  expect(typeCheck([at('use.ts')])).toEqual([]);
});
