import type { XmlErrorCode, XmlPosition } from '../xml/errors.js';
import type { Faults } from './faults.js';

/** The places of the last few faults. */
class RecentPlaces {
  private readonly paths = new Set<string | undefined>();

  add(at: XmlPosition): void {
    if (this.paths.size > 64) this.paths.clear();
    this.paths.add(placeOf(at));
  }

  has(at: XmlPosition): boolean {
    return this.paths.has(placeOf(at));
  }
}

/** Reports invalid content ahead of the states, which would then only say the same again. */
export function explain(faults: Faults, code: XmlErrorCode, reason: string, at: XmlPosition): void {
  ((faults.explained ??= new RecentPlaces()) as RecentPlaces).add(at);
  faults.report(faults.onInvalid, code, reason, at);
}

/** An element's path gains its `[1]` only once it is known to repeat. */
function placeOf({ path }: XmlPosition): string | undefined {
  return path?.replaceAll('[1]', '');
}
