import { argumentError, describe, type XmlWarning } from '../errors.js';
import type { XmlCommentEvent, XmlDoctypeEvent, XmlProcessingInstructionEvent } from '../events.js';
import type { XmlOutputEncoding } from './encode.js';

/** The options of everything that writes XML. */
export interface OutputOptions {
  /** A number of spaces, or the white space, for each level. Text is never indented. */
  indent?: number | string;
  /** Whether to start with `<?xml …?>`. Default `true`, unless `fragment` is set. */
  declaration?: boolean;
  /** `'1.1'` can hold control characters. Default `'1.0'`, unless the document was read as 1.1 and needs it. */
  xmlVersion?: '1.0' | '1.1';
  /** The `standalone` of the declaration. By default it has none. */
  standalone?: boolean;
  /** What goes before the root: `events.doctype`, `events.processingInstruction` and `events.comment`. */
  prolog?: readonly (XmlDoctypeEvent | XmlProcessingInstructionEvent | XmlCommentEvent)[];
  /** Every line end, in text too, where both read back as `\n`. Default `'\n'`, or those of a preserved document. */
  newline?: '\n' | '\r\n';
  /** `<a/>` or `<a></a>`. Default `'short'`, or as a preserved document has them. */
  emptyElements?: 'short' | 'expanded';
  /** For a character that XML cannot hold. `'remove'` and `'replace'`, which writes U+FFFD, give a warning. Default `'error'`. */
  illegalCharacters?: 'error' | 'remove' | 'replace';
  /** Receives every warning. Without it the first few go to `console.warn`. */
  onWarning?: (warning: XmlWarning) => void;
  /** Writes a part of a document, with no declaration. */
  fragment?: boolean;
  /** Default `'utf-8'`. What the encoding lacks is written as character references. */
  encoding?: XmlOutputEncoding;
  /** Namespaces to declare on the root element, by prefix; `''` is the default namespace. */
  prefixes?: Readonly<Record<string, string>>;
  /** Namespaces whose elements get no prefix: each is declared as the default where it is used. */
  defaultNamespaces?: readonly string[];
}

/** Each option, with its values if it takes only a few. */
export const OUTPUT_OPTIONS = /* @__PURE__ */ new Map<string, readonly unknown[] | 0>(
  /* @__PURE__ */ Object.entries({
    encoding: 0,
    indent: 0,
    fragment: 0,
    declaration: 0,
    prolog: 0,
    prefixes: 0,
    onWarning: 0,
    defaultNamespaces: 0,
    xmlVersion: ['1.0', '1.1'],
    standalone: [true, false],
    newline: ['\n', '\r\n'],
    emptyElements: ['short', 'expanded'],
    illegalCharacters: ['error', 'remove', 'replace'],
  } satisfies Record<keyof OutputOptions, unknown[] | 0>),
);

/** Refuses a value that is not one of the few that its option takes. */
export function checkChoices(options: OutputOptions): void {
  for (const name in options) {
    const choices = OUTPUT_OPTIONS.get(name);
    const value = options[name as keyof OutputOptions];
    if (!choices || value === undefined || choices.includes(value)) continue;
    const list = choices.map((choice) => JSON.stringify(choice)).join(' or ');
    throw argumentError(`${name} must be ${list}, not ${describe(value)}`);
  }
}
