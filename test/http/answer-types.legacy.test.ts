import { Controller, Module, Post, Query, Res, UseInterceptors } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import express from 'express';
import Fastify from 'fastify';
import { XmlAttribute, XmlRoot } from 'xmlbind';
import { serve, xmlRoute } from 'xmlbind/express';
import { xmlPlugin } from 'xmlbind/fastify';
import { readBody, xmlResponse } from 'xmlbind/http';
import { XmlInterceptor } from 'xmlbind/nest';
import { make } from '../support/helpers';
import { listen } from '../support/servers';

@XmlRoot('feed')
class Feed {
  @XmlAttribute() title?: string;
  @XmlAttribute() author?: string;
  secret = 'unbound';
}

const ATOM = 'application/atom+xml';
const feed = () => make(Feed, { title: 'é' });

const FRAMEWORKS = {
  Fetch: () =>
    serve(async (request) => {
      const headers = { 'content-type': new URL(request.url).searchParams.get('type') };
      return xmlResponse(feed(), { request, headers });
    }),
  Express: () =>
    express().post(
      '/',
      xmlRoute(Feed, (_, { query }, response) => (response.type(query.type), feed())),
    ),
  async Fastify() {
    const app = Fastify().register(xmlPlugin);
    await app.post('/', async ({ query }, reply) => (reply.type(query.type), feed())).ready();
    return app.server;
  },
  async NestJS() {
    @Controller()
    @UseInterceptors(new XmlInterceptor())
    class Feeds {
      @Post() post(@Query('type') type: string, @Res({ passthrough: true }) response) {
        response.type(type);
        return feed();
      }
    }
    @Module({ controllers: [Feeds] })
    class App {}
    return (await (await NestFactory.create(App, { logger: false })).init()).getHttpServer();
  },
};

const ask = (url, type, accept = '*/*') =>
  fetch(`${url}/?type=${encodeURIComponent(type)}`, {
    method: 'POST',
    body: '<feed/>',
    headers: { 'content-type': 'text/xml', accept },
  });
const askFastify = async (url, type, accept = '*/*') =>
  fetch(`${url}/?type=${encodeURIComponent(type)}`, { method: 'POST', headers: { accept } });
const typeOf = (response) => response.headers.get('content-type').replace('; charset=utf-8', '');

describe.each(Object.keys(FRAMEWORKS))('the type that a route sets in %s', (name) => {
  let get;
  beforeAll(async () => {
    const url = await listen(await FRAMEWORKS[name]());
    get = (type, accept) => (name === 'Fastify' ? askFastify : ask)(url, type, accept);
  });

  test.each([
    [ATOM, '*/*'],
    [`${ATOM}; type=feed`, '*/*'],
    [ATOM, 'text/xml'],
    [ATOM, `${ATOM}, application/json;q=0.5`],
    ['text/plain', '*/*'],
  ])('%s is kept for Accept: %s', async (type, accept) => {
    const response = await get(type, accept);
    expect(typeOf(response)).toBe(type);
    expect(await response.text()).toContain('<feed title="é"/>');
  });

  test('chooses the encoding', async () => {
    const response = await get(`${ATOM}; charset=ISO-8859-1`);
    expect(typeOf(response)).toBe(`${ATOM}; charset=iso-8859-1`);
    expect((await readBody(Feed, response)).title).toBe('é');
  });

  test.each([
    [ATOM, 'application/json', 'application/json'],
    ['application/hal+json', '*/*', 'application/hal+json'],
  ])('%s with Accept: %s gives JSON as %s', async (type, accept, expected) => {
    const response = await get(type, accept);
    expect([typeOf(response), await response.json()]).toEqual([expected, { title: 'é' }]);
  });
});

test('the encoding option corrects the charset, and nothing inside a quoted parameter', () => {
  const headers = { 'content-type': `${ATOM}; charset=utf-8; note="a; charset=b"` };
  expect(xmlResponse(feed(), { headers, encoding: 'iso-8859-1' }).headers.get('content-type')).toBe(
    `${ATOM}; note="a; charset=b"; charset=iso-8859-1`,
  );
});

test("Express tells a route's JSON type from a default of the app", async () => {
  const url = await listen(
    express()
      .use('/preset', (_, response, next) => (response.type('json'), next()))
      .post('/preset', xmlRoute(Feed, feed))
      .use(FRAMEWORKS.Express()),
  );
  expect(typeOf(await ask(`${url}/preset`, ''))).toBe('application/xml');
  expect(await (await ask(url, 'json')).json()).toEqual({ title: 'é' });
});

test('with a type of its own, a Fastify route keeps its status, its schema and its errors', async () => {
  const app = Fastify().register(xmlPlugin);
  const schema = {
    response: { 201: { type: 'object', properties: { title: { type: 'string' } } } },
  };
  app.get('/', { schema, config: { xml: { status: 201 } } }, async (_, reply) => {
    reply.type(ATOM).send(make(Feed, { title: 'a', author: 'b' }));
  });
  app.get('/broken', async (_, reply) => (reply.type(ATOM), make(Feed, { title: '\0' })));
  const url = await listen((await app.ready()).server);
  const json = await fetch(url, { headers: { accept: 'application/json' } });
  expect([json.status, await json.json()]).toEqual([201, { title: 'a' }]);
  const broken = await fetch(`${url}/broken`);
  expect([broken.status, (await broken.json()).message]).toEqual([
    500,
    expect.stringContaining('Feed.title'),
  ]);
});
