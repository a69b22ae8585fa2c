import { basename } from 'node:path';
import { fileNameOf, shown } from '../load/locations.js';
import type { Candidate } from './candidate.js';
import type { Gap } from './gaps.js';

/** Whether a file is called as the link says. */
export function isNamedBy({ link }: Gap, path: string): boolean {
  return basename(path).toLowerCase() === fileNameOf(link.location ?? '').toLowerCase();
}

/** The items that pass, or all if none does. */
function preferring<T>(items: readonly T[], test: (item: T) => boolean): readonly T[] {
  return items.some(test) ? items.filter(test) : items;
}

function includes(outer: Candidate, inner: Candidate): boolean {
  return !outer.redefines && outer.parts.has(inner.realPath);
}

/** One of each set of copies, and none that another includes. */
function outermost(all: readonly Candidate[]): Candidate[] {
  const covers = (a: Candidate, b: Candidate): boolean => includes(a, b) || a.digest === b.digest;
  return all.filter(
    (one, i) =>
      !all.some((other, j) => i !== j && covers(other, one) && (j < i || !covers(one, other))),
  );
}

/** Whether no name is defined in two different files. */
function agree(all: readonly Candidate[]): boolean {
  const homes = new Map<string, string>();
  return all.every(({ names }) =>
    [...names].every(([name, path]) => (homes.get(name) ?? path) === path && homes.set(name, path)),
  );
}

function listed(all: readonly Candidate[]): string {
  return all.map(({ url }) => shown(url)).join(' and ');
}

/** Why a file with the right namespace does not do. */
function objection({ link, wanted, has }: Gap, one: Candidate): string | undefined {
  if (one.fault) return `A file with that namespace cannot be read: ${one.fault}`;
  const twice = [...one.names.keys()].find(has);
  if (twice) return `${shown(one.url)} has that namespace, but defines the ${twice} once more`;
  if (link.kind === 'wsdl' || one.partial || [...wanted].some((name) => one.names.has(name)))
    return undefined;
  return `${shown(one.url)} has that namespace, but not the ${[...wanted][0]}`;
}

/** Of the files that have a missing link's namespace, gives those to use, or else says why none. */
export function choose(gap: Gap, all: readonly Candidate[]): readonly Candidate[] | string {
  const isNamed = ({ path }: Candidate): boolean => isNamedBy(gap, path);
  // If the very file that is asked for is broken, another is no answer.
  const broken = all.find((one) => one.fault && isNamed(one));
  const usable = broken ? [] : all.filter((one) => !objection(gap, one));
  if (usable.length === 0) return objection(gap, broken ?? preferring(all, isNamed)[0]!)!;

  const offered = [...gap.wanted].filter((name) => usable.some(({ names }) => names.has(name)));
  const isComplete = ({ names }: Candidate): boolean => offered.every((name) => names.has(name));
  const kind = /xsd/i.test(gap.link.location ?? '') ? 'schema' : 'wsdl';
  const likely = preferring(preferring(usable, isNamed), (one) => one.kind === kind);
  const tops = outermost(preferring(likely, isComplete));
  if (tops.length === 1) return tops;
  // They all get what is wanted from one file, so there is nothing to choose.
  const common = likely.filter((one) => isComplete(one) && tops.every((top) => includes(top, one)));
  if (common.length > 0) return outermost(common).slice(0, 1);
  // Each has another part of the namespace.
  if (!tops.some(isComplete) && agree(tops)) return tops;
  return `${listed(tops)} have that namespace and differ, so give the right one as an extra argument`;
}
