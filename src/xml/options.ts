import { argumentError, describe, type XmlWarning } from './errors.js';
import { LIMIT_NAMES, type XmlLimits } from './limits.js';
import { misspellingCheck } from './misspelt.js';
import { policy, type XmlPolicy } from './policy.js';

/** How far a stream has been read. */
export interface XmlProgress {
  /** Bytes read so far; characters, if the source gives strings. */
  readonly bytesRead: number;
  /** The size of the source, where it is known. */
  readonly totalBytes?: number;
}

declare const DTD: unique symbol;

/** A DTD that `parseDtd` from `xmlbind/entities` has read. One can serve any number of documents. */
export interface XmlDtd {
  readonly [DTD]: true;
}

/** The options of everything that reads XML. */
export interface InputOptions {
  /** The encoding of bytes that have no byte-order mark. It overrides the XML declaration. */
  encoding?: string;
  /** Refuses the harmless faults that are otherwise forgiven, such as blank lines before the declaration. */
  strict?: boolean;
  /** What to do about faults that can be repaired, such as a bare `&`. Default `'error'`. */
  malformed?: XmlPolicy;
  /** Reads a run of elements that has no single root, or of whole documents. */
  fragment?: boolean;
  /** The text of named entities that the document uses without declaring them. */
  entities?: Readonly<Record<string, string>>;
  /** Entities and attribute defaults, in place of an external DTD. `parseDtd` makes it. */
  dtd?: XmlDtd;
  /** `'reject'` refuses any DOCTYPE. Default `'allow'`. */
  doctype?: 'allow' | 'reject';
  limits?: XmlLimits;
  /** Receives every warning. Without it the first few go to `console.warn`. */
  onWarning?: (warning: XmlWarning) => void;
  /** Stops the reading and releases the source. */
  signal?: AbortSignal;
  /** Called after each piece of input. */
  onProgress?: (progress: XmlProgress) => void;
}

/** The options of everything that gives events. */
export interface ReaderOptions extends InputOptions {
  /** Gives each CDATA section as an event of its own, not joined with the text around it. */
  separateCdata?: boolean;
}

export const INPUT_OPTIONS: readonly (keyof ReaderOptions)[] = [
  'encoding',
  'strict',
  'malformed',
  'fragment',
  'entities',
  'dtd',
  'doctype',
  'limits',
  'onWarning',
  'signal',
  'onProgress',
  'separateCdata',
];
const refuseMisspelt = misspellingCheck<ReaderOptions>(INPUT_OPTIONS);

/** Refuses the mistakes that would leave a reader less guarded than its user believes. */
export function checkInputOptions(options: InputOptions): void {
  refuseMisspelt(options);
  const { doctype, dtd } = options;
  policy('malformed', options.malformed, 'error');
  if (dtd !== undefined && !(dtd as { attach?: unknown } | null)?.attach)
    throw argumentError('dtd must come from parseDtd in xmlbind/entities');
  if (doctype !== undefined && doctype !== 'allow' && doctype !== 'reject') {
    throw argumentError(`doctype must be 'allow' or 'reject', not ${describe(doctype)}`);
  }
  for (const key in options) {
    if (LIMIT_NAMES.includes(key)) throw argumentError(`${key} belongs in limits: { ${key} }`);
  }
}
