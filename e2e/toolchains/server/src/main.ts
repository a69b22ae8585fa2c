import { marshalFile, unmarshalFile } from 'xmlbind/node';
import { loadSchema } from 'xmlbind/schema';
import { unmarshal } from 'xmlbind';
import { BOOK, ORDER, report } from './checks.js';
import { Book } from './model.js';
import { WEB } from './web.js';

async function files(): Promise<unknown> {
  await marshalFile(unmarshal(Book, BOOK), 'book.xml');
  const schema = await loadSchema('order.xsd');
  const order = schema.unmarshal(ORDER);
  return [
    (await unmarshalFile(Book, 'book.xml')).author?.name,
    schema.marshal(order).includes('9007199254740993'),
  ];
}

void report({ ...WEB, files }).then(console.log);
