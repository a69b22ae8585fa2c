import { XmlAttribute, XmlContext, XmlElement, XmlRoot, XmlType, xs } from 'xmlbind';
import { schemaContext } from 'xmlbind/schema';
import { xsd } from '../support/xsd';

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const SCHEMA = xsd(
  '<xs:element name="r"><xs:complexType><xs:sequence><xs:element name="part" type="Part" minOccurs="0"/></xs:sequence></xs:complexType></xs:element>' +
    '<xs:complexType name="Part"><xs:attribute name="n" type="xs:int"/></xs:complexType>' +
    '<xs:complexType name="Gear"><xs:complexContent><xs:extension base="Part"><xs:attribute name="teeth" type="xs:int"/></xs:extension></xs:complexContent></xs:complexType>',
);

/** Classes as `generate` would write them, which tell whose fields have been looked at. */
function generated(typeOfTeeth: unknown = xs.int) {
  const described: string[] = [];
  const noting = (name, type) => () => (described.push(name), type);

  @XmlType('Part')
  class Part {
    @XmlAttribute({ type: noting('Part', xs.int) }) n?: number;
  }
  @XmlType('Gear')
  class Gear extends Part {
    @XmlAttribute({ type: noting('Gear', typeOfTeeth) }) teeth?: number;
  }
  @XmlRoot('r')
  class R {
    @XmlElement({ type: noting('R', Part) }) part?: Part;
  }
  const context = schemaContext([{ Part, Gear, R }], { documents: [SCHEMA], entries: [0] });
  return { context, described, Part, Gear, R };
}

const GEAR = `<r ${XSI}><part xsi:type="Gear" teeth="9"/></r>`;

test('a generated class is compiled when a document reaches it, and once', () => {
  const { context, described, Gear, R } = generated();
  context.unmarshal('<r/>');
  expect(described).toEqual(['R']);
  context.unmarshal('<r><part n="1"/></r>');
  expect(described).toEqual(['R', 'Part']);
  expect(context.unmarshal(R, GEAR).part).toBeInstanceOf(Gear);
  context.unmarshal(GEAR);
  expect(described).toEqual(['R', 'Part', 'Gear']);
});

test('the first writing knows the subtypes that no document has reached', () => {
  const { context, R, Gear } = generated();
  const value = Object.assign(new R(), { part: Object.assign(new Gear(), { teeth: 9 }) });
  expect(context.marshal(value, { declaration: false })).toBe(GEAR);
});

test('a mistake that was edited into a generated class shows whenever a document reaches it', () => {
  @XmlType()
  class Tooth {}
  const { context } = generated(Tooth);
  for (let i = 0; i < 2; i++) {
    expect(() => context.unmarshal(GEAR)).toThrow('Gear.teeth: Tooth is a class');
    expect(context.unmarshal('<r><part n="1"/></r>')).toEqual({ part: { n: 1 } });
  }
});

test('a mistake in a subclass written by hand shows at the first use of the root', () => {
  const { context, Part } = generated();
  @XmlType('Spring')
  class Spring extends Part {
    @XmlAttribute('n') turns?: string;
  }
  const joined = new XmlContext([context, Spring]);
  for (let i = 0; i < 2; i++)
    expect(() => joined.unmarshal('<r/>')).toThrow('Spring.turns: Part.n binds the attribute n');
});
