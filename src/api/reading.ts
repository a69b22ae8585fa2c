import type { Class } from '../model/types.js';
import { NO_CONTEXT, type Registry } from '../plan/registry.js';
import { DocumentReading } from '../read/document.js';
import { readRecords, type XmlRecords } from '../read/records.js';
import { FACTS, type XmlSource } from '../xml/input/source.js';
import { halfRead } from '../xml/input/warm-input.js';
import type { UnmarshalEachOptions, UnmarshalOptions } from './options.js';
import { readSetup } from './reader.js';
import { nestingClass } from './warm-up.js';

/** What a source that is only a part of a document gives under `FACTS`: it reads its records itself. */
export interface RecordSourceFacts {
  readonly readRecords?: typeof readRecords;
}

let warm: unknown;

/** Prepares the reading of a whole document in a context. */
export function documentReading<T>(
  registry: Registry,
  type: Class | undefined,
  options: UnmarshalOptions,
): DocumentReading<T> {
  warm ??= halfBound();
  return new DocumentReading<T>(readSetup(registry), type, options);
}

/** Streams the instances of the elements on a path, in a context. */
export function recordsOf<T, H>(
  registry: Registry,
  type: Class | undefined,
  source: XmlSource,
  options: UnmarshalEachOptions<H>,
): XmlRecords<T, H> {
  warm ??= halfBound();
  const facts = (source as { [FACTS]?: RecordSourceFacts } | undefined)?.[FACTS];
  return (facts?.readRecords ?? readRecords)(readSetup(registry), type, source, options);
}

function halfBound(): unknown {
  const reading = new DocumentReading(readSetup(NO_CONTEXT), nestingClass(), {});
  return [reading, halfRead(reading.cursor, reading.sink)];
}
