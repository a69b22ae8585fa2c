import {
  decorate,
  marshal,
  unmarshal,
  XmlAnyAttribute,
  XmlAnyElement,
  XmlAttribute,
  XmlChoice,
  XmlElement,
  XmlEntries,
  XmlGroup,
  XmlId,
  XmlIdRef,
  XmlMixed,
  XmlModelError,
  XmlRoot,
  XmlText,
  XmlType,
  xs,
} from 'xmlbind';

/** As plain JavaScript calls it. */
const loose = decorate as (...args: unknown[]) => void;
const written = (value) => marshal(value, { declaration: false });

function roundTrip(type, xml) {
  const value = unmarshal(type, xml);
  expect(written(value)).toBe(xml);
  return value;
}

test('a field with no type is a string, and elements go in the order of the entries', () => {
  class Book {
    pages?: number;
    isbn?: string;
    title!: string;
  }
  decorate(
    Book,
    {
      isbn: XmlAttribute(),
      title: XmlElement({ required: true }),
      pages: XmlElement({ type: xs.int }),
    },
    XmlRoot('book'),
  );
  const book = roundTrip(Book, '<book isbn="007"><title>1984</title><pages>3</pages></book>');
  expect(book).toStrictEqual(Object.assign(new Book(), { isbn: '007', title: '1984', pages: 3 }));
  expect(() => unmarshal(Book, '<book/>')).toThrow(/title/);
});

test('every field decorator binds, also between classes that refer to each other', () => {
  class Person {}
  class Team {}
  class Size {}
  class Note {}
  class Settings {}
  loose(Person, { id: XmlId(), team: XmlIdRef({ type: () => Team }), n: XmlText() });
  loose(
    Team,
    {
      id: XmlId(),
      others: XmlAnyAttribute(),
      people: XmlElement('person', { type: () => [Person] }),
      size: XmlGroup({ type: () => Size }),
      moves: XmlChoice([{ in: Number, out: Number }], { tagged: true }),
      note: XmlElement({ type: () => Note }),
      settings: XmlElement({ type: () => Settings }),
      rest: XmlAnyElement(),
    },
    XmlRoot('team'),
  );
  loose(Size, { least: XmlElement({ type: Number }) });
  loose(Note, { parts: XmlMixed({ b: Number }) });
  loose(Settings, { all: XmlEntries({ type: Boolean }) });
  const team = roundTrip(
    Team,
    '<team id="t" x="y"><person id="p" team="t">Ann</person><least>2</least><out>1</out>' +
      '<note>a<b>1</b></note><settings><on>true</on></settings><more/></team>',
  );
  expect(team.people[0].team).toBe(team);
  expect(team).toMatchObject({
    others: { x: 'y' },
    people: [{ n: 'Ann' }],
    size: { least: 2 },
    moves: [{ name: 'out', value: 1 }],
    note: { parts: ['a', 1] },
    settings: { all: new Map([['on', true]]) },
    rest: [expect.anything()],
  });
});

test('a subclass has several class decorators and the fields of its base, which stays as it was', () => {
  class Shape {
    name?: string;
  }
  class Circle extends Shape {
    r?: number;
  }
  decorate(Shape, { name: XmlElement() }, XmlRoot('shape'), XmlType({ subtypes: () => [Circle] }));
  decorate(Circle, { r: XmlElement({ type: Number }) }, XmlRoot('circle'), XmlType('round'));
  roundTrip(Circle, '<circle><name>c</name><r>1</r></circle>');
  const typed = '<shape xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="round"/>';
  expect(unmarshal(Shape, typed)).toBeInstanceOf(Circle);
  expect(written(Object.assign(new Shape(), { name: 's', r: 1 }))).toBe(
    '<shape><name>s</name></shape>',
  );
});

test('it mixes with decorator syntax, in a class and in a hierarchy', () => {
  @XmlRoot('r')
  class Base {
    @XmlElement({ type: String }) a?: string;
    b?: string;
  }
  class Middle extends Base {
    c?: string;
  }
  class Last extends Middle {
    @XmlElement({ type: String }) d?: string;
  }
  decorate(Base, { b: XmlElement() });
  decorate(Middle, { c: XmlElement() });
  const last = roundTrip(Last, '<r><a>1</a><b>2</b><c>3</c><d>4</d></r>');
  expect(written(Object.assign(new Base(), last))).toBe('<r><a>1</a><b>2</b></r>');
});

test('accessors and symbol keys are bound', () => {
  const tag = Symbol('tag');
  class Price {
    #cents = 0;
    [tag]?: string;
    get euros() {
      return this.#cents / 100;
    }
    set euros(value) {
      this.#cents = value * 100;
    }
    get cents() {
      return this.#cents;
    }
  }
  decorate(
    Price,
    { euros: XmlElement({ type: Number }), [tag]: XmlAttribute('tag') },
    XmlRoot('price'),
  );
  const price = roundTrip(Price, '<price tag="t"><euros>2.5</euros></price>');
  expect([price.cents, price[tag]]).toEqual([250, 't']);
});

describe('misuse', () => {
  const foreign = (target) => target.constructor.name;

  test.each([
    ['no fields', [], /^Book: .*decorate\(Book, \{\}, XmlRoot\(\)\)/],
    ['a class decorator for the fields', [XmlRoot('b')], /object of fields/],
    ['a list for the fields', [[XmlElement()]], /object of fields/],
    ['no parentheses on a field', [{ a: XmlElement }], /^Book\.a: .*parentheses/],
    ['no parentheses on the class', [{}, XmlRoot], /^Book: .*parentheses, as in XmlRoot\(\)/],
    ['options for a decorator', [{ a: { type: Number } }], /^Book\.a: .*such as XmlElement\(\)/],
    ['an undefined decorator', [{ a: undefined }], /^Book\.a: .*undefined/],
    ["another library's decorator", [{ a: foreign }], /no field decorator of xmlbind/],
    ['a class decorator on a field', [{ a: XmlRoot() }], /^Book\.a: .*after the fields/],
    ['a field decorator on the class', [{}, XmlElement()], /under its field's name/],
    ['a list of class decorators', [{}, [XmlRoot()]], /Give one class decorator/],
    ['a method', [{ read: XmlElement() }], /^Book\.read: it is a method/],
    ['a private name', [{ '#a': XmlElement() }], /getter and a setter/],
  ])('%s', (_, args, message) => {
    class Book {
      read() {}
    }
    expect(() => loose(Book, ...args)).toThrow(XmlModelError);
    expect(() => loose(Book, ...args)).toThrow(message);
  });

  test.each([[undefined], [{}], [() => class {}]])('%p is no class', (value) => {
    expect(() => loose(value, {})).toThrow(/first argument must be a class/);
  });

  test('a call that fails binds nothing, and one that comes too late fails', () => {
    class Book {
      a?: string;
      b?: string;
    }
    expect(() => loose(Book, { a: XmlElement() }, 'book')).toThrow(XmlModelError);
    decorate(Book, { a: XmlAttribute() }, XmlRoot('book'));
    roundTrip(Book, '<book a="1"/>');
    expect(() => decorate(Book, { b: XmlElement() })).toThrow(/in use already/);
  });
});
