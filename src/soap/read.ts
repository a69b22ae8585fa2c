import { registryOf } from '../api/context.js';
import { readSetup } from '../api/reader.js';
import { serviceOptions, type ReadBodyOptions } from '../http/message.js';
import type { NameTable } from '../machine/name-table.js';
import type { Class } from '../model/types.js';
import { rootNode } from '../plan/root.js';
import { rootTable } from '../plan/wildcard.js';
import { ReadSession } from '../read/session.js';
import { TopState } from '../read/top.js';
import { Cursor } from '../xml/cursor.js';
import { printable, quote, XmlBindingError } from '../xml/errors.js';
import type { MiscEvent } from '../xml/events.js';
import { HTML_HINT } from '../xml/input/diagnose.js';
import { readSource, type Reading } from '../xml/input/pump.js';
import type { XmlSource } from '../xml/input/source.js';
import { showName, type QName } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import { Attributes, tee, type Sink } from '../xml/sink.js';
import { isBlank, trim } from '../xml/strings.js';
import { TreeBuilder, type XmlTree } from '../xml/tree.js';
import {
  DIALECTS,
  received,
  SoapFault,
  type SoapEnvelope,
  type SoapHeader,
  type SoapVersion,
} from './envelope.js';
import { readFault } from './fault.js';
import { translationFor, type Expectation, type Translation } from './layout.js';
import { Repeats, type Originals } from './repeats.js';
import { Tentative } from './tentative.js';

/** The options of `unmarshalEnvelope`. */
export interface UnmarshalEnvelopeOptions<B> extends Omit<
  ReadBodyOptions,
  'rootName' | 'fragment' | 'preserve'
> {
  /** The classes that the body may be. */
  body: readonly Class<B>[];
  /** The headers that are understood. Any other that says `mustUnderstand` is a fault. */
  headers?: readonly Class[];
  /** The classes of a fault's detail. */
  faults?: readonly Class[];
  /** The roles that this node plays, beside that of the final receiver. */
  roles?: readonly string[];
}

/** What a client or server adds to them. */
export interface ReceiveOptions<B> extends UnmarshalEnvelopeOptions<B> {
  /** Whether a header is understood though it has no class. */
  understands?: (name: QName) => boolean;
  likely?: Expectation['likely'];
}

/** An element that is being read into an instance or a tree. */
interface Block {
  readonly sink: Sink;
  readonly depth: number;
  readonly done?: () => void;
}

/** Reads an envelope's frame itself, and streams each block in it into the machine. */
export class EnvelopeReading<B> implements Reading<SoapEnvelope<B>>, Sink {
  readonly cursor: Cursor;
  readonly sink: Sink;
  version: SoapVersion | undefined;
  readonly headers: SoapHeader[] = [];
  private readonly translation: Translation | undefined;
  private session: ReadSession;
  /** What is wrong with headers and details. It stops any message but a fault, which must get through. */
  private readonly misfits: XmlBindingError[] = [];
  private readonly notUnderstood: QName[] = [];
  private readonly details: object[] = [];
  private readonly blocks: Block[] = [];
  private readonly originals: Originals = new Map();
  private section: 'Header' | 'Body' | undefined;
  private fault: TreeBuilder | undefined;
  private body: B | SoapFault | undefined;
  private filled = false;

  constructor(readonly options: ReceiveOptions<B>) {
    this.cursor = new Cursor(options);
    this.translation = translationFor(this.cursor, options as Expectation);
    this.sink = this.translation ?? this;
    this.session = new ReadSession(
      this.cursor,
      readSetup(registryOf(options.context)),
      options,
      'element',
    );
  }

  get hasFault(): boolean {
    return this.fault !== undefined;
  }

  startElement(name: Name, attributes: Attributes): void {
    const { depth, element } = this.cursor;
    const inDetail =
      this.blocks.length === 1 &&
      this.fault &&
      depth === 5 &&
      /^[dD]etail$/.test(element!.parent!.name.local);
    if (inDetail)
      this.openTentatively(name, attributes, this.tableOf(this.options.faults).get(name), (entry) =>
        this.details.push(entry),
      );
    else if (this.blocks.length > 0) this.blocks.at(-1)!.sink.startElement(name, attributes);
    else if (this.fault) this.skip(name, attributes);
    else if (depth === 1) this.startEnvelope(name);
    else if (depth === 2) this.startSection(name);
    else if (this.section === 'Header') this.startHeader(name, attributes);
    else this.startBody(name, attributes);
  }

