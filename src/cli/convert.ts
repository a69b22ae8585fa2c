import { withDefaults, type XmlContext } from '../api/context.js';
import { stringify } from '../json/stringify.js';
import { reasonOf, XmlSyntaxError } from '../xml/errors.js';
import type { InputOptions } from '../xml/options.js';
import { formatOf, spellRecord, type ConvertFlags, type Format } from './formats.js';
import { InputFile, output, peek, UsageError } from './io.js';
import { Job } from './jobs/job.js';
import { contextOf } from './model.js';
import { reading } from './report.js';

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

/** The output for values, after so many that have been written already. */
async function* spell(
  format: Format<unknown>,
  values: AsyncIterable<unknown> | Iterable<unknown>,
  to: ConvertFlags['to'],
  many: boolean,
  written = 0,
): AsyncGenerator<string, void> {
  let count = written;
  for await (const value of values) {
    if (many) yield spellRecord(format, value, to, count++ === 0);
    else if (to === 'xml') yield `${format.toXml(value, false)}\n`;
    else yield `${stringify(format.toJson(value), to === 'json' ? 2 : undefined)}\n`;
  }
  if (to === 'json' && many) yield count === 0 ? '[]\n' : '\n]\n';
}

/** The output of threads. If they cannot finish, one thread reads the file and writes what is missing. */
async function* spellInThreads(
  job: Job,
  context: XmlContext | undefined,
  file: InputFile,
): AsyncGenerator<string | Uint8Array, void> {
  const { flags } = job;
  const isDone = yield* job.run();
  const format = formatOf(context, flags, job.optionsForRest());
  const rest = isDone ? [] : job.rest(format.fromXml(file.open(), flags.path));
  yield* spell(format, rest, flags.to, true, job.records);
}

async function run(
  context: XmlContext | undefined,
  file: InputFile,
  flags: ConvertFlags,
  options: InputOptions,
): Promise<void> {
  const { path, out } = flags;
  const format = formatOf(context, flags, options);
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
  if (records !== undefined && (flags.jobs ?? 1) > 1 && (await file.isRegular())) {
    // Leaving the loop closes the file.
    for await (const chunk of source) if (chunk) break;
    const job = new Job(file.path, { ...flags, path: records, to }, withDefaults(context, options));
    return output(out, spellInThreads(job, context, file));
  }
  return output(out, spell(format, format.fromXml(source, records), to, records !== undefined));
}

export async function convert(path: string, flags: ConvertFlags): Promise<number> {
  if (flags.jobs !== undefined && flags.path === undefined && !flags.fragment)
    throw new UsageError('--jobs shares out records, so name them with --path');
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
