import { shorten, type XmlErrorCode, type XmlPosition } from './errors.js';
import { limitError, resolveLimits, type Limits } from './limits.js';
import { XML_NS } from './names.js';
import { checkInputOptions, type InputOptions } from './options.js';
import type { ReasonParts } from './reason-parts.js';
import { bindingsOf, Scope, type Name } from './scope.js';
import type { Attributes } from './sink.js';
import { Warnings } from './warnings.js';

/** An element that has started. It is not reused, so it can be kept to report on later. */
export class OpenElement {
  /** Set by whoever knows that this name repeats, so that its path says `[1]` too. */
  repeats = false;

  constructor(
    readonly parent: OpenElement | undefined,
    readonly name: Name,
    readonly serial: number,
    readonly index: number,
    readonly line: number,
    readonly column: number,
    readonly preserveSpace: boolean,
  ) {}

  /** The place of this element, or of one of its attributes. */
  position(attribute?: string): XmlPosition {
    let path = attribute === undefined ? '' : `/@${shorten(attribute)}`;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    for (let open: OpenElement | undefined = this; open; open = open.parent) {
      const index = open.index > 1 || open.repeats ? `[${open.index}]` : '';
      path = `/${shorten(open.name.qname)}${index}${path}`;
    }
    return this.line === 0 ? { path } : { line: this.line, column: this.column, path };
  }
}

let closed: Scope | undefined;

/** Where the reading of a document stands: open elements, namespaces and position. */
export class Cursor {
  scope = Scope.take();
  readonly limits: Limits;
  element: OpenElement | undefined = undefined;
  depth = 0;
  /** Where the current token starts; 0 for events that came from no document. */
  line = 0;
  column = 0;
  /** The current token as it was written, if the parser was asked to keep it. */
  source = '';

  /** Stands for the parent of the top elements. */
  private readonly top = ++this.scope.serial;
  private readonly warnings: Warnings;

  constructor(options: InputOptions) {
    checkInputOptions(options);
    this.limits = resolveLimits(options.limits);
    this.warnings = new Warnings(options.onWarning);
  }

  /** Opens an element. Its namespaces must already be declared, at `depth + 1`. */
  push(name: Name, attributes: Attributes): void {
    if (this.depth >= this.limits.maxDepth) {
      throw limitError('Elements are nested too deeply', 'maxDepth', this.limits, this.here());
    }
    const parent = this.element;
    const index = this.count(name, ++this.depth, parent === undefined ? this.top : parent.serial);
    const space = attributes.qualified ? attributes.get(XML_NS, 'space') : undefined;
    const preserve = space === undefined ? parent?.preserveSpace === true : space === 'preserve';
    const { line, column } = this;
    this.element = new OpenElement(
      parent,
      name,
      ++this.scope.serial,
      index,
      line,
      column,
      preserve,
    );
  }

  pop(): void {
    this.scope.leave(this.depth--);
    this.element = this.element!.parent;
  }

  /** Ends a document that was read to its end. Whoever still asks about a prefix gets no answer. */
  close(): void {
    this.scope.giveBack();
    this.scope = closed ??= new Scope();
  }

  /** The namespaces that the current element declares, if any. */
  declared(): Record<string, string> | undefined {
    const { declarations } = this.scope;
    let outer = declarations;
    while (outer?.depth === this.depth) outer = outer.outer;
    return outer === declarations ? undefined : bindingsOf(declarations, outer);
  }

  /** The place of the current element, or of one of its attributes. */
  position(attribute?: string): XmlPosition {
    return this.element?.position(attribute) ?? this.here();
  }

  /** The place of the current token, or of a given character, inside the current element. */
  here(line = this.line, column = this.column): XmlPosition {
    const path = this.element?.position().path;
    return line === 0 ? { path } : { line, column, path };
  }

  warn(code: XmlErrorCode, reason: string, at: XmlPosition, parts?: ReasonParts): void {
    this.warnings.warn(code, reason, at, parts);
  }

  /** Numbers an element among its siblings of the same name, without a table for each parent. */
  private count(name: Name, depth: number, parent: number): number {
    let { tally } = name;
    if (tally?.depth !== depth) {
      while (tally !== undefined && tally.depth > depth) tally = tally.outer;
      if (tally?.depth !== depth) tally = { depth, parent, count: 0, outer: tally };
      name.tally = tally;
    }
    if (tally.parent === parent) return ++tally.count;
    tally.parent = parent;
    return (tally.count = 1);
  }
}