  endElement(name: Name): void {
    const block = this.blocks.at(-1);
    block?.sink.endElement(name);
    if (block?.depth === this.cursor.depth) this.blocks.pop()!.done?.();
  }

  text(text: string, cdata: boolean): void {
    if (this.blocks.length > 0) this.blocks.at(-1)!.sink.text(text, cdata);
    else if (!isBlank(text))
      this.refuse(`The text ${quote(trim(text))} cannot stand in the frame of an envelope`);
  }

  misc(event: MiscEvent): void {
    this.blocks.at(-1)?.sink.misc(event);
  }

  finish(): SoapEnvelope<B> {
    try {
      this.translation?.replay(this);
    } catch (error) {
      this.recover(error);
    }
    if (this.section !== 'Body') this.refuse('The envelope has no Body');
    if (this.fault) this.warnOfMisfits();
    else {
      this.checkHeaders();
      this.session.faults.finish();
    }
    return { version: this.version!, headers: this.headers, body: this.body };
  }

  recover(error: unknown): never {
    return this.session.faults.abort(error);
  }

  private startEnvelope(name: Name): void {
    this.version = (['1.1', '1.2'] as const).find(
      (version) => DIALECTS[version].namespace === name.namespace,
    );
    if (name.local !== 'Envelope') {
      const hint = name.local.toLowerCase() === 'html' ? `. ${HTML_HINT}` : '';
      throw new XmlBindingError(
        'WRONG_ROOT',
        `Expected a SOAP Envelope, but the document has ${showName(name)}${hint}`,
        this.cursor.position(),
      );
    }
    if (!this.version)
      throw received(
        new SoapFault(
          'VersionMismatch',
          `${printable(showName(name))} is no envelope of SOAP 1.1 or 1.2`,
        ),
      );
  }

  private startSection(name: Name): void {
    const ours = name.namespace === DIALECTS[this.version!].namespace;
    const fits =
      name.local === 'Header'
        ? this.section === undefined
        : name.local === 'Body' && this.section !== 'Body';
    if (!ours || !fits)
      this.refuse(`Expected an optional Header and then a Body, but found ${showName(name)}`);
    this.section = name.local as 'Header' | 'Body';
  }

  /** Nothing of the body may be acted on if a header is refused, so it is not even read. */
  private checkHeaders(): void {
    const { notUnderstood, misfits } = this;
    if (notUnderstood.length > 0) {
      const names = printable(notUnderstood.slice(0, 5).map(showName).join(', '));
      const reason = `The header ${names} is not understood`;
      throw received(new SoapFault('MustUnderstand', reason, { notUnderstood }));
    }
    if (misfits[0]) throw misfits[0];
  }

  private warnOfMisfits(): void {
    const { misfits } = this;
    try {
      this.session.faults.finish();
    } catch (collected) {
      misfits.push(...(collected as XmlBindingError).errors!);
    }
    for (const misfit of misfits)
      this.cursor.warn(misfit.code, `${misfit.reason}. The fault is read all the same`, misfit);
  }

  private note(misfit: XmlBindingError): void {
    if (this.misfits.length < MAX_MISFITS) this.misfits.push(misfit);
  }

  /** Passes over an element that follows a fault. */
  private skip(name: Name, attributes: Attributes): void {
    this.note(this.unexpected(`${showName(name)} follows the fault, and is left out`));
    this.open(name, attributes, undefined, () => undefined);
  }

  private startHeader(name: Name, attributes: Attributes): void {
    const { namespace, role: roleName, ourRoles } = DIALECTS[this.version!];
    const flag = attributes.get(namespace, 'mustUnderstand') ?? '0';
    if (!/^\s*(0|1|true|false)\s*$/.test(flag))
      this.note(this.unexpected(`mustUnderstand must be 1 or 0, not ${quote(flag)}`));
    const mustUnderstand = /^\s*(1|true)\s*$/.test(flag);
    const role = attributes.get(namespace, roleName);
    const forUs = [...ourRoles, ...(this.options.roles ?? [])].includes(role?.trim() ?? '');
    // A header that is meant for another node stays a tree, so that no one here acts on it by mistake.
    const type = forUs ? this.tableOf(this.options.headers).get(name) : undefined;
    if (forUs && mustUnderstand && !type && !this.options.understands?.(name))
      this.notUnderstood.push({ namespace: name.namespace, local: name.local });
    this.openTentatively(name, attributes, type, (value) =>
      this.headers.push({ value, mustUnderstand, role }),
    );
  }

