import { registryOf, type XmlContext } from '../api/context.js';
import { topNode } from '../api/writer.js';
import { fromPlain } from '../json/index.js';
import { stringify } from '../json/stringify.js';
import { PlainWriter } from '../json/to-plain.js';
import { run as walk } from '../json/walk.js';
import { reasonOf, XmlBindingError, XmlSyntaxError } from '../xml/errors.js';
import { expandedName, parseName, showName } from '../xml/names.js';
import type { InputOptions } from '../xml/options.js';
import { InputFile, output, peek, UsageError } from './io.js';
import { contextOf, type ModelFlags } from './model.js';
import { reading, type ReadFlags } from './report.js';

export interface ConvertFlags extends ModelFlags, ReadFlags {
  to?: 'json' | 'ndjson' | 'xml';
  path?: string;
  root?: string;
  out?: string;
}

/** An instance as JSON data, with the name of its element, which the way back needs. */
function plainOf(context: XmlContext, value: object): object {
  const registry = registryOf(context);
  const node = topNode(registry, value, {});
  const plain = walk(new PlainWriter(registry, { context }).write(node, value));
  return { $name: expandedName(node.name), ...plain };
}

function instanceOf(context: XmlContext, plain: unknown, root: string | undefined): object {
  const { entries } = registryOf(context).roots;
  const given = root ?? (plain as { $name?: unknown } | null)?.$name;
  const name = typeof given === 'string' ? parseName(given) : undefined;
  const found = entries.filter(
    ({ local, namespace }) =>
      !name || (local === name.local && (name.namespace ?? namespace) === namespace),
  );
  const chosen =
    found.length === 1 ? found[0] : found.find(({ namespace }) => name && namespace === '');
  if (chosen) return fromPlain(chosen.value, plain, { context });
  const names = (found.length > 1 ? found : entries).slice(0, 6).map(showName);
  throw new XmlBindingError(
    'WRONG_ROOT',
    `Say which root element this is, with "$name" in the JSON or with --root. There are ${names.join(', ')}${entries.length > 6 ? ', …' : ''}`,
  );
}

/** One JSON value, an array of them, or one on each line. */
async function parseJson(
  source: AsyncIterable<Uint8Array>,
): Promise<{ values: unknown[]; many: boolean }> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of source) chunks.push(chunk);
  try {
    const bytes = Buffer.concat(chunks);
    const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8', { fatal: true }).decode(
      bytes,
    );
    const lines = text.split('\n').filter((line) => line.trim() !== '');
    const many = lines.length > 1 && lines.every((line) => /^\{.*\}\s*$/.test(line));
    const values = (many ? lines : [text]).map((each): unknown => JSON.parse(each));
    return { values: values.flat(), many: many || Array.isArray(values[0]) };
  } catch (error) {
    throw new XmlSyntaxError('MALFORMED', `The JSON cannot be read: ${reasonOf(error)}`, {}, error);
  }
}

async function* spell(
  context: XmlContext,
  values: AsyncIterable<object> | Iterable<object>,
  to: ConvertFlags['to'],
  many: boolean,
): AsyncGenerator<string, void> {
  const asArray = to === 'json' && many;
  let count = 0;
  for await (const value of values) {
    if (to === 'xml') yield `${context.marshal(value, { indent: 2, fragment: many })}\n`;
    else if (asArray) yield `${count++ === 0 ? '[' : ','}\n${stringify(plainOf(context, value))}`;
    else yield `${stringify(plainOf(context, value), to === 'json' ? 2 : undefined)}\n`;
  }
  if (asArray) yield count === 0 ? '[]\n' : '\n]\n';
}

async function run(
  context: XmlContext,
  file: InputFile,
  flags: ConvertFlags,
  options: InputOptions,
): Promise<void> {
  const { path, out, root } = flags;
  const [head, source] = await peek(file.open());
  const isJson = /^(\xEF\xBB\xBF|\xFF\xFE)?[\s\0]*[[{]/.test(
    Buffer.from(head.subarray(0, 200)).toString('latin1'),
  );
  const to = flags.to ?? (isJson ? 'xml' : 'json');
  if (isJson) {
    if (path !== undefined) throw new UsageError('--path picks elements, and this input is JSON');
    const { values, many } = await parseJson(source);
    return output(
      out,
      spell(
        context,
        values.map((plain) => instanceOf(context, plain, root)),
        to,
        many,
      ),
    );
  }
  const values =
    path === undefined
      ? [await context.unmarshalStream(source, options)]
      : context.unmarshalEach(source, { ...options, path });
  return output(out, spell(context, values, to, path !== undefined));
}

export async function convert(path: string, flags: ConvertFlags): Promise<number> {
  const context = await contextOf(flags);
  if (!context)
    throw new UsageError('Say what the document looks like, with --schema or --classes');
  const file = new InputFile(path);
  return Math.min(await reading(file, flags, (options) => run(context, file, flags, options)), 1);
}
