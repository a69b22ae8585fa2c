import { Cursor } from '../cursor.js';
import type { XmlPosition } from '../errors.js';
import type { XmlAttributeNode, XmlDoctypeEvent } from '../events.js';
import type { XmlInput } from '../input/input.js';
import { readInput, readSource, type Reading } from '../input/pump.js';
import type { XmlSource } from '../input/source.js';
import type { InputOptions } from '../options.js';
import type { Sink } from '../sink.js';
import { detach } from '../strings.js';

/** A SAX content handler. Every method is optional. */
export interface SaxHandler {
  /** Called first. The locator always tells where the current event starts. */
  setDocumentLocator?(locator: XmlPosition): void;
  startDocument?(): void;
  endDocument?(): void;
  startPrefixMapping?(prefix: string, namespace: string): void;
  endPrefixMapping?(prefix: string): void;
  startElement?(
    namespace: string,
    local: string,
    qualifiedName: string,
    attributes: XmlAttributeNode[],
  ): void;
  endElement?(namespace: string, local: string, qualifiedName: string): void;
  /** One text may come in several calls. */
  characters?(text: string): void;
  startCDATA?(): void;
  endCDATA?(): void;
  comment?(text: string): void;
  processingInstruction?(target: string, data: string): void;
  doctype?(doctype: XmlDoctypeEvent): void;
}

function saxReading(handler: SaxHandler, options: InputOptions): Reading<void> {
  const cursor = new Cursor(options);
  const sink: Sink = {
    startElement({ namespace, local, qname }, attributes) {
      for (const [prefix, uri] of Object.entries(cursor.declared() ?? {}))
        handler.startPrefixMapping?.(prefix, uri);
      handler.startElement?.(namespace, local, qname, attributes.toNodes());
    },
    endElement({ namespace, local, qname }) {
      handler.endElement?.(namespace, local, qname);
      for (const prefix of Object.keys(cursor.declared() ?? {})) handler.endPrefixMapping?.(prefix);
    },
    text(text, cdata) {
      if (cursor.depth === 0 && !options.fragment) return;
      if (cdata) handler.startCDATA?.();
      if (text !== '') handler.characters?.(detach(text));
      if (cdata) handler.endCDATA?.();
    },
    misc(event) {
      if (event.type === 'comment') handler.comment?.(event.text);
      else if (event.type === 'doctype') handler.doctype?.(event);
      else if (event.type === 'processingInstruction')
        handler.processingInstruction?.(event.target, event.data);
    },
  };
  handler.setDocumentLocator?.({
    get line() {
      return cursor.line || undefined;
    },
    get column() {
      return cursor.column || undefined;
    },
    get path() {
      return cursor.here().path;
    },
  });
  handler.startDocument?.();
  return { cursor, sink, options, finish: () => handler.endDocument?.() };
}

/** Drives a SAX content handler over a document in memory. */
export function parseSax(input: XmlInput, handler: SaxHandler, options: InputOptions = {}): void {
  readInput(input, saxReading(handler, options));
}

/** Drives a SAX content handler over a stream, or over the events of a pipeline. */
export function parseSaxStream(
  source: XmlSource,
  handler: SaxHandler,
  options: InputOptions = {},
): Promise<void> {
  return readSource(source, () => saxReading(handler, options));
}
