import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { argumentError, describe } from '../../xml/errors.js';
import { checksumsOfEnds, digest, newHash } from './checksums.js';
import { Guesser, WINDOW } from './guesser.js';
import { OpenFile } from './open-file.js';
import type { Cut, XmlPartition } from './partition.js';
import { Scanner, widePath } from './scanner.js';

/** The options of `partitionFile`. */
export interface PartitionOptions {
  /** The records, as in `unmarshalEach`. */
  path: string;
  /** How many partitions to make. There are fewer if the file has too few places to cut at. */
  count: number;
  /** The encoding of a file that has no byte-order mark. It overrides the XML declaration. */
  encoding?: string;
  /**
   * `true` goes through the whole file to find the cuts, and `false` looks only around each cut. By
   * default the file is scanned if it is small, or if its layout makes a guess risky.
   */
  scan?: boolean;
}

/** A file of this size is scanned in a moment. */
const SMALL = 1 << 23;

/** The partition between two cuts. `undefined` stands for an end of the file. */
export async function partitionBetween(
  file: OpenFile,
  { path, encoding: givenEncoding }: Pick<PartitionOptions, 'path' | 'encoding'>,
  encoding: string | undefined,
  [before, after]: readonly (Cut | undefined)[],
  all?: string,
): Promise<XmlPartition> {
  const [start, end] = [before?.offset ?? 0, after?.offset ?? file.state.size];
  return {
    version: 1,
    ...file.state,
    path,
    start,
    end,
    ...(encoding && { encoding }),
    ...(givenEncoding && { givenEncoding }),
    checksums: { ...(await checksumsOfEnds(file, start, end)), ...(all && { all }) },
    ...(before && { before: before.context }),
    ...(after && { after: after.context }),
  };
}

/** Where to look for the next cut, so that the rest of the file is shared evenly. */
function aim(cuts: readonly Cut[], first: Cut, size: number, count: number): number {
  const last = (cuts.at(-1) ?? first).offset;
  return last + Math.max(Math.floor((size - last) / (count - cuts.length)), 1);
}

/** Gives `undefined` if a guess is in doubt, unless the caller would rather do without that cut. */
async function guessCuts(
  scanner: Scanner,
  first: Cut,
  { count, scan }: PartitionOptions,
): Promise<Cut[] | undefined> {
  const { size } = scanner.file.state;
  // An element below the root may repeat with other attributes, anywhere in the file.
  const risky = first.context.depth > 1;
  if (scan ?? (risky || size <= Math.max(SMALL, 4 * WINDOW * count))) return undefined;
  const guesser = new Guesser(scanner, first);
  const cuts: Cut[] = [];
  const step = Math.max(Math.ceil((size - first.offset) / count), 1);
  for (let from = first.offset + step; from < size; from += step) {
    if (from <= (cuts.at(-1)?.offset ?? 0)) continue;
    const cut = await guesser.cutFrom(from);
    if (cut) cuts.push(cut);
    else if (scan === undefined) return undefined;
  }
  return cuts;
}

/** The cuts of a file, and with a scan the checksum of each range. */
async function cutsOf(
  scanner: Scanner,
  options: PartitionOptions,
): Promise<{ cuts: Cut[]; sums?: string[] }> {
  const { file } = scanner;
  const { size } = file.state;
  let hash = newHash();
  scanner.onBytes = (bytes) => hash.update(bytes);
  const first = await scanner.cutFrom(0);
  const guessed = first && (await guessCuts(scanner, first, options));
  if (guessed) return { cuts: guessed };
  const cuts: Cut[] = [];
  const sums: string[] = [];
  while (first && cuts.length + 1 < options.count) {
    const cut = await scanner.cutFrom(aim(cuts, first, size, options.count));
    if (!cut) break;
    cuts.push(cut);
    sums.push(digest(hash));
    hash = newHash();
  }
  for await (const bytes of file.range(scanner.offset, size)) hash.update(bytes);
  return { cuts, sums: [...sums, digest(hash)] };
}

function checkOptions(options: PartitionOptions | undefined): void {
  const { path, count, scan } = options ?? {};
  widePath(path!);
  if (!Number.isSafeInteger(count) || count! < 1)
    throw argumentError(`count must be a whole number from 1 up, not ${describe(count)}`);
  if (scan !== undefined && typeof scan !== 'boolean')
    throw argumentError(`scan must be true or false, not ${describe(scan)}`);
}

/**
 * Cuts a file into ranges of whole records, which can be read apart from each other. A file that
 * cannot be cut, such as gzip, is one partition.
 */
export async function partitionFile(
  file: string | URL,
  options: PartitionOptions,
): Promise<XmlPartition[]> {
  checkOptions(options);
  const name = typeof file === 'string' ? resolve(file) : fileURLToPath(file);
  if (!(await stat(name)).isFile())
    throw argumentError(`${name} is no regular file, and so cannot be partitioned`);
  const opened = await OpenFile.open(name);
  try {
    const scanner = await Scanner.of(opened, options.path, options.encoding);
    const { cuts, sums } = scanner ? await cutsOf(scanner, options) : { cuts: [] };
    const encoding = scanner?.units.encoding;
    const partitions: XmlPartition[] = [];
    for (let i = 0; i <= cuts.length; i++) {
      const ends = [cuts[i - 1], cuts[i]];
      partitions.push(await partitionBetween(opened, options, encoding, ends, sums?.[i]));
    }
    await opened.checkUnchanged();
    return partitions;
  } finally {
    await opened.close();
  }
}
