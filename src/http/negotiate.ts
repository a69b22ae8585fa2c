import { parseMediaType } from '../xml/input/media-type.js';

const OFFERED = ['application/xml', 'text/xml', 'application/json'] as const;

/** What to answer with. XML wins a tie, and is also sent where nothing offered is accepted. */
export function negotiate(
  accept: string | null | undefined,
  json = true,
): (typeof OFFERED)[number] {
  const ranges = (accept ?? '').split(',').map(parseMediaType);
  const scoreOf = (offer: string): number => {
    const names = [offer, `${offer.split('/')[0]}/*`, '*/*'];
    const [range] = names.flatMap((name) => ranges.filter((each) => each.name === name));
    const quality = range ? Number(range.parameters.get('q') ?? 1) || 0 : 0;
    // Of equal weights, a type that is named beats one that only a wildcard lets in.
    return quality && quality - names.indexOf(range!.name) / 1e5;
  };
  const offered = json ? OFFERED : OFFERED.filter((offer) => offer !== 'application/json');
  return offered.reduce((best, offer) => (scoreOf(offer) > scoreOf(best) ? offer : best));
}
