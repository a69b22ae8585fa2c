import { argumentError, quote, XmlSyntaxError } from './errors.js';
import type { XmlAttributeNode, XmlDoctypeEvent, XmlEvent } from './events.js';
import { bindingFault, parseName, splitQName, XML_NS, type XmlName } from './names.js';
import { outputEncoding } from './output/encode.js';
import { Markup } from './output/markup.js';
import { doctypeMarkup, refuse } from './output/misc.js';
import type { OutputOptions } from './output/options.js';
import { refuseDoctype, writeDeclaration, writeProlog } from './output/prolog.js';
import {
  checkString,
  declarable,
  firmName,
  openTag,
  writeComment,
  writeInstruction,
  writeNodes,
} from './output/tree-writer.js';
import { tooLong } from './output/too-long.js';
import { emptyRecord, isBlank } from './strings.js';
import type { XmlTree } from './tree.js';

/** A name to write: `local`, `prefix:local`, `{uri}local`, or its parts. */
export type XmlNameLike = string | XmlName;

/** A start tag that can still take attributes, so its prefixes are not resolved yet. */
interface PendingTag {
  readonly name: XmlNameLike;
  readonly attributes: [XmlNameLike, string][];
  readonly namespaces: Record<string, string>;
}

/** What a layer above may reach of a writer. */
export interface WriterCore {
  readonly markup: Markup;
  /** The depth of the element that this writer is confined to, or 0. */
  readonly floor: number;
  /** Runs code that writes one whole element. */
  element(write: () => void): void;
}

const cores = new WeakMap<MarkupWriter, WriterCore>();
let lent: Markup | undefined;

export function coreOf(writer: MarkupWriter): WriterCore {
  return cores.get(writer)!;
}

/** Makes a writer that fills the element whose start tag is open in `markup`. */
export function lend<W>(markup: Markup, make: () => W): W {
  lent = markup;
  try {
    return make();
  } finally {
    lent = undefined;
  }
}

/** Writes XML call by call. A call that would make it malformed throws, and so does every later one. */
export class MarkupWriter {
  readonly #markup: Markup;
  readonly #options: OutputOptions;
  readonly #floor: number;
  readonly #open: string[] = [];
  #pending: PendingTag | undefined;
  /** The attributes of a lent element, until its content starts. */
  #lentAttributes: Set<string> | undefined;
  #stage: 'start' | 'prolog' | 'doctype' | 'root' | 'ended' = 'start';
  #failure: { error: unknown } | undefined;
  #text = '';

