// What every toolchain must do. model.ts is taken from the manual, and order/ is generated.
import { marshal, marshalStream, unmarshal, unmarshalEach, type XmlError } from 'xmlbind';
import { fromPlain, toPlain } from 'xmlbind/json';
import { Author, Book } from './model.js';
import { context, Firm, Order, Party } from './order/index.js';
import { Room } from './room.js';
import { Shelf } from './shelf.js';

export type Checks = Record<string, () => unknown>;

export const BOOK =
  '<book isbn="0141"><pages>474</pages><author><name>Brontë €</name><debut><pages>9</pages></debut></author></book>';
export const ORDER = `<order xmlns="urn:order" xmlns:c="urn:common" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" id="9007199254740993"><buyer xsi:type="Firm" staff="3"><c:name>A</c:name><c:account open="1"><c:holder><c:name>B</c:name></c:holder></c:account></buyer><code>ÉX1</code><voucher>AQL/</voucher></order>`;
const bare = { declaration: false };

function faultOf(action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    const { name, code, path } = error as XmlError;
    return [name, code, path];
  }
}

export const CORE: Checks = {
  'classes that refer to each other'() {
    const book = unmarshal(Book, BOOK);
    const { isbn, pages, author } = book;
    const classes = author instanceof Author && author.debut instanceof Book;
    return [isbn, pages, classes, marshal(book, bare) === BOOK];
  },
  'modules that import each other'() {
    const xml = '<room><shelf label="07"><behind floor="2"/></shelf><spare label="x"/></room>';
    const room = unmarshal(Room, xml);
    const classes = room.spare instanceof Shelf && room.shelves[0]?.behind instanceof Room;
    return [classes, marshal(room, bare)];
  },
  'generated classes'() {
    const order = context.unmarshal(Order, ORDER);
    const { id, currency, buyer } = order;
    const classes = buyer instanceof Firm && buyer.account?.holder instanceof Party;
    const again = context.unmarshal(Order, context.marshal(order));
    return [`${id}`, currency, classes, again.buyer.account?.open, [...again.voucher!]];
  },
  "the schema's rules": () => [
    faultOf(() => context.unmarshal(Order, ORDER.replace('ÉX1', 'ex1'))),
    faultOf(() => context.unmarshal(Order, ORDER.replace('<voucher>', '<total>1</total>$&'))),
  ],
  JSON: () => marshal(fromPlain(Book, toPlain(unmarshal(Book, BOOK))), bare) === BOOK,
  editing() {
    const book = unmarshal(Book, `<book isbn='1'><!--a--><pages>01</pages></book>`, {
      preserve: true,
    });
    book.pages = 2;
    return marshal(book);
  },
  encodings() {
    const text = `<?xml version="1.0" encoding="windows-1252"?>${BOOK.replace('€', '\x80')}`;
    const all = [
      Uint8Array.from(text, (character) => character.charCodeAt(0)),
      new Uint8Array(Uint16Array.from(`\uFEFF${BOOK}`, (each) => each.charCodeAt(0)).buffer),
      new TextEncoder().encode(BOOK),
    ];
    const broken = Uint8Array.from(BOOK, (character) => character.charCodeAt(0));
    return [
      ...all.map((bytes) => unmarshal(Book, bytes).author?.name),
      faultOf(() => unmarshal(Book, broken)),
    ];
  },
  async streams() {
    const room = new Room();
    room.shelves = Array.from({ length: 5000 }, () => Object.assign(new Shelf(), { label: 'é€' }));
    let count = 0;
    for await (const { label } of unmarshalEach(Shelf, marshalStream(room), { path: 'room/shelf' }))
      if (label === 'é€') count++;
    return count;
  },
};

/** Runs each check, so that one that throws does not hide the others. */
export async function report(checks: Checks): Promise<string> {
  const results: Record<string, unknown> = {};
  for (const [name, check] of Object.entries(checks)) {
    try {
      results[name] = await check();
    } catch (error) {
      results[name] = `${error}\n${(error as Error).stack}`;
    }
  }
  return JSON.stringify(results);
}
