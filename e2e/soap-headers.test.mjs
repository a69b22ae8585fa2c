// zeep and PHP start from the `?wsdl` of a generated handler on loopback, and zeep sends WS-* headers.
// It needs the Debian packages python3-zeep, php-cli and php-soap.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import express from 'express';
import Fastify from 'fastify';
import ts from 'typescript';
import { serve } from 'xmlbind/express';
import { serve as servePlugin } from 'xmlbind/fastify';
import { generateClasses } from 'xmlbind/schema';
import { wsAddressingServer, wsSecurityServer } from 'xmlbind/soap';
import { run } from './support/shell.mjs';

const cwd = join(import.meta.dirname, 'soap-headers');
// Inside the package, so that the generated code finds it by its name.
const out = join(import.meta.dirname, '../out');
mkdirSync(out, { recursive: true });
const folder = mkdtempSync(join(out, 'headers-'));
after(() => rmSync(folder, { recursive: true }));

const compilerOptions = { target: 'es2022', module: 'commonjs' };
for (const [file, text] of await generateClasses(join(cwd, 'service.wsdl'))) {
  const { outputText } = ts.transpileModule(text, { compilerOptions });
  writeFileSync(join(folder, file.replace(/ts$/, 'js')), outputText);
}
const { createDeskHandler } = createRequire(import.meta.url)(join(folder, 'index.js'));

function handlers() {
  const desk = { greet: ({ word }, { user = 'stranger' }) => ({ text: `${word}, ${user}` }) };
  const password = (name) => (name === 'ada' ? 'pä<ss> &' : undefined);
  const plugins = [
    wsAddressingServer({ required: true }),
    wsSecurityServer({ password, timestamp: true }),
  ];
  return { '/open': createDeskHandler(desk), '/secure': createDeskHandler(desk, { plugins }) };
}

const FRAMEWORKS = {
  async Express() {
    const router = express.Router();
    for (const [path, handler] of Object.entries(handlers())) router.all(path, serve(handler));
    const server = express().use('/api', router).listen(0, '127.0.0.1');
    await once(server, 'listening');
    return server;
  },
  async Fastify() {
    const app = Fastify();
    for (const [path, handler] of Object.entries(handlers()))
      await app.register(servePlugin(handler), { prefix: `/api${path}` });
    await app.listen({ host: '127.0.0.1', port: 0 });
    return app.server;
  },
};

/** PHP cannot be told where to load from, so it starts only if every link stays on this server. */
async function checkLinks(address) {
  const urls = new Set([`${address}?wsdl`]);
  for (const url of urls) {
    for (const [, link] of (await (await fetch(url)).text()).matchAll(/ocation="([^"]*)"/g)) {
      assert.equal(link.split('?')[0], address);
      if (link !== address) urls.add(link);
    }
  }
  assert.equal(urls.size, 3);
}

for (const [name, start] of Object.entries(FRAMEWORKS)) {
  describe(`on ${name}`, () => {
    let server, api;
    before(async () => {
      server = await start();
      api = `http://127.0.0.1:${server.address().port}/api`;
    });
    after(() => server.close().closeAllConnections());

    for (const [port, version] of Object.entries({ Old: '1.1', New: '1.2' })) {
      test(`zeep authenticates and is answered, in SOAP ${version}`, async () => {
        const { stdout } = await run(`/usr/bin/python3 client.py ${api}/secure ${port}`, { cwd });
        assert.deepEqual(JSON.parse(stdout), {
          text: 'Hello, ada',
          action: 'urn:desk:Desk:GreetResponse',
          related: true,
          stamped: true,
          digest: 'Hello, ada',
          once: 'Hello, ada',
          twice: 'FailedAuthentication',
          wrongText: 'FailedAuthentication',
          wrongDigest: 'FailedAuthentication',
          stale: 'MessageExpired',
          absent: 'InvalidSecurity',
        });
      });
    }

    test('PHP follows the imports, and calls the address', async () => {
      await checkLinks(`${api}/open`);
      assert.equal((await run(`php client.php ${api}/open`, { cwd })).stdout, 'Hello, stranger');
    });
  });
}