  constructor(options: OutputOptions = {}) {
    this.#options = options;
    this.#markup = lent ?? new Markup(outputEncoding(options.encoding), options);
    this.#floor = this.#markup.depth;
    if (lent) [this.#stage, this.#lentAttributes] = ['root', new Set()];
    else this.#markup.escape.locate = () => ({ path: this.#path() });
    const element = (write: () => void): void => void this.#call(() => this.#element(write));
    cores.set(this, { markup: this.#markup, floor: this.#floor, element });
  }

  /** The number of open elements. */
  get depth(): number {
    return this.#open.length;
  }

  /** Writes the XML declaration, which otherwise comes by itself as the options say. */
  declaration({ standalone, version }: { standalone?: boolean; version?: string } = {}): this {
    return this.#call(() => {
      if (this.#stage !== 'start') refuse('The XML declaration must come first');
      writeDeclaration(this.#markup, this.#options.standalone ?? standalone, version);
      this.#startProlog();
    });
  }

  /** Writes the document type declaration. */
  doctype(doctype: Omit<XmlDoctypeEvent, 'type'>): this {
    return this.#call(() => {
      this.#settle();
      if (this.#stage !== 'prolog') refuseDoctype();
      this.#stage = 'doctype';
      this.#markup.node(doctypeMarkup(doctype), 'DOCTYPE');
    });
  }

  /** Starts an element. A bare name is in the default namespace in scope; `{}name` is in none. */
  startElement(name: XmlNameLike, attributes: Readonly<Record<string, string>> = {}): this {
    this.#call(() => {
      checkName(name);
      this.#element(() => {
        const atRoot = this.#markup.depth === 0;
        const namespaces = Object.assign(emptyRecord<string>(), atRoot && this.#options.prefixes);
        this.#pending = { name, attributes: [], namespaces };
        this.#open.push(typeof name === 'string' ? name : name.local);
      });
    });
    for (const [key, value] of Object.entries(attributes)) this.attribute(key, value);
    return this;
  }

  /** Adds an attribute to the element just started. `xmlns` and `xmlns:p` declare a namespace. */
  attribute(name: XmlNameLike, value: string): this {
    if (typeof name === 'string' && /^xmlns(:.|$)/.test(name)) {
      return this.namespace(name.slice(6), value);
    }
    return this.#call(() => {
      checkName(name);
      value = this.#markup.escape.legal(checkString(value, 'An attribute value'));
      if (this.#pending) return void this.#pending.attributes.push([name, value]);
      if (!this.#lentAttributes) refuse('An attribute must come right after its start tag');
      const resolved = this.#resolve(name, {}, true);
      const key = `{${resolved.namespace}}${resolved.local}`;
      if (this.#lentAttributes.has(key)) refuse(`The attribute ${resolved.local} is given twice`);
      this.#lentAttributes.add(key);
      this.#markup.attribute(firmName(resolved), value);
    });
  }

  /** Declares a prefix on the element just started; `''` is the default namespace. */
  namespace(prefix: string, namespace: string): this {
    return this.#call(() => {
      const fault = bindingFault(prefix, checkString(namespace, 'A namespace'));
      if (fault) throw new XmlSyntaxError('BAD_NAMESPACE', `Bad namespace declaration: ${fault}`);
      const bound = this.#markup.prefixes.resolve(prefix);
      if (this.#pending) this.#pending.namespaces[prefix] = namespace;
      else if (!this.#lentAttributes) refuse('A namespace must come right after its start tag');
      else if (bound === undefined) this.#markup.declare(prefix, namespace);
      else if (bound !== namespace) refuse(`The prefix ${quote(prefix)} is in use here`);
    });
  }

  /** Ends the start tag now, so that `take` gives it. The element gets an end tag even if it stays empty. */
  startContent(): this {
    return this.#call(() => {
      this.#settle();
      this.#markup.endStartTag();
    });
  }

  /** Ends the innermost open element. */
  endElement(): this {
    return this.#call(() => {
      if (this.#open.length === 0) refuse('There is no open element to end');
      this.#settle();
      this.#open.pop();
      this.#markup.close();
    });
  }

  /** Writes a whole element that holds only text. */
  element(name: XmlNameLike, text = '', attributes?: Readonly<Record<string, string>>): this {
    return this.startElement(name, attributes).text(text).endElement();
  }

  /** Writes text, escaped. From here to its end, the element is not indented. */
  text(text: string): this {
    return this.#call(() => {
      const outside = this.#outside() && isBlank(checkString(text, 'Text'));
      // Space before the declaration would be a fault, and with `indent` it is ours to place.
      if (outside && (this.#stage === 'start' || this.#options.indent)) return;
      this.#settle();
      if (outside) return this.#markup.verbatim(text);
      if (this.#outside()) refuse(`The text ${quote(text)} is outside the root element`);
      this.#markup.text(checkString(text, 'Text'));
    });
  }

  /** Writes a CDATA section, split where it must be. */
  cdata(text: string): this {
    return this.#call(() => {
      this.#settle();
      if (this.#outside()) refuse('A CDATA section cannot be outside the root element');
      this.#markup.cdata(checkString(text, 'Text'));
    });
  }

  /** Writes a comment. */
  comment(text: string): this {
    return this.#call(() => {
      this.#settle();
      writeComment(this.#markup, text);
    });
  }

  /** Writes a processing instruction. */
  processingInstruction(target: string, data = ''): this {
    return this.#call(() => {
      this.#settle();
      writeInstruction(this.#markup, target, data);
    });
  }

  /** Writes a generic tree; as the root, with its prolog and epilog. */
  tree(tree: XmlTree): this {
    const whole = this.#outside();
    this.#markup.escape.needed = tree.xmlVersion;
    if (whole) for (const event of tree.prolog ?? []) this.write(event);
    this.#call(() => this.#element(() => writeNodes(this.#markup, [tree])));
    if (whole) for (const event of tree.epilog ?? []) this.write(event);
    return this;
  }

  /** Writes an event. Namespaces that its names need are declared. */
  write(event: XmlEvent): this {
    switch (event.type) {
      case 'startElement':
        this.startElement(event);
        for (const [prefix, uri] of Object.entries(declarable(event.namespaces) ?? {}))
          this.namespace(prefix, uri);
        for (const attribute of event.attributes) this.attribute(attribute, attribute.value);
        return this;
      case 'endElement':
        if (this.#mayEnd(event.local)) return this.endElement();
        return this.#call(() => refuse(`The end of ${quote(event.local)} matches no start`));
      case 'text':
        return this.text(event.text);
      case 'cdata':
        return this.cdata(event.text);
      case 'comment':
        return this.comment(event.text);
      case 'processingInstruction':
        return this.processingInstruction(event.target, event.data);
      case 'doctype':
        return this.doctype(event);
      case 'declaration':
        return this.#wantsDeclaration() ? this.declaration(event) : this;
      default:
        throw argumentError(`${quote(String((event as { type: unknown }).type))} is no event type`);
    }
  }

  /** Hands over the text written since the last call, so that a long document can be streamed. */
  take(): string {
    if (this.#floor > 0) refuse('This writer fills one element; its owner takes the text');
    // After an empty text, the start tag can take no more attributes, and so need not wait.
    this.#call(() => this.#pending ?? this.#markup.endStartTag());
    return this.#markup.take();
  }

  /** Checks that the document is complete, and gives the text that has not been taken. */
  end(): string {
    if (this.#stage === 'ended') return this.#text;
    this.#call(() => {
      if (this.#open.length > 0) refuse(`The element ${quote(this.#open.at(-1)!)} is still open`);
      if (this.#stage !== 'root' && !this.#options.fragment) refuse('There is no root element');
      if (this.#floor === 0) this.#text = this.#markup.take();
    });
    this.#stage = 'ended';
    return this.#text;
  }

  /** The same as `end`. */
  toString(): string {
    return this.end();
  }

  #call(write: () => void): this {
    if (this.#failure) throw this.#failure.error;
    if (this.#stage === 'ended') refuse('The writer has ended');
    try {
      write();
    } catch (error) {
      const path = this.#floor === 0 ? this.#path() : undefined;
      const placeless = error instanceof XmlSyntaxError && error.path === undefined;
      // Asking before each addition whether it fits would slow them all.
      const full = error instanceof RangeError && this.#markup.length > 2 ** 27;
      const placed = placeless
        ? new XmlSyntaxError(error.code, error.reason, { path })
        : full
          ? tooLong('document', error)
          : error;
      this.#failure = { error: placed };
      throw placed;
    }
    return this;
  }

  #path(): string {
    return `/${this.#open.join('/')}`;
  }

  #mayEnd(local: string): boolean {
    const open = this.#open.at(-1);
    return open === undefined || open === local || open.replace(/.*[:}]/, '') === local;
  }

  #outside(): boolean {
    return this.#open.length === 0 && this.#floor === 0 && !this.#options.fragment;
  }

  #wantsDeclaration(): boolean {
    return this.#floor === 0 && (this.#options.declaration ?? !this.#options.fragment);
  }

  #element(write: () => void): void {
    this.#settle();
    if (this.#outside() && this.#stage === 'root') {
      refuse('A document has one root element. Pass fragment: true to write several');
    }
    this.#stage = 'root';
    write();
  }

  #startProlog(): void {
    const { prolog, fragment } = this.#options;
    this.#stage = writeProlog(this.#markup, prolog, fragment) ? 'doctype' : 'prolog';
  }

  /** Writes what must come before any content: the declaration, or the tag that was started. */
  #settle(): void {
    if (this.#stage === 'start' && this.#wantsDeclaration()) this.declaration();
    if (this.#stage === 'start') this.#startProlog();
    this.#lentAttributes = undefined;
    if (!this.#pending) return;
    const { name, attributes, namespaces } = this.#pending;
    this.#pending = undefined;
    const nodes = attributes.map(([key, value]): XmlAttributeNode => {
      return { ...this.#resolve(key, namespaces, true), value };
    });
    openTag(this.#markup, this.#resolve(name, namespaces, false), nodes, namespaces);
    const space = nodes.find((node) => node.namespace === XML_NS && node.local === 'space');
    if (space?.value === 'preserve') this.#markup.keepSpace();
  }

  #resolve(name: XmlNameLike, own: Record<string, string>, attribute: boolean): XmlName {
    if (typeof name !== 'string') {
      return { namespace: name.namespace, local: name.local, prefix: name.prefix };
    }
    const { namespace, local } = parseName(name);
    if (namespace !== undefined) return { namespace, local };
    const [prefix, bare] = splitQName(name)!;
    if (attribute && prefix === '') return { namespace: '', local };
    const bound = Object.hasOwn(own, prefix) ? own[prefix] : this.#markup.prefixes.resolve(prefix);
    if (bound !== undefined) return { namespace: bound, local: bare, prefix };
    const reason = `The prefix of ${quote(name)} is not declared. Call namespace(), or write {uri}${bare}`;
    throw new XmlSyntaxError('BAD_NAMESPACE', reason);
  }
}

function checkName(name: XmlNameLike): void {
  if (typeof name !== 'string') return void firmName(name);
  const { namespace, local } = parseName(name);
  if (namespace !== undefined) firmName({ namespace, local });
  else if (!splitQName(name)) {
    throw new XmlSyntaxError('ILLEGAL_NAME', `${quote(name)} is not a legal name`);
  }
}
