import { build, marshal, marshalStream, parseTree, unmarshal, XmlContext, xs } from 'xmlbind';
import { XmlAnyAttribute, XmlAnyElement, XmlAttribute, XmlChoice, XmlElement } from 'xmlbind';
import {
  XmlEntries,
  XmlGroup,
  XmlId,
  XmlIdRef,
  XmlMixed,
  XmlRoot,
  XmlText,
  XmlType,
} from 'xmlbind';

const xmlOf = (value) => marshal(value, { fragment: true });
const made = (type, fields) => Object.assign(new type(), fields);

/** The code, path and reason of the error that a literal gets. */
function refusal(type, init) {
  try {
    build(type, init);
  } catch ({ code, path, reason }) {
    return `${code} ${path} ${reason}`;
  }
  return 'nothing was thrown';
}

class Price {
  @XmlAttribute({ type: String, default: 'EUR' }) currency?: string;
  @XmlText({ type: xs.decimal, required: true }) amount!: string;
}

class Reading {
  @XmlElement({ type: String, required: true }) time!: string;
  @XmlElement({ type: () => Price }) price?: Price;
}

@XmlRoot('bold')
class Bold {
  @XmlText({ type: String }) text?: string;
}

@XmlRoot('shop')
class Shop {
  @XmlAttribute({ type: [xs.int] }) sizes?: number[];
  @XmlAnyAttribute() others?: Record<string, string>;
  @XmlElement('p', { type: () => [Price], wrapper: 'a/b' }) wrapped?: Price[];
  @XmlElement('s', { type: () => [Price], collection: Set }) set?: Set<Price>;
  @XmlElement('m', { type: () => [Price], key: '@key' }) map?: Map<string, Price>;
  @XmlEntries({ type: () => Price, wrapper: 'entries' }) entries?: Map<string, Price>;
  @XmlGroup({ type: () => [Reading] }) readings?: Reading[];
  @XmlChoice([{ in: () => Price, out: () => Price, count: xs.int }], { tagged: true }) moves?;
  @XmlChoice([{ cost: () => Price, reading: () => Reading, flag: Boolean }]) items?;
  @XmlElement({ type: xs.date, nillable: true }) due?: string | null;
  @XmlAnyElement({ types: () => [Bold], wrapper: 'any' }) any?;
}

