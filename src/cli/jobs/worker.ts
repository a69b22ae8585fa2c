import { parentPort, workerData } from 'node:worker_threads';
import { registryOf, type XmlContext } from '../../api/context.js';
import type { ConvertFlags } from '../formats.js';
import { contextOf } from '../model.js';
import { optionsOf } from '../read-flags.js';
import { Converter } from './converter.js';
import type { Task } from './messages.js';

/** Loads the model in silence. The main thread has printed whatever that prints. */
async function load(flags: ConvertFlags): Promise<XmlContext | undefined> {
  const streams = [process.stdout, process.stderr];
  for (const stream of streams) stream.write = (): boolean => true;
  const context = await contextOf(flags);
  registryOf(context);
  for (const stream of streams) Reflect.deleteProperty(stream, 'write');
  return context;
}

/** Converts the partitions that the main thread sends, in turn. */
export async function serve(): Promise<void> {
  const flags = workerData as ConvertFlags;
  const converter = new Converter(await load(flags), flags, optionsOf(flags));
  const port = parentPort!;
  let last = Promise.resolve();
  port.on('message', (task: Task) => {
    last = last.then(async () => {
      const result = await converter.convert(task);
      port.postMessage(
        result,
        typeof result === 'string' ? [] : [result.output.buffer as ArrayBuffer],
      );
    });
  });
}
