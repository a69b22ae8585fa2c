import type { XsiDetails } from '../../model/facts.js';
import type { SimpleType } from '../../values/simple-type.js';
import type { OpenElement } from '../../xml/cursor.js';
import type { XmlErrorCode, XmlPosition } from '../../xml/errors.js';
import type { Limits } from '../../xml/limits.js';
import type { QName } from '../../xml/names.js';
import type { ValueRules } from './value-rules.js';

/** An element that a fault can be reported at, also after it has ended. */
export interface Place {
  /** In writing, the field that it comes from. */
  readonly label?: string;
  position(attribute?: string): XmlPosition;
}

/** A document that is being read or written, as its validator sees it. */
export interface Validation {
  /** The element of the current event. */
  readonly cursor: {
    readonly element: OpenElement | undefined;
    readonly depth: number;
    readonly limits: Limits;
  };
  readonly resolveNamespace: (prefix: string) => string | undefined;
  /** All the prefixes in scope. */
  namespaces(): Readonly<Record<string, string>>;
  /** Reports a fault of an element, or of one of its attributes. */
  readonly report: (code: XmlErrorCode, reason: string, at: Place, attribute?: string) => void;
  /** Whether to report a top element that no schema declares. The binding usually judges that. */
  readonly reportsRoot?: boolean;
  /** The type to check such an element against. */
  readonly rootType?: QName;
  /** Whether nothing is to be checked, and only the types of elements are wanted. */
  readonly typesOnly?: boolean;
  /** Whether `xop:Include` may stand for a value. */
  readonly includes: boolean;
  /** Whether to pass over an element or attribute for which its parent's type has no place at all. */
  readonly openTypes?: boolean;
  /** Whether this is only a part of a document, whose references to IDs may lead outside it. */
  readonly partial?: boolean;
  /** The type that has checked this text already, if any has. `index` is that of an attribute, or -1. */
  checkedBy?(text: string, index: number): SimpleType | undefined;
  /** Is told the value of a valid text. `index` is as in `checkedBy`. */
  noteValue?(rules: ValueRules, text: string, value: unknown, index: number): void;
  /** Is told that a wildcard has taken the current element, and whether nothing looks into that. */
  noteWildcard?(skipped: boolean): void;
  /** Is told the type name of the class that alternatives have chosen for the current element. */
  noteClass?(type: QName): void;
  /** Is told that an assertion has seen these prefixes on the current element, when it ends. */
  notePrefixes?(namespaces: Readonly<Record<string, string>>): void;
  /** Whether the current element is written from an instance, and not from a tree or as it was read. */
  writesInstance?(): boolean;
  /** Is told what the `xsi:` attributes of the current element said, when it ends. */
  noteDetails?(details: XsiDetails): void;
}
