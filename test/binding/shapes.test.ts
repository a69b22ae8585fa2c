import {
  marshal,
  parseTree,
  unmarshal,
  XmlAnyElement,
  XmlAttribute,
  XmlContext,
  XmlElement,
  XmlId,
  XmlIdRef,
  XmlRoot,
  XmlText,
  XmlType,
  xs,
  converters,
} from 'xmlbind';
import { make, thrown, warnings, write, XSI } from '../support/helpers';
import { All, Bold, Cat, Circle, Dog, Figure, Square } from '../support/shapes';

const NS = `xmlns="urn:all" xmlns:f="urn:f" ${XSI}`;
const read = (content, attributes = '', options?) =>
  unmarshal(All, `<all ${NS} ${attributes}>${content}</all>`, options);
/** The content that some fields are written as. */
const inside = (values, options = {}) =>
  write(values, { type: All, ...options }).replace(/^<all[^>]*>|<\/all>$/g, '');

describe('polymorphism', () => {
  test('xsi:type is a QName that picks a declared subtype', () => {
    const { typed } = read(
      '<typed xmlns:g="urn:f" xsi:type=" g:Circle"><f:radius>2</f:radius></typed>',
    );
    expect(typed).toStrictEqual([make(Circle, { radius: 2 })]);
    expect(inside({ typed })).toBe('<typed xsi:type="f:Circle"><f:radius>2</f:radius></typed>');
  });

  test.each([
    'xsi:type="Circle"',
    'xsi:type="f:All"',
    'xsi:type="nope:Circle"',
    'xsi:type="f:Figure"',
    '',
  ])('<typed %s> is refused with the types that would do', (attribute) => {
    const error = thrown(() => read(`<typed ${attribute}/>`));
    expect(error.code).toBe('UNKNOWN_TYPE');
    expect(error.message).toMatch(/\{urn:f\}Circle, \{urn:f\}Square/);
    expect(read(`<typed ${attribute}/>`, '', { invalid: 'ignore' }).typed).toEqual([]);
  });

  test('a subclass that is not declared is not written as its base', () => {
    class Ring extends Circle {
      @XmlElement({ type: Number }) hole = 1;
    }
    expect(thrown(() => inside({ typed: [new Ring()] })).message).toMatch(
      /Ring is no declared subtype/,
    );
    const context = new XmlContext([All, Ring]);
    expect(
      context.unmarshal(context.marshal({ typed: [new Ring()] }, { type: All })).typed,
    ).toStrictEqual([new Ring()]);
  });

  test('a substitution group is read and written by element name', () => {
    const xml = '<f:square side="3"/><f:circle/>';
    expect(read(xml).figures).toStrictEqual([make(Square, { side: 3n }), new Circle()]);
    expect(inside(read(xml))).toBe(xml);
  });

  test('a subtype with a root of its own is read through its base', () => {
    @XmlRoot('shape')
    @XmlType({ subtypes: () => [Dot, Line] })
    class Shape {}
    @XmlRoot('dot')
    class Dot extends Shape {}
    @XmlType('line')
    class Line extends Shape {}
    expect(unmarshal(Shape, marshal(new Dot()))).toBeInstanceOf(Dot);
    expect(write(new Line())).toBe(`<shape ${XSI} xsi:type="line"/>`);
    expect(unmarshal(Shape, marshal(new Line()))).toBeInstanceOf(Line);
  });

  test("an attribute's value picks the class", () => {
    const xml = '<pet kind="a cat"><![CDATA[Tom]]></pet><pet kind="dog" good="true"/>';
    expect(read(xml, '', { unknown: 'error' }).pets).toStrictEqual([
      make(Cat, { name: 'Tom' }),
      make(Dog, { good: true }),
    ]);
    expect(inside(read(xml))).toBe(xml);
    expect(thrown(() => read('<pet kind="fish"/>')).message).toMatch(/kind is "fish".*dog, a cat/);
  });

  test('a choice takes one element, and writes the one that fits the value', () => {
    expect([read('<big>5</big>').one, read('<word>5</word>').one]).toEqual([5n, '5']);
    expect(inside({ one: make(Bold, { text: 'b' }) })).toBe('<bold>b</bold>');
    expect(thrown(() => read('<big>5</big><word>5</word>')).code).toBe('TOO_MANY');
    expect(thrown(() => inside({ one: true })).message).toMatch(
      /All\.one.*String or BigInt or Bold/,
    );
  });
});

