// How the time grows from one size of input to ten times that, for every API and for hostile shapes.
import {
  handlers,
  marshal,
  marshalStream,
  parseSax,
  parseTree,
  pipeline,
  splitRecords,
  stages,
  unmarshal,
  unmarshalEach,
  unmarshalStream,
  XmlReader,
  XmlWriter,
} from 'xmlbind';
import { fromPlain, toPlain } from 'xmlbind/json';
import { median } from '../contest.mjs';
import { Order, Orders } from '../model.js';
import { ordersXml } from '../orders.mjs';

/** Takes a size, does what is not timed, and gives the timed work. */
type Job = (size: number) => () => unknown;

const path = 'orders/order';
const limits = { maxDepth: Infinity, maxAttributes: Infinity };
const repeat = (count: number, piece: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => piece(i)).join('');

async function drain(items: AsyncIterable<unknown>): Promise<number> {
  const iterator = items[Symbol.asyncIterator]();
  let count = 0;
  while (!(await iterator.next()).done) count++;
  return count;
}

function on<T>(prepare: (size: number) => T, work: (input: T) => unknown): Job {
  return (size) => {
    const input = prepare(size);
    return () => work(input);
  };
}

const document = (size: number): Buffer => Buffer.from(ordersXml(size));
const instance = (size: number): Orders => unmarshal(Orders, document(size));
const hostile = (xml: (size: number) => string): Job =>
  on(
    (size) => Buffer.from(xml(size * 5)),
    (bytes) => parseSax(bytes, {}, { limits }),
  );
const quantities = handlers('orders', (root) =>
  root.descendant('quantity').text((text, node) => node.emit(text)),
);

const JOBS: Record<string, Job> = {
  unmarshal: on(document, (bytes) => unmarshal(Orders, bytes)),
  unmarshalStream: on(document, (bytes) => unmarshalStream(Orders, bytes)),
  unmarshalEach: on(document, (bytes) => drain(unmarshalEach(Order, bytes, { path }))),
  'unmarshal, preserve': on(document, (bytes) => unmarshal(Orders, bytes, { preserve: true })),
  marshal: on(instance, (orders) => marshal(orders)),
  marshalStream: on(instance, (orders) => drain(marshalStream(orders))),
  'marshal, preserved': on(
    (size) => unmarshal(Orders, document(size), { preserve: true }),
    (orders) => marshal(orders),
  ),
  parseTree: on(document, (bytes) => parseTree(bytes)),
  handlers: on(document, (bytes) => quantities.run(bytes)),
  parseSax: on(document, (bytes) => parseSax(bytes, {})),
  splitRecords: on(document, (bytes) => drain(splitRecords(bytes, { path }))),
  'XmlReader, a pipeline and XmlWriter': on(document, (bytes) => {
    const writer = new XmlWriter();
    for (const event of pipeline(
      new XmlReader(bytes),
      stages.filter(() => true),
    ))
      writer.write(event);
    return writer.end();
  }),
  toPlain: on(instance, (orders) => toPlain(orders)),
  fromPlain: on(
    (size) => toPlain(instance(size)),
    (plain) => fromPlain(Orders, plain),
  ),
  depth: hostile((size) => '<a>'.repeat(size) + '</a>'.repeat(size)),
  attributes: hostile((size) => `<a${repeat(size, (i) => ` a${i}=""`)}/>`),
  'namespace declarations': hostile(
    (size) => repeat(size, (i) => `<a xmlns:p${i}="u">`) + '</a>'.repeat(size),
  ),
  'one text in chunks of 16 bytes': on(
    (size) => [
      '<orders xmlns="urn:example:orders"><order id="1"><note>',
      ...Array(size * 10).fill('0123456789abcdef'),
      '</note></order></orders>',
    ],
    (chunks) => unmarshalStream(Orders, chunks),
  ),
};

async function timeOf(work: () => unknown): Promise<number> {
  globalThis.gc!();
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const SMALL = 4000;
const results = [];
for (const [name, job] of Object.entries(JOBS)) {
  const sizes = [job(SMALL), job(SMALL * 10)].map((work) => ({ work, times: [] as number[] }));
  await sizes[0].work();
  for (let round = 0; round < 3; round++)
    for (const { work, times } of sizes) times.push(await timeOf(work));
  results.push({ name, small: median(sizes[0].times), large: median(sizes[1].times) });
}
console.log(JSON.stringify(results));
