import { XmlAttribute, XmlElement, xs } from 'xmlbind';

export const PATH = 'orders/order';

export class Order {
  @XmlAttribute({ type: xs.int, required: true }) id!: number;
  @XmlElement({ type: String }) customer?: string;
  @XmlElement({ type: xs.decimal }) total?: string;
}

/** A document to try the sample on. */
export function* exampleOrders(count: number): Generator<string> {
  yield '<orders>\n';
  for (let id = 1; id <= count; id++)
    yield `  <order id="${id}"><customer>Customer ${id % 997}</customer><total>${id % 500}.50</total></order>\n`;
  yield '</orders>\n';
}
