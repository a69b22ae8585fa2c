import fc from 'fast-check';
import { marshal, XmlAttribute, XmlElement, XmlRoot, XmlText, XmlType, xs } from 'xmlbind';
import { generateSchema, loadSchema } from 'xmlbind/schema';
import { all } from '../support/arbitrary';
import { folderWith } from '../support/files';
import { book, Library, library } from '../support/library';
import { All } from '../support/shapes';
import { libxml2Says } from '../support/xsd';

test('libxml2 takes the schema of a model, and holds documents to it', async () => {
  const files = generateSchema([Library]);
  const good = marshal(
    { books: [{ title: 'T', pages: 1, tags: ['a'], language: 'en' }] },
    { type: Library },
  );
  const bad = [
    library('<book/>'),
    library(book('T', '<pages>x</pages>')),
    library(book('T', '<other/>')),
  ];
  expect(libxml2Says(files, [good, ...bad]).map(Boolean)).toEqual([false, true, true, true]);
  const context = await loadSchema(folderWith(Object.fromEntries(files))('schema.xsd'));
  expect(context.marshal(context.unmarshal(good))).toBe(good);
});

test('all that a model of every shape writes is valid', () => {
  // libxml2 reads years only as far as a machine integer of seconds goes, and decimals to 24 digits.
  const values = fc
    .sample(all, { seed: 7, numRuns: 60 })
    .map((value) => Object.assign(value, { made: new Date(0), one: undefined }));
  for (const figure of values.flatMap(({ chosen }) => chosen)) if (figure.side) figure.side = 1n;
  expect(
    libxml2Says(
      generateSchema([All]),
      values.map((value) => marshal(value)),
    ).filter(Boolean),
  ).toEqual([]);
});

test('subtypes, facets, attributes on simple elements and several namespaces', () => {
  @XmlType('Base', { namespace: 'urn:b', abstract: true, subtypes: () => [Sub] })
  class Base {
    @XmlAttribute('xml:lang') lang = 'en';
    @XmlElement({ type: xs.restrict(xs.int, { maxInclusive: 5 }), required: true }) n = 1;
  }
  @XmlType('Sub', { namespace: 'urn:b' })
  class Sub extends Base {
    @XmlElement({ type: xs.enumeration(['a', 'b']), namespace: 'urn:c' }) v = 'a';
  }
  class Amount {
    @XmlText({ type: xs.decimal }) value?: string;
  }
  @XmlRoot('r', { namespace: 'urn:a', elementForm: 'unqualified' })
  class Root {
    @XmlElement({ type: () => Base }) base = new Sub();
    @XmlElement('v', { type: Date, namespace: 'urn:c' }) at = new Date(0);
    @XmlElement({ type: () => Amount }) amount = new Amount();
    @XmlElement({ type: Number }) weight = 1;
    @XmlAttribute({ wrapper: 'weight', fixed: 'kg' }) unit?: string;
  }
  const good = marshal(new Root());
  const bad = [
    ['>1</', '>6</'],
    ['>a<', '>c<'],
    ['"kg"', '"g"'],
    [/ xsi:type="[^"]+"/, ''],
  ].map(([from, to]) => good.replace(from, to));
  expect(libxml2Says(generateSchema([Root]), [good, ...bad])).toEqual([
    '',
    ...bad.map(() => expect.stringContaining('Element')),
  ]);
});
