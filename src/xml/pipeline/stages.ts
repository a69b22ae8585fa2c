import { printable, quote } from '../errors.js';
import type { XmlEndElementEvent, XmlEvent, XmlStartElementEvent } from '../events.js';
import { showName, type XmlName } from '../names.js';
import { emptyRecord } from '../strings.js';

/**
 * A step of a pipeline. It is called once for each run with the function that passes an event on,
 * and gives the function that receives one. State that it keeps between the two belongs to that run.
 */
export type XmlStage = (emit: (event: XmlEvent) => void) => (event: XmlEvent) => void;

/** Ready-made stages. */
export interface XmlStages {
  /** Keeps the events that pass. An element whose start fails is dropped whole; its end is not asked about. */
  filter(keep: (event: XmlEvent, depth: number) => boolean): XmlStage;
  /** Moves elements and attributes from one namespace (the key; `''` is none) to another. */
  renameNamespaces(renamed: Readonly<Record<string, string>>): XmlStage;
  /** Describes each event on one line, to the console by default, and passes it on. */
  log(write?: (line: string, event: XmlEvent) => void): XmlStage;
  /** Makes one stage of several, which events go through from left to right. */
  compose(...stages: XmlStage[]): XmlStage;
}

function filter(keep: (event: XmlEvent, depth: number) => boolean): XmlStage {
  return (emit) => {
    let depth = 0;
    let droppedAt = Infinity;
    return (event) => {
      if (event.type === 'startElement') depth++;
      if (depth < droppedAt) {
        if (event.type === 'endElement' || keep(event, depth)) emit(event);
        else if (event.type === 'startElement') droppedAt = depth;
      }
      if (event.type === 'endElement' && depth-- === droppedAt) droppedAt = Infinity;
    };
  };
}

function renameNamespaces(renamed: Readonly<Record<string, string>>): XmlStage {
  const table = new Map(Object.entries(renamed));
  const move = <N extends XmlName>(name: N): N => {
    const namespace = table.get(name.namespace);
    return namespace === undefined
      ? name
      : { ...name, namespace, prefix: namespace && name.prefix };
  };
  const moveStart = (event: XmlStartElementEvent, atRoot: boolean): XmlStartElementEvent => {
    const namespaces = emptyRecord<string>();
    const declared = atRoot && table.has('') ? { '': '', ...event.namespaces } : event.namespaces;
    for (const [prefix, old] of Object.entries(declared ?? {})) {
      const namespace = table.get(old) ?? old;
      if (namespace !== '' || prefix === '') namespaces[prefix] = namespace;
    }
    // An attribute with no prefix belongs to its element, whatever namespace that moves to.
    const attributes = event.attributes.map((each) => (each.namespace === '' ? each : move(each)));
    return { ...move(event), attributes, ...(declared && { namespaces }) };
  };
  return (emit) => {
    let depth = 0;
    return (event) => {
      if (event.type === 'startElement') return emit(moveStart(event, depth++ === 0));
      if (event.type === 'endElement') depth--;
      emit(event.type === 'endElement' ? move<XmlEndElementEvent>(event) : event);
    };
  };
}

function lineFor(event: XmlEvent): string {
  const place = event.line === undefined ? '' : `${event.line}:${event.column} `;
  const detail =
    'local' in event
      ? showName(event)
      : 'text' in event
        ? quote(event.text)
        : 'target' in event
          ? event.target
          : '';
  return printable(`${place}${event.type} ${detail}`).trimEnd();
}

/** Ready-made stages. */
export const stages: XmlStages = {
  filter,
  renameNamespaces,
  log:
    (write = (line) => console.log(line)) =>
    (emit) =>
    (event) => {
      write(lineFor(event), event);
      emit(event);
    },
  compose:
    (...all) =>
    (emit) =>
      all.reduceRight((next, stage) => stage(next), emit),
};

/** Sends events through stages, no faster than the result is read. */
export function pipeline(
  source: Iterable<XmlEvent>,
  ...steps: XmlStage[]
): Generator<XmlEvent, void, undefined>;
/** Sends streamed events through stages, no faster than the result is read. */
export function pipeline(
  source: AsyncIterable<XmlEvent>,
  ...steps: XmlStage[]
): AsyncGenerator<XmlEvent, void, undefined>;
export function pipeline(
  source: Iterable<XmlEvent> | AsyncIterable<XmlEvent>,
  ...steps: XmlStage[]
): Generator<XmlEvent, void, undefined> | AsyncGenerator<XmlEvent, void, undefined> {
  const ready: XmlEvent[] = [];
  const receive = stages.compose(...steps)((event) => void ready.push(event));
  const pass = (event: XmlEvent): XmlEvent[] => {
    receive(event);
    return ready.splice(0);
  };
  if (Symbol.iterator in source) {
    return (function* () {
      for (const event of source) for (const passed of pass(event)) yield passed;
    })();
  }
  return (async function* () {
    for await (const event of source) for (const passed of pass(event)) yield passed;
  })();
}
