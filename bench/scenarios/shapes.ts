// Other shapes of document, all in one process, so that the library's code has seen many models.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { unmarshal, XmlAttribute, XmlElement, XmlRoot, xs } from 'xmlbind';
import { median, ROUNDS } from '../contest.mjs';
import { dice, ordersXml } from '../orders.mjs';
import { PEERS, textsOf } from '../peers.js';
import { invoiceXml } from '../ubl.mjs';

class Row {
  @XmlAttribute({ type: xs.int }) id!: number;
  @XmlAttribute({ type: Number }) lat!: number;
  @XmlAttribute({ type: Number }) lon!: number;
  @XmlAttribute({ type: xs.int }) version!: number;
  @XmlAttribute({ type: Boolean }) visible!: boolean;
  @XmlAttribute() user!: string;
  @XmlAttribute() kind!: string;
  @XmlAttribute({ type: Date }) changed!: Date;
}
@XmlRoot('map')
class Chart {
  @XmlElement('node', { type: () => [Row] }) rows: Row[] = [];
}

class Article {
  @XmlElement() title!: string;
  @XmlElement() body!: string;
}
@XmlRoot('feed')
class Feed {
  @XmlElement('article', { type: () => [Article] }) articles: Article[] = [];
}

class Stamp {
  @XmlAttribute({ type: xs.int }) id!: number;
  @XmlElement({ type: Date }) placed!: Date;
}
@XmlRoot('orders', { namespace: 'urn:example:orders' })
class Stamps {
  @XmlElement('order', { type: () => [Stamp] }) orders: Stamp[] = [];
}

@XmlRoot('file')
class File {
  @XmlElement({ type: Uint8Array }) data!: Uint8Array;
}

const roll = dice();
const times = (count: number, piece: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => piece(i)).join('');
const SCRIPTS = [
  'Съешь ещё этих мягких булок',
  '色は匂へど散りぬるを',
  'نص حكيم له سر قاطع',
  'Ταχίστη αλώπηξ',
  '<em>plain</em> & more',
];

interface Shape {
  xml: string;
  /** The element that is counted in the peers' trees, and how many there are. */
  count: [string, number];
  ours: Record<string, (bytes: Uint8Array) => number>;
  /** What a peer's user must still do to have the same value. */
  finish?: (tree: unknown) => unknown;
}

const SHAPES: Record<string, Shape> = {
  'attribute-heavy': {
    xml: `<map>\n${times(100_000, (i) => `  <node id="${i}" lat="${roll(9e7) / 1e6}" lon="${roll(18e7) / 1e6}" version="${roll(9)}" visible="true" user="user${roll(1e4)}" kind="peak" changed="2024-03-0${1 + roll(9)}T10:00:00Z"/>\n`)}</map>`,
    count: ['node', 100_000],
    ours: { xmlbind: (bytes) => unmarshal(Chart, bytes).rows.length },
  },
  'long text, CDATA, many scripts': {
    xml: `<feed>${times(2000, (i) => `<article><title>${SCRIPTS[i % 4]}</title><body><![CDATA[${times(250, () => `${SCRIPTS[roll(5)]}\n`)}]]></body></article>`)}</feed>`,
    count: ['body', 2000],
    ours: { xmlbind: (bytes) => unmarshal(Feed, bytes).articles.length },
  },
  'a twentieth is bound': {
    xml: ordersXml(20_000),
    count: ['placed', 20_000],
    ours: { xmlbind: (bytes) => unmarshal(Stamps, bytes).orders.length },
  },
  'a 20 MB base64 field': {
    xml: `<file><data>${Buffer.from(Uint8Array.from({ length: 15e6 }, () => roll(256))).toString('base64')}</data></file>`,
    count: ['data', 1],
    ours: { xmlbind: (bytes) => unmarshal(File, bytes).data.length / 15e6 },
    finish: (tree) => Buffer.from(textsOf(tree, 'data')[0], 'base64'),
  },
};

const [generated, alone] = process.argv.slice(2);
if (generated) {
  const { Invoice, context } = createRequire(import.meta.url)(generated);
  const lines = (invoice: object): number =>
    (invoice as { invoiceLine: unknown[] }).invoiceLine.length;
  SHAPES['UBL, 10,000 lines, generated classes'] = {
    xml: invoiceXml(10_000),
    count: ['cbc:InvoicedQuantity', 10_000],
    ours: {
      xmlbind: (bytes) => lines(unmarshal(Invoice, bytes)),
      'xmlbind, validating': (bytes) => lines(context.unmarshal(bytes)),
    },
  };
}

const inputs = Object.entries(SHAPES).map(([title, shape]) => ({
  ...shape,
  title,
  bytes: Buffer.from(shape.xml),
  xml: '',
}));
for (const { ours, bytes } of inputs) for (const read of Object.values(ours)) read(bytes);

const results = inputs.map(({ title, bytes, count: [element, count], ours, finish }) => {
  const contenders = Object.entries({ ...ours, ...(!alone && PEERS) }).map(([name, read]) => ({
    name,
    read,
    times: [] as number[],
  }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, read, times } of contenders) {
      const run = (): number => {
        globalThis.gc!();
        const start = performance.now();
        const result = read(bytes);
        if (name in PEERS) finish?.(result);
        const ms = performance.now() - start;
        if (times.length > 0) return ms;
        const found = name in PEERS ? textsOf(result, element).length : result;
        assert.equal(found, count, `${name} gave a wrong result`);
        return ms;
      };
      // The run before decides how much memory must be fetched anew, so each follows one of its own.
      run();
      times.push(run());
    }
  }
  return {
    title,
    megabytes: bytes.length / 1e6,
    times: Object.fromEntries(contenders.map(({ name, times }) => [name, median(times)])),
  };
});
console.log(JSON.stringify(results));
