import { registryOf, withDefaults, type XmlContext } from '../api/context.js';
import type { MarshalStreamOptions } from '../api/options.js';
import { topNode } from '../api/writer.js';
import { writeBody } from '../api/writing.js';
import { PlainWriter } from '../json/to-plain.js';
import { isAnnotated } from '../model/declarations.js';
import { isAsync } from '../write/items.js';
import { outputEncoding } from '../xml/output/encode.js';
import { streamOf } from './inflate.js';
import { negotiate } from './negotiate.js';

/** How an instance is sent. */
export interface WriteBodyOptions extends MarshalStreamOptions {
  /** The context to write in. */
  context?: XmlContext;
}

/** A body for any framework to send. */
export interface Reply {
  readonly contentType: string;
  readonly body: Uint8Array | ReadableStream<Uint8Array>;
}

export function isInstance(value: unknown): value is object {
  return typeof value === 'object' && value !== null && isAnnotated(value.constructor);
}

/** JSON is written whole, so the instance's lazy lists are gathered first. */
function jsonBody(value: object, options: WriteBodyOptions): Reply['body'] {
  const { family } = topNode(registryOf(options.context), value, options);
  const encode = (data: object): Uint8Array =>
    new TextEncoder().encode(JSON.stringify(new PlainWriter(options).variant(family!, data)));
  const lazy = Object.entries(value).filter(([, list]) => isAsync(list)) as [
    string,
    AsyncIterable<unknown>,
  ][];
  if (lazy.length === 0) return encode(value);
  async function* gather(): AsyncGenerator<Uint8Array, void> {
    const copy = Object.assign(
      Object.create(Object.getPrototypeOf(value) as object) as Record<string, unknown>,
      value,
    );
    for (const [key, list] of lazy) {
      const items: unknown[] = (copy[key] = []);
      for await (const item of list) items.push(item);
    }
    yield encode(copy);
  }
  return streamOf(gather());
}

/** An instance as XML, or as JSON if the Accept header prefers that. */
export function replyOf(
  value: object,
  accept: string | null | undefined,
  given: WriteBodyOptions,
): Reply {
  const options = withDefaults(given.context, given);
  const type = negotiate(accept);
  if (type === 'application/json') return { contentType: type, body: jsonBody(value, options) };
  // The header must name the encoding, so a preserved document does not get to keep its own.
  const encoding = options.encoding ?? 'utf-8';
  const body = writeBody(registryOf(given.context), value, { ...options, encoding });
  return { contentType: `${type}; charset=${outputEncoding(encoding).label.toLowerCase()}`, body };
}

/** Options for both directions. `encoding` would mean two things, so each side keeps its default. */
export function forWriting<O extends { encoding?: string; rootName?: unknown; fragment?: boolean }>(
  options: O,
): WriteBodyOptions {
  return { ...options, encoding: undefined, rootName: undefined, fragment: undefined };
}
