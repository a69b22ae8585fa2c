import type { XmlContext } from '../api/context.js';
import { isInstance } from '../http/json-answer.js';
import type { Class } from '../model/types.js';
import type { SoapHeader, SoapVersion } from './envelope.js';
import type { SoapWsdl } from './wsdl.js';

/** One operation. Each message is the element of its class, unless `soapMessage` says otherwise. */
export interface SoapOperation {
  /** Its SOAPAction. */
  readonly action?: string;
  /** Left out for an empty body. */
  readonly input?: Class;
  /** Left out for an operation that has no answer, or an empty one. */
  readonly output?: Class;
  /** For an answer with nothing in it, which is sent with status 200: `true` for an empty body, or the class of an empty element. */
  readonly emptyOutput?: true | Class;
  /** The classes of its faults' details. */
  readonly faults?: readonly Class[];
  /** The WS-Addressing actions of its messages. */
  readonly addressing?: {
    /** Default: `action`. */
    readonly input?: string;
    /** Default: that of the input, with `Response` at its end in place of any `Request`. */
    readonly output?: string;
    /** One for each of `faults`. */
    readonly faults?: readonly string[];
  };
}

/** What a client and a server agree on. `xmlbind generate` writes one for a WSDL. */
export interface SoapService {
  readonly operations: Readonly<Record<string, SoapOperation>>;
  /** The headers that both sides understand. */
  readonly headers?: readonly Class[];
  /** What a client speaks. Default `'1.1'`. A server answers in the version it was asked in. */
  readonly version?: SoapVersion;
  readonly context?: XmlContext;
  /** What a server answers `?wsdl` with. */
  readonly wsdl?: SoapWsdl;
}

/** The instances of an operation's `input` or `output`. */
export type MessageOf<O, K extends 'input' | 'output'> =
  O extends Readonly<Record<K, Class<infer T>>> ? T : void;

/** A header to send: an instance, or one with its SOAP attributes. */
export type SoapHeaderLike = object | SoapHeader;

export function headerOf(header: SoapHeaderLike): SoapHeader {
  return !isInstance(header) && 'value' in header ? header : { value: header };
}
