import { XmlAttribute, XmlContext, XmlRoot, xs } from 'xmlbind';
import { warnings } from '../support/helpers';
import { load, root } from '../support/xsd';

const asNumber = { parse: Number, format: String };

@XmlRoot('r')
class Row {
  @XmlAttribute({ type: xs.decimal }) price;
  @XmlAttribute({ type: Date }) at;
}

test("a schema's context warns once that it does not use a converter for an xs type", async () => {
  const [options, seen] = warnings({ converters: [[xs.decimal, asNumber]] });
  const context = await load(root('<xs:attribute name="n" type="xs:decimal"/>'), '', {}, options);
  for (let i = 0; i < 2; i++) expect(context.unmarshal('<r n="1.50"/>').n).toBe('1.50');
  expect(seen).toMatchObject([
    { code: 'INVALID_MODEL', message: expect.stringMatching(/xs\.decimal.*generate --config/) },
  ]);
});

test('so does a context that joins a module with one, and it uses the other converters', () => {
  const converters = [
    [xs.decimal, asNumber],
    [Date, asNumber],
  ];
  const [options, seen] = warnings();
  const context = new XmlContext([{ classes: [Row], converters }], options);
  expect(context.unmarshal('<r price="1.50" at="7"/>')).toMatchObject({ price: '1.50', at: 7 });
  expect(seen).toHaveLength(1);
});
