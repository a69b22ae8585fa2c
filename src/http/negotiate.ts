import { parseMediaType } from '../xml/input/media-type.js';

const OFFERED = ['application/xml', 'text/xml', 'application/json'];

export function isJsonType(contentType: string): boolean {
  return /[/+]json$/.test(parseMediaType(contentType).name);
}

/** For a response whose plain JSON type may be a default of the whole app, and no choice of its route. */
export function unlessPlainJson(contentType: string | undefined): string | undefined {
  return parseMediaType(contentType).name === 'application/json' ? undefined : contentType;
}

/**
 * What to answer with. XML wins a tie, and is also sent where nothing offered is accepted. `own` is
 * the type that the route has set, which takes the place of the types of XML.
 */
export function negotiate(accept: string | null | undefined, json = true, own?: string): string {
  if (own && isJsonType(own)) return json ? own : negotiate(accept, json);
  const ranges = (accept ?? '').split(',').map(parseMediaType);
  const scoreOf = (offer: string): number => {
    const names = [offer, `${offer.split('/')[0]}/*`, '*/*'];
    const [range] = names.flatMap((name) => ranges.filter((each) => each.name === name));
    const quality = range ? Number(range.parameters.get('q') ?? 1) || 0 : 0;
    // Of equal weights, a type that is named beats one that only a wildcard lets in.
    return quality && quality - names.indexOf(range!.name) / 1e5;
  };
  const offered = json ? OFFERED : OFFERED.filter((offer) => offer !== 'application/json');
  const chosen = [...(own ? [parseMediaType(own).name] : []), ...offered].reduce((best, offer) =>
    scoreOf(offer) > scoreOf(best) ? offer : best,
  );
  return own && chosen !== 'application/json' ? own : chosen;
}
