// Elements in which nothing has changed are copied from the text. No edit may slip through that.
import {
  marshal,
  marshalStream,
  unmarshal,
  unmarshalStream,
  XmlAttribute,
  XmlElement,
  XmlMixed,
  XmlRoot,
  XmlText,
  XmlType,
  xs,
} from 'xmlbind';
import { make } from '../support/helpers';

class Price {
  @XmlAttribute() currency?: string;
  @XmlText({ type: Number }) amount?: number;
}

class Line {
  @XmlAttribute() sku?: string;
  @XmlAttribute() batch?: string;
  @XmlElement({ type: Date }) due?: Date;
  @XmlElement('tag', { type: [String] }) tags: string[] = [];
  @XmlElement({ type: () => Price }) price?: Price;
  @XmlElement({ type: xs.int }) count?: number = 1;
  @XmlElement({ type: () => Line }) line?: Line;
}

@XmlRoot('order')
class Order {
  @XmlElement('line', { type: () => [Line] }) lines: Line[] = [];
}

const read = (xml, options = {}) => unmarshal(Order, xml, { preserve: true, ...options });
const LINE = `<line sku='a'><due>2020-01-01T00:00:00Z</due><tag>x</tag><tag>R&amp;D</tag><price currency="EUR">1.50</price></line>`;

test.each<[string, (line: Line) => unknown, string, string]>([
  ['an attribute that changes', (line) => (line.sku = 'b'), `'a'`, `'b'`],
  ['an attribute that goes', (line) => (line.sku = undefined), ` sku='a'`, ''],
  ['an attribute that comes', (line) => (line.batch = 'a'), `'a'`, `'a' batch='a'`],
  ['one for another', (line) => ([line.sku, line.batch] = [undefined, 'a']), 'sku', 'batch'],
  ['a date, in place', (line) => line.due!.setUTCDate(2), '01T00:00:00Z', '02T00:00:00.000Z'],
  ['the first child going', (line) => (line.due = undefined), LINE.slice(14, 45), ''],
  ['the first item going', (line) => line.tags.shift(), '<tag>x</tag>', ''],
  ['an item that comes first', (line) => line.tags.unshift('w'), '<tag>', '<tag>w</tag><tag>'],
  ['a text that changes', (line) => (line.price!.amount = 2), '1.50', '2'],
  ['a text that goes', (line) => (line.price!.amount = undefined), '1.50', ''],
  [
    'a new instance',
    (line) => (line.price = make(Price, { amount: 1.5 })),
    ' currency="EUR">1.50',
    '>1.5',
  ],
  ['an initial value', (line) => (line.count = 2), '</price>', '</price><count>2</count>'],
])('%s is noticed', (_, edit, from, to) => {
  const order = read(`<order>${LINE}${LINE}</order>`);
  edit(order.lines[1]);
  expect(marshal(order)).toBe(`<order>${LINE}${LINE.replace(from, to)}</order>`);
});

test('an edit is noticed at any depth', () => {
  const nested = (sku) =>
    `<order>${'<line>'.repeat(30)}<line sku="${sku}"/>${'</line>'.repeat(30)}</order>`;
  const order = read(nested('a'));
  let [line] = order.lines;
  while (line.line) line = line.line;
  line.sku = 'b';
  expect(marshal(order)).toBe(nested('b'));
});

describe('a long document', () => {
  const lines = Array.from({ length: 1500 }, (_, i) => LINE.replace(`'a'`, `'é${i}'`));
  const xml = `<order>\r\n  ${lines.join('\r\n  <![CDATA[ ]]><!-- a < b -->\r\n  ')}\r\n</order>\r\n`;

  test.each([7, 50_000])('is kept whole when it comes in chunks of %i bytes', async (size) => {
    const bytes = Buffer.from(xml);
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
      bytes.subarray(i * size, (i + 1) * size),
    );
    const order = await unmarshalStream(Order, chunks, { preserve: true });
    expect(marshal(order)).toBe(xml);
    for (const line of order.lines) line.price!.currency = 'GBP';
    expect(marshal(order)).toBe(xml.replaceAll('EUR', 'GBP'));
  });

  test('leaves a stream in pieces, though nothing binds it', async () => {
    const sizes: number[] = [];
    const order = read(`<order><other>${'<a>b</a>'.repeat(30_000)}</other></order>`);
    for await (const chunk of marshalStream(order)) sizes.push(chunk.length);
    expect(Math.max(...sizes)).toBeLessThan(70_000);
  });
});

test('an entity is not taken for a plain text of the same length', () => {
  const order = read('<order><line><tag>&e;</tag></line></order>', { entities: { e: 'abc' } });
  expect(marshal(order)).toBe('<order><line><tag>abc</tag></line></order>');
});

test('a reference that stands for nothing is kept once at the end of mixed text', () => {
  @XmlRoot('p')
  class Prose {
    @XmlMixed({ n: Number }) content: (string | number)[] = [];
  }
  const xml = '<!DOCTYPE p [<!ENTITY z "">]><p><![CDATA[a]]>&z;<n>1</n><![CDATA[b]]>&z;</p>';
  expect(marshal(unmarshal(Prose, xml, { preserve: true }))).toBe(xml);
});

test('setters and hooks can write what has been read so far', () => {
  const written: string[] = [];
  @XmlRoot('log')
  class Log {
    #line?: Line;
    @XmlElement({ type: () => Line })
    get line(): Line | undefined {
      return this.#line;
    }
    set line(line) {
      written.push(marshal((this.#line = line!), { rootName: 'line', fragment: true }));
    }
    afterUnmarshal() {
      written.push(marshal(this));
    }
  }
  const line = `<line sku='a'><count>01</count><other/></line>`;
  const xml = `<log>${line}<other/></log>`;
  expect(marshal(unmarshal(Log, `${xml}<!--end-->`, { preserve: true }))).toBe(`${xml}<!--end-->`);
  expect(written).toEqual([line, xml]);
});

test('an instance that is frozen keeps its element', () => {
  @XmlRoot('ice')
  @XmlType({ create: ({ a }) => Object.freeze(make(Ice, { a })) })
  class Ice {
    @XmlAttribute() a?: string;
  }
  const xml = `<ice a='1'><other/></ice>`;
  expect(marshal(unmarshal(Ice, xml, { preserve: true }))).toBe(xml);
});