  private startBody(name: Name, attributes: Attributes): void {
    if (this.filled) this.refuse(`A body holds one element, and ${showName(name)} is a second`);
    this.filled = true;
    if (name.local === 'Fault' && name.namespace === DIALECTS[this.version!].namespace) {
      const sink = (this.fault = new TreeBuilder(this.cursor, true));
      this.blocks.push({
        sink,
        depth: 3,
        done: () => (this.body = received(readFault(sink.top[0] as XmlTree, this.details))),
      });
      return sink.startElement(name, attributes);
    }
    this.checkHeaders();
    const table = this.tableOf(this.options.body as readonly Class[]);
    const type = this.session.find(table, name);
    if (type) return this.open(name, attributes, type, (value) => (this.body = value as B));
    const expected = table.entries.slice(0, 8).map(showName).join(' or ') || 'an empty body';
    throw new XmlBindingError(
      'WRONG_ROOT',
      `Expected ${expected}, but the body has ${showName(name)}`,
      this.cursor.position(),
    );
  }

  private open(
    name: Name,
    attributes: Attributes,
    type: Class | undefined,
    take: (value: object) => unknown,
  ): void {
    const { cursor } = this;
    if (!type) {
      const sink = new TreeBuilder(cursor, true);
      this.blocks.push({ sink, depth: cursor.depth, done: () => take(sink.top[0] as XmlTree) });
      return sink.startElement(name, attributes);
    }
    const sink = this.sinkFor(type, take);
    this.blocks.push({ sink, depth: cursor.depth });
    sink.startElement(name, this.ownOf(attributes, type));
  }

  /** Reads an element as a tree too, which stands in for the instance if it does not fit its class. */
  private openTentatively(
    name: Name,
    attributes: Attributes,
    type: Class | undefined,
    take: (value: object) => unknown,
  ): void {
    // Errors are slow to make, and a message can hold any number of bad blocks.
    if (!type || this.misfits.length === MAX_MISFITS)
      return this.open(name, attributes, undefined, take);
    const { cursor, session } = this;
    const collected = session.faults.count;
    let instance: object | undefined;
    const typed = new Tentative(this.sinkFor(type, (value) => (instance = value)));
    const tree = new TreeBuilder(cursor, true);
    const done = (): void => {
      if (typed.error) {
        this.note(typed.error);
        // The references and hooks of the half-read block must not fall to the next one.
        this.session = session.fork();
      }
      if (typed.error || session.faults.count > collected) take(tree.top[0] as XmlTree);
      else if (instance) take(instance);
    };
    this.blocks.push({ sink: tee(tree, typed), depth: cursor.depth, done });
    tree.startElement(name, attributes);
    typed.startElement(name, this.ownOf(attributes, type));
  }

  private sinkFor(type: Class, take: (value: object) => unknown): Sink {
    const { session } = this;
    const node = rootNode(session.registry, type, undefined);
    const top = new TopState(
      session,
      () => node,
      (value) => value && take(value),
    );
    return new Repeats(session.sinkFor(top.runner()), session, node, this.originals);
  }

  private ownOf(attributes: Attributes, type: Class): Attributes {
    // SOAP's attributes are the envelope's business, unless the class has a field for one, as in ebXML.
    const fields = rootNode(this.session.registry, type, undefined).family?.declared.content
      .attributes;
    const own = new Attributes();
    for (let i = 0; i < attributes.count; i++) {
      const name = attributes.names[i]!;
      if (name.namespace !== DIALECTS[this.version!].namespace || fields?.get(name))
        own.add(name, attributes.values[i]!);
    }
    return own;
  }

  private tableOf(classes: readonly Class[] = NONE): NameTable<Class> {
    if (!tables.has(classes)) tables.set(classes, rootTable(classes, 'The SOAP service'));
    return tables.get(classes)!;
  }

  private refuse(reason: string): never {
    throw this.unexpected(reason);
  }

  private unexpected(reason: string): XmlBindingError {
    return new XmlBindingError('UNEXPECTED_CONTENT', reason, this.cursor.position());
  }
}

const MAX_MISFITS = 100;
const NONE: readonly Class[] = [];
const tables = new WeakMap<readonly Class[], NameTable<Class>>();

/** Reads a SOAP 1.1 or 1.2 message. A fault in it is its body. In any other message, a header that is not understood throws one. */
export function unmarshalEnvelope<B extends object>(
  source: XmlSource,
  options: UnmarshalEnvelopeOptions<B>,
): Promise<SoapEnvelope<B>> {
  return readSource(source, () => new EnvelopeReading(serviceOptions(options)));
}
