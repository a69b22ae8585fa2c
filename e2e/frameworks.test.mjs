// The packed package, installed beside each version of Express and NestJS, and asked over HTTP.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { deflateSync, gzipSync } from 'node:zlib';
import { install, versionsOf } from './support/install.mjs';
import { run, serving } from './support/shell.mjs';

const XML = '<order id="7"><item>é</item></order>';
const ANSWER = `<?xml version="1.0" encoding="UTF-8"?>${XML}`;
const ENVELOPE = `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${XML}</s:Body></s:Envelope>`;

function post(url, body, headers) {
  return fetch(url, {
    method: 'POST',
    body,
    headers: { 'content-type': 'application/xml', ...headers },
    signal: AbortSignal.timeout(60_000),
  });
}

async function expectAnswer(asked, status, type, text) {
  const response = await asked;
  assert.deepEqual(
    [response.status, response.headers.get('content-type')?.split(';')[0], await response.text()],
    [status, type, text],
  );
  return response;
}

async function expectProblem(asked, status, code) {
  const response = await asked;
  const problem = await response.json();
  assert.deepEqual(
    [response.status, response.headers.get('content-type'), problem.status, problem.code],
    [status, 'application/problem+json', status, code],
  );
}

const COMMON = {
  async 'reads a class, and answers with one'(url) {
    const latin = { 'content-type': 'text/xml; charset=iso-8859-1' };
    for (const [body, headers] of [
      [XML],
      [Buffer.from(XML, 'latin1'), latin],
      [XML, { 'content-type': 'application/vnd.example+xml' }],
      [gzipSync(XML), { 'content-encoding': 'gzip' }],
    ])
      await expectAnswer(post(`${url}/orders`, body, headers), 201, 'application/xml', ANSWER);
  },
  async 'answers with the bound fields as JSON, if that is preferred'(url) {
    const asked = post(`${url}/orders`, XML, { accept: 'application/json' });
    const { headers } = await expectAnswer(
      asked,
      201,
      'application/json',
      '{"id":7,"items":["é"]}',
    );
    assert.equal(headers.get('vary'), 'Accept');
  },
  async 'answers a bad body with a problem'(url) {
    await expectProblem(post(`${url}/orders`, '<order id="1"></item>'), 400, 'MALFORMED');
    await expectProblem(post(`${url}/orders`, ''), 400, 'EMPTY_INPUT');
    await expectProblem(post(`${url}/orders`, '<order id="x"/>'), 422, 'INVALID_VALUE');
    for (const type of ['application/json', 'image/png']) {
      const asked = post(`${url}/orders`, '{}', { 'content-type': type });
      await expectProblem(asked, 415, 'UNSUPPORTED_MEDIA_TYPE');
    }
  },
  async "keeps a route's own limit, and no other"(url) {
    await expectAnswer(post(`${url}/small`, XML), 201, 'application/json', '["é"]');
    await expectProblem(post(`${url}/small`, `${XML}     `), 413, 'LIMIT_EXCEEDED');
    const long = XML.replace('<item>', `${'<!-- -->'.repeat(2 ** 18)}<item>`);
    await expectAnswer(post(`${url}/orders`, long), 201, 'application/xml', ANSWER);
  },
  async "hands the server's own faults to the framework, and goes on"(url) {
    for (const id of [13, 14]) {
      const response = await post(`${url}/orders`, `<order id="${id}"/>`);
      const { message } = await response.json();
      assert.deepEqual([response.status, message], [500, 'Internal server error']);
    }
    await expectAnswer(post(`${url}/orders`, XML), 201, 'application/xml', ANSWER);
  },
  async 'leaves a JSON route alone'(url) {
    const asked = post(`${url}/json`, '{"a":1}', { 'content-type': 'application/json' });
    await expectAnswer(asked, 201, 'application/json', '{"a":1}');
  },
  async 'streams an answer until the client hangs up'(url) {
    const open = async () => (await (await fetch(`${url}/feeds`)).json()).open;
    const reader = (await fetch(`${url}/feed`)).body.getReader();
    assert.match(Buffer.from((await reader.read()).value).toString(), /^<\?xml/);
    assert.equal(await open(), 1);
    await reader.cancel();
    for (let tries = 0; (await open()) > 0 && tries < 1000; tries++) await setTimeout(10);
    assert.equal(await open(), 0);
  },
  async 'does not end a broken answer as if it were whole'(url) {
    const response = await fetch(`${url}/feed?failing=1`);
    await assert.rejects(response.text(), /terminated/);
  },
  async 'serves SOAP'(url) {
    const headers = { 'content-type': 'text/xml', soapaction: '"urn:place"' };
    const response = await post(`${url}/soap`, ENVELOPE, headers);
    assert.match(await response.text(), new RegExp(`Body>${XML}</`));
    assert.equal(response.status, 200);
  },
  async 'serves a WSDL with the path at which it is mounted'(url) {
    for (const address of [`${url}/soap`, `${url}/api/soap`])
      await expectAnswer(
        fetch(`${address}?wsdl`),
        200,
        'text/xml',
        `<address location="${address}"/>`,
      );
  },
  async "keeps the route's content type, and lets it send a stream"(url) {
    for (const [path, type, text] of [
      ['atom', 'application/atom+xml', ANSWER],
      ['stream', 'text/csv', 'a,b'],
    ]) {
      const response = await post(`${url}/${path}`, XML);
      assert.deepEqual(
        [response.headers.get('content-type').split(';')[0], await response.text()],
        [type, text],
      );
    }
  },
  async 'answers a GET'(url) {
    await expectAnswer(fetch(`${url}/one`), 200, 'application/xml', ANSWER);
  },
};

