// What the servers share. Each prints its address when it listens.
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Min } from 'class-validator';
import { XmlAttribute, XmlElement, XmlRoot, xs } from 'xmlbind';
import { soapHandler, type SoapWsdl } from 'xmlbind/soap';

@XmlRoot('order')
export class Order {
  @Min(1) @XmlAttribute({ type: xs.int, required: true }) id!: number;
  @XmlElement('item', { type: [String] }) items: string[] = [];
  @XmlElement({ type: Uint8Array }) seal?: Uint8Array;
  /** It is not bound, so no answer may have it. */
  margin = 'secret';
}

export function place(order: Order): Order {
  if (!(order instanceof Order)) throw new Error('The body is no Order');
  if (order.id === 13) throw new Error('Out of stock');
  if (order.id === 14) order.id = 0.5;
  return order;
}

let openFeeds = 0;
export const feeds = () => ({ open: openFeeds });

/** An order that never ends, or that fails after its first pieces are sent. */
export function feed(failing: boolean): Order {
  async function* items() {
    openFeeds++;
    try {
      for (let count = 0; !failing || count < 50_000; count++) yield 'more';
      throw new Error('The feed broke');
    } finally {
      openFeeds--;
    }
  }
  return Object.assign(new Order(), { id: 1, items: items() });
}

const wsdl: SoapWsdl = { wsdl: (url) => `<address location="${url()}"/>` };
export const soap = soapHandler(
  { operations: { place: { action: 'urn:place', input: Order, output: Order } }, wsdl },
  { place },
);

export function announce(server: Server): void {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
}
