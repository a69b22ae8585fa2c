import { Controller, Get, Module, Param, UseInterceptors } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Expose, Transform } from 'class-transformer';
import express from 'express';
import Fastify from 'fastify';
import { parseTree, XmlAnyElement, XmlAttribute, XmlElement, XmlGroup, XmlRoot, xs } from 'xmlbind';
import { sendXml, serve } from 'xmlbind/express';
import { xmlPlugin } from 'xmlbind/fastify';
import { xmlResponse } from 'xmlbind/http';
import { toPlain } from 'xmlbind/json';
import { XmlInterceptor } from 'xmlbind/nest';
import { make } from '../support/helpers';
import { listen, until } from '../support/servers';

const HIDDEN = 'hidden';

class Login {
  @XmlAttribute() name: string = 'ann';
  hash = HIDDEN;
}

/** A class that xmlbind knows nothing of. */
class Row {
  @Expose() shown = 1n;
  hash = HIDDEN;
  toJSON() {
    return { ...this };
  }
}

const byName = { parse: (name) => ({ name }), format: ({ name }) => name };

@XmlRoot('team')
class Team {
  @XmlElement() lead?: Login;
  @XmlElement('member', { type: () => [Login] }) members?: Login[];
  @XmlElement('team', { type: () => [Team] }) teams?: Team[];
  @XmlGroup({ type: () => Login }) flat?: Login;
  @XmlElement({ type: byName }) owner?: object;
  @Transform(({ value }) => value && [value]) @XmlElement() wrapped?: Login;
  @XmlAnyElement() rest?: object[];
  @XmlElement() card?: string;
  @Expose() extra?: unknown;
  @Expose({ groups: ['staff'] }) margin = HIDDEN;
  hash = HIDDEN;

  beforeMarshal() {
    this.card &&= '****';
  }
}

const team = (values) => make(Team, values);
const ann = { name: 'ann' };
const lazily = async function* (...items) {
  yield* items;
};

const CASES = {
  top: [() => team({}), {}],
  child: [() => team({ lead: new Login() }), { lead: ann }],
  list: [
    () => team({ teams: [team({ members: [new Login()] })] }),
    { teams: [{ members: [ann] }] },
  ],
  plain: [() => team({ lead: { ...new Login() } }), { lead: ann }],
  group: [() => team({ flat: new Login() }), { flat: ann }],
  converter: [() => team({ owner: { ...new Login() } }), { owner: ann }],
  transform: [() => team({ wrapped: new Login() }), { wrapped: [ann] }],
  hook: [() => team({ card: HIDDEN }), { card: '****' }],
  tree: [
    () => team({ rest: [{ ...parseTree('<x/>'), hash: HIDDEN }] }),
    { rest: [parseTree('<x/>')] },
  ],
  exposed: [
    () => team({ extra: { in: new Map([['k', new Set([new Login(), new Row()])]]) } }),
    { extra: { in: { k: [ann, { shown: '1' }] } } },
  ],
  values: [
    () => team({ extra: [new Date(0), new URL('urn:a'), Uint8Array.of(1)] }),
    { extra: ['1970-01-01T00:00:00.000Z', 'urn:a', 'AQ=='] },
  ],
  lazy: [
    () => team({ teams: lazily(team({ members: lazily(new Login()) })) }),
    { teams: [{ members: [ann] }] },
  ],
};

let feeds = 0;
const OTHERS = {
  array: () => [new Login()],
  page: () => ({ total: 1, items: [new Login()] }),
  feed: () =>
    team({
      members: (async function* () {
        feeds++;
        try {
          for (;;) yield await new Promise((resolve) => setTimeout(resolve, 1, new Login()));
        } finally {
          feeds--;
        }
      })(),
    }),
};
const answer = (name) => (CASES[name]?.[0] ?? OTHERS[name])();

const ADAPTERS = {
  Fetch: (options) =>
    serve(async (request) =>
      xmlResponse(answer(new URL(request.url).pathname.slice(1)), { ...options, request }),
    ),
  Express: (options) =>
    express().get('/:name', ({ params }, response) =>
      sendXml(response, answer(params.name), options),
    ),
  async Fastify(options) {
    const app = Fastify().register(xmlPlugin, options);
    await app.get('/:name', async ({ params }) => answer(params.name)).ready();
    return app.server;
  },
  async NestJS(options) {
    @Controller()
    @UseInterceptors(new XmlInterceptor(options))
    class Teams {
      @Get(':name') get(@Param('name') name) {
        return answer(name);
      }
    }
    @Module({ controllers: [Teams] })
    class App {}
    return (await (await NestFactory.create(App, { logger: false })).init()).getHttpServer();
  },
};

const headers = { accept: 'application/json' };

describe.each(Object.keys(ADAPTERS))('%s', (adapter) => {
  let url;
  beforeAll(async () => (url = await listen(await ADAPTERS[adapter]({}))));

  test.each(Object.keys(CASES))('JSON holds only what is bound or exposed: %s', async (name) => {
    expect(await (await fetch(`${url}/${name}`, { headers })).json()).toEqual(CASES[name][1]);
  });

  test('json: false answers with XML', async () => {
    const xmlOnly = await listen(await ADAPTERS[adapter]({ json: false }));
    const response = await fetch(`${xmlOnly}/child`, { headers });
    expect(response.headers.get('content-type')).toBe('application/xml; charset=utf-8');
    expect(await response.text()).toContain('<team><lead name="ann"/></team>');
  });

  test('a list is no longer gathered once the client has gone', async () => {
    const controller = new AbortController();
    const request = fetch(`${url}/feed`, { headers, signal: controller.signal });
    await until(() => feeds === 1);
    controller.abort();
    await request.catch(() => undefined);
    await until(() => feeds === 0);
  });
});

test.each(['Fastify', 'NestJS'])(
  '%s also filters the instances inside other data',
  async (name) => {
    const url = await listen(await ADAPTERS[name]({}));
    expect(await (await fetch(`${url}/array`)).json()).toEqual([ann]);
    expect(await (await fetch(`${url}/page`)).json()).toEqual({ total: 1, items: [ann] });
  },
);

test("Fastify's response schema applies, and a route can turn JSON off", async () => {
  @XmlRoot('sum')
  class Sum {
    @XmlAttribute({ type: xs.int }) net = 1;
    @XmlElement('part', { type: [String] }) parts: unknown = ['a'];
  }
  const schema = {
    response: { 200: { type: 'object', properties: { net: { type: 'integer' } } } },
  };
  const app = Fastify().register(xmlPlugin);
  app.get('/now', { schema }, async () => new Sum());
  app.get('/later', { schema }, async () => make(Sum, { parts: lazily('a') }));
  app.get('/xml', { config: { xml: { json: false } } }, async () => new Sum());
  const url = await listen((await app.ready()).server);
  const body = async (path) => (await fetch(url + path, { headers })).text();
  expect([await body('/now'), await body('/later')]).toEqual(['{"net":1}', '{"net":1}']);
  expect(await body('/xml')).toContain('<sum net="1">');
});

test('toPlain still has the fields that XML does not bind', () => {
  expect(toPlain(team({ lead: new Login() }))).toEqual({
    lead: { ...ann, hash: HIDDEN },
    hash: HIDDEN,
  });
});
