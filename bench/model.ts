import { XmlAttribute, XmlElement, XmlRoot, XmlText, XmlType, xs } from 'xmlbind';

export const ORDERS = 'urn:example:orders';
export const CUSTOMERS = 'urn:example:customers';

@XmlType({ namespace: CUSTOMERS, prefix: 'c' })
export class Customer {
  @XmlElement() name!: string;
  @XmlElement() city!: string;
}

export class Price {
  @XmlAttribute() currency!: string;
  @XmlText({ type: Number }) amount!: number;
}

export class Line {
  @XmlAttribute() sku!: string;
  @XmlElement() description!: string;
  @XmlElement({ type: xs.int }) quantity!: number;
  @XmlElement({ type: () => Price }) price!: Price;
}

export class Order {
  @XmlAttribute({ type: xs.int, required: true }) id!: number;
  @XmlAttribute({ type: Boolean }) paid!: boolean;
  @XmlElement({ type: Date }) placed!: Date;
  @XmlElement({ type: () => Customer, namespace: CUSTOMERS, prefix: 'c' }) customer!: Customer;
  @XmlElement('line', { type: () => [Line] }) lines: Line[] = [];
  @XmlElement() note?: string;
}

@XmlRoot('orders', { namespace: ORDERS })
export class Orders {
  @XmlElement('order', { type: () => [Order] }) orders: Order[] = [];
}
