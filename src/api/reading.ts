import type { Class } from '../model/types.js';
import { NO_CONTEXT, type Registry } from '../plan/registry.js';
import { DocumentReading } from '../read/document.js';
import { readRecords, type XmlRecords } from '../read/records.js';
import { Input } from '../xml/input/input.js';
import type { XmlSource } from '../xml/input/source.js';
import type { UnmarshalEachOptions, UnmarshalOptions } from './options.js';
import { readSetup } from './reader.js';
import { nestingClass } from './warm-up.js';

let warm: unknown;

/** Prepares the reading of a whole document in a context. */
export function documentReading<T>(
  registry: Registry,
  type: Class | undefined,
  options: UnmarshalOptions,
): DocumentReading<T> {
  warm ??= halfRead();
  return new DocumentReading<T>(readSetup(registry), type, options);
}

/** Streams the instances of the elements on a path, in a context. */
export function recordsOf<T, H>(
  registry: Registry,
  type: Class | undefined,
  source: XmlSource,
  options: UnmarshalEachOptions<H>,
): XmlRecords<T, H> {
  warm ??= halfRead();
  return readRecords(readSetup(registry), type, source, options);
}

/** A tiny reading that never ends. `warm-up.ts` says why. */
function halfRead(): unknown {
  const reading = new DocumentReading(readSetup(NO_CONTEXT), nestingClass(), {});
  const input = new Input(reading.cursor, reading.sink, {});
  const text = '<s xmlns="s" k=""><s>';
  const canDecode = typeof TextDecoder !== 'undefined';
  input.write(canDecode ? Uint8Array.from(text, (character) => character.charCodeAt(0)) : text);
  return [reading, input];
}
