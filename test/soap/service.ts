import { XmlElement, XmlRoot, xs } from 'xmlbind';
import { soapClient } from 'xmlbind/soap';

@XmlRoot('Ask')
export class Ask {
  @XmlElement({ type: Uint8Array }) file?: Uint8Array;
}

@XmlRoot('Reply')
export class Reply {
  @XmlElement({ type: Uint8Array }) file?: Uint8Array;
}

@XmlRoot('Quota')
export class Quota {
  @XmlElement({ type: xs.int, required: true }) left!: number;
}

export const service = {
  headers: [Quota],
  operations: { ask: { input: Ask, output: Reply, faults: [Quota] } },
};
export const oneWay = { headers: [Quota], operations: { tell: { input: Ask } } };

export const HERE = 'http://127.0.0.1/';
export const SOAP_11 = 'http://schemas.xmlsoap.org/soap/envelope/';

export const envelope = (body, header = '') =>
  `<e:Envelope xmlns:e="${SOAP_11}"><e:Header>${header}</e:Header><e:Body>${body}</e:Body></e:Envelope>`;

export const fault = (detail = '', code = 'e:Server') =>
  `<e:Fault><faultcode xmlns:a="urn:app">${code}</faultcode><faultstring>No</faultstring><detail>${detail}</detail></e:Fault>`;

/** A `fetch` that always gives this answer. */
export const answering =
  (body, status = 200, type = 'text/xml') =>
  async () =>
    new Response(body, { status, headers: { 'content-type': type } });

/** A client that calls a handler with no socket. */
export const clientOf = (handler, options = {}) =>
  soapClient(service, HERE, { ...options, fetch: (url, init) => handler(new Request(url, init)) });
