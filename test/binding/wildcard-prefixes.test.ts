import {
  marshalStream,
  unmarshal,
  XmlAnyAttribute,
  XmlAnyElement,
  XmlAttribute,
  XmlElement,
  XmlRoot,
  type XmlTree,
} from 'xmlbind';
import { textOf, write } from '../support/helpers';

class Part {
  @XmlAnyAttribute() others: Record<string, string> = {};
}

@XmlRoot('doc')
class Doc {
  @XmlAttribute({ namespace: 'urn:model', prefix: 'a' }) id?: string;
  @XmlAnyAttribute() others: Record<string, string> = {};
  @XmlElement('part', { type: () => [Part] }) parts: Part[] = [];
  @XmlAnyElement() rest: XmlTree[] = [];
}

const ALL = 'xmlns:mc="urn:mc" xmlns:a="urn:a" xmlns:b="urn:b"';
const again = (attributes, content = '', options = {}) =>
  write(unmarshal(Doc, `<doc ${ALL} ${attributes}>${content}</doc>`), options);

test.each([
  ['mc:Ignorable="a b"', ALL],
  ['mc:Ignorable=" b  "', 'xmlns:mc="urn:mc" xmlns:b="urn:b"'],
  ['list="#default a"', 'xmlns:a="urn:a"'],
  ['ref="b:x/a:*"', 'xmlns:b="urn:b" xmlns:a="urn:a"'],
])('%s keeps its declarations, in an instance and in a tree', (attribute, declarations) => {
  const tag = `${declarations} ${attribute}`;
  expect(again(attribute)).toBe(`<doc ${tag}/>`);
  expect(again('', `<part/><part ${attribute}/>`)).toBe(`<doc><part/><part ${tag}/></doc>`);
  expect(again('', `<t ${attribute}/>`)).toBe(`<doc><t ${tag}/></doc>`);
});

test('an attribute deep in a tree does too', () => {
  expect(again('', '<mc:Alt><mc:Choice Requires="b"/></mc:Alt>')).toBe(
    '<doc><mc:Alt xmlns:mc="urn:mc" xmlns:b="urn:b"><mc:Choice Requires="b"/></mc:Alt></doc>',
  );
});

test.each(['a cat', 'c', '', '#a', 'http://a/'])('the value %j keeps none', (value) => {
  expect(again(`v="${value}"`, `<t v="${value}">a</t>`)).toBe(
    `<doc v="${value}"><t v="${value}">a</t></doc>`,
  );
});

test('a kept prefix wins over one that the model or an option wants', async () => {
  const doc = unmarshal(Doc, `<doc ${ALL} v="a"/>`);
  doc.id = '1';
  const streamed = await textOf(marshalStream(doc));
  for (const xml of [write(doc), write(doc, { prefixes: { a: 'urn:model' } }), streamed]) {
    expect(xml).toContain('xmlns:a="urn:a"');
    expect(unmarshal(Doc, xml)).toEqual(doc);
  }
});
