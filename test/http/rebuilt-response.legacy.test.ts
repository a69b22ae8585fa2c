import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { XmlAttribute, XmlRoot } from 'xmlbind';
import { readBody } from 'xmlbind/http';
import { soapClient } from 'xmlbind/soap';
import { rejected } from '../support/helpers';
import { listen } from '../support/servers';

@XmlRoot('note')
class Note {
  @XmlAttribute() text?: string;
}

const XML = '<note text="é"/>';
const headersOf = (coding) => ({ 'content-type': 'text/xml', 'content-encoding': coding });

describe.each([
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['br', brotliCompressSync],
])('%s', (coding, compress) => {
  const headers = headersOf(coding);

  test('a wrapper of fetch may rebuild the response from its text', async () => {
    const envelope = `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${XML}</s:Body></s:Envelope>`;
    const url = await listen((_, response) =>
      response.writeHead(200, headers).end(compress(envelope)),
    );
    const client = soapClient({ operations: { echo: { input: Note, output: Note } } }, url, {
      async fetch(target, init) {
        const response = await fetch(target, init);
        return new Response(await response.text(), response);
      },
    });
    expect(await client.echo({})).toEqual({ text: 'é' });
  });

  test('a constructed response is inflated if it needs to be', async () => {
    for (const body of [compress(XML), XML, `\ufeff${XML}`])
      expect(await readBody(Note, new Response(body, { headers }))).toEqual({ text: 'é' });
  });

  test('cut-off data and a mislabelled request are still refused', async () => {
    const cut = new Response(compress(XML).subarray(0, 8), { headers });
    const request = new Request('http://localhost/', { method: 'POST', body: XML, headers });
    for (const message of [cut, request])
      expect((await rejected(readBody(Note, message))).code).toBe('BAD_MESSAGE');
  });
});

test('white space may come first in what was gzip', async () => {
  const response = new Response(`\n${XML}`, { headers: headersOf('gzip') });
  expect(await readBody(Note, response)).toEqual({ text: 'é' });
});