describe('every mapping', () => {
  const price = { amount: '1', currency: 'GBP' };
  const tree = parseTree('<x>y</x>');
  const shop = () =>
    build(Shop, {
      sizes: [38, 40],
      others: { note: 'n' },
      wrapped: [price],
      set: [price, price],
      map: new Map([['k', price]]),
      entries: { bolt: price },
      readings: [{ time: '1', price }, { time: '2' }],
      moves: [
        { name: 'out', value: price },
        { name: 'count', value: 2 },
      ],
      items: [{ time: '3' }, price, true],
      due: null,
      any: [{ text: 'a' }, { $type: Bold }, tree],
    });

  test('gets the instances that reading gives', () => {
    const { any, ...rest } = shop();
    const { any: read, ...same } = unmarshal(Shop, xmlOf(shop()));
    expect(rest).toStrictEqual(same);
    expect(rest.set.size).toBe(2);
    expect(any).toStrictEqual([made(Bold, { text: 'a' }), new Bold(), tree]);
    expect(read).toHaveLength(3);
  });

  test('starts empty where it is left out', () => {
    expect(build(Shop, {})).toStrictEqual(unmarshal(Shop, '<shop/>'));
    expect(build(Shop, { wrapped: undefined }).wrapped).toEqual([]);
  });

  test('keeps instances, and shares no list with the literal', () => {
    const own = made(Price, price);
    const init = { sizes: [1], wrapped: [own], map: [['k', own]], items: [own], any: [new Bold()] };
    const built = build(Shop, init);
    for (const held of [built.wrapped[0], built.map.get('k'), built.items[0]])
      expect(held).toBe(own);
    expect(built.any[0]).toBe(init.any[0]);
    expect(built.wrapped).not.toBe(init.wrapped);
    expect(built.sizes).not.toBe(init.sizes);
    expect(build(Shop, built)).toBe(built);
    expect(build(Shop, { ...shop() })).toStrictEqual(shop());
  });

  test('takes mixed content', () => {
    @XmlRoot('p')
    class Paragraph {
      @XmlMixed({ b: () => Bold }) content: (string | Bold)[] = [];
    }
    const built = build(Paragraph, { content: ['a ', { text: 'b' }, '.'] });
    expect(built.content[1]).toBeInstanceOf(Bold);
    expect(xmlOf(built)).toBe('<p>a <b>b</b>.</p>');
  });

  test('takes an instance of a class that is not bound as data, with its getters', () => {
    class Row {
      currency = 'USD';
      get amount() {
        return '2';
      }
    }
    expect(build(Price, new Row())).toStrictEqual(made(Price, { currency: 'USD', amount: '2' }));
  });

  test('makes the items of an async list as they are written', async () => {
    const rows = async function* (second) {
      yield price;
      yield second;
    };
    const text = (second) =>
      new Response(
        marshalStream(build(Shop, { wrapped: rows(second) }), { fragment: true }),
      ).text();
    expect(await text({ amount: '2' })).toContain('<a><b><p currency="GBP">1</p><p>2</p></b></a>');
    await expect(text({})).rejects.toThrow('Price.amount: it is required, but was not given');
  });

  test.each([
    [
      { wraped: [] },
      'UNKNOWN_ELEMENT /wraped Shop: it has no field "wraped". Did you mean wrapped?',
    ],
    [
      { wrapped: [price, { amount: '1', tax: 1 }] },
      'UNKNOWN_ELEMENT /wrapped/1/tax Price: it has no field "tax". It has currency and amount',
    ],
    [
      { readings: [{ time: '1', price: {} }] },
      'MISSING_REQUIRED /readings/0/price/amount Price.amount: it is required, but was not given',
    ],
    [
      { map: { k: { amount: null } } },
      'MISSING_REQUIRED /map/k/amount Price.amount: it is required, but is null',
    ],
    [
      { set: [{ amount: 1 }] },
      'INVALID_VALUE /set/0/amount Price.amount: expected a string, found the number 1',
    ],
    [
      { wrapped: price },
      'INVALID_VALUE /wrapped Shop.wrapped: expected an array, found a plain object',
    ],
    [
      { wrapped: [undefined] },
      'INVALID_VALUE /wrapped/0 Shop.wrapped: expected a literal or an instance of Price, found undefined',
    ],
    [
      { wrapped: [new Reading()] },
      'INVALID_VALUE /wrapped/0 Shop.wrapped: expected a literal or an instance of Price, found an instance of Reading',
    ],
    [
      {
        map: [
          ['k', price],
          ['k', price],
        ],
      },
      'DUPLICATE_KEY /map/k Shop.map: the key "k" is used twice',
    ],
    [
      { others: { a: 1 } },
      'INVALID_VALUE /others/a Shop.others: expected a string, found the number 1',
    ],
    [
      { moves: [price] },
      'INVALID_VALUE /moves/0 Shop.moves: expected { name, value } with the name in, out or count, found a plain object',
    ],
    [
      { moves: [{ name: 'in', value: price, amount: '1' }] },
      'UNKNOWN_ELEMENT /moves/0/amount Shop.moves: an item has only a name and a value, and no "amount"',
    ],
    [
      { items: [{ amount: '1', time: '1' }] },
      'UNKNOWN_TYPE /items/0 Shop.items: no one class has the fields amount and time. It takes Price or Reading',
    ],
    [
      { items: [{}] },
      'MISSING_REQUIRED /items/0 Shop.items: the literal lacks amount (for Price) or time (for Reading)',
    ],
    [
      { items: [{ colour: 1 }] },
      'UNKNOWN_ELEMENT /items/0/colour Shop.items: none of Price and Reading has a field "colour"',
    ],
    ['<shop/>', expect.stringMatching(/^INVALID_VALUE {2}Shop: expected a literal or an instance/)],
    [JSON.parse('{"__proto__":{}}'), expect.stringMatching(/^UNKNOWN_ELEMENT \/__proto__ /)],
    [{ constructor: 1 }, expect.stringMatching(/^UNKNOWN_ELEMENT \/constructor /)],
  ])('refuses %j', (init, expected) => expect(refusal(Shop, init)).toEqual(expected));
});

