import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import express from 'express';
import Fastify from 'fastify';
import { parseTree } from 'xmlbind';
import { serve } from 'xmlbind/express';
import { serve as serveOnFastify } from 'xmlbind/fastify';
import { generateClasses } from 'xmlbind/schema';
import { marshalEnvelope, SoapFault, unmarshalEnvelope } from 'xmlbind/soap';
import { ROOT, typeCheck } from '../support/compile';
import { folderWith } from '../support/files';
import { make, rejected } from '../support/helpers';
import { listen, until } from '../support/servers';
import { importGenerated } from '../support/xsd';

const wsdl = join(__dirname, 'shop.wsdl');
const photo = Uint8Array.from({ length: 3000 }, (_, i) => i);
const failures = [];
const waiting = [];
let files, shop, handler, url;

beforeAll(async () => {
  files = await generateClasses(wsdl);
  shop = importGenerated(files);
  const server = {
    async getPrice({ sku, photo }, { header, responseHeaders, request }) {
      if (sku === 'crash') throw new Error('secret');
      if (sku === 'slow') await new Promise(() => waiting.push(request.signal));
      const subcodes = [{ namespace: 'urn:codes', local: 'Sku' }];
      if (sku !== '007')
        throw new SoapFault('Sender', 'No such <article>', {
          subcodes,
          detail: make(shop.UnknownSku, { sku }),
        });
      responseHeaders.push(...[header(shop.Session) ?? []].flat());
      return { price: '10.50', photo };
    },
    ping() {},
  };
  handler = shop.createShopHandler(server, { onError: (error) => failures.push(error) });
  url = await listen(express().use(serve(handler)));
});

describe.each(['1.1', '1.2'])('SOAP %s', (version) => {
  const client = (options?) => shop.createShopClient(url, { version, ...options });

  test('calls with typed bodies and headers', async () => {
    const session = make(shop.Session, { value: 'abc' });
    const onHeaders = jest.fn();
    const answer = await client().getPrice(
      { sku: '007' },
      { headers: [{ value: session, mustUnderstand: true }], onHeaders },
    );
    expect(answer).toBeInstanceOf(shop.GetPriceResponse);
    expect([answer.price, onHeaders.mock.calls[0][0]]).toEqual([
      '10.50',
      [{ value: session, mustUnderstand: false }],
    ]);
    expect(await client().ping({})).toBeUndefined();
  });

  test('a fault has its typed detail', async () => {
    const fault = await rejected(client().getPrice({ sku: '1' }));
    expect(fault).toBeInstanceOf(SoapFault);
    expect(fault).toMatchObject({
      code: 'Sender',
      message: 'No such <article>',
      subcodes: [{ local: version === '1.1' ? 'Client.Sku' : 'Sku' }],
    });
    expect(fault.detail).toStrictEqual(make(shop.UnknownSku, { sku: '1' }));
  });

  test('any other error tells the client nothing', async () => {
    expect(await rejected(client().getPrice({ sku: 'crash' }))).toMatchObject({
      code: 'Receiver',
      message: 'The server failed to answer',
    });
    expect(failures.pop().message).toBe('secret');
  });

  test('a header that must be understood is, unless it is for another node', async () => {
    const call = (more) =>
      client().getPrice(
        { sku: '007' },
        { headers: [{ value: parseTree('<x xmlns="urn:x"/>'), ...more }] },
      );
    expect(await rejected(call({ mustUnderstand: true }))).toMatchObject({
      code: 'MustUnderstand',
      message: expect.stringContaining('{urn:x}x'),
    });
    for (const more of [{}, { mustUnderstand: true, role: 'urn:proxy' }])
      expect((await call(more)).price).toBe('10.50');
  });

  test('MTOM goes both ways', async () => {
    const types = [];
    const spying = async (to, init) => {
      const response = await fetch(to, init);
      types.push(init.headers.get('content-type'), response.headers.get('content-type'));
      return response;
    };
    const answer = await client({ attachments: true, fetch: spying }).getPrice({
      sku: '007',
      photo: new Blob([photo]),
    });
    expect(answer.photo).toEqual(photo);
    expect(types).toEqual(
      Array(2).fill(expect.stringMatching(/^multipart\/related; type="application\/xop\+xml"/)),
    );
  });
});

const envelope = (body, namespace = 'http://www.w3.org/2003/05/soap-envelope') =>
  `<e:Envelope xmlns:e="${namespace}"><e:Body>${body}</e:Body></e:Envelope>`;

