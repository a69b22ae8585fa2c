// The URL that a mounted handler sees, which a SOAP handler gives out as its address.
import { once } from 'node:events';
import { get } from 'node:http';
import { connect } from 'node:http2';
import { text } from 'node:stream/consumers';
import express from 'express';
import Fastify from 'fastify';
import { serve } from 'xmlbind/express';
import { serve as servePlugin } from 'xmlbind/fastify';
import { listen } from '../support/servers';

const handler = async ({ url }) => new Response(url);

test.each([
  ['/api/soap?wsdl', 'a.test:81', 'http://a.test:81/api/soap?wsdl'],
  ['//b.test/soap?wsdl', 'a.test', 'http://a.test//b.test/soap?wsdl'],
  ['/api/soap?wsdl', 'u:p@a.test/b?c#', 'http://a.test/api/soap?wsdl'],
  ['/api/soap?wsdl', '"><a b="', 'http://localhost/api/soap?wsdl'],
])('%s with the Host %s', async (path, host, expected) => {
  const app = express()
    .use('/api', express.Router().all('/soap', serve(handler)))
    .use(serve(handler));
  const [response] = await once(get(await listen(app), { path, headers: { host } }), 'response');
  expect(await text(response)).toBe(expected);
});

test('HTTP/2 has the host in :authority', async () => {
  const app = Fastify({ http2: true });
  await app.register(async (api) => api.register(servePlugin(handler), { prefix: '/soap' }), {
    prefix: '/api',
  });
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  const session = connect(url);
  try {
    expect(await text(session.request({ ':path': '/api/soap?wsdl' }))).toBe(`${url}/api/soap?wsdl`);
  } finally {
    session.destroy();
    await app.close();
  }
});