describe('the class itself', () => {
  @XmlRoot('o')
  class Order {
    @XmlAttribute({ type: xs.int }) get count(): number {
      return this.lines.length;
    }
    @XmlAttribute({ type: String, required: true }) version?: string = '2.0';
    @XmlAttribute({ type: String, fixed: 'basic' }) profile?: string;
    @XmlAttribute({ type: [String], default: ['a'] }) tags?: string[];
    @XmlElement('l', { type: [String] }) lines: string[] = [];
    @XmlElement({ type: String }) stamp?: string;
    @XmlElement({ type: xs.int, required: true, defaultText: '3' }) priority?: number;
    unbound?: string = '';
    beforeMarshal() {
      this.stamp = 's';
    }
  }

  test('has its initializers, getters, defaults and hooks', () => {
    const order = build(Order, { lines: ['a'], unbound: 'u' });
    expect(order).toMatchObject({ profile: 'basic', tags: ['a'], unbound: 'u' });
    expect(xmlOf(order)).toBe(
      '<o count="1" version="2.0" profile="basic"><l>a</l><stamp>s</stamp><priority>3</priority></o>',
    );
    expect(build(Order, {}).tags).not.toBe(order.tags);
  });

  test('writes a default attribute only if it was given or changed', () => {
    const write = (price) => xmlOf(build(Shop, { items: [price] }));
    const price = build(Price, { amount: '1' });
    expect([price.currency, write(price)]).toEqual(['EUR', '<shop><cost>1</cost></shop>']);
    expect(write({ amount: '1', currency: 'EUR' })).toContain('currency="EUR"');
    expect(write(Object.assign(price, { currency: 'GBP' }))).toContain('currency="GBP"');
  });

  test('refuses a value for a getter or a method', () => {
    expect(refusal(Order, { count: 1 })).toMatch(
      /\/count Order.count: it has a getter and no setter/,
    );
    expect(refusal(Order, { beforeMarshal: 1 })).toMatch(/^UNKNOWN_ELEMENT \/beforeMarshal/);
  });

  test('is made by create, which sees instances and may freeze it', () => {
    @XmlType({ create: ({ price, notes }) => new Offer(price, notes) })
    class Offer {
      @XmlElement({ type: () => Price, required: true }) readonly price: Price;
      @XmlElement({ type: [String] }) readonly notes: string[];
      constructor(price, notes) {
        [this.price, this.notes] = [price, notes];
        Object.freeze(this);
      }
    }
    const { price, notes } = build(Offer, { price: { amount: '1' } });
    expect([price.constructor, notes]).toEqual([Price, []]);
    expect(refusal(Offer, {})).toMatch(/^MISSING_REQUIRED \/price /);
  });

  test('may have a field whose converter only a context knows', () => {
    @XmlRoot('page')
    class Page {
      @XmlAttribute({ type: () => URL }) at!: URL;
    }
    const converter = { parse: (text) => new URL(text), format: String };
    const context = new XmlContext([Page], { converters: [[URL, converter]] });
    const page = build(Page, { at: new URL('urn:a') });
    expect(context.marshal(page, { fragment: true })).toBe('<page at="urn:a"/>');
  });
});

