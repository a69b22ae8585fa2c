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

export function isXmlType(name: string): boolean {
  return /^(application|text)\/xml$|^[^/]+\/[^/]+\+xml$/.test(name);
}

const OFFERED = ['application/xml', 'text/xml', 'application/json'] as const;

/** What to answer with. XML wins a tie, and is also sent where nothing offered is accepted. */
export function negotiate(accept: string | null | undefined): (typeof OFFERED)[number] {
  const ranges = (accept ?? '').split(',').map(parseMediaType);
  const scoreOf = (offer: string): number => {
    const names = [offer, `${offer.split('/')[0]}/*`, '*/*'];
    const [range] = names.flatMap((name) => ranges.filter((each) => each.name === name));
    const quality = range ? Number(range.parameters.get('q') ?? 1) || 0 : 0;
    // Of equal weights, a type that is named beats one that only a wildcard lets in.
    return quality && quality - names.indexOf(range!.name) / 1e5;
  };
  return OFFERED.reduce((best, offer) => (scoreOf(offer) > scoreOf(best) ? offer : best));
}
