import { createReadStream, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import express from 'express';
import { XmlElement, XmlRoot } from 'xmlbind';
import { sendXml, serve, xmlRoute } from 'xmlbind/express';
import { make } from '../support/helpers';
import { listen, until } from '../support/servers';

@XmlRoot('ask')
class Ask {
  @XmlElement('line', { type: [String] }) lines: string[] = [];
}

const FILE = readFileSync(__filename, 'utf8');
const BYTES = 'application/octet-stream';

async function ask(handle) {
  const app = express()
    .set('views', __dirname)
    .engine('ts', (_path, _locals, done) => setImmediate(done, null, FILE))
    .post(
      '/',
      xmlRoute(Ask, (_body, _request, response) => handle(response)),
    )
    // Express knows error middleware by its four parameters.
    .use((error, _request, response, next) =>
      response.headersSent ? next(error) : response.status(500).send(error.code),
    );
  const headers = { 'content-type': 'text/xml' };
  return fetch(await listen(app), { method: 'POST', headers, body: '<ask/>' });
}

// The root keeps Express from refusing a checkout whose path has a dot folder in it.
const [name, root] = [basename(__filename), { root: __dirname }];

test.each([
  ['sendFile', (response) => response.sendFile(name, root)],
  ['download', (response) => response.download(name, 'copy.txt', root)],
  ['render', (response) => response.render(name)],
  ['pipe', (response) => void createReadStream(__filename).pipe(response)],
  ['a callback', (response) => (setImmediate(() => response.send(FILE)), response)],
])('a route answers by itself with %s', async (_, handle) => {
  const response = await ask(handle);
  expect([response.status, await response.text()]).toEqual([200, FILE]);
});

test.each([
  ['a file stream', () => createReadStream(__filename, { highWaterMark: 100 }), BYTES],
  ['a web stream', () => new Blob([FILE]).stream(), BYTES],
  ['bytes', (response) => (response.type('image/png'), Buffer.from(FILE)), 'image/png'],
  ['a Blob', () => new Blob([FILE], { type: 'text/csv' }), 'text/csv'],
  ['a Response', () => new Response(FILE, { headers: { 'content-type': 'a/b' } }), 'a/b'],
])('a route returns %s', async (_, handle, type) => {
  const response = await ask(handle);
  expect([response.headers.get('content-type'), await response.text()]).toEqual([type, FILE]);
});

test('a route passes on a compressed answer that it has fetched', async () => {
  const upstream = await listen((_, response) =>
    response.setHeader('content-encoding', 'gzip').end(gzipSync(FILE)),
  );
  expect(await (await ask(() => fetch(upstream))).text()).toBe(FILE);
});

test.each([
  ['sendFile', (response) => response.sendFile('absent.txt', root)],
  ['a stream', () => createReadStream(`${__filename}.absent`)],
])('a file that %s cannot open goes to the error middleware', async (_, handle) => {
  const response = await ask(handle);
  expect([response.status, await response.text()]).toEqual([500, 'ENOENT']);
});

test('nothing is still a 204, and an empty stream is an empty body', async () => {
  expect((await ask(() => undefined)).status).toBe(204);
  const empty = await ask(() => Readable.from([]));
  expect([empty.status, await empty.text()]).toEqual([200, '']);
});

function* endless() {
  for (;;) yield 'more';
}

test('a returned stream is closed when the client hangs up', async () => {
  const stream = Readable.from(endless());
  await (await ask(() => stream)).body.cancel();
  await until(() => stream.destroyed);
});

test('HEAD gets the headers of an endless answer', async () => {
  const lines = Readable.from(endless());
  const app = express().get('/', (_, response) => sendXml(response, make(Ask, { lines })));
  const { headers } = await fetch(await listen(app), { method: 'HEAD' });
  expect(headers.get('content-type')).toBe('application/xml; charset=utf-8');
});

test("a served handler's type replaces that of the app", async () => {
  const app = express()
    .use((_, response, next) => (response.type('json'), next()))
    .use(serve(async () => new Response('', { headers: { 'content-type': 'text/xml' } })));
  expect((await fetch(await listen(app))).headers.get('content-type')).toBe('text/xml');
});
