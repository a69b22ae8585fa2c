// `convert --jobs`. Workers convert small partitions, and their results are taken in order. One is
// taken only if it is sure to be what one thread would have given. The job tries three ways in turn,
// each from where the last has stopped: guessed cuts, cuts from a scan, and one thread.

import { Guesser } from '../../node/partitions/guesser.js';
import { OpenFile, type FileState } from '../../node/partitions/open-file.js';
import { partitionBetween } from '../../node/partitions/partition-file.js';
import { isPlaced, type Cut, type XmlPartition } from '../../node/partitions/partition.js';
import { Scanner } from '../../node/partitions/scanner.js';
import { CLOSE_LOOKS } from '../../read/skip.js';
import { printable, XmlError } from '../../xml/errors.js';
import { resolveLimits } from '../../xml/limits.js';
import type { InputOptions } from '../../xml/options.js';
import type { ConvertFlags } from '../formats.js';
import {
  withPartsOf,
  type Converted,
  type Memory,
  type Result,
  type Setback,
  type Task,
} from './messages.js';
import { Threads } from './threads.js';

/** The size of a partition. Its output waits in memory until all before it has been written. */
const PARTITION_BYTES = 1 << 21;
/** So many partitions for each thread are under way or wait to be written. */
const AHEAD = 3;

export class Job {
  /** How many records have been written. */
  records = 0;
  /** Up to where the file has been converted. */
  private offset = 0;
  private warnings = 0;
  private memory: Memory = { warnedOf: [], closeLooks: 0 };
  private readonly totals = { characters: 0, fromEntities: 0, copied: 0 };
  private hidesElements = false;
  private state: FileState | undefined;
  private readonly threads: Threads;

  constructor(
    private readonly name: string,
    readonly flags: ConvertFlags,
    private readonly options: InputOptions,
  ) {
    this.threads = new Threads(flags);
  }

  /** Gives the output in order, and tells whether that was all of it. */
  async *run(): AsyncGenerator<Uint8Array, boolean> {
    const file = await OpenFile.open(this.name);
    this.state = file.state;
    try {
      let setback = yield* this.convert(file, this.partitions(file, true));
      if (setback === 'cut') setback = yield* this.convert(file, this.partitions(file, false));
      await file.checkUnchanged();
      if (setback && process.stderr.isTTY)
        console.error(`\r\x1B[K${printable(this.name)}: this file needs one thread from here on`);
      return !setback;
    } finally {
      await this.threads.close();
      await file.close();
    }
  }

  /** The options for one thread that reads the file anew, and must not repeat a warning. */
  optionsForRest(): InputOptions {
    const { options } = this;
    let given = this.warnings;
    return {
      ...options,
      onWarning: (warning) => {
        if (warning.code === 'SUSPECT_ENCODING' || given-- <= 0) options.onWarning!(warning);
      },
    };
  }

  /** Those of all the records that have not been written. They must come from the same file as the others. */
  async *rest(records: AsyncIterable<unknown>): AsyncGenerator<unknown, void> {
    let written = this.records;
    const file = await OpenFile.open(this.name, this.state);
    try {
      for await (const record of records) if (written-- <= 0) yield record;
      await file.checkUnchanged();
    } finally {
      await file.close();
    }
  }

  /** The partitions from `offset` on. They end before the file does if no cut is found. */
  private async *partitions(file: OpenFile, guesses: boolean): AsyncGenerator<XmlPartition, void> {
    const { path = '', encoding, jobs = 1 } = this.flags;
    const { size } = file.state;
    const scanner = await Scanner.of(file, path, encoding);
    const first = await scanner?.cutFrom(0);
    if (!scanner || !first) return;
    const cutter = guesses ? new Guesser(scanner, first) : scanner;
    const step = Math.min(Math.ceil(size / (AHEAD * jobs)), PARTITION_BYTES);
    let before: Cut | undefined;
    if (this.offset > 0) {
      before = await scanner.cutFrom(this.offset);
      if (before?.offset !== this.offset) return;
    }
    do {
      const from = (before ?? first).offset + step;
      const after = from < size ? await cutter.cutFrom(from) : undefined;
      if (!after && (!before || (guesses && size - from > step))) return;
      yield await partitionBetween(file, { path, encoding }, scanner.units.encoding, [
        before,
        after,
      ]);
      before = after;
    } while (before);
  }

