import type { Cursor } from '../../xml/cursor.js';
import type { QName } from '../../xml/names.js';
import type { SoapVersion } from '../envelope.js';
import type { Piece } from './pieces.js';
import type { Recorded } from './recording.js';

/** The types of a service that uses SOAP encoding, as `soapEncoding` gives them. */
export interface SoapEncoding {
  readonly use: 'encoded';
}

/** How a class is sent, if not as one literal element. `xmlbind generate` writes these. */
export interface SoapMessageForm {
  /** An rpc `request` or `response`, `parts` that stand directly in the body, a `header` or the detail of a `fault`. */
  readonly kind: 'request' | 'response' | 'parts' | 'header' | 'fault';
  /** The element that is sent, as `{uri}local`. Default the root of the class. */
  readonly name?: string;
  /** The elements of its parts in order, each as `local` or `{uri}local`. */
  readonly parts?: readonly string[];
  /** The part of a response that is the return value, which a server may call anything. */
  readonly result?: string;
  readonly encoding?: SoapEncoding;
  /** With an `encoding`, the key of its type there. */
  readonly type?: string;
}

/** A `SoapMessageForm` with its names resolved. */
export interface Form {
  readonly kind: SoapMessageForm['kind'];
  /** The element of the class, and the one that is sent. */
  readonly root: QName;
  readonly name: QName;
  readonly parts: readonly QName[];
  readonly result: QName | undefined;
  readonly encoding: Encoding | undefined;
  readonly type: string;
}

/** Reads the encoded values of one envelope. */
export interface Decoding {
  /** Whether an element is there only to be referred to. */
  isIndependent(node: Recorded): boolean;
  /** The element that holds an accessor's value. */
  follow(node: Recorded): Recorded;
  /** How many of a message's elements say that they have the type that it declares for them. */
  agreement(form: Form, node: Recorded): number;
  /** The element of a form's class. */
  decode(form: Form, node: Recorded): Piece;
  /** An element of no known type, with its references replaced by what they stand for. */
  copy(node: Recorded): Piece;
}

/** What a `SoapEncoding` is inside. Only this interface is known to the literal styles. */
export interface Encoding extends SoapEncoding {
  decoding(envelope: Recorded, cursor: Cursor): Decoding;
  /** The children of the Body, or the one header or detail. */
  encode(form: Form, literal: Recorded, version: SoapVersion): Piece[];
}

export const RPC_NS = 'http://www.w3.org/2003/05/soap-rpc';
