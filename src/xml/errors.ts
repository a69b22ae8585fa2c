/** What went wrong, as a stable string. Later releases may add codes. */
export type XmlErrorCode =
  | 'MALFORMED'
  | 'EMPTY_INPUT'
  | 'NOT_XML'
  | 'TRUNCATED'
  | 'BAD_ENCODING'
  | 'UNKNOWN_ENCODING'
  | 'ILLEGAL_CHARACTER'
  | 'ILLEGAL_NAME'
  | 'BAD_NAMESPACE'
  | 'BARE_AMPERSAND'
  | 'UNKNOWN_ENTITY'
  | 'EXTERNAL_ENTITY'
  | 'BAD_DTD'
  | 'DOCTYPE_REJECTED'
  | 'LIMIT_EXCEEDED'
  | 'WRONG_ROOT'
  | 'INVALID_VALUE'
  | 'MISSING_REQUIRED'
  | 'TOO_MANY'
  | 'UNEXPECTED_CONTENT'
  | 'UNKNOWN_ELEMENT'
  | 'UNKNOWN_ATTRIBUTE'
  | 'UNKNOWN_TEXT'
  | 'UNKNOWN_TYPE'
  | 'DUPLICATE_KEY'
  | 'DANGLING_REFERENCE'
  | 'CYCLE'
  | 'NEAR_MISS'
  | 'PATH_NOT_MATCHED'
  | 'SUSPECT_ENCODING'
  | 'BAD_CUT'
  | 'SOURCE_CHANGED'
  | 'UNSUPPORTED_MEDIA_TYPE'
  | 'BAD_MESSAGE'
  | 'HTTP_STATUS'
  | 'INVALID_MODEL'
  | 'INVALID_SCHEMA'
  | 'INVALID_ARGUMENT';

/** A place in a document. */
export interface XmlPosition {
  /** Counted from 1. */
  readonly line?: number;
  /** Counted from 1, in characters. */
  readonly column?: number;
  /** Such as `/library/book[3]/pages`. */
  readonly path?: string;
}

/** A problem that did not stop the work. */
export interface XmlWarning extends XmlPosition {
  readonly code: XmlErrorCode;
  /** The reason, followed by the place. */
  readonly message: string;
  /** The message without the place. */
  readonly reason: string;
}

/** The base of every error that xmlbind raises. */
export class XmlError extends Error implements XmlWarning {
  override name = 'XmlError';
  readonly code: XmlErrorCode;
  /** The message without the place. */
  readonly reason: string;
  readonly line?: number;
  readonly column?: number;
  readonly path?: string;

  constructor(code: XmlErrorCode, reason: string, at: XmlPosition = {}, cause?: unknown) {
    super(withPlace(reason, at), cause === undefined ? undefined : { cause });
    this.code = code;
    this.reason = printable(reason);
    this.line = at.line;
    this.column = at.column;
    this.path = at.path;
  }
}

/** The input is not well-formed XML, or the output would not be. */
export class XmlSyntaxError extends XmlError {
  override name = 'XmlSyntaxError';
}

/** A document or a value does not fit the model. */
export class XmlBindingError extends XmlError {
  override name = 'XmlBindingError';
  /** With `collectErrors`, every problem that was found. */
  declare errors?: readonly XmlError[];
}

/** The input is beyond one of the `limits`. */
export class XmlLimitError extends XmlError {
  override name = 'XmlLimitError';
}

/** The classes are annotated wrongly, or a schema is wrong. */
export class XmlModelError extends XmlError {
  override name = 'XmlModelError';
  /** For a fault in a schema, its file. */
  declare file?: string;
}

export function withPlace(reason: string, { line, column, path }: XmlPosition): string {
  const parts: string[] = [];
  if (line !== undefined) parts.push(`line ${line}, column ${column ?? 1}`);
  if (path) parts.push(`at ${path.length > 400 ? `…${path.slice(-400)}` : path}`);
  return printable(parts.length === 0 ? reason : `${reason} (${parts.join(', ')})`);
}

/** What can end a line, steer a terminal or reorder the text around it. */
export const CONTROLS = /[\p{Cc}\u061C\u200E\u200F\u2028-\u202E\u2066-\u2069]/gu;

/** Spells out control characters, so that a document or a file name cannot forge any part of a message. */
export function printable(text: string): string {
  return text.replace(CONTROLS, (character) =>
    character < ' '
      ? JSON.stringify(character).slice(1, -1)
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Whether the fault lies in the program's classes, schema or call, and not in a document. */
export function isProgramFault({ code }: XmlError): boolean {
  return code === 'INVALID_MODEL' || code === 'INVALID_SCHEMA' || code === 'INVALID_ARGUMENT';
}

export function argumentError(reason: string): XmlError {
  return new XmlError('INVALID_ARGUMENT', reason);
}

/** Cuts document text down to what a message can carry. */
export function shorten(text: string, length = 120): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** Shows document text in a message, on one line. */
export function quote(text: string): string {
  return JSON.stringify(shorten(text, 60));
}

/** Says what a JavaScript value is, for a message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `the string ${quote(value)}`;
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object')
    return `the ${typeof value} ${shorten((value as number).toString())}`;
  if (Array.isArray(value)) return 'an array';
  const name = (value as { constructor?: { name?: string } }).constructor?.name;
  return name && name !== 'Object' ? `an instance of ${name}` : 'a plain object';
}

/** The reason in anything thrown. */
export function reasonOf(error: unknown): string {
  if (error instanceof XmlError) return error.reason;
  return String((error as { message?: unknown } | null)?.message ?? error);
}

export function showCharacter(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
}
