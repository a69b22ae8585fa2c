// Generated clients and handlers against zeep and PHP, on loopback, in each style and SOAP version.
// It needs the Debian packages python3-zeep, php-cli and php-soap.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import express from 'express';
import ts from 'typescript';
import { serve } from 'xmlbind/express';
import { generateClasses } from 'xmlbind/schema';
import { SoapFault } from 'xmlbind/soap';
import { STYLES, wsdlOf } from './soap/wsdl.mjs';
import { run, serving } from './support/shell.mjs';

const cwd = join(import.meta.dirname, 'soap');
// Inside the package, so that the generated code finds it by its name.
const out = join(import.meta.dirname, '../out');
mkdirSync(out, { recursive: true });
const folder = mkdtempSync(join(out, 'soap-'));
after(() => rmSync(folder, { recursive: true }));

const LINE = { sku: 'é & <b>', count: 2 };
/** What each client must get from each server. */
const EXPECTED = {
  sum: 5,
  division: { quotient: 3, remainder: 1 },
  order: { paid: true, note: null, seal: 'abc', tags: ['a', 'b'], lines: [LINE, LINE] },
  user: 'ada',
  reset: null,
  fault: { reason: 'Division by zero', dividend: 7 },
};

async function generate(name, wsdl) {
  writeFileSync(join(folder, `${name}.wsdl`), wsdl);
  mkdirSync(join(folder, name));
  const onWarning = ({ message }) => assert.fail(message);
  const compilerOptions = { target: 'es2022', module: 'commonjs' };
  for (const [file, text] of await generateClasses(join(folder, `${name}.wsdl`), { onWarning })) {
    const { outputText } = ts.transpileModule(text, { compilerOptions });
    writeFileSync(join(folder, name, file.replace(/ts$/, 'js')), outputText);
  }
  return createRequire(import.meta.url)(join(folder, name, 'index.js'));
}

function handlerOf({ createOrdersHandler, Refusal, Session }) {
  return createOrdersHandler({
    add: ({ a, b }) => ({ sum: a + b }),
    divide({ a, b }) {
      const detail = Object.assign(new Refusal(), { dividend: a });
      if (b === 0) throw new SoapFault('Sender', 'Division by zero', { detail });
      return { quotient: Math.trunc(a / b), remainder: a % b };
    },
    echoOrder: ({ order }) => ({ echoed: order }),
    whoAmI: (_, call) => ({ user: call.header(Session).user }),
    reset: () => ({}),
  });
}

async function callAll({ createOrdersClient, Refusal, Session }, url) {
  const client = createOrdersClient(url, { onWarning: ({ message }) => assert.fail(message) });
  const { tags, lines, seal, ...rest } = EXPECTED.order;
  const order = { ...rest, seal: Buffer.from(seal), tags: { item: tags }, lines: { item: lines } };
  const { echoed } = await client.echoOrder({ order });
  const fault = await client.divide({ a: 7, b: 0 }).catch((error) => error);
  assert.ok(fault instanceof SoapFault && fault.detail instanceof Refusal, fault);
  assert.equal(fault.code, 'Sender');
  const headers = [Object.assign(new Session(), { user: 'ada' })];
  return {
    sum: (await client.add({ a: 2, b: 3 })).sum,
    division: await client.divide({ a: 7, b: 2 }),
    order: {
      ...echoed,
      seal: Buffer.from(echoed.seal).toString(),
      tags: echoed.tags.item,
      lines: echoed.lines.item,
    },
    user: (await client.whoAmI({}, { headers })).user,
    reset: await client.reset({}).then(() => null),
    fault: { reason: fault.reason, dividend: fault.detail.dividend },
  };
}

for (const style of STYLES) {
  for (const version of ['1.1', '1.2']) {
    describe(`${style}, SOAP ${version}`, () => {
      const name = `${style.replace('/', '-')}-${version}`;
      let generated, server, url;
      before(async () => {
        generated = await generate(name, wsdlOf(style, version));
        server = express()
          .all('/orders', serve(handlerOf(generated)))
          .listen(0, '127.0.0.1');
        await once(server, 'listening');
        url = `http://127.0.0.1:${server.address().port}/orders?wsdl`;
      });
      after(() => server.close());

      test('zeep calls the generated handler', async () => {
        const { stdout } = await run(`/usr/bin/python3 client.py '${url}'`, { cwd });
        assert.deepEqual(JSON.parse(stdout), EXPECTED);
      });

      test("PHP's SoapClient calls the generated handler", async () => {
        const { stdout } = await run(`php client.php '${url}' ${style} ${version}`, { cwd });
        assert.deepEqual(JSON.parse(stdout), EXPECTED);
      });

      test("the generated client calls PHP's SoapServer", async () => {
        const options = { cwd, env: { WSDLS: folder } };
        const got = await serving('php -S 127.0.0.1:0 server.php 2>&1', options, (origin) =>
          callAll(generated, `${origin}/${name}`),
        );
        assert.deepEqual(structuredClone(got), EXPECTED);
      });
    });
  }
}