describe('order', () => {
  test('a tagged choice keeps the order of names that share a type', () => {
    const xml =
      '<debit>1</debit><debit>2</debit><credit>3</credit><debit>4</debit><credit>5.0</credit>';
    expect(read(xml).ledger.map(({ name, value }) => name[0] + value)).toEqual([
      'd1',
      'd2',
      'c3',
      'd4',
      'c5.0',
    ]);
    expect(inside(read(xml))).toBe(xml);
  });

  test('interleaved lists each get all their items', () => {
    const { links, tags } = read(
      '<link>1</link><link>2</link><tag>a</tag><link>3</link><tag>b</tag>',
    );
    expect([links, [...tags]]).toEqual([
      ['1', '2', '3'],
      ['a', 'b'],
    ]);
  });

  test('a group starts anew where its order does', () => {
    const xml =
      '<date>2024-01-01</date><time>10:00:00</time><value>1</value><value>2</value><date>2024-01-02</date><date>2024-01-03</date><value>3</value>';
    expect(read(xml).readings).toEqual([
      { date: '2024-01-01', time: '10:00:00', values: ['1', '2'] },
      { date: '2024-01-02', values: [] },
      { date: '2024-01-03', values: ['3'] },
    ]);
    expect(inside(read(xml))).toBe(xml);
    expect(thrown(() => read('<value>1</value>')).message).toMatch(/Reading\.date/);
  });

  test('a single group flattens its class into the parent, attributes too', () => {
    const { address } = read('<street>High St</street>', 'country="GB"');
    expect(address).toEqual({ country: 'GB', street: 'High St' });
    expect(write({ address }, { type: All })).toBe(
      '<all xmlns="urn:all" version="1.0" country="GB"><street>High St</street></all>',
    );
    expect(read('').address).toBeUndefined();
  });
});

test('mixed content keeps its order and white space, and is never indented', () => {
  const xml = '<p> a &amp; <b>b</b> <n>1</n><b/>\n</p>';
  const { paragraph } = read(xml.replace('a &amp;', 'a<!-- c --> <![CDATA[&]]>'));
  expect(paragraph.content).toEqual([' a & ', { text: 'b' }, ' ', 1, { text: '' }, '\n']);
  expect(inside({ paragraph }, { indent: 2 })).toBe(`\n  ${xml}\n`);
});

test('nothing is indented under xml:space="preserve"', () => {
  @XmlRoot('r')
  class Root {
    @XmlAttribute('xml:space') space: string = 'preserve';
    @XmlElement({ wrapper: 'w' }) v: string = '1';
  }
  expect(write(new Root(), { indent: 2 })).toBe('<r xml:space="preserve"><w><v>1</v></w></r>');
});

