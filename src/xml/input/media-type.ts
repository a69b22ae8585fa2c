/** A media type, with its name and those of its parameters in lower case. */
export interface MediaType {
  readonly name: string;
  readonly parameters: ReadonlyMap<string, string>;
}

const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;\s]*))/g;

export function parseMediaType(text: string | null | undefined): MediaType {
  const parameters = new Map<string, string>();
  for (const [, name = '', quoted, bare = ''] of (text ?? '').matchAll(PARAMETER)) {
    parameters.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare);
  }
  return { name: (text ?? '').split(';')[0]!.trim().toLowerCase(), parameters };
}

export function charsetOf(mediaType: string | null): string | undefined {
  return parseMediaType(mediaType).parameters.get('charset') || undefined;
}

export function isXmlType(name: string): boolean {
  return /^(application|text)\/xml$|^[^/]+\/[^/]+\+xml$/.test(name);
}
