import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { Min, ValidateNested, validateSync } from 'class-validator';
import { unmarshal, XmlAttribute, XmlElement, XmlRoot } from 'xmlbind';
import { fromPlain, toPlain } from 'xmlbind/json';
import { make, thrown } from '../support/helpers';
import { All, Bold, Circle, Figure } from '../support/shapes';

class Line {
  @Min(1) @XmlAttribute() quantity!: number;
}

@XmlRoot('order')
class Order {
  @Expose({ name: 'order_id' }) @XmlAttribute() id!: bigint;
  @Exclude() @XmlElement() secret?: string;
  @Expose({ groups: ['staff'] }) @XmlElement() margin?: number;
  @Transform(({ value }) => value.getTime() / 1000, { toPlainOnly: true })
  @Transform(({ value }) => new Date(value * 1000), { toClassOnly: true })
  @XmlElement()
  at!: Date;
  @ValidateNested() @XmlElement('line', { type: () => [Line] }) lines!: Line[];
  @Type(() => Date) fetched?: Date;
  @Expose() get count(): number {
    return this.lines.length;
  }
}

const order = () =>
  unmarshal(
    Order,
    '<order id="9007199254740993"><secret>s</secret><margin>2</margin><at>1970-01-01T00:01:00Z</at><line quantity="0"/></order>',
  );

test("class-transformer's decorators are honoured, and no @Type is repeated", () => {
  const plain = { order_id: '9007199254740993', at: 60, lines: [{ quantity: 0 }], count: 1 };
  expect(toPlain(order())).toStrictEqual(plain);
  expect(toPlain(order(), { groups: ['staff'] }).margin).toBe(2);
  const back = fromPlain(Order, { ...plain, secret: 'forged', margin: 9, fetched: '1970-01-01' });
  expect(back).toEqual({ ...order(), secret: undefined, margin: undefined, fetched: new Date(0) });
  expect(back.lines[0]).toBeInstanceOf(Line);
});

test('class-validator works on what we return', () => {
  for (const value of [order(), fromPlain(Order, toPlain(order()))]) {
    expect(validateSync(value)[0].children[0].children[0].constraints).toHaveProperty('min');
  }
});

// Users store this form, so it can only ever be added to.
test('the JSON form of subtypes, choices, binary and references', () => {
  const circle = make(Circle, { id: 'c', radius: Infinity });
  const all = make(All, {
    typed: [circle],
    best: circle,
    one: 5n,
    data: Uint8Array.of(1),
    count: 7n,
    ledger: [{ name: 'debit', value: '1.0' }],
    paragraph: { content: ['a', make(Bold, { text: 'b' })] },
    rates: new Map([['x', 1]]),
  });
  expect(toPlain(all)).toStrictEqual({
    typed: [{ $type: 'Circle', id: 'c', radius: 'INF' }],
    best: 'c',
    one: { $name: 'big', $value: '5' },
    data: 'AQ==',
    count: { $text: '7' },
    ledger: [{ name: 'debit', value: '1.0' }],
    paragraph: { content: ['a', { $name: 'b', text: 'b' }] },
    rates: { x: 1 },
  });
  expect(fromPlain(Figure, toPlain(circle))).toStrictEqual(circle);
});

test.each([
  [{ sizes: [1, '2'] }, '/sizes', /All\.sizes.*string "2"/],
  [{ typed: [{ $type: 'All' }] }, '/typed/0', /Circle, Square/],
  [{ readings: [{ date: 'soon' }] }, '/readings/0/date', /Reading\.date/],
  [{ address: {} }, '/address', /Address\.street.*required/],
  [{ links: 'x' }, '/links', /array/],
  [{ one: 5 }, '/one', /\$name/],
])('%j is refused with its path', (plain, path, message) => {
  expect(thrown(() => fromPlain(All, plain))).toMatchObject({
    path,
    message: expect.stringMatching(message),
  });
});

test('JSON cannot reach a prototype or replace a method', () => {
  const back = fromPlain(
    Line,
    JSON.parse('{"quantity":1,"__proto__":{"x":1},"constructor":2,"toString":3}'),
  );
  expect(back).toStrictEqual(make(Line, { quantity: 1 }));
});
