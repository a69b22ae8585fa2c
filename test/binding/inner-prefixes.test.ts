import { parseTree, unmarshal, XmlAttribute, XmlElement, XmlRoot, XmlWriter } from 'xmlbind';
import { make, thrown, write } from '../support/helpers';

@XmlRoot('r')
class R {
  @XmlAttribute({ namespace: 'urn:model', prefix: 'm' }) id?: string;
  @XmlElement({ innerXml: true }) s?: string;
}

const s = 'Hi <x:g x:id="1">%s</x:g>';

test('inner XML may use a prefix of the prefixes option', () => {
  const xml = write(make(R, { s }), { prefixes: { x: 'urn:x' } });
  expect(xml).toBe(`<r xmlns:x="urn:x"><s>${s}</s></r>`);
  expect(write(unmarshal(R, xml), { prefixes: { x: 'urn:x' } })).toBe(xml);
});

test('or of an element around it', () => {
  const writer = new XmlWriter({ fragment: true }).startElement('o', { 'xmlns:x': 'urn:x' });
  expect(writer.instance(make(R, { s })).endElement().end()).toBe(
    `<o xmlns:x="urn:x"><r><s>${s}</s></r></o>`,
  );
});

test('or of a preserved document', () => {
  const kept = unmarshal(R, '<r xmlns:x="urn:x"><s>old</s></r>', { preserve: true });
  kept.s = s;
  expect(write(kept)).toBe(`<r xmlns:x="urn:x"><s>${s}</s></r>`);
});

test('or of the model, unless the scope or the XML itself says otherwise', () => {
  expect(write(make(R, { s: '<m:a/>' }))).toBe('<r><s><m:a xmlns:m="urn:model"/></s></r>');
  expect(
    write(make(R, { s: '<m:a/><m:b xmlns:m="urn:own"/>' }), { prefixes: { m: 'urn:x' } }),
  ).toBe('<r xmlns:m="urn:x"><s><m:a/><m:b xmlns:m="urn:own"/></s></r>');
});

test('any other prefix is refused, and none stays for the next document', () => {
  write(make(R, { s }), { prefixes: { x: 'urn:x' } });
  expect(thrown(() => parseTree('<x:g/>')).code).toBe('BAD_NAMESPACE');
  expect(thrown(() => write(make(R, { s })))).toMatchObject({
    code: 'BAD_NAMESPACE',
    path: '/r/s',
  });
});
