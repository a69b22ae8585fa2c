// Writing takes shorter ways once it has seen a field, and these must give what the first way gave.
import {
  build,
  marshal,
  unmarshal,
  XmlAttribute,
  XmlElement,
  XmlRoot,
  XmlSchemaAttribute,
} from 'xmlbind';

class Item {
  @XmlAttribute({ default: 'new' }) state?: string = undefined;
  @XmlSchemaAttribute({ type: Number, default: 0 }) offset?: number = undefined;
  @XmlElement() note?: string = undefined;
}

@XmlRoot('r')
class Root {
  @XmlElement('item', { type: () => [Item] }) items: Item[] = [];
}

const write = (root: Root) => marshal(root, { declaration: false });

test('a default that build filled in is left out after other values of its attribute too', () => {
  const root = build(Root, { items: [{ state: 'old' }, { state: 'old' }, {}, { state: 'new' }] });
  expect(write(root)).toBe(
    '<r><item state="old"/><item state="old"/><item/><item state="new"/></r>',
  );
});

test('minus zero is not the default zero', () => {
  const root = unmarshal(Root, '<r><item state="a"/><item state="a"/></r>');
  root.items[1].offset = -0;
  expect(write(root)).toBe('<r><item state="a"/><item state="a" offset="-0"/></r>');
});

test.each([
  ['<b>R&D</b>\n\t"x" ]]>', '&lt;b&gt;R&amp;D&lt;/b&gt;\n\t"x" ]]&gt;'],
  ['<b>é</b>\r', '&lt;b&gt;é&lt;/b&gt;&#13;'],
])('markup in a text stays text: %j', (note, escaped) => {
  const root = build(Root, { items: [{ note }, { note }] });
  expect(write(root)).toBe(`<r>${`<item><note>${escaped}</note></item>`.repeat(2)}</r>`);
});
