import { aliasOf } from '../machine/name-table.js';
import type { Runner } from '../machine/runner.js';
import type { Class } from '../model/types.js';
import { Cursor } from '../xml/cursor.js';
import type { MiscEvent } from '../xml/events.js';
import { drain, prepare, type Reading } from '../xml/input/pump.js';
import type { XmlSource } from '../xml/input/source.js';
import type { QName } from '../xml/names.js';
import { PathTracker } from '../xml/path-tracker.js';
import { passes, Path, type NameTest } from '../xml/path.js';
import type { Name } from '../xml/scope.js';
import type { Attributes, Sink } from '../xml/sink.js';
import { rememberElement } from './element-fact.js';
import { Ids } from './ids.js';
import type { ReadOptions, RecordOptions } from './options.js';
import { ReadSession, type ReadSetup } from './session.js';
import { chooser, TopState } from './top.js';

/** An element around a record. */
export interface XmlAncestor extends QName {
  /** Keyed by `local`, `{uri}local` or `xml:local`. */
  readonly attributes: Readonly<Record<string, string | undefined>>;
}

/** The records of a stream. Its properties describe the record that was delivered last. */
export interface XmlRecords<T, H = never> extends AsyncGenerator<T, void, undefined> {
  /** The elements around the record, from the root in. */
  readonly ancestors: readonly XmlAncestor[];
  /** With the `header` option, the last header that came before the record. */
  readonly header: H | undefined;
}

/** An open element around the records. A chain of them is shared, where a list would be copied for each. */
interface AncestorLink {
  readonly ancestor: XmlAncestor;
  readonly outer: AncestorLink | undefined;
  /** The chain down to here, once it has been asked for. */
  list?: readonly XmlAncestor[];
}

export function listOf(around: AncestorLink | undefined): readonly XmlAncestor[] {
  if (around?.list) return around.list;
  const list: XmlAncestor[] = [];
  for (let link = around; link; link = link.outer) list.push(link.ancestor);
  return around ? (around.list = list.reverse()) : list;
}

export interface Surroundings {
  around: AncestorLink | undefined;
  header: object | undefined;
}

export interface Found extends Surroundings {
  readonly record: object;
}

function matcher(options: ReadOptions): (test: NameTest, name: QName) => boolean {
  const fold = (text: string | undefined): string | undefined =>
    options.ignoreCase ? text?.toLowerCase() : text;
  return (test, name) =>
    passes(test, name) ||
    passes(
      { local: fold(test.local), namespace: options.ignoreNamespaces ? undefined : test.namespace },
      { local: fold(name.local)!, namespace: aliasOf(name.namespace, options) },
    );
}

/** Sends the elements on a path, and the header, to machines of their own. */
export class RecordReading implements Reading<void>, Sink, Surroundings {
  readonly cursor: Cursor;
  readonly sink: Sink;
  readonly queue: Found[] = [];
  around: AncestorLink | undefined = undefined;
  header: object | undefined;
  readonly session: ReadSession;
  private readonly path: PathTracker;
  private readonly records: Runner;
  private readonly headers: { readonly path: PathTracker; readonly runner: Runner } | undefined;
  private headerIds: Ids | undefined;
  /** The open elements of the record, and of the header. */
  recordDepth = 0;
  headerDepth = 0;
  /** The faults that are not the current record's. A schema reports those of a start tag before we see it. */
  private faultsBefore = 0;

  constructor(
    setup: ReadSetup,
    type: Class | undefined,
    readonly options: RecordOptions<unknown>,
  ) {
    this.cursor = new Cursor(options);
    const session = (this.session = new ReadSession(this.cursor, setup, options, 'records'));
    const track = (path: string): PathTracker =>
      new PathTracker(new Path(path, session.loose ? matcher(options) : passes));
    // A wrong model must not wait for the first record, which may never come.
    if (type) setup.registry.compiler.top(type, { namespace: '', local: '_' });
    this.path = track(options.path);
    const records = new TopState(session, chooser(session, type), (record) => {
      // The caller did not choose the class, and so cannot know what name to write it under.
      if (record && !type) rememberElement(record, records.node!);
      this.deliver(record);
    });
    this.records = records.runner();
    if (options.header) {
      const top = new TopState(
        session,
        chooser(session, options.header.type as Class),
        (header) => {
          this.header = header ?? undefined;
        },
      );
      this.headers = { path: track(options.header.path), runner: top.runner() };
    }
    this.sink = session.sinkFor(this);
  }

