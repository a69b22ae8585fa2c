// The `fetch` of Node.js gives up on a silent server after 300 s, unless its dispatcher is told otherwise.
import { Warnings } from '../xml/warnings.js';
import type { XmlWarning } from '../xml/errors.js';
import type { Fetch } from './post.js';
import { liftLimits } from './undici-requests.js';

const NODE_PATIENCE = 300_000;
const ADVICE =
  'Have your fetch pass on the very init that it is given, or give the client an undici Agent as its option dispatcher';

interface Dispatcher {
  dispatch(options: object, handler: object): boolean;
}

/** The global dispatcher of Node.js that fits a handler. It may hold the user's proxy. */
function globalDispatcher(handler: object = {}): Dispatcher | undefined {
  const [old, current] = [1, 2].map(
    (version) =>
      (globalThis as Record<symbol, Dispatcher | undefined>)[
        Symbol.for(`undici.globalDispatcher.${version}`)
      ],
  );
  return 'onRequestStart' in handler ? (current ?? old) : (old ?? current);
}

/** Says why a call ended before its `timeout`, which `fetch` calls only "fetch failed". */
export function explainImpatience(error: unknown): never {
  const { code = '' } = (error as { cause?: { code?: string } } | undefined)?.cause ?? {};
  if (!/^UND_ERR_(HEADERS|BODY)_TIMEOUT$/.test(code)) throw error;
  const reason = `The dispatcher of fetch stopped waiting before the timeout of the SOAP call. ${ADVICE}`;
  throw Object.assign(new DOMException(reason, 'TimeoutError'), { cause: error });
}

/** Gives the `fetch` for each call of one client, with no limit that would end it before its `timeout`. */
export function senderOf({
  fetch: own,
  dispatcher: chosen,
}: {
  fetch?: Fetch;
  dispatcher?: object;
}): (timeout: number, onWarning: ((warning: XmlWarning) => void) | undefined) => Fetch {
  let warned = false;
  return (timeout, onWarning) => async (url, init) => {
    const send = own ?? fetch;
    if (timeout <= NODE_PATIENCE || !(chosen ?? globalDispatcher()))
      return send(url, chosen ? ({ ...init, dispatcher: chosen } as RequestInit) : init);
    let lifted = false;
    const value: Dispatcher = {
      dispatch(options, handler) {
        lifted = true;
        const beneath = (chosen as Dispatcher | undefined) ?? globalDispatcher(handler)!;
        return beneath.dispatch({ ...options, headersTimeout: 0, bodyTimeout: 0 }, handler);
      },
    };
    // In a wrapper's `{ dispatcher: proxy, ...init }`, ours must not take the place of its proxy.
    const enumerable = !own || chosen !== undefined;
    Object.defineProperty(init, 'dispatcher', { value, enumerable });
    // A wrapper may drop ours in a copy of `init`, or put its own in its place.
    const stop = own && liftLimits(url, () => (lifted = true));
    let response: Response;
    try {
      response = await send(url, init);
    } finally {
      stop?.();
    }
    // A response of the type "default" has come over no network.
    if (own && !lifted && !warned && response.type !== 'default') {
      warned = true;
      const reason = `The timeout is over 300 s, after which the fetch of Node.js gives up. ${ADVICE}`;
      new Warnings(onWarning).warn('INVALID_ARGUMENT', reason, {});
    }
    return response;
  };
}
