import type { XmlOutputEncoding } from './encode.js';

/** The options of everything that writes XML. */
export interface OutputOptions {
  /** A number of spaces, or the white space, for each level. Text is never indented. */
  indent?: number | string;
  /** Whether to start with `<?xml …?>`. Default `true`, unless `fragment` is set. */
  declaration?: boolean;
  /** Writes a part of a document, with no declaration. */
  fragment?: boolean;
  /** Default `'utf-8'`. What the encoding lacks is written as character references. */
  encoding?: XmlOutputEncoding;
  /** Namespaces to declare on the root element, by prefix; `''` is the default namespace. */
  prefixes?: Readonly<Record<string, string>>;
}