test.each([
  [
    envelope('<GetPrice xmlns="urn:example:shop"/>'),
    400,
    'Sender',
    /expected \{urn:example:shop\}sku.*line 1/,
  ],
  [envelope('<Other/>'), 400, 'Sender', /GetPrice.*but the body has Other/],
  [envelope('\u0001'), 400, 'Sender', /U\+0001/],
  [envelope(''), 400, 'Sender', /empty body/],
  [`<!DOCTYPE x>${envelope('')}`, 400, 'Sender', /DOCTYPE/],
  [envelope('', 'urn:soap:9'), 500, 'VersionMismatch', /urn:soap:9/],
])('a bad request gets a fault that says why (%#)', async (body, status, code, message) => {
  const response = await fetch(url, {
    method: 'POST',
    body,
    headers: { 'content-type': 'application/soap+xml' },
  });
  expect(response.status).toBe(status);
  expect((await unmarshalEnvelope(response, { body: [] })).body).toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test('what is no SOAP request gets an HTTP status', async () => {
  const post = (body, type) =>
    fetch(url, { method: 'POST', body, headers: { 'content-type': type } });
  const responses = [
    await fetch(url),
    await post('{}', 'application/json'),
    await post(' '.repeat(11 * 2 ** 20), 'text/xml'),
  ];
  expect(responses.map(({ status }) => status)).toEqual([405, 415, 413]);
});

test('a call ends at its time-out or its signal, and the server learns of it', async () => {
  const client = shop.createShopClient(url);
  expect((await rejected(client.getPrice({ sku: 'slow' }, { timeout: 1 }))).name).toBe(
    'TimeoutError',
  );
  const controller = new AbortController();
  const before = waiting.length;
  const call = rejected(client.getPrice({ sku: 'slow' }, { signal: controller.signal }));
  await until(() => waiting.length > before);
  controller.abort('enough');
  expect(await call).toBe('enough');
  await until(() => waiting.every(({ aborted }) => aborted));
});

test("a gateway's error page is an error that gives the status", async () => {
  const gateway = await listen((_, response) =>
    response.writeHead(502, { 'content-type': 'text/html' }).end('<html>'),
  );
  expect(await rejected(shop.createShopClient(gateway).getPrice({ sku: '1' }))).toMatchObject({
    code: 'HTTP_STATUS',
    message: expect.stringContaining('502'),
  });
});

test("the handler runs on Fastify, behind the app's hooks", async () => {
  const app = Fastify().register(serveOnFastify(handler), { prefix: '/shop' });
  app.addHook('preHandler', async ({ headers }, reply) =>
    headers.authorization ? undefined : reply.code(401).send(),
  );
  const client = shop.createShopClient(`${await listen((await app.ready()).server)}/shop`, {
    attachments: true,
  });
  expect(
    (await client.getPrice({ sku: '007', photo }, { httpHeaders: { authorization: 'yes' } })).photo,
  ).toEqual(photo);
  expect((await rejected(client.getPrice({ sku: '007' }))).message).toMatch(/401/);
});

test('envelopes are read and written without HTTP too', async () => {
  const body = make(shop.GetPrice, { sku: '007' });
  const headers = [{ value: make(shop.Session, { value: 's' }), mustUnderstand: true }];
  const xml = marshalEnvelope({ version: '1.2', headers, body });
  expect(await unmarshalEnvelope(xml, { body: [shop.GetPrice], headers: [shop.Session] })).toEqual({
    version: '1.2',
    headers,
    body,
  });
});

test('the generated client and server interface are typed', () => {
  const use = `import { createShopClient, createShopHandler } from './index.js';
    export const price: Promise<string> = createShopClient().getPrice({ sku: '1' }).then((answer) => answer.price);
    // @ts-expect-error a sku is a string
    void createShopClient().getPrice({ sku: 1 });
    createShopHandler({ getPrice: ({ sku }) => ({ price: sku }), ping() {} });
    // @ts-expect-error an operation is missing
    createShopHandler({ ping() {} });`;
  const at = folderWith({ ...Object.fromEntries(files), 'use.ts': use }, join(ROOT, 'out'));
  expect(typeCheck([...files.keys(), 'use.ts'].map(at), { noUnusedLocals: true })).toEqual([]);
});

test('rpc/encoded gets a clear refusal', async () => {
  const rpc = readFileSync(wsdl, 'utf8')
    .replace('"document"', '"rpc"')
    .replaceAll('"literal"', '"encoded"');
  const error = await rejected(generateClasses(folderWith({ 'rpc.wsdl': rpc })('rpc.wsdl')));
  expect(error.message).toMatch(
    /rpc\.wsdl: The operation GetPrice is rpc\/encoded, and only document\/literal.*line \d+/,
  );
});
