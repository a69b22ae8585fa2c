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
import { pipeline, stages } from '../../xml/pipeline/stages.js';
import { partsOf } from '../../xml/reason-parts.js';
import { splitOnSpace } from '../../xml/strings.js';
import { Schema, type Link } from './syntax.js';

export const WSDL_NS = 'http://schemas.xmlsoap.org/wsdl/';
const VERSIONING_NS = 'http://www.w3.org/2007/XMLSchema-versioning';

/** One `xs:schema` element: a file, or one of those inside a WSDL. */
export interface SchemaDocument {
  /** A path or a URL, for messages and for resolving its links. */
  readonly location: string;
  readonly schema: Schema;
  /** The events that it was read from, without those that are for other versions of XML Schema. */
  readonly events: readonly XmlEvent[];
  /** Where each link leads, unless it could not be followed. */
  readonly links: Map<Link, SchemaDocument>;
}

const VERSION_1_1 = new Set(
  `assert assertion alternative override openContent defaultOpenContent explicitTimezone
  @defaultAttributes @defaultAttributesApply @xpathDefaultNamespace @notNamespace @notQName @inheritable @targetNamespace`.split(
    /\s+/,
  ),
);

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

export function notInVersion1(what: string): string {
  return `${what} belongs to XML Schema 1.1, and only 1.0 is supported`;
}

/** A schema may hold parts for other versions side by side, each marked with those it is for. */
function isForUs(event: XmlEvent, depth: number): boolean {
  if (event.type !== 'startElement' || depth === 1) return true;
  return event.attributes.every(({ namespace, local, value }) => {
    if (namespace !== VERSIONING_NS) return true;
    return local === 'minVersion'
      ? Number(value) <= 1
      : local !== 'maxVersion' || Number(value) > 1;
  });
}

/** Reads the events of one `xs:schema` element. */
export function readSchema(location: string, recorded: readonly XmlEvent[]): SchemaDocument {
  const events = [...pipeline(recorded, stages.filter(isForUs))];
  const onWarning = (warning: XmlWarning): void => {
    if (warning.code === 'NEAR_MISS') return;
    const step = /(@?)(?:[^/:]*:)?([^/[]*)(?:\[\d+\])?$/
      .exec(warning.path ?? '')!
      .slice(1)
      .join('');
    const what = step.startsWith('@') ? `The attribute ${step.slice(1)}` : `xs:${step}`;
    const unknown =
      warning.code === 'UNKNOWN_TEXT'
        ? 'Text'
        : step.startsWith('@')
          ? what
          : `The element ${step}`;
    const reason = VERSION_1_1.has(step)
      ? notInVersion1(what)
      : `${unknown} is not allowed here in XML Schema 1.0`;
    throw schemaError(location, reason, warning);
  };
  const read = (): SchemaDocument => {
    const reader = new XmlReader(events, { onWarning });
    reader.next();
    const schema = reader.readInstance(Schema, { unknown: 'warn', positions: true });
    return { location, schema, events, links: new Map() };
  };
  return located(location, read, (error) =>
    hasSeveralHeads(events, error)
      ? notInVersion1('A substitutionGroup of several heads')
      : error.reason,
  );
}

/** Whether a place is a `substitutionGroup` attribute that holds more than one name. */
function hasSeveralHeads(
  events: readonly XmlEvent[],
  { line, column, path }: XmlPosition,
): boolean {
  if (!path?.endsWith('/@substitutionGroup')) return false;
  return events
    .flatMap((event) =>
      event.type === 'startElement' && event.line === line && event.column === column
        ? event.attributes
        : [],
    )
    .some(({ local, value }) => local === 'substitutionGroup' && splitOnSpace(value).length > 1);
}

/** Gives a fault in a file that file's name. */
export function located<T>(
  location: string,
  read: () => T,
  explain: (error: XmlError) => string = problemOf,
): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof XmlError) || error.code === 'INVALID_SCHEMA') throw error;
    throw schemaError(location, explain(error), error, error);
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
  };
}

/** What a file with this root is, if it is one that we read. */
export function kindOf({ namespace, local }: QName): 'schema' | 'wsdl' | undefined {
  if (namespace === XS_NS && local === 'schema') return 'schema';
  return namespace === WSDL_NS && local === 'definitions' ? 'wsdl' : undefined;
}

export function readFile(location: string, content: XmlInput): SchemaFile {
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
      wsdl: kind === 'wsdl' ? { namespace, imports: [], elements: [] } : undefined,
    };
    for (let event: XmlEvent | undefined = root; event; event = reader.next()) {
      if (event.type !== 'startElement') continue;
      if (kindOf(event) === 'schema') {
        file.documents.push(readSchema(location, reader.record()));
      } else if (event.namespace === WSDL_NS && event.local === 'import') {
        file.wsdl!.imports.push({
          namespace: reader.attribute('namespace'),
          location: reader.attribute('location'),
          at: reader.position,
        });
      } else if (event.namespace === WSDL_NS && event.local === 'part') {
        const [prefix = '', local] = splitQName(reader.attribute('element')?.trim() ?? '') ?? [];
        if (local)
          file.wsdl!.elements.push({ namespace: reader.resolveNamespace(prefix) ?? '', local });
      }
    }
    return file;
  });
}
