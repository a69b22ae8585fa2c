import { once } from 'node:events';
import { connect } from 'node:net';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import {
  Controller,
  Get,
  HttpCode,
  Module,
  Post,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Min } from 'class-validator';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import { XmlAttribute, XmlElement, XmlRoot, xs } from 'xmlbind';
import { sendXml, serve, xmlBody, xmlRoute } from 'xmlbind/express';
import { xmlPlugin } from 'xmlbind/fastify';
import { readBody, xmlHandler, xmlResponse } from 'xmlbind/http';
import { XmlBody, XmlInterceptor } from 'xmlbind/nest';
import { make, rejected } from '../support/helpers';
import { listen, until } from '../support/servers';

@XmlRoot('order')
class Order {
  @Min(1) @XmlAttribute({ type: xs.int, required: true }) id!: number;
  @XmlElement('item', { type: [String] }) items: string[] = [];
}

const calls = { handled: 0, feedsOpen: 0 };

function echo(order) {
  calls.handled++;
  expect(order).toBeInstanceOf(Order);
  return order;
}

function feed() {
  async function* items() {
    calls.feedsOpen++;
    try {
      for (;;) yield 'more';
    } finally {
      calls.feedsOpen--;
    }
  }
  return make(Order, { id: 1, items: items() });
}

const broken = () => make(Order, { id: 'one' });

async function nest() {
  @Controller()
  @UseInterceptors(XmlInterceptor)
  class Orders {
    @Post() @HttpCode(200) post(@XmlBody() order: Order) {
      return echo(order);
    }
    @Get('feed') feed() {
      return feed();
    }
    @Get('broken') broken() {
      return broken();
    }
  }
  @Module({ controllers: [Orders] })
  class App {}
  const app = await NestFactory.create(App, { logger: false, abortOnError: false });
  return (await app.useGlobalPipes(new ValidationPipe({ transform: true })).init()).getHttpServer();
}

const FRAMEWORKS = {
  Hono() {
    const post = xmlHandler(Order, echo);
    const app = new Hono()
      .post('/', (c) => post(c.req.raw))
      .onError((_, c) => c.text('failed', 500));
    app.get('/feed', () => xmlResponse(feed())).get('/broken', () => xmlResponse(broken()));
    return serve(async (request) => app.fetch(request));
  },
  Express: () =>
    express()
      .post('/', xmlRoute(Order, echo))
      .get('/feed', (_, response) => sendXml(response, feed()))
      .get('/broken', (_, response) => sendXml(response, broken())),
  async Fastify() {
    const app = Fastify().register(xmlPlugin);
    app.post('/', { config: { xml: Order } }, async ({ body }) => echo(body));
    await app
      .get('/feed', async () => feed())
      .get('/broken', async () => broken())
      .ready();
    return app.server;
  },
  NestJS: nest,
};

const xml = '<order id="7"><item>é</item></order>';
const post = (url, body, headers = {}) =>
  fetch(url, {
    method: 'POST',
    body,
    duplex: 'half',
    headers: { 'content-type': 'application/xml', ...headers },
  });

