// One model for REST and SOAP, on both sides.
import { XmlAttribute, XmlElement, XmlRoot, xs } from 'xmlbind';
import type { SoapService } from 'xmlbind/soap';

const shop = { namespace: 'urn:example:shop' };

export class Line {
  @XmlAttribute({ required: true }) sku!: string;
  @XmlAttribute({ type: xs.restrict(xs.int, { minInclusive: 1 }), default: 1 }) quantity = 1;
}

@XmlRoot('order', shop)
export class Order {
  @XmlElement('line', { type: () => [Line], required: true }) lines: Line[] = [];
}

@XmlRoot('receipt', shop)
export class Receipt {
  @XmlAttribute({ required: true }) number!: string;
  @XmlElement({ type: xs.decimal, required: true }) total!: string;
}

@XmlRoot('unknownArticle', shop)
export class UnknownArticle {
  @XmlAttribute({ required: true }) sku!: string;
}

export const orderService = {
  operations: {
    placeOrder: {
      action: 'urn:example:shop:placeOrder',
      input: Order,
      output: Receipt,
      faults: [UnknownArticle],
    },
  },
} satisfies SoapService;