  private async *convert(
    file: OpenFile,
    partitions: AsyncIterator<XmlPartition, void>,
  ): AsyncGenerator<Uint8Array, Setback | undefined> {
    const queue: [Task, Promise<Result>][] = [];
    const send = (partition: XmlPartition): [Task, Promise<Result>] => {
      const task = { partition, memory: this.memory };
      return [task, this.threads.run(task)];
    };
    while (this.offset < file.state.size || this.offset === 0) {
      while (queue.length < AHEAD * this.flags.jobs!) {
        const next = await partitions.next();
        if (next.done) break;
        queue.push(send(next.value));
      }
      if (queue.length === 0) return 'cut';
      const [{ partition, memory }, pending] = queue.shift()!;
      let result = await pending;
      // It has warned of something new, but an earlier partition may have since it was sent.
      const isNews = typeof result !== 'string' && result.warnedOf.length > memory.warnedOf.length;
      if (isNews && memory !== this.memory) result = await send(partition)[1];
      if (typeof result === 'string') return result;
      const setback = this.objection(partition, result);
      if (setback) return setback;
      yield* this.take(partition, result);
    }
    return undefined;
  }

  /** Why one thread might have given something else, if it might. */
  private objection({ before }: XmlPartition, result: Converted): Setback | undefined {
    const { notices: warnings, error, records } = result;
    const { totals } = this;
    const limits = resolveLimits(this.options.limits);
    const scales = this.options.limits?.maxEntityExpansion === undefined;
    const mostExpanded = Math.max(limits.maxEntityExpansion, scales ? 10 * totals.characters : 0);
    if (totals.fromEntities + result.fromEntities > mostExpanded) return 'whole';
    if (totals.copied + result.copied > limits.maxRepetition) return 'whole';
    // These two are judgements on more than a partition.
    if (warnings.some(({ code }) => code === 'SUSPECT_ENCODING')) return 'whole';
    if (this.records + records === 0) return 'whole';
    if (!error && warnings.every(({ code }) => code === 'PATH_NOT_MATCHED')) return undefined;
    if (this.hidesElements) return 'whole';
    return isPlaced(before) ? undefined : 'cut';
  }

  private *take({ end, size }: XmlPartition, result: Converted): Generator<Uint8Array, void> {
    const { options, totals, memory } = this;
    const { output, error } = result;
    for (const warning of result.notices) {
      // An earlier partition has had a record.
      if (warning.code === 'PATH_NOT_MATCHED') continue;
      this.warnings++;
      options.onWarning!(withPartsOf(warning, warning));
    }
    if (this.flags.to === 'json' && this.records === 0) output[0] = '['.charCodeAt(0);
    yield output;
    if (error) throw withPartsOf(new XmlError(error.code, error.reason, error), error);
    const warnedOf = [...new Set([...memory.warnedOf, ...result.warnedOf])];
    const closeLooks = Math.min(memory.closeLooks + result.closeLooks, CLOSE_LOOKS);
    if (warnedOf.length > memory.warnedOf.length || closeLooks > memory.closeLooks)
      this.memory = { warnedOf, closeLooks };
    for (const key of ['characters', 'fromEntities', 'copied'] as const) totals[key] += result[key];
    this.hidesElements ||= result.hidesElements;
    this.records += result.records;
    this.offset = end;
    options.onProgress?.({ bytesRead: end, totalBytes: size });
  }
}