const EXPRESS = {
  ...COMMON,
  async 'lets a route send a file'(url) {
    const file = readFileSync(join(import.meta.dirname, 'frameworks/tsconfig.json'), 'utf8');
    await expectAnswer(post(`${url}/file`, XML), 200, 'application/json', file);
  },
  async 'says so when another parser has taken the body'(url) {
    assert.match(await (await post(`${url}/taken/orders`, XML)).text(), /already read/);
    assert.match(await (await post(`${url}/taken/soap`, ENVELOPE)).text(), /already read/);
  },
};

const NEST = {
  ...COMMON,
  async 'lets ValidationPipe judge the instance'(url) {
    const response = await post(`${url}/orders`, '<order id="0"/>');
    const { message } = await response.json();
    assert.deepEqual([response.status, message], [400, ['id must not be less than 1']]);
  },
  async 'hands on the instance that was read, with its bytes'(url) {
    const sealed = (xml) => xml.replace('</order>', '<seal>AQID</seal>$&');
    await expectAnswer(post(`${url}/orders`, sealed(XML)), 201, 'application/xml', sealed(ANSWER));
  },
  async 'runs guards before it reads'(url) {
    assert.equal((await post(`${url}/guarded`, '<order')).status, 403);
  },
};

const NEST_ON_FASTIFY = {
  ...NEST,
  async 'still refuses XML on a route that takes none'(url) {
    assert.equal((await post(`${url}/json`, XML)).status, 415);
  },
  async "keeps the server's bodyLimit"(url) {
    await expectProblem(post(`${url}/orders`, XML.padEnd(3 * 2 ** 20 + 1)), 413, 'LIMIT_EXCEEDED');
    await expectProblem(
      post(`${url}/soap`, ENVELOPE.padEnd(3 * 2 ** 20 + 1)),
      413,
      'LIMIT_EXCEEDED',
    );
  },
  async 'reads what a hook has inflated'(url) {
    const headers = { 'content-encoding': 'deflate' };
    await expectAnswer(
      post(`${url}/orders`, deflateSync(XML), headers),
      201,
      'application/xml',
      ANSWER,
    );
    assert.equal((await post(`${url}/soap`, deflateSync(ENVELOPE), headers)).status, 200);
  },
  async 'fails when another parser has taken the body'(url) {
    const response = await post(`${url}/orders`, XML, { 'content-type': 'application/taken+xml' });
    assert.equal(response.status, 500);
  },
  async "keeps a route's own configuration"(url) {
    assert.equal((await post(`${url}/small`, XML)).headers.get('x-own'), 'true');
  },
};

async function build(pinned, type) {
  const cwd = await install(pinned);
  cpSync(join(import.meta.dirname, 'frameworks'), cwd, { recursive: true });
  await run(`npm pkg set type=${type} && npx tsc`, { cwd });
  return { cwd };
}

describe('beside', { concurrency: 2 }, () => {
  // NestJS 11 is CommonJS, and NestJS 12 is made of ES modules.
  for (const [pinned, type] of [
    ['express4-nest11', 'commonjs'],
    ['express5-nest12', 'module'],
  ]) {
    const { express, '@nestjs/core': nest } = versionsOf(pinned);
    let building;
    for (const [name, line, behaviours] of [
      [`Express ${express}`, 'express.js', EXPRESS],
      [`NestJS ${nest} on Express`, 'nest.js express', NEST],
      [`NestJS ${nest} on Fastify`, 'nest.js fastify', NEST_ON_FASTIFY],
    ]) {
      test(name, { concurrency: 1 }, async (t) => {
        const project = await (building ??= build(pinned, type));
        await serving(`"${process.execPath}" ${line}`, project, async (url) => {
          for (const [what, check] of Object.entries(behaviours))
            await t.test(what, () => check(url));
        });
      });
    }
  }
});
