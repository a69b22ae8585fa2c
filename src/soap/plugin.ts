// The seam for what goes around the messages of a service: WS-* headers, logs and signatures.
import type { QName } from '../xml/names.js';
import type { SoapEnvelope, SoapHeader, SoapVersion } from './envelope.js';
import type { SoapOperation } from './service.js';

/** A request and its answer. All plugins get the same object, so it can be the key of a `WeakMap`. */
export interface SoapExchange {
  readonly side: 'client' | 'server';
  readonly url: string;
  readonly version: SoapVersion;
  /** The request's SOAPAction. A client sends what its plugins leave here, and a server goes by it. */
  action: string;
  /** On a server, absent until the body and `action` pick one. */
  readonly operation: SoapOperation | undefined;
  /** What has been read, with only the headers that are meant for this node. */
  readonly received: SoapEnvelope | undefined;
  /** Whom a plugin of a server has authenticated. The operation gets it as `call.user`. */
  user?: string;
}

/** A message as it travels. Of a multipart message, `text` is the envelope. */
export interface SoapText {
  readonly text: string;
  /** Those of a message that is about to be sent can be changed. */
  readonly httpHeaders: Headers;
  /** Absent in a request. */
  readonly status?: number;
}

/**
 * Hooks around each message of a client or a handler. An error that one throws ends the call. On a
 * server, a `SoapFault` is sent as the answer.
 */
export interface SoapPlugin {
  /** Set if it works on one side only. The other then refuses it. */
  readonly side?: SoapExchange['side'];
  /** Whether it processes a header. Such a header counts as understood, and is read as a tree. */
  understands?(name: QName): boolean;
  /** Called before an envelope is written. It can add headers. */
  onSend?(
    envelope: SoapEnvelope & { readonly headers: SoapHeader[] },
    exchange: SoapExchange,
  ): void | Promise<void>;
  /** Called with what was written. A string that it returns is sent instead. */
  onSendText?(message: SoapText, exchange: SoapExchange): string | void | Promise<string | void>;
  /** Called with what has come, before it is read. A string that it returns is read instead. */
  onReceiveText?(message: SoapText, exchange: SoapExchange): string | void | Promise<string | void>;
  /** Called when an envelope has been read, before the operation or the caller gets it. */
  onReceive?(envelope: SoapEnvelope, exchange: SoapExchange): void | Promise<void>;
}
