import { isAbsolute, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { argumentError } from '../../xml/errors.js';

export function urlOf(path: string | URL): URL {
  if (typeof path !== 'string' && typeof (path as Partial<URL> | undefined)?.href !== 'string') {
    throw argumentError('Expected the path of a schema');
  }
  if (typeof path === 'string' && !/^[a-z][\w+.-]+:\/\//i.test(path)) return pathToFileURL(path);
  if (URL.canParse(String(path))) return new URL(path);
  throw argumentError(`${withoutCredentials(String(path))} is not a valid URL`);
}

/** Where a `schemaLocation` leads, if it is a URL or a path at all. */
export function targetOf(location: string | undefined, base: URL): URL | undefined {
  const written = location?.replaceAll('\\', '/');
  return written !== undefined && URL.canParse(written, base.href)
    ? new URL(written, base)
    : undefined;
}

/** Whether a URL is a path on this machine. With a host, it would be a network share. */
export function isLocal(url: URL): boolean {
  return url.protocol === 'file:' && !url.host && !/%2f/i.test(url.pathname);
}

export function isWeb(url: URL): boolean {
  return url.protocol === 'http:' || url.protocol === 'https:';
}

/** What identifies a resource: its URL with no user name, password or fragment. */
export function addressOf(url: URL): URL {
  return Object.assign(new URL(url), { username: '', password: '', hash: '' });
}

/** A location as it may be printed or stored. */
export function withoutCredentials(location: string): string {
  // In what is no URL, nothing says where a password ends but the last @.
  const pattern = URL.canParse(location, 'http://base/')
    ? /^((?:[a-z][\w+.-]*:)?\/\/)[^/?#]*@/i
    : /^([^/]*\/\/).*@/s;
  return location.replace(pattern, '$1');
}

/** A URL for messages: a local file as its path. */
export function shown(url: URL): string {
  if (!isLocal(url)) return withoutCredentials(url.href);
  const near = relative('.', fileURLToPath(url));
  return near.startsWith('..') || isAbsolute(near) ? fileURLToPath(url) : near;
}

/** The last part of a location's path. */
export function fileNameOf(location: string): string {
  const last = location
    .replace(/[?#].*/s, '')
    .split(/[/\\]/)
    .at(-1)!;
  try {
    return decodeURIComponent(last);
  } catch {
    return last;
  }
}
