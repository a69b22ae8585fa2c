import { printable, shorten, XmlModelError, type XmlPosition } from '../../xml/errors.js';

/** The keys that lead to a value in the configuration. */
export type KeyPath = readonly string[];

/** Throws the error for a mistake at some key. */
export type Fail = (path: KeyPath, reason: string) => never;

/** A mistake in the configuration, which no further schema could mend. */
export class ConfigError extends XmlModelError {
  constructor(reason: string, file?: string, at?: XmlPosition) {
    super('INVALID_ARGUMENT', reason, at);
    if (file === undefined) return;
    this.file = file;
    this.message = `${printable(file)}: ${this.message}`;
  }
}

/** A name for a message. Unlike document text, it is cut only if it is longer than a namespace can sensibly be. */
export function shown(name: string): string {
  return JSON.stringify(shorten(name, 300));
}

/** Such as `types["xs:decimal"].from`. */
export function showPath(path: KeyPath): string {
  return path
    .map((key, i) => (i !== 1 && /^[\w$]+$/.test(key) ? (i ? `.${key}` : key) : `[${shown(key)}]`))
    .join('');
}

/** The number of letters to add, drop or change, to make one text of the other. */
function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(row[j + 1]! + 1, next[j]! + 1, row[j]! + (a[i] === b[j] ? 0 : 1)));
    row = next;
  }
  return row[b.length]!;
}

/** Ends a message with the names that were most likely meant. */
export function nearest(given: string, names: Iterable<string>): string {
  // A generated name is often given for the schema's, and differs from it in just these ways.
  const bare = (name: string): string => name.slice(0, 300).toLowerCase().replace(/[-_.]/g, '');
  const ranked = [...new Set(names)]
    .map((name) => ({ name, far: distance(bare(given), bare(name)) }))
    .sort((a, b) => a.far - b.far);
  const [first] = ranked;
  if (!first) return '';
  if (first.far <= 2 && first.far < given.length / 2 && first.far < (ranked[1]?.far ?? Infinity))
    return `. Did you mean ${shown(first.name)}?`;
  const some = ranked.slice(0, 8).map(({ name }) => shown(name));
  return `. There ${some.length > 1 ? 'are' : 'is'} ${some.join(', ')}${ranked.length > 8 ? ' and more' : ''}`;
}
