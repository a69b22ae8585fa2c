import { printable } from '../xml/errors.js';
import type { QName } from '../xml/names.js';

/** A version of SOAP. */
export type SoapVersion = '1.1' | '1.2';

interface Dialect {
  readonly namespace: string;
  readonly mediaType: string;
  /** The attribute that says whom a header is for, and its values that mean us. */
  readonly role: string;
  readonly ourRoles: readonly string[];
}

const SOAP_12 = 'http://www.w3.org/2003/05/soap-envelope';

export const DIALECTS: Readonly<Record<SoapVersion, Dialect>> = {
  '1.1': {
    namespace: 'http://schemas.xmlsoap.org/soap/envelope/',
    mediaType: 'text/xml',
    role: 'actor',
    ourRoles: ['', 'http://schemas.xmlsoap.org/soap/actor/next'],
  },
  '1.2': {
    namespace: SOAP_12,
    mediaType: 'application/soap+xml',
    role: 'role',
    ourRoles: ['', `${SOAP_12}/role/next`, `${SOAP_12}/role/ultimateReceiver`],
  },
};

/** A header block: an instance, or a tree where no class is known for it. */
export interface SoapHeader<T extends object = object> {
  readonly value: T;
  /** A receiver that has no class for it must refuse the message. */
  readonly mustUnderstand?: boolean;
  /** Whom it is for, if not the final receiver. SOAP 1.1 calls this the actor. */
  readonly role?: string;
}

/** A SOAP message. Its body is an instance, a fault, or absent. */
export interface SoapEnvelope<B = object> {
  readonly version: SoapVersion;
  readonly headers: readonly SoapHeader[];
  readonly body: B | SoapFault | undefined;
}

/** Whose fault it is, as SOAP 1.2 says it. In 1.1, `Sender` is `Client` and `Receiver` is `Server`. */
export type SoapFaultCode =
  'Sender' | 'Receiver' | 'MustUnderstand' | 'VersionMismatch' | 'DataEncodingUnknown';

/** A SOAP fault. An operation throws one to send it, and a client throws the one it receives. */
export class SoapFault<D extends object = object> extends Error {
  override name = 'SoapFault';
  /** The text as it is sent. In `message`, its line breaks and control characters are spelled out. */
  readonly reason: string;
  /** Closer codes, outermost first. */
  readonly subcodes: readonly QName[];
  /** The exact code in SOAP 1.1, in any namespace. Without it, one is made of `code` and `subcodes`. */
  readonly faultcode?: QName;
  /** An instance, or a tree where no class is known for it or it does not fit its class. */
  readonly detail: D | undefined;
  /** Every entry of the detail, of which `detail` is the first instance. */
  readonly details: readonly object[];
  /** Text that stands directly in the detail. */
  readonly detailText?: string;
  readonly role: string | undefined;
  /** For `MustUnderstand`, the headers that were not. */
  readonly notUnderstood: readonly QName[];

  constructor(
    readonly code: SoapFaultCode,
    reason: string,
    more: {
      detail?: D;
      details?: readonly object[];
      detailText?: string;
      subcodes?: readonly QName[];
      faultcode?: QName;
      role?: string;
      notUnderstood?: readonly QName[];
      cause?: unknown;
    } = {},
  ) {
    // JavaScript may give no reason at all.
    super(
      printable(String(reason ?? '')),
      more.cause === undefined ? undefined : { cause: more.cause },
    );
    this.reason = String(reason ?? '');
    this.subcodes = more.subcodes ?? (more.faultcode ? [more.faultcode] : []);
    this.faultcode = more.faultcode;
    this.detailText = more.detailText;
    this.detail = more.detail;
    this.details = more.details ?? (more.detail ? [more.detail] : []);
    this.role = more.role;
    this.notUnderstood = more.notUnderstood ?? [];
  }
}

const foreign = new WeakSet<Error>();

/** Marks a fault that came of reading a message. It is about that exchange, and no answer to another. */
export function received(fault: SoapFault): SoapFault {
  foreign.add(fault);
  return fault;
}

export function wasReceived(fault: Error): boolean {
  return foreign.has(fault);
}
