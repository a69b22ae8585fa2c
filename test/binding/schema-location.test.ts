import {
  unmarshal,
  XmlAnyAttribute,
  XmlContext,
  XmlElement,
  XmlRoot,
  XmlType,
  XmlWriter,
} from 'xmlbind';
import { write, XSI } from '../support/helpers';

@XmlType()
class Part {}

@XmlRoot('doc', { namespace: 'urn:d' })
class Doc {
  @XmlElement({ type: () => Part }) part?: Part;
}

@XmlRoot('doc', { namespace: 'urn:d', schemaLocation: 'class.xsd' })
class Located {}

@XmlRoot('doc', { namespace: 'urn:d' })
class Open {
  @XmlAnyAttribute() others?: Record<string, string>;
}

@XmlRoot('bare')
class Bare {}

const located = (file) => `<doc xmlns="urn:d" ${XSI} xsi:schemaLocation="urn:d ${file}"/>`;

test('a location survives a round trip on any element of a class, and shows in no field', () => {
  const xml = `<doc xmlns="urn:d" ${XSI} xsi:schemaLocation="urn:d a.xsd"><part xsi:noNamespaceSchemaLocation="b.xsd"/></doc>`;
  const doc = unmarshal(Doc, xml, { unknown: 'error' });
  expect(doc).toEqual({ part: {} });
  expect(write(doc)).toBe(xml);
});

test.each([
  [Doc, false],
  [Doc, true],
  [Located, false],
  [Open, false],
  [Open, true],
])('the option replaces or removes it: %p, preserve %p', (type, preserve) => {
  const doc = unmarshal<object>(type, located('read.xsd'), { preserve });
  expect(write(doc, { schemaLocation: 'given.xsd' })).toBe(located('given.xsd'));
  expect(write(doc, { schemaLocation: '' })).not.toContain('Location');
});

test('@XmlRoot comes before the document', () => {
  expect(write(unmarshal(Located, located('read.xsd')))).toBe(located('class.xsd'));
});

test('a root in no namespace gets noNamespaceSchemaLocation, unless pairs are given', () => {
  const context = new XmlContext([Bare], { schemaLocation: 'b.xsd', declaration: false });
  expect(context.marshal(new Bare())).toBe(`<bare ${XSI} xsi:noNamespaceSchemaLocation="b.xsd"/>`);
  const writer = new XmlWriter({ declaration: false });
  expect(writer.instance(new Bare(), { schemaLocation: 'urn:x x.xsd' }).end()).toBe(
    `<bare ${XSI} xsi:schemaLocation="urn:x x.xsd"/>`,
  );
  expect(() => write(new Bare(), { schemaLocation: 1 })).toThrow(/must be a string/);
});