describe('wildcards', () => {
  @XmlRoot('known', { namespace: 'urn:any' })
  class Known {
    @XmlText({ type: Number }) n?: number;
  }
  const xml = `<all ${NS} xmlns:a="urn:any" xmlns:q="urn:q" xmlns:idle="urn:idle"><a:known>1</a:known><a:x t="q:T"> <!--c--></a:x><f:else/></all>`;

  test('give instances where the context knows the element, else trees with the namespaces they need', () => {
    const context = new XmlContext([All, Known]);
    const { rest } = context.unmarshal(xml);
    expect(rest).toHaveLength(2);
    expect(rest[0]).toStrictEqual(make(Known, { n: 1 }));
    expect(rest[1].namespaces).toEqual({ a: 'urn:any', q: 'urn:q' });
    expect(context.unmarshal(context.marshal({ rest }, { type: All, indent: 2 })).rest).toEqual(
      rest,
    );
    expect(unmarshal(All, xml).rest[0]).toMatchObject({
      type: 'element',
      local: 'known',
      children: ['1'],
    });
  });

  test('know the types they list, and can take one element', () => {
    @XmlRoot('r')
    class Root {
      @XmlAnyElement({ list: false, types: () => [Known] }) body?: object;
    }
    expect(unmarshal(Root, '<r><known xmlns="urn:any">2</known></r>').body).toBeInstanceOf(Known);
  });

  test('refuse to write what is outside their namespaces', () => {
    expect(thrown(() => inside({ rest: [parseTree('<x/>')] })).message).toMatch(
      /All\.rest.*outside/,
    );
    expect(thrown(() => inside({ others: { plain: '1' } })).message).toMatch(
      /All\.others.*outside/,
    );
    expect(thrown(() => inside({ others: { '{urn:x}a b': '1' } })).code).toBe('ILLEGAL_NAME');
  });

  test('take other attributes', () => {
    expect(read('', 'f:x="1" xml:lang="en" plain="2"').others).toEqual({
      '{urn:f}x': '1',
      'xml:lang': 'en',
    });
  });

  test('inner XML is standalone when read, and checked when written', () => {
    expect(read('<raw>a &lt; <f:b x="1"/><!--c--></raw>').raw).toBe(
      'a &lt; <f:b xmlns:f="urn:f" x="1"/><!--c-->',
    );
    expect(inside({ raw: '<b>x</b>' })).toBe('<raw><b xmlns="">x</b></raw>');
    for (const raw of ['<b>', '</raw><evil/><raw>', '</_><_>', 'a & b', '<x:y/>']) {
      expect(thrown(() => inside({ raw }))).toMatchObject({
        name: 'XmlBindingError',
        path: '/all/raw',
      });
    }
  });
});

describe('references', () => {
  test('resolve forwards, in lists and as links, to the instances themselves', () => {
    const all = read('<best href="#b"/><f:circle id="a"/><f:square id="b"/>', 'chosen="b a"');
    expect(all.best).toBe(all.figures[1]);
    expect(all.chosen.map((figure) => all.figures.indexOf(figure))).toEqual([1, 0]);
  });

  test('may form cycles, and ids may be any text', () => {
    @XmlRoot('person')
    class Person {
      @XmlId({ from: 'element' }) id?: string;
      @XmlIdRef('friend', { type: () => [Person], from: 'element' }) friends!: Person[];
      @XmlElement('person', { type: () => [Person] }) children!: Person[];
    }
    const xml =
      '<person><id>__proto__</id><friend>constructor</friend><person><id>constructor</id><friend>__proto__</friend></person></person>';
    const person = unmarshal(Person, xml);
    expect(person.friends[0].friends[0]).toBe(person);
    expect(write(person)).toBe(xml);
  });

  test.each([
    ['<f:circle id="a"/><f:circle id="a"/>', 'DUPLICATE_KEY'],
    ['<best href="#toString"/>', 'DANGLING_REFERENCE'],
    ['<best href="other.xml#a"/>', 'INVALID_VALUE'],
  ])('%s follows invalid', (xml, code) => {
    expect(thrown(() => read(xml)).code).toBe(code);
    const [options, seen] = warnings({ invalid: 'warn' });
    expect(read(xml, '', options).best).toBeUndefined();
    expect(seen).toMatchObject([{ code }]);
  });

  test('are not written unless they would resolve', () => {
    const circle = make(Circle, { id: 'a' });
    expect(thrown(() => inside({ best: circle }))).toMatchObject({
      code: 'DANGLING_REFERENCE',
      path: '/all/best/@href',
    });
    expect(thrown(() => inside({ figures: [circle, circle] })).code).toBe('DUPLICATE_KEY');
    expect(thrown(() => inside({ best: new Circle() })).message).toMatch(/no id/);
  });
});

