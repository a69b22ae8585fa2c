// Answers `?wsdl`, and the links in it.
import { argumentError, quote } from '../xml/errors.js';

/**
 * The documents that describe a service, by the query that asks for each, such as `wsdl`. Their
 * function `url` gives the service's address, with a query if one is passed, escaped for an attribute.
 */
export type SoapWsdl = Readonly<Record<string, (url: (query?: string) => string) => string>>;

/** The options of a handler that are about its WSDL. */
export interface SoapWsdlOptions {
  /** `false` keeps the WSDL from being served. */
  wsdl?: boolean;
  /** The URL that the served WSDL gives for the service. Default: that of the request. */
  address?: string | URL | ((request: Request) => string | URL);
}

/** A URL may have quotes and much else in its host, which is the sender's to choose. */
const HOST = /^([\w.-]+|\[[\da-f:.]+\])$/;

export function checkAddress({ address }: SoapWsdlOptions): void {
  if (typeof address === 'string' && !(/^https?:/i.test(address) && URL.canParse(address)))
    throw argumentError(`address must be a whole http or https URL, not ${quote(address)}`);
}

function addressOf(request: Request, { address }: SoapWsdlOptions): URL | undefined {
  if (address !== undefined)
    return new URL(typeof address === 'function' ? address(request) : address);
  const { hostname, origin, pathname } = new URL(request.url);
  return HOST.test(hostname) ? new URL(origin + pathname) : undefined;
}

/** The answer to a request for one of the documents, or `undefined` if it is no such request. */
export function describe(
  request: Request,
  documents: SoapWsdl | undefined,
  options: SoapWsdlOptions,
): Response | undefined {
  if (!documents || options.wsdl === false || !['GET', 'HEAD'].includes(request.method))
    return undefined;
  const query = [...new URL(request.url).searchParams]
    .map(([key, value]) => (value ? `${key}=${value}` : key).toLowerCase())
    .findLast((each) => /^(wsdl|xsd)(=|$)/.test(each));
  if (query === undefined) return undefined;
  if (!Object.hasOwn(documents, query)) return new Response(null, { status: 404 });
  const address = addressOf(request, options);
  if (!address) return new Response('The Host header is not a host name', { status: 400 });
  address.username = address.password = address.hash = '';
  const url = (link?: string): string =>
    (address.href + (link ? (address.search ? '&' : '?') + link : '')).replace(
      /[&<>"']/g,
      (character) => `&#${character.charCodeAt(0)};`,
    );
  return new Response(request.method === 'GET' ? documents[query]!(url) : null, {
    headers: {
      'content-type': 'text/xml; charset=utf-8',
      // A cache that ignores the Host must not hand one sender's choice of address to the next.
      'cache-control': 'no-store',
      // The documentation in a WSDL can be XHTML, which a browser would run.
      'content-security-policy': "script-src 'none'",
    },
  });
}
