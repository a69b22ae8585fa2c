import { buffer } from 'node:stream/consumers';
import { XmlError } from 'xmlbind';
import { soapClient, SoapHttpError } from 'xmlbind/soap';
import { rejected } from '../support/helpers';
import { listen, until } from '../support/servers';
import { answering, envelope, fault, HERE, oneWay, service } from './service';

const tell = (fetch, options = {}) => soapClient(oneWay, HERE, { ...options, fetch }).tell({});
const ask = (fetch, options = {}) => soapClient(service, HERE, { ...options, fetch }).ask({});

describe('a one-way call', () => {
  test.each([
    ['', 202, 'text/html'],
    [null, 204, 'text/xml'],
    ['OK', 200, 'text/plain'],
    ['<open>', 200, 'text/xml'],
    [envelope('<Ack/>'), 200, 'text/xml'],
    [envelope('', '<h e:mustUnderstand="1"/>'), 200, 'text/xml'],
  ])('takes the answer %j', async (...answer) => {
    expect(await tell(answering(...answer))).toBeUndefined();
  });

  test('gets the headers beside a body that it ignores', async () => {
    const onHeaders = jest.fn();
    await tell(answering(envelope('<Ack/>', '<Quota><left>1</left></Quota>')), { onHeaders });
    expect(onHeaders.mock.calls).toMatchObject([[[{ value: { left: 1 } }]]]);
  });

  test('does not take a fault, a part of one or an HTTP error for success', async () => {
    const xml = envelope(fault());
    expect((await rejected(tell(answering(xml)))).reason).toBe('No');
    expect((await rejected(tell(answering(xml.slice(0, -40))))).code).toBe('TRUNCATED');
    expect((await rejected(tell(answering('', 500)))).status).toBe(500);
  });
});

describe('an HTTP error', () => {
  test('has the status, the headers and the start of a body that never ends', async () => {
    let closed = false;
    const url = await listen((_, response) => {
      response.on('close', () => (closed = true));
      response.writeHead(429, { 'retry-after': '7' }).write(`x${'é'.repeat(9000)}`);
    });
    const error = await rejected(soapClient(service, url).ask({}));
    expect([error instanceof SoapHttpError, error instanceof XmlError]).toEqual([true, true]);
    expect(error).toMatchObject({ code: 'HTTP_STATUS', status: 429, body: `x${'é'.repeat(2047)}` });
    expect(error.headers.get('retry-after')).toBe('7');
    await until(() => closed);
  });

  test.each(['<a><b></a>', envelope('<Reply/>'), '<Envelope/>', '{"error":1}'])(
    'is not hidden by the body %s',
    async (body) => {
      expect(await rejected(ask(answering(body, 503)))).toMatchObject({ status: 503, body });
    },
  );

  test.each([
    ['iso-8859-1', 'é!'],
    ['unheard-of', '\uFFFD!'],
  ])('is decoded as %s', async (charset, body) => {
    const fetch = answering(Uint8Array.of(0xe9, 33), 500, `text/plain; charset=${charset}`);
    expect((await rejected(ask(fetch))).body).toBe(body);
  });

  test('gives way to a long fault, even under the wrong media type', async () => {
    const detailText = 'x'.repeat(9000);
    const fetch = answering(envelope(fault(detailText)), 500, 'text/html');
    expect(await rejected(ask(fetch))).toMatchObject({ name: 'SoapFault', detailText });
  });
});

test('a fault with the status 200 is taken under the wrong media type, and a result is not', async () => {
  const asPage = (body) => rejected(ask(answering(envelope(body), 200, 'text/html')));
  expect((await asPage(fault())).name).toBe('SoapFault');
  expect((await asPage('<Reply/>')).code).toBe('UNSUPPORTED_MEDIA_TYPE');
});

describe('a redirect', () => {
  async function moved(status, location) {
    const seen = [];
    const url = await listen(async (request, response) => {
      const { method, url, headers } = request;
      seen.push({ method, url, headers, body: await buffer(request) });
      if (url === '/old') response.writeHead(status, { location }).end('Moved');
      else response.writeHead(202).end();
    });
    const options = { httpHeaders: { 'x-key': 'secret' } };
    return { seen, url, client: soapClient(oneWay, `${url}/old`, options) };
  }

  test.each([301, 302, 307, 308])('of %d repeats the POST, with its length', async (status) => {
    for (const file of [undefined, new Uint8Array(2000), new Blob(['é'])]) {
      const { seen, client } = await moved(status, 'new');
      await client.tell({ file }, { attachments: file !== undefined });
      expect(seen).toEqual([seen[0], { ...seen[0], url: '/new' }]);
      expect(seen[1].headers).toMatchObject({
        'x-key': 'secret',
        'content-length': `${seen[1].body.length}`,
      });
    }
  });

  test.each([
    [303, '/new', /acted on the message/, 1],
    [307, '/old', /5 before it/, 6],
    [301, 'http://[', /no URL/, 1],
  ])('of %d to %s is an error', async (status, location, why, requests) => {
    const { seen, client } = await moved(status, location);
    const error = await rejected(client.tell({}));
    expect(error).toMatchObject({ status, body: 'Moved', message: expect.stringMatching(why) });
    expect(seen).toHaveLength(requests);
  });

  test('sends nothing to another origin', async () => {
    const other = await moved(200, '');
    const { client } = await moved(307, other.url);
    expect((await rejected(client.tell({}))).message).toMatch(/redirect to .* another origin/);
    expect(other.seen).toEqual([]);
  });

  test('that a fetch has followed by itself does not pass for a receipt', async () => {
    const { seen, url } = await moved(302, 'new');
    const careless = (url, { method, headers, body }) => fetch(url, { method, headers, body });
    const client = soapClient(oneWay, `${url}/old`, { fetch: careless });
    expect((await rejected(client.tell({}))).message).toMatch(/may have dropped the message/);
    expect(seen.map(({ method }) => method)).toEqual(['POST', 'GET']);
  });

  test('that a browser hides is an error too', async () => {
    const hidden = Object.defineProperty(Response.error(), 'type', { value: 'opaqueredirect' });
    expect((await rejected(tell(async () => hidden))).message).toMatch(/answered with a redirect/);
  });
});