describe('values', () => {
  test('a million coordinates go into a Float64Array', () => {
    const { points } = read(`<points>${'1.5 -2\n'.repeat(500_000)}</points>`);
    expect(points).toBeInstanceOf(Float64Array);
    expect([points.length, points[999_998], points[999_999]]).toEqual([1_000_000, 1.5, -2]);
  });

  test('maps and sets refuse a repeat, and keys are data', () => {
    const all = read('<rate for="__proto__">1</rate><properties><a.b>1</a.b><f:c/></properties>');
    expect([...all.rates, ...all.properties]).toEqual([
      ['__proto__', 1],
      ['a.b', '1'],
      ['{urn:f}c', ''],
    ]);
    expect(thrown(() => read('<tag>a</tag><tag>a</tag>')).code).toBe('DUPLICATE_KEY');
    expect(thrown(() => read('<rate>1</rate>')).code).toBe('MISSING_REQUIRED');
    expect(thrown(() => inside({ properties: new Map([['<x>', '1']]) })).code).toBe('ILLEGAL_NAME');
  });

  test('a map can be keyed by a field of its items', () => {
    @XmlRoot('r')
    class Root {
      @XmlElement('c', { type: () => [Circle], key: 'radius' }) circles!: Map<number, Circle>;
    }
    const root = unmarshal(Root, '<r><c id="x"><radius xmlns="urn:f">2</radius></c></r>');
    expect(root.circles.get(2).id).toBe('x');
    root.circles.get(2).radius = 3;
    expect(thrown(() => marshal(root)).message).toMatch(/under the number 2 has the number 3/);
  });

  test('fixed values and occurrences hold in both directions', () => {
    @XmlRoot('r')
    class Root {
      @XmlElement('v', { type: [xs.int], minOccurs: 2, maxOccurs: 3 }) values!: number[];
    }
    const codes = (count) => [
      thrown(() => unmarshal(Root, `<r>${'<v>1</v>'.repeat(count)}</r>`)).code,
      thrown(() => marshal({ values: Array(count).fill(1) }, { type: Root })).code,
    ];
    expect([codes(1), codes(4)]).toEqual([
      ['MISSING_REQUIRED', 'MISSING_REQUIRED'],
      ['TOO_MANY', 'TOO_MANY'],
    ]);
    expect(read('').version).toBe('1.0');
    expect(thrown(() => read('', 'version="2"')).message).toMatch(/fixed value "1.0"/);
    expect(thrown(() => inside({ version: '2' })).message).toMatch(/fixed value "1.0"/);
  });
});

describe('life cycle', () => {
  test('when sorts elements by their attributes, and builds none that it refuses', () => {
    const xml = '<link rel="self">s</link><link>o</link>';
    expect(read(xml)).toMatchObject({ self: 's', links: ['o'] });
    expect(inside(read(xml))).toBe(xml);

    const create = jest.fn(() => new Item());
    @XmlType({ create })
    class Item {}
    @XmlRoot('r')
    class Root {
      @XmlElement('i', { type: () => [Item], when: ({ on }) => on === 'y' }) items!: Item[];
    }
    expect(unmarshal(Root, '<r><i on="n"><bad/></i><i on="y"/></r>').items).toHaveLength(1);
    expect(create).toHaveBeenCalledTimes(1);
  });

  test('create gets the values, and hooks get the finished parent', () => {
    const log = [];
    @XmlType({ create: ({ cents }) => Object.freeze(new Money(cents)) })
    class Money {
      @XmlText({ type: Number }) readonly cents: number;
      constructor(cents: number) {
        this.cents = cents;
      }
      afterUnmarshal(parent, userContext) {
        log.push([this.cents, parent.name, userContext]);
      }
    }
    @XmlRoot('r')
    class Root {
      @XmlElement({ type: () => Money }) price?: Money;
      @XmlElement() name?: string;
      afterUnmarshal(parent) {
        log.push(parent);
      }
      beforeMarshal(userContext) {
        this.name = userContext;
      }
    }
    const root = unmarshal(Root, '<r><price>5</price><name>n</name></r>', { userContext: 'u' });
    expect(log).toEqual([[5, 'n', 'u'], undefined]);
    expect(write(root, { userContext: 'w' })).toBe('<r><price>5</price><name>w</name></r>');
  });

  test('a class can take over its own element', () => {
    @XmlType()
    class Matrix {
      rows = [];
      readXml(reader) {
        this.unit = reader.attribute('unit', xs.QName);
        while (reader.nextTag().type === 'startElement')
          this.rows.push(reader.elementText([Number]));
      }
      writeXml(writer) {
        writer.namespace('u', this.unit.namespace).attribute('unit', `u:${this.unit.local}`);
        for (const row of this.rows) writer.element('row', row.join(' '));
      }
    }
    @XmlRoot('r')
    class Root {
      @XmlElement({ type: () => Matrix }) m?: Matrix;
      @XmlElement() after?: string;
    }
    const root = unmarshal(
      Root,
      '<r xmlns:x="urn:u"><m unit="x:cm"><row>1 2</row> <row>3</row></m><after>a</after></r>',
    );
    expect(root).toEqual({
      m: { unit: { namespace: 'urn:u', local: 'cm' }, rows: [[1, 2], [3]] },
      after: 'a',
    });
    expect(write(root)).toBe(
      '<r><m xmlns:u="urn:u" unit="u:cm"><row>1 2</row><row>3</row></m><after>a</after></r>',
    );
    expect(thrown(() => unmarshal(Root, '<r><m>\n<row>x</row></m></r>'))).toMatchObject({
      line: 2,
      path: '/r/m/row',
    });
    root.m.writeXml = undefined;
    Matrix.prototype.writeXml = (writer) => writer.endElement();
    expect(thrown(() => marshal(root)).message).toMatch(/no open element/);
  });
});

