import { quote, XmlBindingError, type XmlPosition } from '../errors.js';
import type {
  XmlDeclarationEvent,
  XmlEndElementEvent,
  XmlEvent,
  XmlStartElementEvent,
} from '../events.js';
import { parseName, showName } from '../names.js';
import { nodesToXml, withVersion } from '../output/tree-writer.js';
import { parseNameTest, passes } from '../path.js';
import { bindingsOf } from '../scope.js';
import { isBlank, TextBuffer, trim } from '../strings.js';
import { TreeBuilder, type XmlTree } from '../tree.js';
import { MORE, type ReaderCore, type Step } from './core.js';

/** A result: at once from a reader over text or bytes, and as a promise from one over a stream. */
export type ReaderResult<Async extends boolean, T> = Async extends true ? Promise<T> : T;

/** The events of one type. */
export type XmlEventOf<T extends XmlEvent['type']> = Extract<XmlEvent, { type: T }>;

const cores = new WeakMap<object, ReaderCore>();

export function readerCore(reader: object): ReaderCore {
  return cores.get(reader)!;
}

export function setReaderCore(reader: object, core: ReaderCore): void {
  cores.set(reader, core);
}

/** Runs an operation as a reader's kind requires. */
export function perform<Async extends boolean, T>(
  reader: EventReader<Async>,
  start: (core: ReaderCore) => Step<T>,
): ReaderResult<Async, T> {
  const core = readerCore(reader);
  return core.run(() => start(core)) as ReaderResult<Async, T>;
}

function show(event: XmlEvent | undefined): string {
  if (!event) return 'no event';
  if (event.type === 'text' || event.type === 'cdata') return `the text ${quote(trim(event.text))}`;
  return 'local' in event ? `${event.type} ${showName(event)}` : event.type;
}

export function unexpected({ current, cursor }: ReaderCore, expected: string): never {
  throw new XmlBindingError(
    'UNEXPECTED_CONTENT',
    `Expected ${expected}, found ${show(current)}`,
    cursor.here(),
  );
}

/** The start event that the reader stands on. */
export function startOf(core: ReaderCore): XmlStartElementEvent {
  return core.current?.type === 'startElement'
    ? core.current
    : unexpected(core, 'to be on a startElement');
}

/** The step that reads an element that holds only text. */
export function textStep<T>(core: ReaderCore, result: (text: string) => T): Step<T> {
  startOf(core);
  const buffer = new TextBuffer();
  const visit = (event: XmlEvent): void => {
    if (event.type === 'startElement') unexpected(core, 'only text');
    if (event.type === 'text' || event.type === 'cdata') buffer.append(event.text);
  };
  return core.through(visit, () => result(buffer.take()));
}

/** The value of an attribute of the current start tag. A bare name has no namespace. */
export function attributeOf(core: ReaderCore, name: string): string | undefined {
  const { namespace = '', local } = parseName(name);
  return startOf(core).attributes.find((a) => a.local === local && a.namespace === namespace)
    ?.value;
}

function seek<T extends XmlEvent>(
  core: ReaderCore,
  found: (event: XmlEvent) => boolean,
): Step<T | undefined> {
  return () => {
    for (;;) {
      const event = core.advance();
      if (event === MORE || event === undefined || found(event))
        return event as T | undefined | typeof MORE;
    }
  };
}

function treeStep<T>(core: ReaderCore, result: (tree: XmlTree) => T): Step<T> {
  startOf(core);
  const builder = new TreeBuilder(core.cursor, true);
  return core.play(builder, () => result(builder.top[0] as XmlTree));
}

/** What the readers over text and over streams share, apart from typed values. */
export abstract class EventReader<Async extends boolean> {
  /** The event that the reader stands on: none before the first, or after the last. */
  get event(): XmlEvent | undefined {
    return readerCore(this).current;
  }

  /** The number of open elements. An element counts from its start event through its end event. */
  get depth(): number {
    return readerCore(this).cursor.depth;
  }

  /** Where the current event starts. */
  get position(): XmlPosition {
    return readerCore(this).cursor.here();
  }

  /** The XML declaration, once it has been passed. */
  get declaration(): XmlDeclarationEvent | undefined {
    return readerCore(this).declaration;
  }

