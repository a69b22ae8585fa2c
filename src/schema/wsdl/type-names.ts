// The names of types that are older than XML Schema 1.0, or that SOAP encoding adds to it.
import { XS_NS, type QName } from '../../xml/names.js';

export const ENCODING_NS = {
  '1.1': 'http://schemas.xmlsoap.org/soap/encoding/',
  '1.2': 'http://www.w3.org/2003/05/soap-encoding',
} as const;

/** Where Apache SOAP and Axis keep `Map`, which PHP sends too. */
export const APACHE_NS = 'http://xml.apache.org/xml-soap';
export const APACHE_MAP: QName = { namespace: APACHE_NS, local: 'Map' };

/** What the classes call an array and a struct of no declared type. `Array` would be the language's. */
export const ANY_ARRAY: QName = { namespace: ENCODING_NS['1.1'], local: 'AnyArray' };
export const ANY_STRUCT: QName = { namespace: ENCODING_NS['1.1'], local: 'AnyStruct' };

export function isEncoding(namespace: string): boolean {
  return namespace === ENCODING_NS['1.1'] || namespace === ENCODING_NS['1.2'];
}

/** SOAP 1.1 is older than XML Schema 1.0, and some services still use the namespaces of its drafts. */
export function isDraft(namespace: string): boolean {
  return (
    namespace === 'http://www.w3.org/1999/XMLSchema' ||
    namespace === 'http://www.w3.org/2000/10/XMLSchema'
  );
}

const RENAMED: Readonly<Record<string, string>> = {
  base64: 'base64Binary',
  timeDuration: 'duration',
  timeInstant: 'dateTime',
  uriReference: 'anyURI',
  'ur-type': 'anyType',
};

/** The name that a type has in the classes. The encoding's simple types are those of XML Schema. */
export function usualName(name: QName): QName {
  const { namespace, local } = name;
  if (isEncoding(namespace)) {
    if (local === 'Array' || local === ANY_ARRAY.local) return ANY_ARRAY;
    if (local === 'Struct' || local === ANY_STRUCT.local) return ANY_STRUCT;
  } else if (namespace !== XS_NS && !isDraft(namespace)) return name;
  return { namespace: XS_NS, local: Object.hasOwn(RENAMED, local) ? RENAMED[local]! : local };
}
