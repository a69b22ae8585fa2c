import { ON_VALIDATOR, type ResumableValidator } from '../../api/extensions.js';
import type { Faults } from '../../read/faults.js';
import type { ReadSession } from '../../read/session.js';
import { argumentError, XmlError, type XmlPosition } from '../../xml/errors.js';
import { FRAGMENT_HINT } from '../../xml/input/diagnose.js';
import { Input, piecesOf } from '../../xml/input/input.js';
import { warmParser } from '../../xml/input/warm-input.js';
import { splitQName } from '../../xml/names.js';
import type { InputOptions } from '../../xml/options.js';
import {
  isPlaced,
  type XmlPartition,
  type XmlPartitionCut,
  type XmlPartitionPlace,
} from './partition.js';
import { UNPLACED_LINES } from './relative.js';
import { canBeCut, Units } from './units.js';
import { PROBE, Watcher, type PathReading } from './watcher.js';

/** A reading of records, with its session if it binds them. */
export interface RecordsReading<Q> extends PathReading {
  /** The records that have not been taken yet. */
  readonly queue: Q[];
  readonly session?: ReadSession;
}

/** How the records of a partition are read. */
export interface ReadingPlan<Q> {
  readonly options: InputOptions;
  readonly make: (options: InputOptions) => RecordsReading<Q>;
  /**
   * Has a schema check the elements around a cut as if the lead were all that came before. That is
   * only right for a caller who proves it. By default, what the gap could change is not checked.
   */
  readonly exact?: boolean;
}

const SCAN_ADVICE = 'Partition the file with scan: true, and start the job anew';

/** Says that a file was cut where it must not be. */
export function badCut(
  { file }: XmlPartition,
  offset: number,
  problem: string,
  advice = SCAN_ADVICE,
  at?: XmlPosition,
): XmlError {
  return new XmlError('BAD_CUT', `The cut at byte ${offset} of ${file} ${problem}. ${advice}`, at);
}

/**
 * Reads one partition with the ordinary parser. That is given the lead first, and so is in the state
 * that the partition assumes. At the end, its state must be the one that the next partition assumes.
 * The first partition assumes nothing, so if all succeed, every assumption is proved.
 */
export class PartitionReading<Q> {
  readonly reading: RecordsReading<Q>;
  readonly input: Input;
  readonly watcher: Watcher;
  validator: ResumableValidator | undefined;
  /** Whether the lead is being read, whose warnings are those of an earlier partition. */
  inLead = false;
  private readonly units: Units;

  constructor(
    private readonly partition: XmlPartition,
    private readonly plan: ReadingPlan<Q>,
  ) {
    const { options } = plan;
    const own = {
      ...options,
      encoding: options.encoding ?? partition.givenEncoding,
      onProgress: undefined,
      onWarning: ((warning) =>
        this.inLead || options.onWarning?.(warning)) satisfies InputOptions['onWarning'],
      [ON_VALIDATOR]: (validator: ResumableValidator) => (this.validator = validator),
    };
    warmParser();
    this.reading = plan.make(own);
    this.units = new Units(partition.encoding ?? 'utf-8');
    this.watcher = new Watcher(this.reading, partition.after?.depth ?? 0);
    this.input = new Input(this.reading.cursor, this.watcher, own);
  }

