import { XmlError } from '../xml/errors.js';

/** An HTTP answer that is neither a success nor a SOAP fault. Its `code` is `HTTP_STATUS`. */
export class SoapHttpError extends XmlError {
  override name = 'SoapHttpError';
  readonly status: number;
  readonly headers: Headers;
  /** The first 4,096 bytes of the body, as text. */
  readonly body: string;

  constructor(
    reason: string,
    answer: { status: number; headers: Headers; body: string },
    cause?: unknown,
  ) {
    super('HTTP_STATUS', reason, {}, cause);
    this.status = answer.status;
    this.headers = answer.headers;
    this.body = answer.body;
  }
}
