import type { Cursor } from '../cursor.js';
import { argumentError, quote, XmlSyntaxError } from '../errors.js';
import type {
  XmlDeclarationEvent,
  XmlEndElementEvent,
  XmlEvent,
  XmlStartElementEvent,
} from '../events.js';
import { limitError } from '../limits.js';
import type { Name } from '../scope.js';
import { Attributes, type Sink } from '../sink.js';

/** Drives a cursor from events, as the parser does from text. */
export class EventFeed {
  readonly attributes = new Attributes();
  private sawRoot = false;

  constructor(
    readonly cursor: Cursor,
    private readonly fragment: boolean,
  ) {}

  /** Events do not show which characters were references, so the version that they declare is taken as needed. */
  declare(event: XmlDeclarationEvent): XmlDeclarationEvent {
    if (event.version === '1.1') this.cursor.xmlVersion = '1.1';
    return event;
  }

  locate({ line = 0, column = 0 }: XmlEvent): void {
    this.cursor.line = line;
    this.cursor.column = column;
  }

  /** Moves the cursor into an element, and fills `attributes`. */
  enter(event: XmlStartElementEvent): Name {
    const { cursor, attributes } = this;
    const { scope, limits } = cursor;
    if (cursor.depth === 0 && this.sawRoot && !this.fragment) {
      this.fail(`${quote(event.local)} is a second root element`);
    }
    this.sawRoot = true;
    if (event.attributes.length > limits.maxAttributes) {
      const what = 'An element has too many attributes';
      throw limitError(what, 'maxAttributes', limits, cursor.here());
    }
    for (const [prefix, namespace] of Object.entries(event.namespaces ?? {})) {
      scope.declare(prefix, namespace, cursor.depth + 1);
    }
    attributes.clear();
    for (const { prefix = '', local, namespace, value } of event.attributes) {
      attributes.add(scope.given(prefix, local, namespace), value);
    }
    const name = scope.given(event.prefix ?? '', event.local, event.namespace);
    cursor.push(name, attributes);
    return name;
  }

  /** The name of the element that an event ends. */
  checkEnd({ local }: XmlEndElementEvent): Name {
    const name = this.cursor.element?.name;
    return name?.local === local
      ? name
      : this.fail(`The end of ${quote(local)} matches no start event`);
  }

  end(): void {
    if (this.cursor.depth === 0 && (this.sawRoot || this.fragment)) return;
    const reason = 'The events end before the root element does';
    throw new XmlSyntaxError('TRUNCATED', reason, this.cursor.here());
  }

  private fail(reason: string): never {
    throw new XmlSyntaxError('MALFORMED', reason, this.cursor.here());
  }
}

/** Moves a feed on by one event, and gives that to a sink. */
export function sendEvent(feed: EventFeed, event: XmlEvent, sink: Sink): void {
  const { cursor } = feed;
  feed.locate(event);
  switch (event.type) {
    case 'startElement':
      return sink.startElement(feed.enter(event), feed.attributes);
    case 'endElement':
      sink.endElement(feed.checkEnd(event));
      return cursor.pop();
    case 'text':
    case 'cdata':
      return sink.text(event.text, event.type === 'cdata');
    case 'declaration':
      return sink.misc(feed.declare(event));
    case 'doctype':
    case 'comment':
    case 'processingInstruction':
      return sink.misc(event);
    default:
      throw argumentError(`${quote((event as { type: string }).type)} is not a type of event`);
  }
}
