import { XmlBindingError } from '../xml/errors.js';
import type { MiscEvent } from '../xml/events.js';
import type { Name } from '../xml/scope.js';
import type { Attributes, Sink } from '../xml/sink.js';

/** Feeds a sink until what it is given does not fit, and keeps that error in place of throwing it. */
export class Tentative implements Sink {
  error: XmlBindingError | undefined;

  constructor(private readonly sink: Sink) {}

  startElement(name: Name, attributes: Attributes): void {
    this.attempt(() => this.sink.startElement(name, attributes));
  }

  endElement(name: Name): void {
    this.attempt(() => this.sink.endElement(name));
  }

  text(text: string, cdata: boolean): void {
    this.attempt(() => this.sink.text(text, cdata));
  }

  misc(event: MiscEvent): void {
    this.attempt(() => this.sink.misc(event));
  }

  private attempt(step: () => void): void {
    try {
      if (!this.error) step();
    } catch (error) {
      if (!(error instanceof XmlBindingError)) throw error;
      this.error = error;
    }
  }
}