  /** Gives the records that each piece of the range completes. Those before a fault come before its error. */
  async *batches(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Q[], void> {
    const { reading, input, partition } = this;
    const { onProgress } = this.plan.options;
    const isGzip = partition.encoding === undefined;
    const totalBytes = isGzip ? undefined : partition.end - partition.start;
    let bytesRead = 0;
    try {
      try {
        this.begin();
        for await (const chunk of chunks) {
          for (const piece of piecesOf(chunk)) {
            input.write(piece);
            onProgress?.({ bytesRead: (bytesRead += piece.length), totalBytes });
            yield reading.queue.splice(0);
          }
        }
        if (partition.after) this.prove(partition.after);
        else input.end();
      } catch (error) {
        if (!reading.recover || isOfPartition(error)) throw error;
        reading.recover(error);
      }
      if (partition.after) this.faults?.finish();
      else reading.finish(input);
    } catch (error) {
      if (!this.inLead) yield reading.queue.splice(0);
      throw error;
    }
    yield reading.queue.splice(0);
  }

  /** Another reading, which has read the lead of the next partition and nothing else. */
  rehearse(): PartitionReading<Q> {
    const next = new PartitionReading(this.partition, this.plan);
    next.readLead(this.partition.after!);
    next.inLead = true;
    return next;
  }

  private get faults(): Faults | undefined {
    return this.reading.session?.faults;
  }

  /** Reads the lead, unless that has been done. */
  begin(): void {
    const { partition, reading, input } = this;
    if (!partition.before || input.detected) return;
    this.readLead(partition.before);
    input.bytes = Math.min(partition.start, reading.cursor.limits.maxBytes);
    this.watcher.onElement = () => {
      if (reading.recordDepth > 0 || !reading.headerDepth) return;
      const problem = 'is before an element that is no record, and would go to the header';
      throw badCut(partition, partition.start, problem, 'Read the file as one partition');
    };
  }

  private readLead(cut: XmlPartitionCut): void {
    const { input, reading } = this;
    this.inLead = true;
    for (const [i, excerpt] of cut.leadIn.entries()) {
      input.bytes = 0;
      for (const piece of piecesOf(Buffer.from(excerpt, 'base64'))) input.write(piece);
      if (!this.isBetweenTokens())
        throw badCut(this.partition, this.partition.start, 'has a lead that ends inside markup');
      if (!this.plan.exact) this.validator?.resume();
      this.moveTo(cut.placesAfter[i] ?? { line: UNPLACED_LINES + 1, column: 1, siblings: [] });
    }
    // They are records of an earlier partition, which entities have made.
    reading.queue.length = 0;
    this.inLead = false;
  }

  /** Makes the lines, columns and paths of what follows a gap those of the whole file. */
  private moveTo({ line, column, siblings }: XmlPartitionPlace): void {
    const { cursor } = this.reading;
    const { tokenizer } = this.input.parser;
    tokenizer.line = line;
    tokenizer.column = column - 1;
    const depth = cursor.depth + 1;
    for (const [qname, count] of siblings) {
      const [prefix, local] = splitQName(qname) ?? ['', qname];
      const name = cursor.scope.element(qname) ?? cursor.scope.given(prefix, local, '');
      let outer = name.tally;
      while (outer && outer.depth >= depth) outer = outer.outer;
      name.tally = { depth, parent: cursor.element?.serial ?? cursor.top, count, outer };
    }
  }

  /**
   * Whether a tag could start here. The probe is lost in a comment or a CDATA section, spoilt in a
   * processing instruction, and an error in a tag. Its `<` is also what the file has next.
   */
  private isBetweenTokens(): boolean {
    const { input, watcher, units } = this;
    const { bytes } = input;
    watcher.probing = true;
    input.bytes = -Infinity;
    input.write(units.encode('<'));
    const wasInLead = this.inLead;
    this.inLead = true;
    try {
      input.write(units.encode(`?${PROBE}?>`));
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
    }
    this.inLead = wasInLead;
    input.bytes = bytes;
    const { encoding } = input.detected ?? units;
    if (!canBeCut(encoding))
      throw argumentError(`A file in ${encoding} cannot be cut. Give partitionFile the encoding`);
    return !watcher.probing;
  }

  private prove(after: XmlPartitionCut): void {
    const { partition, reading } = this;
    const at = this.input.parser.next();
    const whole = 'Read the file as one partition';
    const refuse = (problem: string, advice = isPlaced(after) ? whole : SCAN_ADVICE): never => {
      throw badCut(partition, partition.end, problem, advice, at);
    };
    if (!this.isBetweenTokens())
      refuse('is inside a comment, a CDATA section, a processing instruction or other markup');
    if (reading.recordDepth > 0) refuse('is inside a record');
    if (reading.cursor.depth === 0 && !this.plan.options.fragment)
      refuse('is after the root element', FRAGMENT_HINT);
    const [actual, assumed] = [this.watcher.context, this.rehearse().watcher.context];
    if (actual.ancestors !== assumed.ancestors)
      refuse('has other elements, attributes or namespaces around it than were assumed');
    if (actual.prolog !== assumed.prolog)
      refuse('is in a document with another DOCTYPE or XML version than the first');
    if (actual.header !== assumed.header) {
      const advice = `A partition knows only a header that comes before the first record of an element around it. ${whole}`;
      refuse('comes after a header that the next partition does not have', advice);
    }
  }
}

/** Whether an error is about the partition, and not one more fault of the document. */
export function isOfPartition(error: unknown): boolean {
  return error instanceof XmlError && (error.code === 'BAD_CUT' || error.code === 'SOURCE_CHANGED');
}
