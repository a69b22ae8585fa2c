import type { MiscEvent } from '../xml/events.js';
import type { Name } from '../xml/scope.js';
import type { Attributes, Sink } from '../xml/sink.js';
import { Frame, type State } from './state.js';

/** Drives states from the parser's events, with a stack of its own. */
export class Runner implements Sink {
  private frame: Frame;
  /** How many elements are open that the states do not see. */
  private hidden = 0;
  /** Who sees them instead, if anyone. */
  private takenOverBy: Sink | undefined = undefined;

  /** `start` stands for the document: its children are the top elements. */
  constructor(start: State, data?: unknown) {
    this.frame = new Frame(start, undefined);
    this.frame.data = data;
  }

  /** States gather their text, but a sink that has taken over may show each call to the user. */
  get takesParts(): boolean {
    return this.takenOverBy === undefined;
  }

  get ignoresSpace(): boolean {
    return this.takenOverBy === undefined && (this.hidden > 0 || this.frame.ignoresSpace);
  }

  startElement(name: Name, attributes: Attributes): void {
    if (this.hidden > 0 || this.takenOverBy !== undefined) {
      this.hidden++;
      return this.takenOverBy?.startElement(name, attributes);
    }
    const { frame } = this;
    const next = (frame.inner ??= new Frame(frame.state, frame));
    const state = frame.state.child(frame, next, name, attributes);
    if (state === undefined) {
      this.hidden = 1;
      return;
    }
    next.state = state;
    next.ignoresSpace = false;
    this.frame = next;
    this.takenOverBy = state.open(next, attributes);
  }

  endElement(name: Name): void {
    if (this.hidden > 0) {
      this.hidden--;
      return this.takenOverBy?.endElement(name);
    }
    const { frame } = this;
    this.takenOverBy = undefined;
    this.frame = frame.outer!;
    frame.state.close(frame);
    frame.data = frame.owner = frame.decoder = undefined;
  }

  text(text: string, cdata: boolean): void {
    if (this.takenOverBy !== undefined) this.takenOverBy.text(text, cdata);
    else if (this.hidden === 0) this.frame.state.text(this.frame, text);
  }

  misc(event: MiscEvent): void {
    this.takenOverBy?.misc(event);
  }
}

/** Takes the inside of an element and does nothing with it. */
export const DISCARD: Sink = {
  startElement: () => undefined,
  endElement: () => undefined,
  text: () => undefined,
  misc: () => undefined,
};
