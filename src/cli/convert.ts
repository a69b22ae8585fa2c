import { registryOf, type XmlContext } from '../api/context.js';
import { topNode } from '../api/writer.js';
import { fromPlain } from '../json/index.js';
import { stringify } from '../json/stringify.js';
import { PlainWriter } from '../json/to-plain.js';
import { run as walk } from '../json/walk.js';
import type { Class } from '../model/types.js';
import { reasonOf, XmlBindingError, XmlSyntaxError } from '../xml/errors.js';
import { expandedName, parseName, showName } from '../xml/names.js';
import type { InputOptions } from '../xml/options.js';
import { InputFile, output, peek, UsageError } from './io.js';
import { contextOf, type ModelFlags } from './model.js';
import type { ReadFlags } from './read-flags.js';
import { reading } from './report.js';
import { readUntyped, writeUntyped } from './untyped.js';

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

function classOf(context: XmlContext, plain: unknown, root: string | undefined): Class {
  const { entries } = registryOf(context).roots;
  const given = root ?? (plain as { $name?: unknown } | null)?.$name;
  const name = typeof given === 'string' ? parseName(given) : undefined;
  const found = entries.filter(
    ({ local, namespace }) =>
      !name || (local === name.local && (name.namespace ?? namespace) === namespace),
  );
  const chosen =
    found.length === 1 ? found[0] : found.find(({ namespace }) => name && namespace === '');
  if (chosen) return chosen.value;
  const names = (found.length > 1 ? found : entries).slice(0, 6).map(showName);
  throw new XmlBindingError(
    'WRONG_ROOT',
    `Say which root element this is, with "$name" in the JSON or with --root. There are ${names.join(', ')}${entries.length > 6 ? ', …' : ''}`,
  );
}

function malformed<T>(read: () => T, line?: number): T {
  try {
    return read();
  } catch (error) {
    const at = line === undefined ? {} : { line, column: 1 };
    throw new XmlSyntaxError('MALFORMED', `The JSON cannot be read: ${reasonOf(error)}`, at, error);
  }
}

/** One JSON value, an array of them, or one on each line. The lines before a broken one are given. */
async function parseJson(
  source: AsyncIterable<Uint8Array>,
): Promise<{ values: Iterable<unknown>; many: boolean }> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of source) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  const decoder = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8', { fatal: true });
  const text = malformed(() => decoder.decode(bytes));
  function* lines(): Generator<unknown, void> {
    for (const [i, line] of text.split('\n').entries())
      if (line.trim() !== '') yield malformed((): unknown => JSON.parse(line), i + 1);
  }
  // A comma or a brace after the first line shows one value that is spread over several.
  if (/^\s*\{[^\n]*\}[ \t\r]*\n\s*\{/.test(text)) return { values: lines(), many: true };
  const value = malformed((): unknown => JSON.parse(text));
  return { values: [value].flat(), many: Array.isArray(value) };
}

/** How values are read and written: through a model, or with none. */
interface Format<T> {
  fromXml(source: AsyncIterable<Uint8Array>, path?: string): AsyncIterable<T>;
  fromJson(plain: unknown): T;
  toXml(value: T, fragment: boolean): string;
  toJson(value: T): object;
}

function modelFormat(
  context: XmlContext,
  { root }: ConvertFlags,
  options: InputOptions,
): Format<object> {
  const checks = {
    context,
    validate: 'error',
    unknown: 'warn',
    onWarning: options.onWarning,
  } as const;
  return {
    async *fromXml(source, path) {
      if (path === undefined) yield await context.unmarshalStream(source, options);
      else yield* context.unmarshalEach(source, { ...options, path });
    },
    fromJson: (plain) => fromPlain(classOf(context, plain, root), plain, checks),
    // Each value was checked against the schema when it was read.
    toXml: (value, fragment) => context.marshal(value, { indent: 2, fragment, validate: 'ignore' }),
    toJson: (value) => plainOf(context, value),
  };
}

function untypedFormat({ root }: ConvertFlags, options: InputOptions): Format<unknown> {
  return {
    async *fromXml(source, path) {
      if (path !== undefined) return yield* readUntyped(source, options, path);
      // A fault after the root must come before any output.
      const all = [];
      for await (const value of readUntyped(source, options)) all.push(value);
      yield* all;
    },
    fromJson: (plain) => plain,
    toXml: (value, fragment) => writeUntyped(value, fragment, root),
    toJson: (value) => value as object,
  };
}

async function* spell(
  format: Format<unknown>,
  values: AsyncIterable<unknown> | Iterable<unknown>,
  to: ConvertFlags['to'],
  many: boolean,
): AsyncGenerator<string, void> {
  const asArray = to === 'json' && many;
  let count = 0;
  for await (const value of values) {
    if (to === 'xml') yield `${format.toXml(value, many)}\n`;
    else if (asArray) yield `${count++ === 0 ? '[' : ','}\n${stringify(format.toJson(value))}`;
    else yield `${stringify(format.toJson(value), to === 'json' ? 2 : undefined)}\n`;
  }
  if (asArray) yield count === 0 ? '[]\n' : '\n]\n';
}

async function run(
  context: XmlContext | undefined,
  file: InputFile,
  flags: ConvertFlags,
  options: InputOptions,
): Promise<void> {
  const { path, out } = flags;
  const format: Format<unknown> = context
    ? modelFormat(context, flags, options)
    : untypedFormat(flags, options);
  const [head, source] = await peek(file.open());
  const isJson = /^(\xEF\xBB\xBF|\xFF\xFE)?[\s\0]*[[{]/.test(
    Buffer.from(head.subarray(0, 200)).toString('latin1'),
  );
  const to = flags.to ?? (isJson ? 'xml' : 'json');
  if (isJson) {
    if (path !== undefined) throw new UsageError('--path picks elements, and this input is JSON');
    const { values, many } = await parseJson(source);
    const instances = (function* () {
      for (const plain of values) yield format.fromJson(plain);
    })();
    return output(out, spell(format, instances, to, many));
  }
  const records = path ?? (flags.fragment ? '*' : undefined);
  return output(out, spell(format, format.fromXml(source, records), to, records !== undefined));
}

export async function convert(path: string, flags: ConvertFlags): Promise<number> {
  const context = await contextOf(flags);
  // With nothing but a file, the model may have been forgotten, and the JSON would have another form.
  if (!context && !flags.to) {
    throw new UsageError(
      'Say what the document looks like, with --schema or --classes. To convert it with no model, add --to json or --to xml',
    );
  }
  const file = new InputFile(path);
  return Math.min(await reading(file, flags, (options) => run(context, file, flags, options)), 1);
}
