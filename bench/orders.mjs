// The "orders" document: `node bench/orders.mjs COUNT` prints it. 40,000 orders are about 29 MB.
import { Readable } from 'node:stream';

const WORDS = 'steel bracket hinge oak panel valve copper gasket R&amp;D spring washer frame'.split(
  ' ',
);
const CITIES = ['Leeds', 'Zürich', 'Kraków', 'Austin', 'São Paulo', 'Osaka', 'Lyon', 'Perth'];

/** Numbers below a bound, the same ones on every run. */
export function dice(seed = 1) {
  return (bound) => (seed = (seed * 48_271) % 2_147_483_647) % bound;
}

/** The sum of a document's quantities, by which each contender's result is checked. */
export const quantityOf = (xml) =>
  [...xml.matchAll(/<quantity>(\d+)/g)].reduce((total, [, each]) => total + Number(each), 0);

/** The document in pieces, one for each order. */
export function* orderPieces(count, seed) {
  const roll = dice(seed);
  const words = (length) => Array.from({ length }, () => WORDS[roll(WORDS.length)]).join(' ');
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<orders xmlns="urn:example:orders" xmlns:c="urn:example:customers">\n';
  for (let id = 1; id <= count; id++) {
    const rows = [
      `  <order id="${id}" paid="${roll(4) !== 0}">`,
      `    <placed>${new Date(1.7e12 + 1000 * roll(3e7)).toISOString()}</placed>`,
      '    <c:customer>',
      `      <c:name>Customer ${roll(1e5)}</c:name>`,
      `      <c:city>${CITIES[roll(CITIES.length)]}</c:city>`,
      '    </c:customer>',
    ];
    for (let lines = 1 + roll(5); lines > 0; lines--) {
      rows.push(
        `    <line sku="SKU-${1e4 + roll(9e4)}">`,
        `      <description>${words(2 + roll(4))}</description>`,
        `      <quantity>${1 + roll(40)}</quantity>`,
        `      <price currency="${['EUR', 'USD', 'GBP'][roll(3)]}">${(roll(5e4) / 100).toFixed(2)}</price>`,
        '    </line>',
      );
    }
    if (roll(5) === 0) rows.push(`    <note>${words(12)}</note>`);
    yield `${rows.join('\n')}\n  </order>\n`;
  }
  yield '</orders>\n';
}

export const ordersXml = (count, seed) => [...orderPieces(count, seed)].join('');

/** The first document of one order that is a kilobyte long. */
export function kilobyteXml() {
  for (let seed = 1; ; seed++) {
    const xml = ordersXml(1, seed);
    if (Buffer.byteLength(xml) === 1024) return xml;
  }
}

if (process.argv[1]?.endsWith('orders.mjs')) {
  Readable.from(orderPieces(Number(process.argv[2] ?? 40_000))).pipe(process.stdout);
}
