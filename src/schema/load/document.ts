import { positionOf } from '../../api/positions.js';
import { XmlReader } from '../../api/reader.js';
import {
  printable,
  XmlError,
  XmlModelError,
  type XmlPosition,
  type XmlWarning,
} from '../../xml/errors.js';
import type { XmlEvent } from '../../xml/events.js';
import type { XmlInput } from '../../xml/input/input.js';
import { showName, splitQName, XS_NS, type QName } from '../../xml/names.js';
import { partsOf } from '../../xml/reason-parts.js';
import { isDraft } from '../wsdl/type-names.js';
import type { Compiler } from '../grammar/expressions.js';
import { Schema, type Link, type XsdVersion } from './syntax.js';
import { eventsFor } from './versions.js';

export const WSDL_NS = 'http://schemas.xmlsoap.org/wsdl/';

/** One `xs:schema` element: a file, or one of those inside a WSDL. */
export interface SchemaDocument {
  /** A path or a URL, for messages and for resolving its links. */
  readonly location: string;
  readonly schema: Schema;
  /** The events that it was read from, without those that are for other versions of XML Schema. */
  readonly events: readonly XmlEvent[];
  /** Where each link leads, unless it could not be followed. */
  readonly links: Map<Link, SchemaDocument>;
  /** What compiles its assertions and alternatives, if it has any. */
  xpath?: Compiler;
}

export function schemaError(
  location: string,
  reason: string,
  at?: XmlPosition,
  cause?: unknown,
): XmlModelError {
  const error = new XmlModelError('INVALID_SCHEMA', reason, at, cause);
  error.message = `${printable(location)}: ${error.message}`;
  return Object.assign(error, { file: location });
}

export function faultAt(
  document: SchemaDocument,
  node: object,
  reason: string,
  cause?: unknown,
): XmlModelError {
  return schemaError(document.location, reason, positionOf(node), cause);
}

/** Reads the events of one `xs:schema` element. */
export function readSchema(
  location: string,
  recorded: readonly XmlEvent[],
  version: XsdVersion,
): SchemaDocument {
  const events = eventsFor(version, recorded, ({ line, column }, reason) => {
    throw schemaError(location, reason, { line, column });
  });
  const onWarning = (warning: XmlWarning): void => {
    if (warning.code === 'NEAR_MISS') return;
    const [, at, name] = /(@?)(?:[^/:]*:)?([^/[]*)(?:\[\d+\])?$/.exec(warning.path ?? '')!;
    const unknown =
      warning.code === 'UNKNOWN_TEXT' ? 'Text' : `The ${at ? 'attribute' : 'element'} ${name}`;
    const reason = `${unknown} is not allowed here in XML Schema 1.0 or 1.1`;
    throw schemaError(location, reason, warning);
  };
  const reader = new XmlReader(events, { onWarning });
  reader.next();
  const schema = reader.readInstance(Schema, { unknown: 'warn', positions: true });
  return { location, schema, events, links: new Map() };
}

/** Gives a fault in a file that file's name. */
export function located<T>(location: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof XmlError) || error.code === 'INVALID_SCHEMA') throw error;
    throw schemaError(location, problemOf(error), error, error);
  }
}

/** Schemas are read with no options, so the advice to pass one would lead nowhere. */
function problemOf(error: XmlError): string {
  const { problem, repair } = partsOf(error);
  return repair ? problem : error.reason;
}

/** What a file holds: a schema, or a WSDL with its schemas and the files it imports. */
export interface SchemaFile {
  readonly documents: SchemaDocument[];
  readonly wsdl?: {
    readonly namespace: string;
    readonly imports: { namespace?: string; location?: string; at: XmlPosition }[];
    /** The elements that its messages are made of. */
    readonly elements: QName[];
    readonly types: QName[];
  };
}

/** What a file with this root is, if it is one that we read. */
export function kindOf({ namespace, local }: QName): 'schema' | 'wsdl' | undefined {
  if (namespace === XS_NS && local === 'schema') return 'schema';
  return namespace === WSDL_NS && local === 'definitions' ? 'wsdl' : undefined;
}

/** An event of a schema in a WSDL that uses the namespace of a draft of XML Schema. */
function upToDate(event: XmlEvent): XmlEvent {
  if (event.type !== 'startElement') return event;
  const current = (namespace: string): string => (isDraft(namespace) ? XS_NS : namespace);
  const bindings = Object.entries(event.namespaces ?? {});
  const namespaces = Object.fromEntries(bindings.map(([prefix, uri]) => [prefix, current(uri)]));
  const attributes = event.attributes.map((each) =>
    each.local === 'nullable' && !each.namespace ? { ...each, local: 'nillable' } : each,
  );
  return { ...event, namespace: current(event.namespace), namespaces, attributes };
}

export function readFile(location: string, content: XmlInput, version: XsdVersion): SchemaFile {
  return located(location, () => {
    const reader = new XmlReader(content);
    const root = reader.nextTag();
    const kind = kindOf(root);
    if (!kind) {
      const reason = `Expected an XML Schema or a WSDL 1.1 document, but the root is ${showName(root)}`;
      throw schemaError(location, reason, reader.position);
    }
    const namespace = reader.attribute('targetNamespace') ?? '';
    const file: SchemaFile = {
      documents: [],
      wsdl: kind === 'wsdl' ? { namespace, imports: [], elements: [], types: [] } : undefined,
    };
    for (let event: XmlEvent | undefined = root; event; event = reader.next()) {
      if (event.type !== 'startElement') continue;
      if (kindOf(event) === 'schema') {
        file.documents.push(readSchema(location, reader.record(), version));
      } else if (event.local === 'schema' && isDraft(event.namespace)) {
        file.documents.push(readSchema(location, reader.record().map(upToDate), version));
      } else if (event.namespace === WSDL_NS && event.local === 'import') {
        file.wsdl!.imports.push({
          namespace: reader.attribute('namespace'),
          location: reader.attribute('location'),
          at: reader.position,
        });
      } else if (event.namespace === WSDL_NS && event.local === 'part') {
        for (const key of ['element', 'type'] as const) {
          const [prefix = '', local] = splitQName(reader.attribute(key)?.trim() ?? '') ?? [];
          if (local)
            file.wsdl![`${key}s`].push({ namespace: reader.resolveNamespace(prefix) ?? '', local });
        }
      }
    }
    return file;
  });
}
