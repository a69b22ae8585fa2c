// The adapters beside other parsers, compression plugins and the limits of the framework.
import { PassThrough } from 'node:stream';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import compress from '@fastify/compress';
import compression from 'compression';
import express from 'express';
import Fastify from 'fastify';
import { XmlContext, XmlElement, XmlRoot } from 'xmlbind';
import { serve, xmlBody, xmlRoute } from 'xmlbind/express';
import { serve as servePlugin, xmlPlugin } from 'xmlbind/fastify';
import { soapHandler } from 'xmlbind/soap';
import { make } from '../support/helpers';
import { listen } from '../support/servers';

@XmlRoot('list')
class List {
  @XmlElement('item', { type: [String] }) items: string[] = [];
}

const listOf = (count) => `<list>${'<item>é</item>'.repeat(count)}</list>`;
const envelopeOf = (xml) =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${xml}</s:Body></s:Envelope>`;
const soap = soapHandler(
  { operations: { echo: { input: List, output: List } } },
  { echo: (list) => list },
);
const echo = async ({ body }) => body;
const empty = async () => make(List, { items: [] });
const ROUTES = [
  ['/', (xml) => xml],
  ['/soap', envelopeOf],
];

const post = (url, body, headers = {}) =>
  fetch(url, {
    method: 'POST',
    body,
    duplex: 'half',
    headers: { 'content-type': 'text/xml', ...headers },
  });
const chunked = (body) => new Blob([body]).stream();
const GZIP = { 'content-encoding': 'gzip' };

async function fastify(options, setUp, pluginOptions = {}) {
  const app = Fastify(options);
  await app.register(xmlPlugin, pluginOptions);
  await setUp?.(app);
  app.post('/', { config: { xml: List } }, echo);
  await app.register(servePlugin(soap), { prefix: '/soap' });
  return listen((await app.ready()).server);
}

function expressWith(middleware) {
  return listen(
    express()
      .use(middleware)
      .post(
        '/',
        xmlRoute(List, (list) => list),
      )
      .post('/soap', serve(soap))
      .use((error, _request, response, next) =>
        response.headersSent ? next(error) : response.status(500).json({ message: error.message }),
      ),
  );
}

describe.each([
  ['compression', () => expressWith(compression())],
  ['@fastify/compress', () => fastify({}, (app) => app.register(compress))],
])('beside %s', (_, start) => {
  let url;
  beforeAll(async () => (url = await start()));

  describe.each(ROUTES)('%s', (path, wrap) => {
    test.each([
      ['gzip', gzipSync],
      ['deflate', deflateSync],
      ['br', brotliCompressSync],
      ['identity', Buffer.from],
    ])('takes %s, and its answer is compressed', async (coding, pack) => {
      for (const xml of [listOf(200), listOf(20_000)]) {
        const headers = { 'content-encoding': coding, 'accept-encoding': 'gzip' };
        const response = await post(url + path, pack(`\n${wrap(xml)}`), headers);
        expect([response.status, response.headers.get('content-encoding')]).toEqual([200, 'gzip']);
        expect((await response.text()).includes(xml)).toBe(true);
      }
    });

    test.each([
      ['cut-off', (xml) => gzipSync(xml).subarray(0, 30)],
      ['false', (xml) => xml],
    ])('blames the sender for %s gzip', async (_, pack) => {
      const response = await post(url + path, pack(wrap(listOf(9))), GZIP);
      expect(await response.text()).toContain('or was cut off');
      // SOAP 1.1 sends every fault with 500.
      expect(response.status).toBe(path === '/' ? 400 : 500);
    });

    test('refuses what inflates past the limit', async () => {
      const body = gzipSync(wrap(`<list>${' '.repeat(11 * 2 ** 20)}</list>`));
      expect((await post(url + path, body, GZIP)).status).toBe(413);
    });
  });
});

describe.each(ROUTES)('Fastify at %s', (path, wrap) => {
  test.each([
    ['alone', undefined],
    ['beside @fastify/compress', (app) => app.register(compress)],
  ])("keeps the server's bodyLimit %s", async (_, setUp) => {
    const url = (await fastify({ bodyLimit: 300 }, setUp)) + path;
    const nothing = Buffer.concat(Array(100).fill(gzipSync('')));
    expect((await post(url, wrap(listOf(1)))).status).toBe(200);
    for (const [body, headers] of [
      [wrap(listOf(30))],
      [chunked(wrap(listOf(30)))],
      [chunked(nothing), GZIP],
    ]) {
      const response = await post(url, body, headers);
      expect([response.status, (await response.json()).code]).toEqual([413, 'LIMIT_EXCEEDED']);
    }
  });

  test('inflates what a hook has only passed on', async () => {
    const url = await fastify({}, (app) =>
      app.addHook('preParsing', async (_request, _reply, payload) =>
        payload.pipe(new PassThrough()),
      ),
    );
    const response = await post(url + path, gzipSync(wrap(listOf(1))), GZIP);
    expect(await response.text()).toContain(listOf(1));
  });
});

test('the limit that is nearest to the route wins', async () => {
  const routes = (app) => {
    app.post('/route', { bodyLimit: 200, config: { xml: List } }, echo);
    app.post(
      '/own',
      { bodyLimit: 200, config: { xml: { type: List, limits: { maxBytes: 300 } } } },
      echo,
    );
  };
  const url = await fastify({ bodyLimit: 50 }, routes, { limits: { maxBytes: 100 } });
  for (const [path, limit] of [
    ['/', 100],
    ['/route', 200],
    ['/own', 300],
  ]) {
    const statusOf = async (size) => (await post(url + path, '<list/>'.padEnd(size))).status;
    expect([await statusOf(limit), await statusOf(limit + 1)]).toEqual([200, 413]);
  }
});

test.each([
  [{}, 2 ** 20, {}],
  [{ bodyLimit: 200 }, 200, { limits: { maxBytes: 100 } }],
])("a route's limit counts if it equals the server's (%#)", async (server, bodyLimit, plugin) => {
  const routes = (app) => void app.post('/route', { bodyLimit, config: { xml: List } }, echo);
  const url = `${await fastify(server, routes, plugin)}/route`;
  const statusOf = async (size) => (await post(url, '<list/>'.padEnd(size))).status;
  expect([await statusOf(bodyLimit), await statusOf(bodyLimit + 1)]).toEqual([200, 413]);
});

test("Fastify's default limit does not replace ours", async () => {
  expect((await post(await fastify(), '<list/>'.padEnd(2 ** 21))).status).toBe(200);
});

test('a request that needs no body is not asked for one', async () => {
  const routes = (app) => {
    app.route({
      method: ['GET', 'DELETE'],
      url: '/options',
      config: { xml: { indent: 2 } },
      handler: empty,
    });
    app.route({ method: ['GET', 'PUT'], url: '/both', config: { xml: List }, handler: empty });
  };
  const onFastify = await fastify({}, routes, { context: new XmlContext([List]) });
  const onExpress = await listen(express().use(xmlBody(List), (_, response) => response.end()));
  const statuses = [];
  for (const [url, methods] of [
    [`${onFastify}/options`, ['GET', 'HEAD', 'DELETE']],
    [`${onFastify}/both`, ['GET', 'HEAD', 'PUT']],
    [onExpress, ['GET', 'HEAD', 'PUT']],
  ])
    for (const method of methods) statuses.push((await fetch(url, { method })).status);
  expect(statuses).toEqual([200, 200, 200, 200, 200, 415, 200, 200, 415]);
});

describe('another parser that has taken the body is named as the cause', () => {
  const expectComplaint = async (asked) => {
    const response = await asked;
    expect([response.status, (await response.json()).message]).toEqual([
      500,
      expect.stringContaining('already read'),
    ]);
  };

  test.each(ROUTES)('in Express at %s', async (path, wrap) => {
    const url = await expressWith(express.text({ type: '*/*' }));
    await expectComplaint(post(url + path, wrap(listOf(1))));
  });

  test('in Fastify', async () => {
    const url = await fastify({}, (app) =>
      app.addContentTypeParser('text/xml', { parseAs: 'string' }, async (_, text) => text),
    );
    await expectComplaint(post(url, listOf(1)));
    expect((await post(`${url}/soap`, envelopeOf(listOf(1)))).status).toBe(200);
  });

  test('but not to a handler that does not read it', async () => {
    const app = express().use(
      express.text({ type: '*/*' }),
      serve(async () => new Response('fine')),
    );
    expect(await (await post(await listen(app), 'text')).text()).toBe('fine');
  });
});
