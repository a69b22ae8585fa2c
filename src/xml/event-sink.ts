import type { Cursor } from './cursor.js';
import type { MiscEvent, XmlEvent, XmlStartElementEvent, XmlTextEvent } from './events.js';
import type { ReaderOptions } from './options.js';
import type { Name } from './scope.js';
import type { Attributes, Sink } from './sink.js';
import { detach, TextBuffer } from './strings.js';

/** Turns the parser's calls into event objects. */
export class EventSink implements Sink {
  readonly events: XmlEvent[] = [];
  private readonly buffer = new TextBuffer();
  private run: XmlTextEvent | undefined = undefined;

  constructor(
    private readonly cursor: Cursor,
    private readonly options: ReaderOptions,
  ) {}

  startElement({ namespace, local, prefix }: Name, attributes: Attributes): void {
    const { line, column } = this.cursor;
    const event: XmlStartElementEvent = {
      type: 'startElement',
      namespace,
      local,
      prefix,
      attributes: attributes.toNodes(),
      line,
      column,
    };
    const declared = this.cursor.declared();
    if (declared) event.namespaces = declared;
    this.add(event);
  }

  endElement({ namespace, local, prefix }: Name): void {
    const { line, column } = this.cursor;
    this.add({ type: 'endElement', namespace, local, prefix, line, column });
  }

  text(text: string, cdata: boolean): void {
    const { line, column, depth } = this.cursor;
    if (cdata && this.options.separateCdata)
      return this.add({ type: 'cdata', text: detach(text), line, column });
    // White space around the root element is no content, but the text of a fragment is.
    if (text === '' || (depth === 0 && !this.options.fragment)) return;
    this.run ??= { type: 'text', text: '', line, column };
    this.buffer.append(text);
  }

  misc(event: MiscEvent): void {
    const { line, column } = this.cursor;
    this.add({ ...event, line, column });
  }

  /** Ends the text that is being gathered. */
  flush(): void {
    if (!this.run) return;
    this.run.text = detach(this.buffer.take());
    this.events.push(this.run);
    this.run = undefined;
  }

  private add(event: XmlEvent): void {
    this.flush();
    this.events.push(event);
  }
}
