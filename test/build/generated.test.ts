import { join } from 'node:path';
import express from 'express';
import { build, parseTree } from 'xmlbind';
import { serve } from 'xmlbind/express';
import { generateClasses, loadSchema } from 'xmlbind/schema';
import { pinnedFiles } from '../released/pinned';
import { listen } from '../support/servers';
import { importGenerated } from '../support/xsd';
import { shopSchema } from './shop';

const generated = async (options) => importGenerated(await generateClasses(shopSchema, options));

async function loaded() {
  const context = await loadSchema(shopSchema);
  return { ...Object.fromEntries(context.classes.map((type) => [type.name, type])), context };
}

describe.each([
  ['with decorators', () => generated({})],
  ['with decorate', () => generated({ decorators: false })],
  ['loaded at run time', loaded],
])('classes %s', (_, make) => {
  let shop;
  beforeAll(async () => void (shop = await make()));
  const write = (order) =>
    shop.context
      .marshal(order, { fragment: true, validate: 'error' })
      .replace(/ xmlns(:\w+)?="[^"]*"/g, '');

  test('get their defaults, of which only the required ones are written', () => {
    const order = build(shop.Order, { id: '1' });
    expect(order).toMatchObject({ status: 'new', version: '1', fee: { currency: 'EUR' } });
    expect(write(order)).toBe(
      '<order profile="basic"><id>1</id><release>2</release><fee>0</fee></order>',
    );
    expect(write(build(shop.Order, { id: '1', status: 'new' }))).toContain(' status="new"');
  });

  test('are built as they are read', () => {
    const order = build(shop.Order, {
      id: '1',
      buyer: { name: 'N', vat: 'V' },
      payment: [
        { id: 'p', card: '4111' },
        { id: 'q', iban: 'DE02', amount: { value: '5' } },
      ],
      aOrBOrC: [{ a: '1' }, { $type: shop.C, b: '2' }],
      shipment: [
        { name: 'pickup', value: { stops: ['x'] } },
        { name: 'shipment', value: { stops: ['y'], weight: 3 } },
      ],
      whenGroup: [{ when: 'now', what: 'it' }, { when: 'later' }],
      box: { size2: 3 },
      reading: { xsiNil: true, why: 'broken' },
      terms: { content: ['Pay ', { a: 'now' }] },
      extra: { content: ['text'] },
      mail: 'm',
    });
    const { buyer, aOrBOrC, shipment, box } = order;
    expect([buyer, ...aOrBOrC, shipment[1].value, box].map((each) => each.constructor)).toEqual([
      shop.Company,
      shop.A,
      shop.C,
      shop.Parcel,
      shop.SmallBox,
    ]);
    const xml = shop.context.marshal(order, { validate: 'error' });
    expect(shop.context.unmarshal(xml)).toStrictEqual(order);
  });

  test('take a string for anyType, a tree in a wildcard, and the class of an element', () => {
    const order = build(shop.Order, {
      id: '1',
      shipment: [build(shop.Pickup, { stops: ['x'] })],
      extra: 'text',
      any: [parseTree('<x xmlns="urn:x"/>')],
    });
    expect(write(order)).toMatch(/<pickup stops="x"\/><extra>text<\/extra><x\/><\/order>$/);
  });

  test('refuse what would be lost or guessed', () => {
    const refused = (init) => expect(() => build(shop.Order, { id: '1', ...init }));
    refused({ aOrBOrC: [{ b: '1' }] }).toThrow('the literal fits B and C alike');
    refused({ buyer: { name: 'N' } }).toThrow(/lacks born \(for Person\) or vat .*at \/buyer\)/);
    refused({ box: { $type: shop.SmallBox, size: '1', size2: 1 } }).toThrow(
      'SmallBox: it has no field "size". Only its base class binds that (at /box/size)',
    );
    refused({ any: [{ a: '1' }] }).toThrow(
      'expected a tree, an instance or a literal with a $type',
    );
    refused({ reading: {} }).toThrow('Reading.level: it is required');
  });
});

test('classes of the first release are built too, and write no default that was not given', () => {
  const { Order, CompanyType, context } = importGenerated(pinnedFiles('order'), 'order/index');
  const order = build(Order, {
    orderId: 1n,
    placed: '2026-01-15T09:30:00',
    buyer: { name: 'N', vatNumber: 'V' },
    payment: { iban: 'DE02A' },
    line: [{ number: 1, sku: 'bolt', quantity: 2n, price: { value: '5' } }],
    total: { value: '10', currency: 'EUR' },
  });
  expect(order.buyer).toBeInstanceOf(CompanyType);
  const xml = context.marshal(order, { fragment: true, validate: 'error' });
  expect(xml.match(/ (?!xmlns|xsi:)\w+=/g)).toEqual([' profile=', ' number=', ' currency=']);
  expect(context.unmarshal(xml)).toStrictEqual(order);
});

test('the messages of a service are built', async () => {
  const shop = importGenerated(await generateClasses(join(__dirname, '../soap/shop.wsdl')));
  const handler = shop.createShopHandler({
    getPrice: ({ sku }) => build(shop.GetPriceResponse, { price: `${sku}.50` }),
    ping() {},
  });
  const client = shop.createShopClient(await listen(express().use(serve(handler))));
  expect(await client.getPrice(build(shop.GetPrice, { sku: '7' }))).toEqual({ price: '7.50' });
});
