import { aliasOf, isLoose, type NameTable } from '../machine/name-table.js';
import type { Class, XmlHooks } from '../model/types.js';
import type { Registry } from '../plan/registry.js';
import type { ParseContext } from '../values/simple-type.js';
import type { Cursor } from '../xml/cursor.js';
import type { XmlEvent } from '../xml/events.js';
import type { QName } from '../xml/names.js';
import { shortLived } from '../xml/short-lived.js';
import type { Sink } from '../xml/sink.js';
import { combine, type ReadExtension } from './extension.js';
import { Faults } from './faults.js';
import { Ids } from './ids.js';
import type { ReadOptions } from './options.js';

/** What is being read: a whole document, the records on a path, one element, or data that is no XML. */
export type ReadPurpose = 'document' | 'records' | 'element' | 'data';

/** What reading needs from the layers above it. */
export interface ReadSetup {
  readonly registry: Registry;
  /** The extensions that a session's options and context ask for. */
  extensions(session: ReadSession): ReadExtension[];
  /** A reader on the start of some recorded events, for a class that reads its own element. */
  readerFor(events: XmlEvent[], session: ReadSession): unknown;
}

/** An instance with an `afterUnmarshal` method, and what will be its parent. */
interface DueHook {
  readonly instance: object | undefined;
  readonly parent: { readonly instance: object | undefined } | undefined;
}

/** What the states share while one document is read. */
export class ReadSession implements ParseContext {
  readonly registry: Registry;
  readonly userContext: unknown;
  readonly loose: boolean;
  readonly extension: ReadExtension | undefined;
  ids: Ids;
  /** The class that the caller has named for the top element, whatever its name is. */
  topClass: Class | undefined = undefined;
  /** How many skipped names have been compared with the fields. */
  skipped = 0;
  /** The instances whose `afterUnmarshal` is due, children first. */
  readonly hooks: DueHook[] = [];

  readonly resolveNamespace = shortLived((prefix: string): string | undefined =>
    this.cursor.scope.resolve(prefix),
  );

  constructor(
    readonly cursor: Cursor,
    readonly setup: ReadSetup,
    readonly options: ReadOptions,
    readonly purpose: ReadPurpose,
    readonly faults = new Faults(cursor, options),
  ) {
    this.registry = setup.registry;
    this.userContext = options.userContext;
    this.loose = isLoose(options);
    this.ids = new Ids(cursor, faults);
    this.extension = combine(setup.extensions(this));
  }

  /** A session for one element of the same document, with ids and hooks of its own. */
  fork(): ReadSession {
    return new ReadSession(this.cursor, this.setup, this.options, 'element', this.faults);
  }

  find<T>(table: NameTable<T>, name: QName): T | undefined {
    return table.get(name) ?? this.findLoosely(table, name);
  }

  findLoosely<T>(table: NameTable<T>, name: QName): T | undefined {
    return this.loose ? table.getLoosely(name, this.options) : undefined;
  }

  /** The name that the model has for one of the document's. */
  modelName({ namespace, local }: QName): QName {
    return { namespace: aliasOf(namespace, this.options), local };
  }

  /** The sink to give a document to: the states, behind whatever the extensions put before them. */
  sinkFor(states: Sink): Sink {
    return this.extension?.before?.(states) ?? states;
  }

  /** Resolves references and runs hooks, when a document or a record is complete. */
  settle(): void {
    this.ids.resolve();
    this.extension?.resolved?.();
    if (this.hooks.length === 0) return;
    for (const { instance, parent } of this.hooks.splice(0)) {
      (instance as XmlHooks).afterUnmarshal!(parent?.instance, this.userContext);
    }
  }
}
