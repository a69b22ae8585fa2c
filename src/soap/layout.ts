// The seam for messages that are not one literal element. What does not use `styles/` does not bundle it.
import type { XmlWriter } from '../api/writer.js';
import type { Class } from '../model/types.js';
import type { Cursor } from '../xml/cursor.js';
import type { Sink } from '../xml/sink.js';
import type { SoapVersion } from './envelope.js';

/** The classes that the blocks of an envelope may be. */
export interface Expectation {
  readonly body: readonly Class[];
  readonly headers?: readonly Class[];
  readonly faults?: readonly Class[];
  /** Those of `body` that the request's action speaks for. */
  readonly likely?: () => readonly Class[];
}

/** Takes a whole envelope, and then gives it to a sink with each block as its class describes it. */
export interface Translation extends Sink {
  replay(sink: Sink): void;
}

/** How the element of a class differs from what is sent. */
export interface Layout {
  translation(cursor: Cursor, expected: Expectation): Translation;
  /** Writes what is sent for the XML of an instance. */
  write(xml: string, writer: XmlWriter, version: SoapVersion): void;
}

export const layouts = /* @__PURE__ */ new WeakMap<object, Layout>();

/** The layout of a class, or of the nearest base that has one. */
export function layoutOf(type: object | null | undefined): Layout | undefined {
  while (type && !layouts.has(type)) type = Object.getPrototypeOf(type) as object | null;
  return type ? layouts.get(type) : undefined;
}

/** Undefined if every class is sent as it is, so that the envelope can be streamed. */
export function translationFor(cursor: Cursor, expected: Expectation): Translation | undefined {
  const { body, headers = [], faults = [] } = expected;
  for (const classes of [body, headers, faults]) {
    const type = classes.find((each) => layouts.has(each));
    if (type) return layouts.get(type)!.translation(cursor, expected);
  }
  return undefined;
}
