// Uses the classes that were generated from order.xsd.
import { join } from 'node:path';
import { marshal, unmarshal, XmlContext, type QName, type XmlData, type XmlWarning } from 'xmlbind';
import { fromPlain, toPlain } from 'xmlbind/json';
import { unmarshalFile } from 'xmlbind/node';
import { loadSchema } from 'xmlbind/schema';
import {
  AmountType,
  AnyType,
  CompanyType,
  context,
  CurrencyCode,
  LineType,
  Order,
  Parcel,
  PaymentType,
  PersonType,
  Sku,
  Total,
  type Limit,
  type PartyType,
} from '../order/index.js';
import { describe, faultOf, textOf, type Step } from './data.js';

const read = (folder: string, name: string): Order =>
  context.unmarshal(Order, textOf(folder, name));

function amount(value: string, currency?: CurrencyCode): AmountType {
  const made = new AmountType();
  made.value = value;
  if (currency) made.currency = currency;
  return made;
}

function newOrder(): Order {
  const order = new Order();
  order.profile = 'basic';
  order.orderId = 12n;
  order.placed = '2024-05-06T07:08:09Z';
  order.buyer = Object.assign(new CompanyType(), { name: 'A firm', vatNumber: 'FR 2' });
  order.payment = Object.assign(new PaymentType(), { iban: 'FR001' });
  const line = { number: 1, sku: 'bolt', quantity: 3n, price: amount('2.00') };
  order.line.push(Object.assign(new LineType(), line));
  order.shipment.push({
    name: 'Parcel',
    value: Object.assign(new Parcel(), { line: 1, weightKg: 1.5 }),
  });
  order.due = null;
  order.extra = Object.assign(new AnyType(), { content: ['a word'] });
  order.total = amount('6.00', 'USD');
  return order;
}

/** Each is a change to the full order that its schema forbids. */
const BREAKS: Record<string, [string, string]> = {
  pattern: ['AB-123', 'AI-123'],
  enumeration: ['on hold', 'lost'],
  union: ['>none<', '>some<'],
  list: ['1.5 2e3', '1.5 two'],
  digits: ['10.50', '10.505'],
  fixed: ['version="2.0"', 'version="3.0"'],
  required: ['profile="basic"', ''],
  choice: ['</IBAN>', '</IBAN><Card>00</Card>'],
  key: ['<Line number="2"', '<Line number="1"'],
  keyref: ['<Shipment line="1"', '<Shipment line="9"'],
  subtype: ['c:PersonType', 'c:RobotType'],
};

/** These write values that lack an attribute for which the schema has a default or a fixed value. */
export const withDefaults: Record<string, Step> = {
  'writes the least order': (folder) => context.marshal(read(folder, 'input/least.xml')),
  'writes a new order': () => context.marshal(newOrder(), { indent: 2 }),
  'writes plain data': () => {
    const data: XmlData<Total> = { value: '9.99' };
    return marshal(data, { type: Total, fragment: true });
  },
};

export const orders: Record<string, Step> = {
  'reads the full order': (folder) => describe(read(folder, 'input/full.xml')),
  'reads defaults and fixed values'(folder) {
    const { version, status, rush, revision, line, total } = read(folder, 'input/least.xml');
    return [version, status, rush, revision, line[0].tags, total.currency];
  },
  'gives each field its type'(folder) {
    const order = read(folder, 'input/full.xml');
    const [line] = order.line;
    const id: bigint = order.orderId;
    const status: 'new' | 'paid' | 'on hold' = order.status;
    const rush: boolean = order.rush;
    const currency: 'EUR' | 'GBP' | 'USD' = order.total.currency;
    const due: string | null | undefined = order.due;
    const kind: QName | undefined = line.kind;
    const limits: Limit[] = line.limit;
    const sizes: number[] | undefined = line.sizes;
    const photo: Uint8Array | undefined = line.photo;
    const extra: object | undefined = order.extra;
    const buyer: PartyType = order.buyer;
    const born = buyer instanceof PersonType ? buyer.born : undefined;
    const weights = order.shipment.map((each) => each.name === 'Parcel' && each.value.weightKg);
    const result = describe([id, status, rush, currency, due, kind, limits, sizes, photo, born]);
    // @ts-expect-error It is no value of the enumeration.
    order.status = 'lost';
    // @ts-expect-error A decimal is a string.
    order.total.value = 1;
    return [result, weights, extra instanceof AnyType];
  },
  'writes the full order': (folder) => context.marshal(read(folder, 'input/full.xml')),
  'streams the full order': (folder) =>
    new Response(context.marshalStream(read(folder, 'input/full.xml'), { indent: '\t' })).text(),
  'reads stored XML': (folder) =>
    ['full', 'least'].map((name) => describe(read(folder, `stored/${name}.xml`))),
  'reads stored JSON': (folder) =>
    ['full', 'least'].map((name) => {
      const plain: unknown = JSON.parse(textOf(folder, `stored/${name}.json`));
      return describe(fromPlain(Order, plain, { context }));
    }),
  'turns stored XML into JSON': (folder) =>
    ['full', 'least'].map((name) => toPlain(read(folder, `stored/${name}.xml`), { context })),
  'turns stored JSON into XML': (folder) =>
    context.marshal(fromPlain(Order, JSON.parse(textOf(folder, 'stored/full.json')), { context })),
  'refuses what the schema forbids': (folder) =>
    Object.entries(BREAKS).map(([name, [from, to]]) => {
      const xml = textOf(folder, 'input/full.xml').replace(from, to);
      return [name, faultOf(() => context.unmarshal(Order, xml))];
    }),
  'reads on after a fault, if asked to'(folder) {
    const warnings: XmlWarning[] = [];
    const xml = textOf(folder, 'input/full.xml').replace(...BREAKS.keyref);
    const order = context.unmarshal(Order, xml, {
      invalid: 'warn',
      onWarning: (warning) => warnings.push(warning),
    });
    return [order.total.value, warnings.map(({ code, path }) => [code, path])];
  },
  'refuses to write a wrong value'() {
    const order = newOrder();
    order.line[0].sku = 'NO';
    return faultOf(() => context.marshal(order));
  },
  'uses simple types alone': () => [Sku.parse(' AB-123 '), CurrencyCode.format('GBP')],
  'edits in place'(folder) {
    const order = context.unmarshal(Order, textOf(folder, 'input/least.xml'), { preserve: true });
    order.line[0].quantity += 1n;
    return context.marshal(order);
  },
  async 'reads records one at a time'(folder) {
    const xml = textOf(folder, 'input/full.xml');
    const skus: string[] = [];
    for await (const { sku } of context.unmarshalEach(LineType, xml, { path: 'Order/Line' })) {
      skus.push(sku);
    }
    return skus;
  },
  async 'reads a file, through a context that joins the generated one'(folder) {
    const options = { context: new XmlContext([context]) };
    return describe((await unmarshalFile(Order, join(folder, 'stored/full.xml'), options)).seller);
  },
  'reads without the context': (folder) =>
    describe(unmarshal(Order, textOf(folder, 'stored/least.xml'))),
  async 'reads through loadSchema'(folder) {
    const loaded: XmlContext = await loadSchema(join(folder, 'schemas/order.xsd'));
    const order = loaded.unmarshal(textOf(folder, 'stored/full.xml'));
    return [toPlain(order, { context: loaded }), loaded.marshal(order)];
  },
};
