import type { MatchOptions } from '../machine/name-table.js';
import type { Class } from '../model/types.js';
import type { InputOptions } from '../xml/options.js';
import type { XmlPolicy } from '../xml/policy.js';
import type { XmlNameLike } from '../xml/writer.js';

/** How elements are matched to fields, and what to do where they do not fit. */
export interface ReadOptions extends MatchOptions {
  /** For an element, attribute or text that nothing binds. Default `'ignore'`. */
  unknown?: XmlPolicy;
  /** For a bad value, a missing `required` and content that does not fit its field. Default `'error'`. */
  invalid?: XmlPolicy;
  /** Reads on after a binding error, and throws one at the end whose `errors` has them all. */
  collectErrors?: boolean;
  /** Handed to converters and hooks. */
  userContext?: unknown;
}

/** The options for reading a document as one instance. */
export interface DocumentOptions extends InputOptions, ReadOptions {
  /** The root element to expect, in place of the class's `@XmlRoot`. */
  rootName?: XmlNameLike;
}

/** The options for reading a document as a run of records. */
export interface RecordOptions<H> extends InputOptions, ReadOptions {
  /** The records: element names from the root, joined by `/`. `*` is any element, `**` any depth. */
  path: string;
  /** An element before the records, or around them, to read as a class too. */
  header?: { type: Class<H>; path: string };
}