describe('a subtype', () => {
  @XmlType('Shape', { abstract: true, subtypes: () => [Circle, Ring, Square, Diamond, Cube] })
  class Shape {}
  class Circle extends Shape {
    @XmlAttribute({ type: Number, required: true }) r!: number;
  }
  class Ring extends Circle {
    @XmlAttribute({ type: Number }) hole?: number;
  }
  @XmlRoot('square')
  class Square extends Shape {
    @XmlAttribute({ type: Number }) side?: number;
  }
  class Diamond extends Shape {
    @XmlAttribute({ type: Number }) side?: number;
  }
  class Cube extends Shape {
    @XmlAttribute({ type: String }) side?: string;
  }
  @XmlRoot('d')
  class Drawing {
    @XmlElement('shape', { type: () => [Shape], substitutes: true }) shapes: Shape[] = [];
  }

  test('is picked by its keys and values, or by $type', () => {
    const shapes = [{ r: 1 }, { r: 1, hole: 2 }, { side: 'x' }, { $type: Square, side: 1 }];
    const drawing = build(Drawing, { shapes });
    expect(drawing.shapes.map((shape) => shape.constructor)).toEqual([Circle, Ring, Cube, Square]);
    expect(unmarshal(Drawing, xmlOf(drawing))).toStrictEqual(drawing);
    expect(xmlOf(drawing)).toContain('<square side="1"/>');
    expect(build(Shape, { r: 1 })).toBeInstanceOf(Circle);
  });

  test.each([
    [
      { side: 1 },
      'the literal fits Square and Diamond alike. Say which it is, as in { $type: Square, … }',
    ],
    [{ $type: Price }, '$type is Price, which does not extend Shape'],
    [{ $type: Shape }, '$type is Shape, which is abstract'],
    [{ $type: 'Circle' }, '$type must be a bound class, not the string "Circle"'],
  ])('is never guessed: %#', (shape, reason) => {
    expect(refusal(Drawing, { shapes: [shape] })).toBe(
      `UNKNOWN_TYPE /shapes/0 Drawing.shapes: ${reason}`,
    );
  });

  test('is picked by the field of its discriminator', () => {
    @XmlType('Payment', { discriminator: 'method', subtypes: () => [Card] })
    class Payment {
      @XmlAttribute({ type: String }) method?: string;
    }
    @XmlType('Card', { discriminatorValue: 'card' })
    class Card extends Payment {}
    expect(build(Payment, { method: 'card' }).constructor).toBe(Card);
    expect(build(Payment, {}).constructor).toBe(Payment);
  });
});

describe('a reference', () => {
  class Role {
    @XmlId() id?: string;
    @XmlIdRef({ type: () => Role }) boss?: unknown;
    @XmlIdRef({ type: () => [Role] }) peers?: unknown[];
    @XmlElement('role', { type: () => [Role] }) roles: Role[] = [];
  }
  @XmlRoot('staff')
  class Staff extends Role {}

  test('is the instance of the same literal, or of the same id', () => {
    const head = { id: 'head', peers: ['clerk', { id: 'kept' }] };
    const clerk = { id: 'clerk', boss: head };
    const kept = made(Role, { id: 'kept' });
    const staff = build(Staff, {
      boss: kept,
      roles: [clerk, Object.assign(head, { boss: clerk }), kept],
    });
    const [first, second] = staff.roles;
    const targets = [staff.boss, first.boss, second.boss, ...second.peers];
    expect(targets.map((target) => staff.roles.indexOf(target))).toEqual([2, 1, 0, 0, 2]);
    expect(xmlOf(staff)).toContain('<role id="head" boss="clerk" peers="clerk kept"/>');
  });

  test('to something outside the literal is an instance of its own', () => {
    const clerk = build(Role, { id: 'clerk', boss: { id: 'head' } });
    expect(clerk.boss).toBeInstanceOf(Role);
    expect(xmlOf(build(Staff, { id: 'head', roles: [clerk] }))).toContain('boss="head"');
    expect(refusal(Staff, { roles: [{ boss: 'head' }] })).toBe(
      'DANGLING_REFERENCE /roles/0/boss Role.boss: nothing in the literal has the id "head"',
    );
  });

  test('may close a cycle, but an element may not, nor be nested without end', () => {
    const role = { roles: [] };
    role.roles.push(role);
    expect(refusal(Staff, role)).toBe('CYCLE /roles/0 Role.roles: the literal contains itself');
    const nested = (depth) =>
      Array.from({ length: depth }).reduce((inner) => ({ roles: [inner] }), {});
    expect(xmlOf(build(Staff, nested(199))).match(/<role/g)).toHaveLength(199);
    expect(refusal(Staff, nested(20_000))).toMatch(/^LIMIT_EXCEEDED .* more than 200 levels/);
  });
});
