import { ownFactsOf } from '../model/facts.js';
import { NO_CONTEXT, type Registry } from '../plan/registry.js';
import { preservedEncoding, preservedFrame, relabel } from '../preserve/document.js';
import { DocumentWriting, plainFrame } from '../write/document.js';
import { nodeFor } from '../write/start.js';
import { streamOf } from '../write/stream.js';
import { encode } from '../xml/output/bytes.js';
import type { OutputEncoding } from '../xml/output/encode.js';
import type { MarshalOptions, MarshalStreamOptions } from './options.js';
import { warnOfUnknown } from './unknown-options.js';
import { nestingClass } from './warm-up.js';
import { topNode, writeSetup } from './writer.js';

let warm: unknown;

function startDocument(
  registry: Registry,
  value: object,
  options: MarshalOptions,
  encoding?: OutputEncoding,
): DocumentWriting {
  warm ??= halfWritten();
  warnOfUnknown(options);
  const node = topNode(registry, value, options);
  const frame = preservedFrame(value, options, encoding) ?? plainFrame(options);
  frame.markup.escape.needed = ownFactsOf(value)?.xmlVersion;
  return new DocumentWriting(writeSetup(registry), frame, node, value, options);
}

export function writeString(registry: Registry, value: object, options: MarshalOptions): string {
  return relabel(startDocument(registry, value, options).text(), value, options);
}

export function writeStream(
  registry: Registry,
  value: object,
  options: MarshalStreamOptions,
): ReadableStream<Uint8Array> {
  return streamOf(
    startDocument(registry, value, options, preservedEncoding(value, options)),
    options.signal,
  );
}

/**
 * Writes the first piece at once, so that a fault in it is thrown before a response has started.
 * Gives the bytes if that was all.
 */
export function writeBody(
  registry: Registry,
  value: object,
  options: MarshalStreamOptions,
): Uint8Array | ReadableStream<Uint8Array> {
  const writing = startDocument(registry, value, options, preservedEncoding(value, options));
  writing.run();
  const { markup, done } = writing.session;
  return done
    ? encode(markup.encoding.mark + markup.take(), markup.encoding)
    : streamOf(writing, options.signal);
}

/** A tiny writing that never ends. `warm-up.ts` says why. */
function halfWritten(): unknown {
  const Nesting = nestingClass();
  const value = Object.assign(new Nesting(), { items: [new Nesting(), new Nesting()] });
  const node = nodeFor(NO_CONTEXT, value, {});
  const writing = new DocumentWriting(
    writeSetup(NO_CONTEXT),
    plainFrame({ fragment: true }),
    node,
    value,
    {},
  );
  writing.session.run(1);
  return writing;
}