  /** The encoding that bytes are read in, once an event has been read. A string has none. */
  get encoding(): string | undefined {
    return readerCore(this).supply.input?.detected?.encoding;
  }

  /** The namespace that a prefix means here; `''` asks for the default namespace. */
  resolveNamespace(prefix: string): string | undefined {
    return readerCore(this).cursor.scope.resolve(prefix);
  }

  /** A prefix that means a namespace here. */
  prefixOf(namespace: string): string | undefined {
    const { scope } = readerCore(this).cursor;
    const prefixes = ['xml', '', ...Object.keys(bindingsOf(scope.declarations))];
    return prefixes.findLast((prefix) => scope.resolve(prefix) === namespace);
  }

  /** Moves to the next event, or gives `undefined` at the end. */
  next(): ReaderResult<Async, XmlEvent | undefined> {
    return perform(this, (core) => () => core.advance());
  }

  /** The next event, without moving to it. */
  peek(): ReaderResult<Async, XmlEvent | undefined> {
    return perform(this, (core) => () => core.peek());
  }

  /** Moves to the next start or end tag. Text on the way is an error, unless it is white space. */
  nextTag(): ReaderResult<Async, XmlStartElementEvent | XmlEndElementEvent> {
    return perform(this, (core) => {
      const step = seek(
        core,
        (event) =>
          'local' in event || (event.type !== 'comment' && 'text' in event && !isBlank(event.text)),
      );
      return () => {
        const event = step();
        return event === MORE || (event && 'local' in event)
          ? event
          : unexpected(core, 'a start or end tag');
      };
    });
  }

  /** Gives the current event if it has this type, and this name if one is given. Else it throws. */
  require<T extends XmlEvent['type']>(type: T, name?: string): XmlEventOf<T> {
    const core = readerCore(this);
    const event = core.current;
    const named =
      name === undefined || (event && 'local' in event && passes(parseNameTest(name), event));
    if (event?.type !== type || !named)
      unexpected(core, name === undefined ? type : `${type} ${name}`);
    return event as XmlEventOf<T>;
  }

  /** Moves to the next start tag of this name, at any depth, or gives `undefined` at the end. */
  skipTo(name: string): ReaderResult<Async, XmlStartElementEvent | undefined> {
    return perform(this, (core) => {
      const test = parseNameTest(name);
      return seek<XmlStartElementEvent>(
        core,
        (event) => event.type === 'startElement' && passes(test, event),
      );
    });
  }

  /** Moves to the next event of this type, or gives `undefined` at the end. */
  skipToEvent<T extends XmlEvent['type']>(type: T): ReaderResult<Async, XmlEventOf<T> | undefined> {
    return perform(this, (core) => seek<XmlEventOf<T>>(core, (event) => event.type === type));
  }

  /** Moves from a start tag to its end tag. */
  skipElement(): ReaderResult<Async, void> {
    return perform(this, (core) => {
      startOf(core);
      return core.through(
        () => undefined,
        () => undefined,
      );
    });
  }

  /** Reads the current element's events, to be replayed. The first declares all inherited namespaces. */
  record(): ReaderResult<Async, XmlEvent[]> {
    return perform(this, (core) => {
      const namespaces = core.cursor.inScope();
      const events: XmlEvent[] = [{ ...startOf(core), namespaces }];
      return core.through(
        (event) => events.push(event),
        () => [...events, core.current!],
      );
    });
  }

  /** Reads the current element as a tree. */
  readTree(): ReaderResult<Async, XmlTree> {
    return perform(this, (core) => treeStep(core, (tree) => tree));
  }

  /** Reads the current element as standalone XML, with the namespaces it inherits. */
  readXml(): ReaderResult<Async, string> {
    return perform(this, (core) => {
      const namespaces = core.cursor.inScope();
      return treeStep(core, (tree) => {
        const { xmlVersion } = core.cursor;
        return withVersion(nodesToXml([{ ...tree, namespaces }], xmlVersion), xmlVersion);
      });
    });
  }

  /** Stops reading, and releases the source. */
  close(): ReaderResult<Async, void> {
    return readerCore(this).close() as ReaderResult<Async, void>;
  }
}
