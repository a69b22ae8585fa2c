import { unmarshal } from 'xmlbind';
import { generateClasses } from 'xmlbind/schema';
import { folderWith } from '../support/files';
import { importGenerated, root, xsd } from '../support/xsd';

const schema = xsd(`
  <xs:complexType name="Base"><xs:sequence><xs:element name="note" type="xs:string" minOccurs="0" maxOccurs="9"/></xs:sequence>
    <xs:attribute name="id" type="xs:string"/></xs:complexType>
  <xs:complexType name="Item"><xs:complexContent><xs:extension base="Base"><xs:attribute name="n" type="xs:int"/></xs:extension></xs:complexContent></xs:complexType>
  ${root('<xs:sequence><xs:element name="item" type="Item" maxOccurs="9"/></xs:sequence>')}`);
const xml = '<r><item n="1"/><item n="1"/><item n="1"/></r>';

async function generated(addition = '') {
  const files = await generateClasses(folderWith({ 's.xsd': schema })('s.xsd'));
  for (const [name, text] of files) files.set(name, text.replace('class Base {', `$&${addition}`));
  return importGenerated(files);
}

test('each instance of a generated subclass is what new gives, with lists of its own', async () => {
  const { context, Item } = await generated();
  const { item: items } = context.unmarshal(xml);
  const expected = Object.assign(new Item(), { n: 1 });
  for (const item of items) {
    expect(item).toStrictEqual(expected);
    expect(Reflect.ownKeys(item)).toEqual(Reflect.ownKeys(expected));
  }
  expect(new Set(items.map(({ note }) => note)).size).toBe(3);
});

test.each(['size = 7;', '#size = 7; get size() { return this.#size; }'])(
  'what a user has added to a generated class still runs: %s',
  async (addition) => {
    const { context } = await generated(addition);
    expect(context.unmarshal(xml).item.map(({ size }) => size)).toEqual([7, 7, 7]);
  },
);

test('later instances of a subclass get their defaults, lists and faults as the first does', async () => {
  const files = await generateClasses(
    folderWith({
      's.xsd': xsd(`
        <xs:complexType name="Base"><xs:sequence><xs:element name="note" type="xs:string" minOccurs="0" maxOccurs="9"/></xs:sequence>
          <xs:attribute name="state" type="xs:string" default="new"/>
          <xs:attribute name="tags" type="xs:NMTOKENS" default="a b"/></xs:complexType>
        <xs:complexType name="Item"><xs:complexContent><xs:extension base="Base"><xs:attribute name="n" type="xs:int" use="required"/></xs:extension></xs:complexContent></xs:complexType>
        ${root('<xs:sequence><xs:element name="item" type="Item" maxOccurs="9"/></xs:sequence>')}`),
    })('s.xsd'),
  );
  const { context, R } = await importGenerated(files);
  const items = '<item n="1"/><item n="2"/><item state="old" tags="c" n="3"><note>x</note></item>';
  const read = context.unmarshal(`<r>${items}</r>`);
  expect(read.item).toEqual([
    { note: [], state: 'new', tags: ['a', 'b'], n: 1 },
    { note: [], state: 'new', tags: ['a', 'b'], n: 2 },
    { note: ['x'], state: 'old', tags: ['c'], n: 3 },
  ]);
  expect(read.item[1].tags).not.toBe(read.item[0].tags);
  expect(context.marshal(read, { declaration: false })).toBe(`<r>${items}</r>`);
  // Without the context, nothing but the class can miss the attribute.
  expect(() => unmarshal(R, '<r><item n="1"/><item/></r>')).toThrow(/Item\.n.*required/);
});
