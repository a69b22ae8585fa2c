// What a careful person would write for this one document, with no library above the tokenizer.
import { SaxesParser } from 'saxes';
import { Customer, CUSTOMERS, Line, Order, ORDERS, Orders, Price } from './model.js';

// With no parser alive, each forced collection drops saxes' optimized code, and after six of those
// V8 stops optimizing it. That would make this contender look three times slower than it is.
export let lastParser: unknown;

export function readByHand(xml: string): Orders {
  const parser = new SaxesParser({ xmlns: true });
  const result = new Orders();
  let order: Order;
  let line: Line;
  let text = '';
  parser.on('text', (more) => (text += more));
  parser.on('opentag', ({ local, uri, attributes }) => {
    text = '';
    if (uri === CUSTOMERS && local === 'customer') order.customer = new Customer();
    if (uri !== ORDERS) return;
    if (local === 'order') {
      result.orders.push((order = new Order()));
      order.id = Number(attributes.id.value);
      order.paid = attributes.paid.value === 'true';
    } else if (local === 'line') {
      order.lines.push((line = new Line()));
      line.sku = attributes.sku.value;
    } else if (local === 'price') {
      line.price = new Price();
      line.price.currency = attributes.currency.value;
    }
  });
  parser.on('closetag', ({ local }) => {
    if (local === 'description') line.description = text;
    else if (local === 'quantity') line.quantity = Number(text);
    else if (local === 'price') line.price.amount = Number(text);
    else if (local === 'placed') order.placed = new Date(text);
    else if (local === 'name') order.customer.name = text;
    else if (local === 'city') order.customer.city = text;
    else if (local === 'note') order.note = text;
  });
  parser.write(xml).close();
  for (const event of ['text', 'opentag', 'closetag'] as const) parser.off(event);
  lastParser = parser;
  return result;
}

export function writeByHand({ orders }: Orders): string {
  const escape = (text: string): string =>
    /[&<"]/.test(text) ? text.replace(/[&<"]/g, (c) => `&#${c.charCodeAt(0)};`) : text;
  const lineOf = ({ sku, description, quantity, price }: Line): string =>
    `<line sku="${escape(sku)}"><description>${escape(description)}</description><quantity>${quantity}</quantity><price currency="${escape(price.currency)}">${price.amount}</price></line>`;
  const orderOf = ({ id, paid, placed, customer, lines, note }: Order): string =>
    `<order id="${id}" paid="${paid}"><placed>${placed.toISOString()}</placed><c:customer><c:name>${escape(customer.name)}</c:name><c:city>${escape(customer.city)}</c:city></c:customer>${lines.map(lineOf).join('')}${note === undefined ? '' : `<note>${escape(note)}</note>`}</order>`;
  return `<orders xmlns="${ORDERS}" xmlns:c="${CUSTOMERS}">${orders.map(orderOf).join('')}</orders>`;
}
