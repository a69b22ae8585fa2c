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
    const last = attribute === undefined ? '' : `/@${shorten(attribute)}`;
    const path = pathOfParent(this.parent) + stepTo(this) + last;
    return this.line === 0 ? { path } : { line: this.line, column: this.column, path };
  }
}

/** Each error and warning has a path, so a longer one loses its middle. */
const LONGEST_PATH = 2000;
/** Only of elements that have had a child. Until then, whether one repeats may still change. */
const paths = new WeakMap<OpenElement, string>();

function stepTo({ name, index, repeats }: OpenElement): string {
  return `/${shorten(name.qname)}${index > 1 || repeats ? `[${index}]` : ''}`;
}

/** Builds on the nearest path that is known, so that a fault costs the same at any depth. */
function pathOfParent(parent: OpenElement | undefined): string {
  const unknown: OpenElement[] = [];
  let open = parent;
  for (; open && !paths.has(open); open = open.parent) unknown.push(open);
  let path = open ? paths.get(open)! : '';
  for (const each of unknown.reverse()) {
    path += stepTo(each);
    if (path.length > LONGEST_PATH) {
      const end = path.slice(path.indexOf('/', path.length - 500));
      path = `${path.slice(0, path.indexOf('/', 400))}/…${end}`;
    }
    paths.set(each, path);
  }
  return path;
}

/** A namespace of this length, which is more than real ones have, may be copied any number of times. */
export const USUAL_NAMESPACE = 256;
/** The same for all that is around an element. */
export const USUAL_SURROUNDINGS = 1 << 16;
/** A declaration or an attribute costs as much to copy as so many characters more. */
export const COPY_COST = 32;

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
  /** With this set, `source` is instead all the input that has come and was in no `source` before. */
  givesAhead = false;
  /** How much of the input that was given so far lies beyond the current token. */
  ahead = 0;
  /** Set once the document has had a character that only XML 1.1 can hold. */
  xmlVersion: '1.1' | undefined = undefined;

  /** Stands for the parent of the top elements. */
  readonly top = ++this.scope.serial;
  private readonly warnings: Warnings;
  /** What has been counted against `maxRepetition`. */
  repeated = 0;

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
    if (this.scope !== closed) this.scope.giveBack();
    this.scope = closed ??= new Scope();
  }

  /** The namespaces that the current element declares, if any. */
  declared(): Record<string, string> | undefined {
    const { declarations } = this.scope;
    let outer = declarations;
    while (outer?.depth === this.depth) outer = outer.outer;
    return outer === declarations ? undefined : bindingsOf(declarations, outer);
  }

  /** All the namespaces in scope, for an element that is taken out of its document. */
  inScope(free = USUAL_SURROUNDINGS): Record<string, string> {
    const { declarations } = this.scope;
    let length = 0;
    for (let link = declarations; link; link = link.outer)
      length += link.prefix.length + link.namespace.length + COPY_COST;
    this.repeat(length, free);
    return bindingsOf(declarations);
  }

  /** Pays for one more copy of what the document wrote only once, as far as that is longer than is `free`. */
  repeat(length: number, free = USUAL_NAMESPACE): void {
    if (length <= free || (this.repeated += length - free) <= this.limits.maxRepetition) return;
    const what = 'Long namespaces or enclosing tags are copied for too many elements';
    throw limitError(what, 'maxRepetition', this.limits, this.here());
  }

  /** Refuses a long key for a large table. V8 would compare it with every other key of its length. */
  checkKey(key: unknown, table: { readonly size: number }): void {
    if (table.size < 256 || typeof key !== 'string') return;
    if (key.length <= 2 * this.limits.maxNameLength + 2) return;
    const what = 'A key in a large map or set is more than twice as long as a name may be';
    throw limitError(what, 'maxNameLength', this.limits, this.here());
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
      let added = 0;
      for (; tally !== undefined && tally.depth > depth; added--) tally = tally.outer;
      if (tally?.depth !== depth) {
        tally = { depth, parent, count: 0, outer: tally };
        added++;
      }
      this.scope.makeRoom(added);
      name.tally = tally;
    }
    if (tally.parent === parent) return ++tally.count;
    tally.parent = parent;
    return (tally.count = 1);
  }
}
