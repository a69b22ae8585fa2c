import { unescape } from 'node:querystring';
import { addressOf, isWeb, targetOf } from '../../schema/load/locations.js';
import { charsetOf } from '../../xml/input/media-type.js';
import { Budget, LimitError, type Limits } from './limits.js';

const REDIRECTS = [301, 302, 303, 307, 308];

export interface Fetched {
  /** Where the redirects ended. */
  readonly source: URL;
  /** Left out if that place is one that we have already. */
  readonly body?: Buffer;
  readonly charset?: string;
}

/** Gets files over HTTP, within the limits. */
export class Client {
  private readonly budget: Budget;
  /** The Authorization header for each origin. No other origin is sent it. */
  private readonly logins = new Map<string, string>();

  constructor(limits: Limits) {
    this.budget = new Budget(limits);
  }

  /** Keeps a URL's user name and password for all requests to its server, and gives the rest. */
  admit(url: URL): URL {
    if (url.username || url.password) {
      const login = Buffer.from(unescape(`${url.username}:${url.password}`)).toString('base64');
      // A server may send us on from http to https.
      for (const origin of [url.origin, `https://${url.host}`])
        if (!this.logins.has(origin)) this.logins.set(origin, `Basic ${login}`);
    }
    return addressOf(url);
  }

  /** Gives the reason in its place if the file cannot be had. */
  async get(url: URL, has: (url: URL) => Promise<boolean>): Promise<Fetched | string> {
    try {
      return await this.budget.spend(url, async (signal, arrived) => {
        const { redirects } = this.budget.limits;
        for (let source = url, hops = 0; hops <= redirects; hops++) {
          const response = await this.request(source, signal);
          arrived(0);
          const location = response.headers.get('location');
          if (!REDIRECTS.includes(response.status) || location === null)
            return received(source, response, arrived);
          await response.body?.cancel();
          const next = targetOf(location, source);
          if (!next || !isWeb(next)) return 'it redirects to what is no http or https URL';
          source = this.admit(next);
          if (await has(source)) return { source };
        }
        return `it redirects more than ${redirects} times`;
      });
    } catch (error) {
      if (error instanceof LimitError) throw error;
      // The error of `fetch` itself says only that it failed.
      const { message, code } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
      return `the connection failed (${message || code})`;
    }
  }

  private request(url: URL, signal: AbortSignal): Promise<Response> {
    const authorization = this.logins.get(url.origin);
    const headers = {
      // Some servers give a page about the schema to those who take anything.
      accept: 'application/xml, text/xml, application/wsdl+xml, */*;q=0.1',
      'user-agent': 'xmlbind',
      ...(authorization && { authorization }),
    };
    return fetch(url, { headers, redirect: 'manual', signal });
  }
}

async function received(
  source: URL,
  { status, body, headers }: Response,
  arrived: (bytes: number) => void,
): Promise<Fetched | string> {
  if (status !== 200) {
    const login = status === 401 ? '. Give a user name and password in the URL' : '';
    return `the server answered with status ${status}${login}`;
  }
  const pieces: Uint8Array[] = [];
  for await (const piece of body ?? []) {
    arrived(piece.length);
    pieces.push(piece);
  }
  return { source, body: Buffer.concat(pieces), charset: charsetOf(headers.get('content-type')) };
}
