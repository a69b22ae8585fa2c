// Reaches a request of Node's `fetch` whichever dispatcher carries it, so that a user's proxy stays in use.

interface Request {
  readonly method: string;
  readonly origin: string | URL;
  readonly path: string;
  headersTimeout?: number;
  bodyTimeout?: number;
}

const CHANNEL = 'undici:request:create';

function isFor({ method, origin, path }: Request, url: URL): boolean {
  const own = url.pathname + url.search;
  // A proxy that opens no tunnel is given the whole URL as the path.
  return (
    method === 'POST' && [String(origin).replace(/\/$/, '') + path, path].includes(url.origin + own)
  );
}

/** Lifts undici's time limits from each POST to a URL, until the function that it gives is called. */
export function liftLimits(url: string | URL, onLifted: () => void): () => void {
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  const channels = process?.getBuiltinModule?.('node:diagnostics_channel');
  if (!channels || !URL.canParse(url)) return () => undefined;
  const target = new URL(url);
  const listener = (message: unknown): void => {
    const { request } = message as { request: Request };
    if (!isFor(request, target) || !('headersTimeout' in request)) return;
    request.headersTimeout = request.bodyTimeout = 0;
    onLifted();
  };
  channels.subscribe(CHANNEL, listener);
  return () => void channels.unsubscribe(CHANNEL, listener);
}
