import { registryOf, withDefaults, type XmlContext } from '../../api/context.js';
import { readSetup } from '../../api/reader.js';
import { OpenFile } from '../../node/partitions/open-file.js';
import {
  isOfPartition,
  PartitionReading,
  type ReadingPlan,
  type RecordsReading,
} from '../../node/partitions/partition-reading.js';
import type { XmlPartition } from '../../node/partitions/partition.js';
import { bytesInFile } from '../../node/partitions/sources.js';
import type { Destination } from '../../plan/plan.js';
import { RecordReading } from '../../read/records.js';
import { isProgramFault, XmlError } from '../../xml/errors.js';
import { expandedName } from '../../xml/names.js';
import type { InputOptions } from '../../xml/options.js';
import type { Name } from '../../xml/scope.js';
import { formatOf, spellRecord, type ConvertFlags, type Format } from '../formats.js';
import { UntypedReading } from '../untyped.js';
import { problemOf, type Memory, type Problem, type Result, type Task } from './messages.js';

/** The output and the warnings of a partition wait for their turn. One that has more is left to one thread. */
const MOST_BYTES = 1 << 26;
const MOST_WARNINGS = 100_000;
/** The start tag after a cut is looked for in so many bytes. */
const LONGEST_TAG = 1 << 16;

/** What has had its warning, under a name that is the same in every thread. */
function nameOf(warned: unknown): string {
  if (typeof warned === 'string') return warned;
  const { binding, node, wrapper } = warned as Destination;
  return `${binding.label} ${node && expandedName(node.name)} ${Boolean(wrapper)}`;
}

/** Has a reading go on from the warnings of earlier partitions. Gives the names of all that are given. */
function recall<Q>(reading: RecordsReading<Q>, memory: Memory): Set<string> {
  const names = new Set(memory.warnedOf);
  const { session } = reading;
  if (session) session.skipped = memory.closeLooks;
  Object.assign(reading instanceof UntypedReading ? reading.warned : session!.faults.warned, {
    has: (each: unknown) => names.has(nameOf(each)),
    add: (each: unknown) => names.add(nameOf(each)),
  });
  return names;
}

/** Gathers text as UTF-8, in a buffer that can be handed to another thread. */
class Output {
  length = 0;
  private bytes: Buffer;

  constructor(room: number) {
    this.bytes = Buffer.allocUnsafeSlow(room);
  }

  add(text: string): void {
    const needed = this.length + 3 * text.length;
    if (needed > this.bytes.length) {
      const larger = Buffer.allocUnsafeSlow(2 * needed);
      this.bytes.copy(larger, 0, 0, this.length);
      this.bytes = larger;
    }
    this.length += this.bytes.write(text, this.length);
  }

  take(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}

/** Converts partitions in a worker, and says so where the result might not be that of one thread. */
export class Converter {
  private readonly format: Format<unknown>;

  constructor(
    private readonly context: XmlContext | undefined,
    private readonly flags: ConvertFlags,
    private readonly options: InputOptions,
  ) {
    this.format = formatOf(context, flags, options);
  }

  async convert(task: Task): Promise<Result> {
    const { context } = this;
    const path = this.flags.path!;
    try {
      if (!context)
        return await this.attempt(
          task,
          (own) => new UntypedReading(own, path),
          (each) => each,
        );
      const setup = readSetup(registryOf(context));
      return await this.attempt(
        task,
        (own) => new RecordReading(setup, undefined, { ...own, path }),
        (found) => found.record,
      );
    } catch (error) {
      // Any other fault is met again by one thread, which reports it.
      return error instanceof XmlError && error.code === 'BAD_CUT' ? 'cut' : 'whole';
    }
  }

  private async attempt<Q>(
    { partition, memory }: Task,
    make: ReadingPlan<Q>['make'],
    recordOf: (queued: Q) => object,
  ): Promise<Result> {
    const { context, format, flags } = this;
    const warnings: Problem[] = [];
    const options = withDefaults<InputOptions>(context, {
      ...this.options,
      onWarning: (warning) => warnings.push(problemOf(warning)),
    });
    const part = new PartitionReading(partition, { options, make, exact: true });
    part.begin();
    const { reading, watcher } = part;
    const { parser } = part.input;
    const counts = (): number[] => [
      parser.tokenizer.position,
      parser.expanded,
      reading.cursor.repeated,
    ];
    const ofLead = counts();
    const warned = recall(reading, memory);
    let hidesElements = false;
    watcher.onOuter = () => (hidesElements ||= parser.entityDepth >= 0);
    const output = new Output(Math.min(2 * (partition.end - partition.start), MOST_BYTES));
    let [records, isSpelling] = [0, false];
    let error: Problem | undefined;
    try {
      for await (const batch of part.batches(bytesInFile(partition))) {
        isSpelling = true;
        for (const each of batch) output.add(spellRecord(format, recordOf(each), flags.to, false));
        isSpelling = false;
        records += batch.length;
        if (output.length > MOST_BYTES || warnings.length > MOST_WARNINGS) return 'whole';
      }
    } catch (fault) {
      if (isSpelling || !isOfDocument(fault)) throw fault;
      error = problemOf(fault);
    }
    if (!error && partition.after && !(await standsAsAssumed(part, partition))) return 'cut';
    const [characters, expanded, repeated] = counts().map((count, i) => count - ofLead[i]!);
    return {
      output: output.take(),
      records,
      notices: warnings,
      error,
      warnedOf: [...warned],
      closeLooks: (reading.session?.skipped ?? memory.closeLooks) - memory.closeLooks,
      characters: characters!,
      fromEntities: expanded!,
      copied: repeated!,
      hidesElements,
    };
  }
}

/** Whether one thread would have stopped with the same error. A limit may be one on the whole document. */
function isOfDocument(error: unknown): error is XmlError {
  if (!(error instanceof XmlError) || isProgramFault(error) || isOfPartition(error)) return false;
  return error.code !== 'LIMIT_EXCEEDED' && !('errors' in error);
}

/** Whether a schema will check the next partition just as it would check the rest of the file. */
async function standsAsAssumed<Q>(
  part: PartitionReading<Q>,
  partition: XmlPartition,
): Promise<boolean> {
  if (!part.validator) return true;
  const next = part.rehearse();
  let assumed: unknown[] | undefined;
  let name: Name | undefined;
  next.watcher.onOuter = (found) => {
    if (!name) assumed = next.validator!.standing((name = found));
    throw new XmlError('BAD_CUT', 'Only the name is needed');
  };
  const file = await OpenFile.open(partition.file, partition);
  try {
    next.input.write(await file.read(partition.end, partition.end + LONGEST_TAG));
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
  } finally {
    await file.close();
  }
  const actual = name && part.validator.standing(name);
  return (
    !!actual && actual.length === assumed?.length && actual.every((each, i) => each === assumed![i])
  );
}
