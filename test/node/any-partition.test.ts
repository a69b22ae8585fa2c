import { writeFileSync } from 'node:fs';
import { positionOf, unmarshalEach, XmlAttribute, XmlElement, XmlType, xs } from 'xmlbind';
import { fileSource, partitionFile, partitionSource } from 'xmlbind/node';
import { folderWith } from '../support/files';
import { dice, hostile } from '../support/hostile';

@XmlType({ namespace: 'urn:a' })
class R {
  @XmlAttribute({ type: String }) id;
  @XmlAttribute({ type: String }) kind;
  @XmlElement({ type: xs.int }) n;
  @XmlElement({ type: String }) t;
  @XmlElement({ type: xs.QName }) q;
}

const file = folderWith()('any.xml');
const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);

/** All that a job sees: the records with their ancestors and places, and the warnings. */
async function outcome(sources, options) {
  const [seen, warnings] = [[], []];
  const onWarning = ({ code, message }) => code === 'INVALID_VALUE' && warnings.push(message);
  for (const source of sources) {
    const records = unmarshalEach(R, source, { ...options, invalid: 'warn', onWarning });
    for await (const record of records)
      seen.push(JSON.stringify([record, records.ancestors, positionOf(record)]));
  }
  return { seen, warnings };
}

async function cut(seed, document, scan) {
  writeFileSync(file, document.bytes);
  const count = dice(seed).of(2, 3, 5, 9, 1000);
  const partitions = await partitionFile(file, { path: document.path, count, scan });
  expect(partitions.length).toBeLessThanOrEqual(count);
  expect([...partitions.map(({ start }) => start), document.bytes.length]).toEqual([
    0,
    ...partitions.map(({ end }) => end),
  ]);
  return JSON.parse(JSON.stringify(partitions));
}

test('scanned partitions give every record once, in order, with its surroundings and place', async () => {
  let cuts = 0;
  for (const seed of seeds(150)) {
    const document = hostile(seed, { faults: 10 });
    const { bytes, path, hasEntityRecords } = document;
    const partitions = await cut(seed, document);
    cuts += partitions.length - 1;
    // The index in a path does not count the elements that entities made in earlier partitions.
    const options = { path, positions: !hasEntityRecords };
    const compared = ({ seen, warnings }) => ({
      seed,
      seen,
      warnings: warnings.map((each) => (hasEntityRecords ? each.replace(/\[\d+\]/g, '') : each)),
    });
    const expected = compared(await outcome([bytes], options));
    const inBits = ({ start, end }) =>
      seeds(Math.ceil((end - start) / 7)).map((i) =>
        bytes.subarray(start + 7 * i - 7, Math.min(start + 7 * i, end)),
      );
    const sources = partitions.map((each) =>
      seed % 2 ? fileSource(each) : partitionSource(each, inBits(each)),
    );
    expect(compared(await outcome(sources, options))).toEqual(expected);
  }
  expect(cuts).toBeGreaterThan(400);
}, 120_000);

test('guessed partitions give the same, or the job fails with BAD_CUT', async () => {
  const tally = { shared: 0, failed: 0 };
  for (const seed of seeds(90)) {
    const filler = seed % 3 === 0 ? 70_000 : 0;
    const document = hostile(seed, { faults: 5, filler, entities: false });
    const { bytes, path } = document;
    const partitions = await cut(seed, document, false);
    const found = await outcome(partitions.map(fileSource), { path }).catch((error) => error);
    if (found.code === 'BAD_CUT') tally.failed++;
    else {
      expect({ seed, found }).toEqual({ seed, found: await outcome([bytes], { path }) });
      tally.shared += Number(partitions.length > 1);
    }
  }
  expect(tally.shared).toBeGreaterThan(10);
  expect(tally.failed).toBeGreaterThan(3);
}, 120_000);
