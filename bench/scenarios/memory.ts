// Streams that are far larger than the heap, which the caller limits to 64 MB.
import assert from 'node:assert/strict';
import { marshalStream, unmarshalEach } from 'xmlbind';
import { Order, Orders } from '../model.js';
import { orderPieces } from '../orders.mjs';

const GIGABYTE = Number(process.argv[2] ?? 1e9);
const [head, ...rest] = [...orderPieces(1000)];
const block = Buffer.from(rest.slice(0, -1).join(''));
const blocks = Math.ceil(GIGABYTE / block.length);

function* input(): Generator<Uint8Array> {
  yield Buffer.from(head);
  for (let i = 0; i < blocks; i++) yield block;
  yield Buffer.from('</orders>');
}

function heapMegabytes(): number {
  globalThis.gc!();
  return process.memoryUsage().heapUsed / 1e6;
}

const before = heapMegabytes();
const kept: string[] = [];
let start = performance.now();
let count = 0;
let sample: Order | undefined;
for await (const order of unmarshalEach(Order, input(), { path: 'orders/order' })) {
  if (count++ % 100 === 0) kept.push(order.lines[0].description);
  sample = order;
}
const readSeconds = (performance.now() - start) / 1000;
assert.equal(count, blocks * 1000);
const keptMegabytes = heapMegabytes() - before;

let written = 0;
function* orders(): Generator<Order> {
  while (written < GIGABYTE) yield sample!;
}
start = performance.now();
for await (const chunk of marshalStream({ orders: orders() }, { type: Orders }))
  written += chunk.length;
const writeSeconds = (performance.now() - start) / 1000;

const peak = process.resourceUsage().maxRSS / 1024;
console.log(
  JSON.stringify({
    read: blocks * block.length,
    readSeconds,
    written,
    writeSeconds,
    kept: kept.length,
    keptMegabytes,
    peak,
  }),
);
