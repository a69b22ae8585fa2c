// What every toolchain with the Fetch API must do.
import { unmarshal, unmarshalStream } from 'xmlbind';
import { readBody, xmlHandler } from 'xmlbind/http';
import { soapClient, soapHandler } from 'xmlbind/soap';
import { BOOK, CORE, type Checks } from './checks.js';
import { Book } from './model.js';

// No request is sent there: the handlers are called directly.
const ADDRESS = 'http://localhost/';

export const WEB: Checks = {
  ...CORE,
  'a Response and a Blob': async () => [
    (await unmarshalStream(Book, new Response(BOOK))).pages,
    (await unmarshalStream(Book, new Blob([BOOK]))).pages,
  ],
  async HTTP() {
    const handler = xmlHandler(Book, (book) => book);
    const post = (body: string | ArrayBuffer, coding = 'identity') => {
      const headers = { 'content-type': 'application/xml', 'content-encoding': coding };
      return handler(new Request(ADDRESS, { method: 'POST', headers, body }));
    };
    const zipped = new Response(BOOK).body!.pipeThrough(new CompressionStream('gzip'));
    const answer = await post(await new Response(zipped).arrayBuffer(), 'gzip');
    return [
      (await readBody(Book, answer)).author?.name,
      (await post('<book><pages>many</pages></book>')).status,
      (await post('this is no gzip', 'gzip')).status,
    ];
  },
  async SOAP() {
    const service = { operations: { echo: { action: 'urn:echo', input: Book, output: Book } } };
    const handler = soapHandler(service, { echo: (book) => book });
    const client = soapClient(service, ADDRESS, {
      fetch: (url, init) => handler(new Request(url, init)),
    });
    return (await client.echo(unmarshal(Book, BOOK))).author?.name;
  },
};
