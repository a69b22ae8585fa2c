import { registryOf, type XmlContext } from '../api/context.js';
import { topNode } from '../api/writer.js';
import { fromPlain } from '../json/index.js';
import { stringify } from '../json/stringify.js';
import { PlainWriter } from '../json/to-plain.js';
import { run as walk } from '../json/walk.js';
import type { Class } from '../model/types.js';
import { XmlBindingError } from '../xml/errors.js';
import { expandedName, parseName, showName } from '../xml/names.js';
import type { InputOptions } from '../xml/options.js';
import type { ModelFlags } from './model.js';
import type { ReadFlags } from './read-flags.js';
import { readUntyped, writeUntyped } from './untyped.js';

export interface ConvertFlags extends ModelFlags, ReadFlags {
  to?: 'json' | 'ndjson' | 'xml';
  path?: string;
  root?: string;
  out?: string;
  jobs?: number;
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

/** How values are read and written: through a model, or with none. */
export interface Format<T> {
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

export function formatOf(
  context: XmlContext | undefined,
  flags: ConvertFlags,
  options: InputOptions,
): Format<unknown> {
  return context ? modelFormat(context, flags, options) : untypedFormat(flags, options);
}

/** The output for one of many values. In a JSON array it starts with a comma, or a bracket if it is the first. */
export function spellRecord(
  format: Format<unknown>,
  value: unknown,
  to: ConvertFlags['to'],
  isFirst: boolean,
): string {
  if (to === 'xml') return `${format.toXml(value, true)}\n`;
  const json = stringify(format.toJson(value));
  return to === 'json' ? `${isFirst ? '[' : ','}\n${json}` : `${json}\n`;
}