  startElement(name: Name, attributes: Attributes): void {
    if (this.recordDepth > 0) {
      this.recordDepth++;
      return this.records.startElement(name, attributes);
    }
    if (this.path.enter(name)) return this.startRecord(name, attributes);
    this.startOutside(name, attributes);
    this.acquit();
  }

  endElement(name: Name): void {
    if (this.recordDepth > 0) {
      this.records.endElement(name);
      if (--this.recordDepth > 0) return;
      this.path.leave();
    } else {
      if (this.path.alive) this.around = this.around!.outer;
      this.path.leave();
      this.headers?.path.leave();
      if (this.headerDepth > 0) this.endInHeader(name);
    }
    this.acquit();
  }

  get ignoresSpace(): boolean {
    return this.active()?.ignoresSpace !== false;
  }

  get takesParts(): boolean {
    return this.active()?.takesParts !== false;
  }

  text(text: string, cdata: boolean): void {
    this.active()?.text(text, cdata);
    if (this.recordDepth === 0) this.acquit();
  }

  misc(event: MiscEvent): void {
    this.active()?.misc(event);
  }

  finish(): void {
    this.path.finish(this.cursor);
    this.headers?.path.finish(this.cursor);
    this.session.faults.finish();
  }

  recover(error: unknown): never {
    return this.session.faults.abort(error);
  }

  /** Notes that no fault so far is one of the next record. */
  private acquit(): void {
    this.faultsBefore = this.session.faults.count;
  }

  private active(): Runner | undefined {
    return this.recordDepth > 0
      ? this.records
      : this.headerDepth > 0
        ? this.headers!.runner
        : undefined;
  }

  private startOutside(name: Name, attributes: Attributes): void {
    if (this.path.alive) {
      const { namespace, local } = name;
      for (let i = 0; i < attributes.count; i++)
        this.cursor.repeat(attributes.names[i]!.namespace.length);
      const ancestor = { namespace, local, attributes: attributes.toRecord() };
      this.around = { ancestor, outer: this.around };
    }
    const { headers } = this;
    if (!headers) return;
    if (headers.path.enter(name) && this.headerDepth === 0) {
      this.session.ids = this.headerIds = new Ids(this.cursor, this.session.faults);
    } else if (this.headerDepth === 0) return;
    this.headerDepth++;
    headers.runner.startElement(name, attributes);
  }

  private startRecord(name: Name, attributes: Attributes): void {
    const { cursor, session } = this;
    const element = cursor.element!;
    const known = session.faults.count;
    // A header that encloses the records is what has been read of it when the first one starts.
    for (let open = element.parent; this.headerDepth > 0; open = open!.parent) {
      cursor.element = open;
      this.endInHeader(open!.name);
    }
    cursor.element = element;
    element.repeats = true;
    session.ids = new Ids(cursor, session.faults, this.headerIds);
    this.faultsBefore += session.faults.count - known;
    this.recordDepth = 1;
    this.records.startElement(name, attributes);
  }

  private endInHeader(name: Name): void {
    this.headerDepth--;
    this.headers!.runner.endElement(name);
  }

  private deliver(record: object | null | undefined): void {
    const { session, around, header } = this;
    if (record === null)
      session.faults.invalid('INVALID_VALUE', 'This record is nil, and so has no instance');
    // With collectErrors, a record that had any is held back: its values are not to be trusted.
    if (record && session.faults.count === this.faultsBefore)
      this.queue.push({ record, around, header });
  }
}

/** Streams the instances of the elements on a path. */
export function readRecords<T, H>(
  setup: ReadSetup,
  type: Class | undefined,
  source: XmlSource,
  options: RecordOptions<H>,
): XmlRecords<T, H> {
  const reading = prepare(source, () => new RecordReading(setup, type, { ...options }));
  let current: Surroundings = reading;
  const generator = drain(source, reading, reading.queue, (found) => (current = found).record as T);
  return Object.defineProperties(generator, {
    ancestors: { get: () => listOf(current.around) },
    header: { get: () => current.header },
  }) as XmlRecords<T, H>;
}
