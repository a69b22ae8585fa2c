// The two kinds of job. BullMQ runs a job again if its worker dies, so each must be safe to repeat.
import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { unmarshalEach } from 'xmlbind';
import { toPlain } from 'xmlbind/json';
import { fileSource, type XmlPartition } from 'xmlbind/node';
import { Order } from './model';

export const QUEUE = 'orders';

/** `folder` holds the results until all are there. On several machines, it and the file must be shared. */
export interface Convert {
  partition: XmlPartition;
  index: number;
  folder: string;
}

export interface Join {
  count: number;
  folder: string;
  out: string;
}

/** A file gets its name only when it is whole. Half of one is never seen, and a second run replaces the first. */
async function writeWhole(
  folder: string,
  file: string,
  content: AsyncIterable<string | Buffer>,
): Promise<void> {
  const draft = join(folder, `${randomUUID()}.draft`);
  await pipeline(content, createWriteStream(draft));
  await rename(draft, file);
}

/** Writes the records of a partition as lines of JSON, and gives their number. */
export async function convert(
  { partition, index, folder }: Convert,
  onProgress: (records: number) => unknown,
): Promise<number> {
  let records = 0;
  async function* lines(): AsyncGenerator<string> {
    let text = '';
    const { path } = partition;
    for await (const order of unmarshalEach(Order, fileSource(partition), { path })) {
      text += `${JSON.stringify(toPlain(order))}\n`;
      if (++records % 5000 > 0) continue;
      yield text;
      text = '';
      await onProgress(records);
    }
    yield text;
  }
  await writeWhole(folder, join(folder, `${index}.ndjson`), lines());
  return records;
}

/** Runs only when every partition has succeeded, which proves that all the cuts were right. */
export async function joinAll({ count, folder, out }: Join): Promise<void> {
  async function* all(): AsyncGenerator<Buffer> {
    for (let index = 0; index < count; index++)
      yield* createReadStream(join(folder, `${index}.ndjson`));
  }
  await writeWhole(folder, out, all());
}
