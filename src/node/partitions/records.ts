import type { UnmarshalEachOptions } from '../../api/options.js';
import type { Class } from '../../model/types.js';
import {
  listOf,
  RecordReading,
  type Found,
  type Surroundings,
  type XmlRecords,
} from '../../read/records.js';
import type { ReadSetup } from '../../read/session.js';
import { argumentError, quote, XmlError, type XmlWarning } from '../../xml/errors.js';
import { canonicalEncoding } from '../../xml/input/codecs.js';
import { partsOf } from '../../xml/reason-parts.js';
import { Warnings } from '../../xml/warnings.js';
import { PartitionReading } from './partition-reading.js';
import { checkPartition, isPlaced, type XmlPartition, type XmlPartitionCut } from './partition.js';
import { restated, restatedError } from './relative.js';

/** Where the bytes of a partition come from. */
export interface Supply {
  /** The bytes of the range. They can be had again if `locate` is there. */
  bytes(signal: AbortSignal | undefined): AsyncIterable<Uint8Array>;
  /** The cut at the start of the range with its place, if a scan of the file can tell. */
  locate?(encoding?: string, signal?: AbortSignal): Promise<XmlPartitionCut | undefined>;
  /** Lets go of a stream, whether or not it was read. */
  release?(): Promise<void>;
}

type Options = UnmarshalEachOptions<unknown>;

function checkPath(partition: XmlPartition, { path }: Options): void {
  if (typeof path !== 'string' || path.replace(/^\//, '') === partition.path.replace(/^\//, ''))
    return;
  const reason = `This partition was cut for the path ${quote(partition.path)}, and cannot be read with ${quote(path)}`;
  throw argumentError(reason);
}

/** The places in a partition hold only for the encoding that they were counted in. */
function asReadIn(partition: XmlPartition, { encoding }: Options): XmlPartition {
  const { before } = partition;
  if (!before || !encoding || partition.encoding!.startsWith(canonicalEncoding(encoding) ?? ''))
    return partition;
  const places = before.placesAfter.slice(0, before.leadIn.length - 1);
  return { ...partition, before: { ...before, placesAfter: places } };
}

function hasPlace(error: unknown): error is XmlError {
  return error instanceof XmlError && error.line !== undefined;
}

/** Reads the records of one partition, and gives each problem its place in the whole file. */
class Batches {
  private readonly warnings: Warnings;
  /** The records that have been handed on. */
  private given = 0;

  constructor(
    private readonly setup: ReadSetup,
    private readonly type: Class | undefined,
    private readonly supply: Supply,
    private readonly options: Options,
  ) {
    this.warnings = new Warnings(options.onWarning);
  }

  async *of(partition: XmlPartition): AsyncGenerator<Found[], void> {
    const { supply, options } = this;
    if (isPlaced(partition.before)) return yield* this.placed(partition);
    if (supply.locate) {
      if (!options.positions && (yield* this.untilProblem(partition))) return;
      const before = await supply.locate(options.encoding, options.signal);
      if (before) return yield* this.placed({ ...partition, before });
    }
    if (options.positions) {
      const reason =
        'positions needs the line on which this partition starts. Partition the file with scan: true';
      throw argumentError(reason);
    }
    yield* this.unplaced(partition);
  }

  private placed(partition: XmlPartition): AsyncGenerator<Found[], void> {
    const report = (warning: XmlWarning): void => {
      const { code, reason, line, column, path } = warning;
      if (this.options.onWarning) this.options.onWarning(warning);
      else this.warnings.warn(code, reason, { line, column, path }, partsOf(warning, reason));
    };
    return this.fresh(this.readingOf(partition, report));
  }

  /** Most partitions have no problem, and so never need their place. Tells whether this is one of them. */
  private async *untilProblem(partition: XmlPartition): AsyncGenerator<Found[], boolean> {
    let warned = false;
    try {
      for await (const batch of this.fresh(this.readingOf(partition, () => (warned = true)))) {
        if (warned) return false;
        this.given += batch.length;
        yield batch;
      }
      return true;
    } catch (error) {
      if (hasPlace(error)) return false;
      throw error;
    }
  }

  private async *unplaced(partition: XmlPartition): AsyncGenerator<Found[], void> {
    const reading = this.readingOf(partition, (warning) =>
      this.warnings.warn(warning.code, ...restated(warning, partition)),
    );
    try {
      yield* this.fresh(reading);
    } catch (error) {
      if (!hasPlace(error) || reading.inLead) throw error;
      throw restatedError(error, partition);
    }
  }

  /** The records that an earlier attempt has not given. */
  private async *fresh(reading: PartitionReading<Found>): AsyncGenerator<Found[], void> {
    let old = this.given;
    for await (const batch of reading.batches(this.supply.bytes(this.options.signal))) {
      yield old > 0 ? batch.slice(old) : batch;
      old -= batch.length;
    }
  }

  private readingOf(
    partition: XmlPartition,
    onWarning: (warning: XmlWarning) => void,
  ): PartitionReading<Found> {
    return new PartitionReading(partition, {
      options: { ...this.options, onWarning },
      make: (options) => new RecordReading(this.setup, this.type, options as Options),
    });
  }
}

/** Streams the instances of the records in a partition. */
export function readPartition(
  partition: XmlPartition,
  supply: Supply,
  setup: ReadSetup,
  type: Class | undefined,
  options: Options,
): XmlRecords<object, unknown> {
  let current: Surroundings | undefined;
  const batches = new Batches(setup, type, supply, (options = { ...options }));
  async function* generate(): AsyncGenerator<object, void, undefined> {
    try {
      checkPartition(partition);
      checkPath(partition, options);
      for await (const batch of batches.of(asReadIn(partition, options))) {
        for (const found of batch) {
          options.signal?.throwIfAborted();
          current = found;
          yield found.record;
        }
      }
    } finally {
      await supply.release?.();
    }
  }
  const generator = generate();
  const close = generator.return.bind(generator);
  // A generator that never started skips its `finally`.
  generator.return = (value) => close(value).finally(() => supply.release?.());
  return Object.defineProperties(generator, {
    ancestors: { get: () => listOf(current?.around) },
    header: { get: () => current?.header },
  }) as XmlRecords<object, unknown>;
}
