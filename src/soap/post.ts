// Sends a request, and again wherever it is safe to follow a redirect.

import { quote } from '../xml/errors.js';

export type Fetch = (url: string | URL, init: RequestInit) => Promise<Response>;

const MAX_REDIRECTS = 5;

/** Where to repeat a request, or why not to. */
function targetOf(response: Response, from: string | URL, hops: number): URL | string | undefined {
  if (response.type === 'opaqueredirect')
    return 'with a redirect, whose target a browser does not show. Give the client the new URL';
  const location = response.headers.get('location');
  if (location === null || ![301, 302, 303, 307, 308].includes(response.status)) return undefined;
  const refusal = (why: string): string =>
    `with a redirect to ${quote(location)}, which is not followed: ${why}`;
  if (response.status === 303) return refusal('the server may have acted on the message already');
  if (hops === MAX_REDIRECTS) return refusal(`there have been ${MAX_REDIRECTS} before it`);
  let target: URL;
  try {
    target = new URL(location, from);
  } catch {
    return refusal('it gives no URL');
  }
  const { protocol, host } = new URL(from);
  // Credentials can be in any HTTP header, and in the envelope too, so none of it may go elsewhere.
  return target.protocol === protocol && target.host === host
    ? target
    : refusal('it leads to another origin. If you trust that, give the client the new URL');
}

/**
 * Gives the last answer, and why it was not followed if it is a redirect. Left to itself, `fetch`
 * would turn most redirects into a GET, and so drop the message.
 */
export async function post(
  send: Fetch,
  url: string | URL,
  init: RequestInit,
  body: () => BodyInit,
): Promise<[Response, string | undefined]> {
  for (let hops = 0; ; hops++) {
    const request = { ...init, method: 'POST', body: body(), redirect: 'manual', duplex: 'half' };
    const response = await send(url, request as RequestInit);
    const target = targetOf(response, url, hops);
    if (typeof target !== 'object') return [response, target];
    response.body?.cancel().catch(() => undefined);
    url = target;
  }
}
