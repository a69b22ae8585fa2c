// PHP writes an object that occurs twice only once, even in a literal message, and then refers back to it.
import type { NodePlan } from '../plan/plan.js';
import type { ReadSession } from '../read/session.js';
import { COPY_COST, type Cursor } from '../xml/cursor.js';
import { quote, XmlBindingError, type XmlErrorCode } from '../xml/errors.js';
import type { MiscEvent, XmlEvent, XmlStartElementEvent } from '../xml/events.js';
import { EventFeed, sendEvent } from '../xml/input/event-feed.js';
import { limitError } from '../xml/limits.js';
import { XSI_NS, type QName } from '../xml/names.js';
import { bindingsOf, type Declaration, type Name } from '../xml/scope.js';
import { Attributes, type Sink } from '../xml/sink.js';
import { isBlank } from '../xml/strings.js';
import { Places, type Place } from './attribute-places.js';

const ENCODING_12 = 'http://www.w3.org/2003/05/soap-encoding';
const ID: QName = { namespace: '', local: 'id' };
const PHP_ID = /^ref\d{1,9}$/;

/** An element that may be referred to, as a stretch of the events that its block has kept. */
interface Original {
  readonly events: readonly XmlEvent[];
  readonly start: number;
  /** Where its end tag is, once that has come. */
  end?: number;
  readonly depth: number;
  readonly declarations: Declaration | undefined;
  readonly place: Place;
  /** Whether its id can be nothing but PHP's. */
  readonly certain: boolean;
}

/** The originals of one envelope, by their ids. `null` stands for an id that several have. */
export type Originals = Map<string, Original | null>;

function isId({ namespace, local }: QName, value: string): boolean {
  return local === 'id' && (namespace === '' || namespace === ENCODING_12) && PHP_ID.test(value);
}

function isReference({ namespace, local }: QName, value: string): boolean {
  return local === 'href'
    ? namespace === '' && value.startsWith('#')
    : local === 'ref' && namespace === ENCODING_12;
}

function indexIn(attributes: Attributes, test: typeof isId): number {
  for (let i = 0; i < attributes.count; i++)
    if (test(attributes.names[i]!, attributes.values[i]!)) return i;
  return -1;
}

function without({ count, names, values }: Attributes, index: number): Attributes {
  const rest = new Attributes();
  for (let i = 0; i < count; i++) if (i !== index) rest.add(names[i]!, values[i]!);
  return rest;
}

function sizeOf(event: XmlEvent): number {
  if (event.type === 'endElement') return 0;
  if (event.type === 'text' || event.type === 'cdata') return event.text.length + 1;
  if (event.type !== 'startElement') return COPY_COST + Object.values(event).join('').length;
  let size = COPY_COST * (1 + Object.keys(event.namespaces ?? {}).length) + event.local.length;
  for (const { local, value } of event.attributes) size += local.length + value.length;
  return size;
}

/** Stands before the sink of one block, and gives it a copy for each reference. It keeps only what has an id of PHP's. */
export class Repeats implements Sink {
  private readonly cursor: Cursor;
  private readonly depth: number;
  private places: Places | undefined;
  private readonly events: XmlEvent[] = [];
  private readonly open: Original[] = [];
  private inReference = false;

  constructor(
    private readonly sink: Sink,
    private readonly session: ReadSession,
    private readonly root: NodePlan,
    private readonly originals: Originals,
  ) {
    this.cursor = session.cursor;
    this.depth = this.cursor.depth;
  }

  startElement(name: Name, attributes: Attributes): void {
    if (this.inReference) this.refuseContent();
    if (attributes.count > 0) {
      const reference = indexIn(attributes, isReference);
      const original = reference < 0 ? undefined : this.originalFor(attributes, reference);
      if (original) return this.copy(original, name, attributes);
      const id = indexIn(attributes, isId);
      if (id >= 0) attributes = this.startOriginal(attributes, id);
    }
    this.start(name, attributes);
  }

  endElement(name: Name): void {
    this.inReference = false;
    if (this.open.length > 0) {
      if (this.open.at(-1)!.depth === this.cursor.depth) this.open.pop()!.end = this.events.length;
      const { line, column } = this.cursor;
      const { namespace, local } = name;
      this.events.push({ type: 'endElement', namespace, local, line, column });
    }
    this.sink.endElement(name);
  }

  text(text: string, cdata: boolean): void {
    if (this.inReference) return isBlank(text) ? undefined : this.refuseContent();
    if (this.open.length > 0) this.events.push({ type: cdata ? 'cdata' : 'text', text });
    this.sink.text(text, cdata);
  }

  misc(event: MiscEvent): void {
    if (this.open.length > 0) this.events.push(event);
    this.sink.misc(event);
  }

