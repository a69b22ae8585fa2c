// Reading and writing the orders document. Each contender runs in a process of its own.
import { SaxesParser } from 'saxes';
import { marshal, marshalStream, parseTree, unmarshal, unmarshalEach, type XmlTree } from 'xmlbind';
import { readByHand, writeByHand } from '../by-hand.js';
import { Order, Orders } from '../model.js';
import { builder, decode, PEERS, textsOf } from '../peers.js';

/** Does what is not timed, and gives the timed work with the way to sum up its result. */
export type Contender = (bytes: Uint8Array) => { run(): unknown; sum(result: never): number };

const total = (numbers: (string | number)[]): number =>
  numbers.reduce<number>((sum, each) => sum + Number(each), 0);
const quantities = (orders: Order[]): number =>
  total(orders.flatMap(({ lines }) => lines.map(({ quantity }) => quantity)));
const ofOrders = ({ orders }: Orders): number => quantities(orders);
const ofXml = (xml: string): number => ofOrders(readByHand(xml));
const ofTree = ({ local, children }: XmlTree): number =>
  local === 'quantity'
    ? Number(children[0])
    : total(children.map((child) => (typeof child === 'string' ? 0 : ofTree(child as XmlTree))));

export const read: Record<string, Contender> = {
  xmlbind: (bytes) => ({ run: () => unmarshal(Orders, bytes), sum: ofOrders }),
  'xmlbind, unmarshalEach': (bytes) => ({
    async run() {
      let sum = 0;
      for await (const { lines } of unmarshalEach(Order, bytes, { path: 'orders/order' }))
        for (const { quantity } of lines) sum += quantity;
      return sum;
    },
    sum: Number,
  }),
  'xmlbind, preserve': (bytes) => ({
    run: () => unmarshal(Orders, bytes, { preserve: true }),
    sum: ofOrders,
  }),
  'xmlbind, parseTree': (bytes) => ({ run: () => parseTree(bytes), sum: ofTree }),
  'by hand on saxes, xmlns on': (bytes) => ({
    run: () => readByHand(decode(bytes)),
    sum: ofOrders,
  }),
  ...Object.fromEntries(
    Object.entries(PEERS).map(([name, parse]): [string, Contender] => [
      name,
      (bytes) => ({ run: () => parse(bytes), sum: (tree) => total(textsOf(tree, 'quantity')) }),
    ]),
  ),
  'saxes alone, binding nothing': (bytes) => ({
    run: () => new SaxesParser().write(decode(bytes)).close(),
    sum: () => ofXml(decode(bytes)),
  }),
  'JSON.parse of the same data': (bytes) => {
    const json = Buffer.from(JSON.stringify(readByHand(decode(bytes))));
    return { run: () => JSON.parse(decode(json)), sum: ofOrders };
  },
};

export const write: Record<string, Contender> = {
  xmlbind(bytes) {
    const orders = unmarshal(Orders, bytes);
    return { run: () => marshal(orders), sum: ofXml };
  },
  'xmlbind, marshalStream to bytes'(bytes) {
    const orders = unmarshal(Orders, bytes);
    const run = async (): Promise<Buffer> => {
      const chunks: Uint8Array[] = [];
      for await (const chunk of marshalStream(orders)) chunks.push(chunk);
      return Buffer.concat(chunks);
    };
    return { run, sum: (written) => ofXml(decode(written)) };
  },
  'xmlbind, preserved and unchanged'(bytes) {
    const orders = unmarshal(Orders, bytes, { preserve: true });
    return { run: () => marshal(orders), sum: ofXml };
  },
  'by hand, template strings'(bytes) {
    const orders = unmarshal(Orders, bytes);
    return { run: () => writeByHand(orders), sum: ofXml };
  },
  // What any writer pays that gathers its text in pieces and returns one string.
  'joining alone, of finished text'(bytes) {
    const xml = marshal(unmarshal(Orders, bytes));
    const run = (): string => {
      const pieces: string[] = [];
      for (let i = 0; i < xml.length; i += 1 << 15)
        pieces.push([xml[i], xml.slice(i + 1, i + (1 << 15))].join(''));
      return pieces.join('');
    };
    return { run, sum: ofXml };
  },
  'fast-xml-parser'(bytes) {
    const tree = PEERS['fast-xml-parser'](bytes);
    return { run: () => builder.build(tree), sum: ofXml };
  },
};
