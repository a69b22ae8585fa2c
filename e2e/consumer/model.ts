// One model for every compiler and both dialects. Each field gives its type, as esbuild needs.
import { marshal, unmarshal, XmlAttribute, XmlElement, XmlRoot, xs } from 'xmlbind';
import { toPlain } from 'xmlbind/json';

class Item {
  @XmlAttribute({ type: String }) code?: string;
}

@XmlRoot({ namespace: 'urn:example' })
class Shelf extends Item {
  @XmlElement({ type: xs.int }) private count = 0;
  @XmlElement('shelf', { type: () => [Shelf], wrapper: 'inner' }) shelves: Shelf[] = [];

  @XmlElement({ type: Number })
  get total(): number {
    return this.shelves.reduce((sum, shelf) => sum + shelf.total, this.count);
  }
}

const shelf = unmarshal(
  Shelf,
  '<Shelf xmlns="urn:example" code="007"><count>1</count><inner><shelf><count>2</count></shelf></inner></Shelf>',
);
console.log(
  shelf.shelves[0] instanceof Shelf,
  toPlain(shelf).code,
  marshal(shelf, { declaration: false }),
);
