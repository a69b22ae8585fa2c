import type { Name } from '../xml/scope.js';
import type { Attributes, Sink } from '../xml/sink.js';
import { TextBuffer } from '../xml/strings.js';

/**
 * How one kind of element is read. A state is made once and shared by all documents; what belongs
 * to one element is kept in its frame.
 */
export interface State {
  /** The element has started. Returning a sink hands it all that is inside, in place of the states. */
  open(frame: Frame, attributes: Attributes): Sink | undefined;
  /** The transition for a child, whose frame it may prepare. No state skips the child whole. */
  child(frame: Frame, next: Frame, name: Name, attributes: Attributes): State | undefined;
  text(frame: Frame, text: string): void;
  close(frame: Frame): void;
}

/** Makes a value of a text that comes in parts. Only `end` throws. */
export interface PartDecoder {
  add(text: string): void;
  end(): unknown;
}

/** One level of the runner's stack. Frames are reused from element to element. */
export class Frame {
  /** Whom the element's result is for. The parent's state sets it. */
  owner: unknown = undefined;
  /** The element's own state uses this as it likes. */
  data: unknown = undefined;
  /** Its state keeps here what took the latest child. */
  previous: unknown = undefined;
  readonly text = new TextBuffer();
  /** Takes a long text as it comes. `text` then has only the start of it. */
  decoder: PartDecoder | undefined = undefined;
  /** A state sets this when it has no use for white space in its element. */
  ignoresSpace = false;
  inner: Frame | undefined = undefined;

  constructor(
    public state: State,
    readonly outer: Frame | undefined,
  ) {}
}