describe('contexts', () => {
  class Money {
    constructor(readonly text: string) {}
  }
  @XmlRoot('feed')
  class Feed {
    @XmlAttribute({ type: Date }) at?: Date;
    @XmlAttribute({ type: () => Money }) price?: Money;
  }
  @XmlRoot('log')
  class Log {
    @XmlAttribute({ type: Date }) at?: Date;
  }
  const money = { parse: (text) => new Money(text), format: ({ text }) => text };
  const feeds = {
    classes: [Feed],
    converters: [
      [Date, converters.rfc822Date],
      [Money, money],
    ],
  };
  const logs = new XmlContext([Log], { converters: [[Date, converters.epochSeconds]] });

  test('join modules, whose converters stay with their own classes', () => {
    const context = new XmlContext([feeds, logs]);
    const at = new Date(60_000);
    expect(context.unmarshal('<feed at="1 Jan 1970 00:01 GMT" price="1 EUR"/>')).toStrictEqual(
      make(Feed, { at, price: new Money('1 EUR') }),
    );
    expect(context.unmarshal('<log at="60"/>')).toStrictEqual(make(Log, { at }));
    expect(thrown(() => context.unmarshal('<other/>')).message).toMatch(/feed or log.*other/);
  });

  test('never affect each other, or the plain functions', () => {
    const log = make(Log, { at: new Date(0) });
    expect(logs.marshal(log, { fragment: true })).toBe('<log at="0"/>');
    expect(new XmlContext([Log], { declaration: false }).marshal(log)).toBe(
      '<log at="1970-01-01T00:00:00.000Z"/>',
    );
    expect(write(log)).toBe('<log at="1970-01-01T00:00:00.000Z"/>');
  });

  test('have defaults that a call can override, and pick the class of each record', async () => {
    const context = new XmlContext([Log, Circle, Figure], { unknown: 'error' });
    expect(thrown(() => context.unmarshal('<log x="1"/>')).code).toBe('UNKNOWN_ATTRIBUTE');
    expect(
      await context.unmarshalStream(Log, '<log x="1"/>', { unknown: 'ignore' }),
    ).toBeInstanceOf(Log);
    const types = [];
    for await (const record of context.unmarshalEach('<r><log/><circle xmlns="urn:f"/></r>', {
      path: 'r/*',
    })) {
      types.push(record.constructor);
    }
    expect(types).toEqual([Log, Circle]);
  });
});
