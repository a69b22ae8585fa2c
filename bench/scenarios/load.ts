// 20,000 requests over 50 connections to an Express server on loopback, in a process of its own.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import express from 'express';
import { unmarshal } from 'xmlbind';
import { xmlRoute } from 'xmlbind/express';
import { Orders } from '../model.js';
import { ordersXml } from '../orders.mjs';

const REQUESTS = 20_000;
const CONNECTIONS = 50;
const MAX_BYTES = 100_000;

function serve(): void {
  const app = express().post(
    '/',
    xmlRoute(Orders, (orders) => orders, { limits: { maxBytes: MAX_BYTES } }),
  );
  const server = app.listen(0, '127.0.0.1', () =>
    process.send!((server.address() as AddressInfo).port),
  );
  process.on('message', () => {
    globalThis.gc!();
    const { heapUsed, external } = process.memoryUsage();
    process.send!((heapUsed + external) / 1e6);
  });
  process.on('disconnect', () => process.exit());
}

async function load(): Promise<void> {
  const server = fork(process.argv[1], ['serve']);
  const [port] = await once(server, 'message');
  const agent = new Agent({ keepAlive: true, maxSockets: CONNECTIONS });
  const template = ordersXml(1);
  const post = (body: string, cutOff = false): Promise<[number | undefined, string]> =>
    new Promise((resolve, reject) => {
      const options = {
        host: '127.0.0.1',
        port,
        method: 'POST',
        agent,
        timeout: 30_000,
        headers: { 'content-type': 'application/xml' },
      };
      const sent = request(options, async (response) =>
        resolve([response.statusCode, Buffer.concat(await response.toArray()).toString()]),
      );
      sent
        .on('error', (error) => (cutOff ? resolve([undefined, '']) : reject(error)))
        .on('timeout', () => sent.destroy());
      sent.write(body, () => (cutOff ? sent.destroy(new Error('cut off')) : sent.end()));
    });

  const tally = { good: 0, malformed: 0, oversized: 0, cutOff: 0 };
  async function one(id: number): Promise<void> {
    const xml = template.replace('id="1"', `id="${id}"`);
    const kind =
      id % 10 !== 0 ? 'good' : (['malformed', 'oversized', 'cutOff'] as const)[(id / 10) % 3];
    if (kind === 'malformed')
      assert.equal((await post(xml.replace('</order>', '</oops>')))[0], 400);
    else if (kind === 'oversized')
      assert.equal((await post(xml + ' '.repeat(2 * MAX_BYTES)))[0], 413);
    else if (kind === 'cutOff') await post(xml.slice(0, 200), true);
    else assert.deepEqual(unmarshal(Orders, (await post(xml))[1]), unmarshal(Orders, xml));
    tally[kind]++;
  }

  const memory: number[] = [];
  const start = performance.now();
  for (let next = 1, quarter = 1; quarter <= 4; quarter++) {
    const connection = async (): Promise<void> => {
      while (next <= (REQUESTS * quarter) / 4) await one(next++);
    };
    await Promise.all(Array.from({ length: CONNECTIONS }, connection));
    server.send('memory');
    memory.push((await once(server, 'message'))[0]);
  }
  console.log(JSON.stringify({ ...tally, seconds: (performance.now() - start) / 1000, memory }));
  agent.destroy();
  server.disconnect();
}

if (process.argv[2] === 'serve') serve();
else await load();