describe.each(Object.keys(FRAMEWORKS))('%s', (name) => {
  let url;
  beforeAll(async () => (url = await listen(await FRAMEWORKS[name]())));

  test.each([
    ['application/xml', xml, {}],
    [
      'text/xml in a charset',
      Buffer.from(xml, 'latin1'),
      { 'content-type': 'Text/XML; charset="ISO-8859-1"' },
    ],
    ['+xml', xml, { 'content-type': 'application/vnd.example+xml' }],
    ['gzip', gzipSync(xml), { 'content-encoding': 'gzip' }],
    ['deflate', deflateSync(xml), { 'content-encoding': 'deflate' }],
    ['Brotli', brotliCompressSync(xml), { 'content-encoding': 'br' }],
  ])('takes %s, and returns a class', async (_, body, headers) => {
    const response = await post(url, body, headers);
    expect([response.status, response.headers.get('content-type')]).toEqual([
      200,
      'application/xml; charset=utf-8',
    ]);
    expect(await readBody(Order, response)).toEqual({ id: 7, items: ['é'] });
  });

  test.each([
    ['application/json', 'application/json'],
    ['application/json, */*', 'application/json'],
    ['application/json;q=0.5, text/*', 'text/xml'],
    ['application/xml;q=0, text/xml;q=0, */*', 'application/json'],
    ['image/png', 'application/xml'],
  ])('answers Accept: %s with %s', async (accept, type) => {
    const response = await post(url, xml, { accept });
    expect([
      response.headers.get('content-type').split(';')[0],
      response.headers.get('vary'),
    ]).toEqual([type, 'Accept']);
    expect(await response.text()).toContain(type.endsWith('json') ? '{"id":7,"items":["é"]}' : xml);
  });

  const large = `<order id="1">${' '.repeat(11 * 2 ** 20)}</order>`;
  test.each([
    [
      'bad syntax',
      () => '<order id="1">\n<item></order>',
      {},
      { status: 400, line: 2, path: '/order/item[1]' },
    ],
    ['no body', () => '', {}, { status: 400, code: 'EMPTY_INPUT' }],
    ['a DOCTYPE', () => `<!DOCTYPE order>${xml}`, {}, { status: 400, code: 'DOCTYPE_REJECTED' }],
    [
      'gzip that is cut off',
      () => gzipSync(xml).subarray(0, 20),
      { 'content-encoding': 'gzip' },
      { status: 400 },
    ],
    ['a length over the limit', () => large, {}, { status: 413 }],
    ['a stream over the limit', () => new Blob([large]).stream(), {}, { status: 413 }],
    [
      'a body that inflates past the limit',
      () => gzipSync(large),
      { 'content-encoding': 'gzip' },
      { status: 413 },
    ],
    ['another media type', () => xml, { 'content-type': 'text/plain' }, { status: 415 }],
    ['JSON', () => '{"id":1}', { 'content-type': 'application/json' }, { status: 415 }],
    [
      'an unknown charset',
      () => xml,
      { 'content-type': 'text/xml; charset=x-none' },
      { status: 415 },
    ],
    ['an unknown coding', () => xml, { 'content-encoding': 'compress' }, { status: 415 }],
    ['a bad value', () => '\n<order id="x"/>', {}, { status: 422, line: 2, path: '/order/@id' }],
  ])('answers %s with a problem', async (_, body, headers, expected) => {
    const { handled } = calls;
    const response = await post(url, body(), headers);
    const text = await response.text();
    expect([response.status, response.headers.get('content-type').split(';')[0]]).toEqual([
      expected.status,
      'application/problem+json',
    ]);
    expect(JSON.parse(text)).toMatchObject({
      type: 'about:blank',
      title: expect.any(String),
      detail: expect.any(String),
      ...expected,
    });
    expect([text.includes('.ts:'), calls.handled]).toEqual([false, handled]);
  });

  test("a value that cannot be written is the server's fault", async () => {
    expect((await fetch(`${url}/broken`)).status).toBe(500);
  });

  test('a client that hangs up frees everything, and the server goes on', async () => {
    const { handled } = calls;
    const socket = connect(new URL(url).port, '127.0.0.1');
    socket
      .end(
        'POST / HTTP/1.1\r\nHost: x\r\nContent-Type: text/xml\r\nContent-Length: 999\r\n\r\n<order id="1">',
      )
      .resume();
    await once(socket, 'close');

    const reader = (await fetch(`${url}/feed`)).body.getReader();
    await reader.read();
    expect(calls.feedsOpen).toBe(1);
    await reader.cancel();
    await until(() => calls.feedsOpen === 0);
    expect([(await post(url, xml)).status, calls.handled]).toEqual([200, handled + 1]);
  });
});

test('ValidationPipe judges the instance', async () => {
  const response = await post(await listen(await nest()), '<order id="0"/>');
  expect([response.status, (await response.json()).message]).toEqual([
    400,
    ['id must not be less than 1'],
  ]);
});

test('xmlBody fills request.body for the next handler, with its own limits', async () => {
  const app = express().post(
    '/',
    xmlBody(Order, { limits: { maxBytes: 40 } }),
    ({ body }, response) => response.json(body.items),
  );
  const url = await listen(app);
  expect([await (await post(url, xml)).json(), (await post(url, `${xml}    `)).status]).toEqual([
    ['é'],
    413,
  ]);
});

describe('errors go to next, as Express 4 does not look at the promise', () => {
  const failing = (error) => () => Promise.reject(error);
  test.each([
    ['xmlRoute', xmlRoute(Order, failing(new Error('no stock'))), 'no stock'],
    ['a rejection with no error', xmlRoute(Order, failing(undefined)), 'gave no error'],
    ['an answer that cannot be written', xmlRoute(Order, broken), 'Order.id'],
    ['xmlBody', xmlBody(class Plain {}), 'no XML decorators'],
    ['serve', serve(failing(new Error('no stock'))), 'no stock'],
  ])('%s', async (_, handler, message) => {
    const url = await listen((request, response) =>
      handler(request, response, (error) => response.end(`next: ${error.message}`)).catch(() =>
        response.end('rejected'),
      ),
    );
    expect(await (await post(url, xml)).text()).toMatch(new RegExp(`^next: .*${message}`));
  });

  test('with no next, the promise is rejected', async () => {
    const route = xmlRoute(Order, failing(new Error('no stock')));
    const url = await listen((request, response) =>
      route(request, response).catch((error) => response.end(error.message)),
    );
    expect(await (await post(url, xml)).text()).toBe('no stock');
  });
});

test('a fetched response is not inflated twice, and a refused one is released', async () => {
  const url = await listen((_, response) =>
    response
      .writeHead(200, { 'content-type': 'text/xml', 'content-encoding': 'gzip' })
      .end(gzipSync(xml)),
  );
  expect((await readBody(Order, await fetch(url))).id).toBe(7);
  const cancel = jest.fn();
  expect((await rejected(readBody(Order, new Response(new ReadableStream({ cancel }))))).code).toBe(
    'UNSUPPORTED_MEDIA_TYPE',
  );
  expect(cancel).toHaveBeenCalled();
});

test('a lazy list is gathered for JSON', async () => {
  const items = (async function* () {
    yield 'a';
  })();
  const request = new Request('http://localhost/', { headers: { accept: 'application/json' } });
  expect(await xmlResponse(make(Order, { id: 1, items }), { request, status: 201 }).json()).toEqual(
    { id: 1, items: ['a'] },
  );
});