  private start(name: Name, attributes: Attributes): void {
    if (this.open.length > 0) {
      const { line, column } = this.cursor;
      const { namespace, local, prefix } = name;
      this.events.push({
        type: 'startElement',
        namespace,
        local,
        prefix,
        attributes: attributes.toNodes(),
        namespaces: this.cursor.declared(),
        line,
        column,
      });
    }
    this.sink.startElement(name, attributes);
  }

  /** Gives the attributes without the id, unless the class has a use for it. */
  private startOriginal(attributes: Attributes, index: number): Attributes {
    const { cursor, events, originals } = this;
    const places = (this.places ??= new Places(this.session, this.root, this.depth));
    const place = places.current();
    const certain = places.useOf(place, attributes.names[index]!) === 'nothing';
    const { depth, scope } = cursor;
    const { declarations } = scope;
    const original = { events, start: events.length, depth, declarations, place, certain };
    const id = attributes.values[index]!;
    originals.set(id, originals.has(id) ? null : original);
    this.open.push(original);
    return certain ? without(attributes, index) : attributes;
  }

  /** What the current element stands for, unless its attribute is data. */
  private originalFor(attributes: Attributes, index: number): Original | undefined {
    for (let i = 0; i < attributes.count; i++)
      if (i !== index && attributes.names[i]!.namespace !== XSI_NS) return undefined;
    const id = attributes.values[index]!.replace(/^#/, '');
    const original = this.originals.get(id);
    const places = (this.places ??= new Places(this.session, this.root, this.depth));
    const place = places.current();
    const use = places.useOf(place, attributes.names[index]!);
    if (use !== 'nothing') {
      // The class takes the attribute, so only the original can show that PHP wrote it.
      const [declared] = place.containers;
      if (!original?.certain || !declared) return undefined;
      if (use === 'field' && declared !== original.place.containers[0]) return undefined;
    }
    if (original === null) this.fail('DUPLICATE_KEY', `Several elements have the id ${quote(id)}`);
    if (original?.end !== undefined) return original;
    if (original)
      this.fail(
        'CYCLE',
        `The value with the id ${quote(id)} contains itself, and a cycle cannot be read into classes`,
      );
    if (PHP_ID.test(id))
      this.fail('DANGLING_REFERENCE', `No element before this one has the id ${quote(id)}`);
    // To follow these, every element with an id would have to be kept, in every message.
    if (places.useOf(place, ID) === 'field')
      this.fail(
        'DANGLING_REFERENCE',
        `It refers to the element whose own id is ${quote(id)}, which a literal message must repeat. In PHP, clone the object`,
      );
    return undefined;
  }

  private copy({ events, start, end, declarations }: Original, name: Name, own: Attributes): void {
    const { cursor } = this;
    const { scope, depth, line, column } = cursor;
    const content = events.slice(start, end);
    this.charge(content.reduce((size, event) => size + sizeOf(event), 0));
    // Its values may use prefixes that are not declared here.
    if (declarations !== scope.declarations) {
      for (let link = declarations; link; link = link.outer) this.charge(COPY_COST);
      for (const [prefix, namespace] of Object.entries({ '': '', ...bindingsOf(declarations) }))
        if (scope.resolve(prefix) !== namespace) scope.declare(prefix, namespace, depth);
    }
    const attributes = new Attributes();
    const top = content.shift() as XmlStartElementEvent;
    for (const { prefix = '', local, namespace, value } of top.attributes)
      attributes.add(scope.given(prefix, local, namespace), value);
    for (let i = 0; i < own.count; i++) {
      const each = own.names[i]!;
      if (each.namespace === XSI_NS && attributes.get(XSI_NS, each.local) === undefined)
        attributes.add(each, own.values[i]!);
    }
    this.start(name, attributes);
    const feed = new EventFeed(cursor, true);
    try {
      for (const event of content) {
        if (this.open.length > 0) this.events.push(event);
        sendEvent(feed, event, this.sink);
      }
    } finally {
      // The reading goes on after a header or a detail that does not fit its class.
      while (cursor.depth > depth) cursor.pop();
      Object.assign(cursor, { line, column });
    }
    this.inReference = true;
  }

  private charge(size: number): void {
    const { cursor } = this;
    if ((cursor.repeated += size) <= cursor.limits.maxRepetition) return;
    const what = 'The references of the message stand for too much';
    throw limitError(what, 'maxRepetition', cursor.limits, cursor.position());
  }

  private refuseContent(): never {
    this.fail('UNEXPECTED_CONTENT', 'An element that refers to another cannot have content too');
  }

  private fail(code: XmlErrorCode, reason: string): never {
    throw new XmlBindingError(code, reason, this.cursor.position());
  }
}
