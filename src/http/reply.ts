import { registryOf, withWriteDefaults, type XmlContext } from '../api/context.js';
import type { MarshalStreamOptions } from '../api/options.js';
import { readingOptions } from '../api/read-extensions.js';
import { writeBody } from '../api/writing.js';
import { stringify } from '../json/stringify.js';
import { charsetOf } from '../xml/input/media-type.js';
import { outputEncoding } from '../xml/output/encode.js';
import { jsonAnswer } from './json-answer.js';
import { isJsonType, negotiate } from './negotiate.js';

/** How an instance is sent. */
export interface WriteBodyOptions extends MarshalStreamOptions {
  /** The context to write in. */
  context?: XmlContext;
  /** `false` answers with XML even if the request prefers JSON. */
  json?: boolean;
}

/** A body for any framework to send. */
export interface Reply {
  readonly contentType: string;
  readonly body: Uint8Array | ReadableStream<Uint8Array>;
}

/** What an answer takes beside the options of writing. */
const HTTP_OPTIONS = [
  ...['context', 'json', 'limits', 'request', 'status', 'statusText', 'headers'],
  // Those that choose the properties of JSON.
  ...[
    'groups',
    'version',
    'strategy',
    'excludePrefixes',
    'excludeExtraneousValues',
    'ignoreDecorators',
  ],
  // Fastify shows a plugin the options of `register`.
  ...['prefix', 'logLevel', 'logSerializers'],
];
const BOTH_WAYS = ['limits', 'onWarning', 'signal', 'userContext'];
let onlyReading: Set<string> | undefined;

/** JSON is written whole, so a body that has to wait for lazy lists is a stream of one piece. */
function jsonBody(value: object, options: WriteBodyOptions): Reply['body'] {
  const encode = (data: object): Uint8Array => new TextEncoder().encode(stringify(data));
  const unwanted = new AbortController();
  const data = jsonAnswer(value, options, unwanted.signal);
  if (!(data instanceof Promise)) return encode(data);
  return new ReadableStream({
    async start(controller) {
      controller.enqueue(encode(await data));
      controller.close();
    },
    cancel: () => unwanted.abort(),
  });
}

/** Quoted values are matched whole, so that nothing inside one is taken for a parameter. */
function withCharset(contentType: string, charset: string): string {
  const rest = contentType.replace(
    /\s*;\s*([^\s;=]*)(?:\s*=\s*(?:"(?:[^"\\]|\\.)*"|[^;]*))?/g,
    (parameter, name: string) => (/^(charset)?$/i.test(name) ? '' : parameter),
  );
  return `${rest}; charset=${charset}`;
}

/** An instance as XML, or as JSON if the Accept header prefers that. `own` is the type that the route has set. */
export function replyOf(
  value: object,
  accept: string | null | undefined,
  given: WriteBodyOptions,
  own?: string,
): Reply {
  const options = withWriteDefaults(given.context, given, HTTP_OPTIONS);
  const type = negotiate(accept, options.json, own);
  if (isJsonType(type)) {
    const contentType = charsetOf(type) ? withCharset(type, 'utf-8') : type;
    return { contentType, body: jsonBody(value, options) };
  }
  // The header must name the encoding, so a preserved document does not get to keep its own.
  const encoding = options.encoding ?? (charsetOf(type) as typeof options.encoding) ?? 'utf-8';
  const body = writeBody(registryOf(given.context), value, { ...options, encoding });
  return { contentType: withCharset(type, outputEncoding(encoding).label.toLowerCase()), body };
}

/** The writing side of options for both directions. `encoding` would mean two things, so it is for reading. */
export function forWriting<O extends { encoding?: string; rootName?: unknown; fragment?: boolean }>(
  options: O,
): WriteBodyOptions {
  const reading = (onlyReading ??= new Set(
    readingOptions().filter((name) => !BOTH_WAYS.includes(name)),
  ));
  return Object.fromEntries(Object.entries(options).filter(([name]) => !reading.has(name)));
}
