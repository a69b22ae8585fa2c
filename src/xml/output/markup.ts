import { argumentError, describe, quote, XmlSyntaxError } from '../errors.js';
import {
  bindingFault,
  expandedName,
  isNCName,
  joinQName,
  NameSet,
  XML_NS,
  XMLNS_NS,
  XSI_NS,
  type QName,
} from '../names.js';
import { flatten, isBlank } from '../strings.js';
import type { OutputEncoding } from './encode.js';
import { Escaper, ILLEGAL } from './escape.js';
import { refuse } from './misc.js';
import { checkChoices, type OutputOptions } from './options.js';
import { Prefixes } from './prefixes.js';
import { appended } from './too-long.js';

/** A legal name to write. It remembers its tags for as long as the prefixes in scope stay the same. */
export class OutName implements QName {
  epoch = 0;
  /** The prefix and the encoding that its tags were made for. The next document has the same. */
  spelledWith: string | undefined = undefined;
  spelledIn: OutputEncoding | undefined = undefined;
  isAttribute = false;
  /** An observer may keep here what it makes of this name. */
  observed: unknown = undefined;
  /** `<name` for an element, ` name="` for an attribute. */
  start = '';
  /** An attribute's start, after the quote that ends the value before it. */
  nextStart = '';
  startTag = '';
  endTag = '';

  /** A `firm` prefix is declared where needed; otherwise any prefix in scope will do. */
  constructor(
    readonly namespace: string,
    readonly local: string,
    readonly prefix?: string,
    readonly firm = false,
  ) {
    const fault =
      typeof local !== 'string' || typeof namespace !== 'string'
        ? 'A name needs the strings namespace and local'
        : !isNCName(local)
          ? `${quote(local)} is not a legal name${local.includes(':') ? ' here: give the prefix and its namespace apart' : ''}`
          : namespace === XMLNS_NS || prefix
            ? bindingFault(prefix ?? '', namespace)
            : undefined;
    if (fault) throw new XmlSyntaxError('ILLEGAL_NAME', fault);
  }
}

export type Declarations = Readonly<Record<string, string>>;

/** Is told what the markup means, as it is written. */
export interface MarkupObserver {
  open(name: OutName): void;
  attribute(name: QName, value: string): void;
  /** The start tag has all its attributes and namespaces. */
  opened(): void;
  text(text: string): void;
  close(): void;
}

const JOIN_AT = 1 << 16;
/** To XML 1.1, a carriage return and a NEL are one line end, which must not become two. */
const LINE_END = /\r(?!\x85)\n?|\n/g;
const XSI_TYPE = new OutName(XSI_NS, 'type');

export function indentUnit(indent: number | string | undefined): string {
  if (indent === undefined) return '';
  if (typeof indent === 'string' && isBlank(indent)) return indent;
  if (Number.isInteger(indent) && (indent as number) >= 0) return ' '.repeat(indent as number);
  throw argumentError(`indent must be a number of spaces, or white space, not ${describe(indent)}`);
}

/**
 * The one place where XML is put together. It escapes, declares namespaces and indents; that the
 * calls come in a legal order is the caller's to ensure.
 */
export class Markup {
  depth = 0;
  readonly prefixes = new Prefixes();
  readonly escape: Escaper;
  readonly emptyElements: OutputOptions['emptyElements'];
  /** The prefix to choose for a namespace, when its name prefers none. */
  preferred: ReadonlyMap<string, string> | undefined = undefined;
  /** The namespaces that are declared as the default wherever an element needs them. */
  unprefixed: Set<string> | undefined;
  /** Set when the next root should leave the default namespace free for unqualified names. */
  keepDefaultFree = false;
  observer: MarkupObserver | undefined = undefined;
  /** What has been written is `joined` and then `out`, which costs 32 bytes for each of its parts. */
  private joined = '';
  private out = '';
  /** While the root's start tag can still take declarations: all up to where they go. */
  private head: string | undefined = undefined;
  private hoisting = false;
  private readonly endTags: string[] = [];
  /** From this depth in, white space would be content. */
  private verbatimFrom = Infinity;
  private afterStartTag = false;
  private atStart = true;
  private unit: string;
  private newline = '\n';
  /** The `newline` option. It is applied to whole pieces as they leave, so that writing knows nothing of it. */
  private readonly lineEnd: string | undefined;
  private breaks: string[] = [];
  // The start tag that is still open, in parts.
  private tag: OutName | undefined = undefined;
  private tagStart = '';
  private declarations = '';
  private attributes = '';
  /** Whether the last value lacks its closing quote. Each piece less is a string less to join. */
  private inValue = false;
  private type: QName | undefined = undefined;
  /** The element name that was resolved last, unless its prefix was firm. */
  private last: OutName | undefined = undefined;

  constructor(
    readonly encoding: OutputEncoding,
    options: OutputOptions = {},
  ) {
    checkChoices(options);
    this.unit = indentUnit(options.indent);
    this.unprefixed = options.defaultNamespaces && new Set([options.defaultNamespaces].flat());
    this.lineEnd = options.newline;
    this.emptyElements = options.emptyElements;
    this.escape = new Escaper(encoding, options);
  }

  /** About how many characters `take` would give. */
  get length(): number {
    return this.joined.length + this.out.length;
  }

  /** Whether the root element can still declare namespaces for its descendants. */
  get canHoist(): boolean {
    return this.hoisting;
  }

  /** Hands over what has been written, but for a start tag that is still open. */
  take(): string {
    const text = this.gather();
    return this.lineEnd === undefined ? text : text.replace(LINE_END, this.lineEnd);
  }

  private gather(): string {
    const text = appended(this.head ?? '', appended(this.joined, this.out));
    if (this.head !== undefined) this.hoisting = false;
    this.head = undefined;
    this.joined = this.out = '';
    return text;
  }

  /** Starts an element. With `spelling`, the caller has its declarations among its attributes. */
  open(name: OutName, declarations?: Declarations, spelled = false): void {
    if (this.tag !== undefined) this.finishTag(false);
    if (this.unit !== '') this.breakLine();
    if (this.depth++ === 0) this.startRoot();
    if (declarations !== undefined) this.declareAll(declarations, spelled);
    if (!this.knows(name)) this.resolveElement(name);
    this.tag = name;
    this.tagStart = name.start;
    this.endTags.push(name.endTag);
    this.observer?.open(name);
  }

  attribute(name: OutName, value: string): void {
    if (name.epoch !== this.prefixes.epoch) this.resolveAttribute(name);
    this.attributes += (this.inValue ? name.nextStart : name.start) + this.escape.attribute(value);
    this.inValue = true;
    this.observer?.attribute(name, value);
  }

  /** Whether a start tag is still open, so that its element is empty so far. */
  get inTag(): boolean {
    return this.tag !== undefined;
  }

  /** Ends the start tag that is still open, if any, so that `take` gives it. */
  endStartTag(): void {
    if (this.tag !== undefined) this.finishTag(false);
  }

  get hasXsiType(): boolean {
    return this.type !== undefined;
  }

  /** Gives the open tag an `xsi:type`. It is spelled last, when the default namespace is settled. */
  xsiType(type: QName): void {
    this.type = type;
  }

  text(text: string): void {
    if (text === '') return;
    const escaped = this.escape.text(text);
    this.keepSpace();
    if (this.tag !== undefined) this.finishTag(false);
    this.out += escaped;
    this.observer?.text(text);
  }

  cdata(text: string): void {
    this.verbatim(this.escape.cdata(text), text);
  }

  /** A whole element of text alone, the commonest case, in as few steps as it can be. */
  leaf(name: OutName, text: string): void {
    const usual = this.observer === undefined && this.knows(name);
    if (!usual || text === '' || this.depth === 0) {
      this.open(name);
      this.text(text);
      return this.close();
    }
    const escaped = this.escape.text(text);
    if (this.tag !== undefined) this.finishTag(false);
    if (name.epoch !== this.prefixes.epoch) return this.leaf(name, text);
    if (this.unit !== '') this.breakLine();
    this.out += name.startTag + escaped + name.endTag;
  }

  /** Ends an element, with the end tag as it was once spelled, if that is given. */
  close(spelling?: string): void {
    if (this.tag !== undefined && !spelling && this.emptyElements !== 'expanded') {
      this.finishTag(true);
      this.endTags.pop();
      this.depth--;
    } else {
      if (this.tag !== undefined) this.finishTag(false);
      const inline = this.depth-- >= this.verbatimFrom || this.afterStartTag;
      if (this.unit !== '' && !inline) this.breakLine();
      const endTag = this.endTags.pop()!;
      this.out += spelling?.startsWith(endTag.slice(0, -1)) ? spelling : endTag;
    }
    this.observer?.close();
    this.afterStartTag = false;
    if (this.depth < this.verbatimFrom) this.verbatimFrom = Infinity;
    this.prefixes.leave(this.depth + 1);
    if (this.out.length < JOIN_AT) return;
    this.joined = appended(this.joined, flatten(this.out));
    this.out = '';
  }

  /** A comment, an instruction or a declaration. With `what` it is, its characters are checked. */
  node(markup: string, what?: string): void {
    if (what !== undefined) this.escape.literal(markup, what);
    if (this.tag !== undefined) this.finishTag(false);
    if (this.unit !== '') this.breakLine();
    this.atStart = this.afterStartTag = false;
    this.out += markup;
  }

  /** Content that is known to be well-formed here, because it was read or escaped, and the text it stands for. */
  verbatim(markup: string, text = ''): void {
    this.keepSpace();
    if (this.tag !== undefined) this.finishTag(false);
    this.out += markup;
    this.observer?.text(text);
  }

  /** Part of the open tag as it was read: an attribute, a declaration or white space. */
  verbatimInTag(markup: string): void {
    this.attributes += this.inValue ? `"${markup}` : markup;
    this.inValue = false;
  }

  /** Stops indenting inside the current element. */
  keepSpace(): void {
    if (this.depth < this.verbatimFrom) this.verbatimFrom = this.depth;
  }

  /**
   * Indents the next element to fit a margin that the caller writes itself, or not at all without
   * one. Gives the function that undoes it.
   */
  indentFrom(margin: string | undefined, unit: string, newline: string): () => void {
    const before = [this.unit, this.newline, this.breaks, this.verbatimFrom] as const;
    this.unit = margin === undefined ? '' : unit;
    this.newline = newline;
    this.breaks = [];
    this.breaks[this.depth] = newline + (margin ?? '');
    this.verbatimFrom = Infinity;
    this.atStart = true;
    return () => {
      [this.unit, this.newline, this.breaks, this.verbatimFrom] = before;
      this.atStart = false;
    };
  }

  /** The prefix that a QName value in the open tag, or in its first text, needs for a namespace. */
  valuePrefix(namespace: string): string {
    return this.prefixFor(namespace);
  }

  private prefixFor(namespace: string): string {
    if (namespace !== '') return this.prefixes.find(namespace) ?? this.declareFresh(namespace);
    if (this.prefixes.resolve('') === '') return '';
    const { tag } = this;
    const own = this.prefixes.boundAt('', this.depth);
    const declaration = / xmlns="[^"]*"/;
    if (!tag || (own && !declaration.test(this.declarations))) {
      refuse('A name in no namespace cannot be written where a default namespace is declared');
    }
    // An unprefixed value would fall into the default namespace, so the element must leave it.
    this.declarations = this.declarations.replace(declaration, '');
    this.declare('', '');
    this.resolveElement(new OutName(tag.namespace, tag.local), true);
    return '';
  }

  /** Declares a namespace on the root, unless it has a prefix already. */
  hoist(namespace: string): void {
    if (namespace === '' || this.prefixes.resolve('') === namespace) return;
    if (this.hoisting && !this.unprefixed?.has(namespace)) this.prefixFor(namespace);
  }

  private startRoot(): void {
    this.joined = this.gather();
    this.hoisting = true;
    this.atStart = false;
  }

  private breakLine(): void {
    const { depth } = this;
    if (this.atStart) this.atStart = false;
    else if (depth < this.verbatimFrom) this.out += this.breaks[depth] ?? this.breakAt(depth);
    this.afterStartTag = false;
  }

  private breakAt(depth: number): string {
    const known = this.breaks.findLastIndex((text, i) => i < depth && text !== undefined);
    const margin = known < 0 ? this.newline : this.breaks[known]!;
    return (this.breaks[depth] = margin + this.unit.repeat(depth - Math.max(known, 0)));
  }

  private finishTag(empty: boolean): void {
    if (this.type !== undefined) this.writeType(this.type);
    const end = this.inValue ? (empty ? '"/>' : '">') : empty ? '/>' : '>';
    if (this.depth === 1) {
      this.head = this.joined + this.out + this.tagStart + this.declarations;
      this.joined = '';
      this.out = this.attributes + end;
    } else if (this.declarations === '') {
      const { tag } = this;
      const bare = !empty && this.attributes === '' && tag!.start === this.tagStart;
      this.out += bare ? tag!.startTag : this.tagStart + this.attributes + end;
    } else {
      this.out += this.tagStart + this.declarations + this.attributes + end;
    }
    this.tag = undefined;
    this.declarations = this.attributes = '';
    this.inValue = false;
    this.afterStartTag = true;
    this.observer?.opened();
  }

  private writeType({ namespace, local }: QName): void {
    const prefix = this.prefixes.resolve('') === namespace ? '' : this.prefixFor(namespace);
    this.type = undefined;
    if (XSI_TYPE.epoch !== this.prefixes.epoch) this.resolveAttribute(XSI_TYPE);
    const value = joinQName(prefix, local);
    this.attributes = `${XSI_TYPE.start}${this.escape.attribute(value)}"${this.attributes}`;
    this.observer?.attribute(XSI_TYPE, value);
  }

  private declareAll(declarations: Declarations, spelled: boolean): void {
    for (const [prefix, namespace] of Object.entries(declarations)) {
      if (spelled) this.prefixes.bind(prefix, namespace, this.depth);
      else if (this.prefixes.resolve(prefix) !== namespace) this.declare(prefix, namespace);
    }
  }

  /** Declares a prefix on the open tag. */
  declare(prefix: string, namespace: string): void {
    this.declarations += this.declaration(prefix, namespace);
    this.prefixes.bind(prefix, namespace, this.depth);
  }

  private declaration(prefix: string, namespace: string): string {
    const fault = bindingFault(prefix, namespace);
    if (fault) throw new XmlSyntaxError('BAD_NAMESPACE', `Bad namespace declaration: ${fault}`);
    if (this.escape.warnings) this.escape.legal(namespace, ILLEGAL);
    const name = prefix === '' ? 'xmlns' : `xmlns:${this.escape.name(prefix)}`;
    return ` ${name}="${this.escape.attribute(namespace)}"`;
  }

  private declareFresh(namespace: string, wish?: string, here = false): string {
    const prefix = this.prefixes.fresh(namespace, wish || this.preferred?.get(namespace));
    if (this.head !== undefined && !here) {
      this.head += this.declaration(prefix, namespace);
      this.prefixes.bindAtRoot(prefix, namespace);
    } else if (this.tag !== undefined || this.endTags.length < this.depth) {
      this.declare(prefix, namespace);
    } else {
      refuse(`The namespace ${quote(namespace)} is needed after its element's start tag ended`);
    }
    return prefix;
  }

  /** Whether an element's tags are right for here, or could be made so by the prefix of the last name. */
  private knows(name: OutName): boolean {
    const { epoch } = this.prefixes;
    if (name.epoch === epoch) return true;
    const { last } = this;
    if (last?.epoch !== epoch || name.firm) return false;
    if (last.namespace !== name.namespace || last.prefix !== name.prefix) return false;
    this.spell(name, last.spelledWith!, false);
    return true;
  }

  private resolveElement(name: OutName, replacesTag = false): void {
    const prefix = replacesTag ? this.prefixFor(name.namespace) : this.elementPrefix(name);
    this.spell(name, prefix, false);
    if (!replacesTag) return void (this.last = name.firm ? undefined : name);
    this.tagStart = name.start;
    this.endTags[this.endTags.length - 1] = name.endTag;
  }

  private elementPrefix({ namespace, prefix, firm }: OutName): string {
    const { prefixes, depth } = this;
    if (namespace === XML_NS) return 'xml';
    if (!firm && this.unprefixed?.has(namespace)) [prefix, firm] = ['', true];
    const wish = namespace === '' ? '' : prefix;
    if (wish !== undefined && prefixes.resolve(wish) === namespace) return wish;
    if (!(firm && wish !== undefined)) {
      if (prefixes.resolve('') === namespace) return '';
      const found = prefixes.find(namespace);
      if (found !== undefined) return found;
    }
    const chosen = wish ?? this.preferred?.get(namespace);
    const mayBeDefault = firm || (depth === 1 && !this.keepDefaultFree);
    const local = firm
      ? (chosen ?? '')
      : chosen === '' || (!chosen && mayBeDefault)
        ? ''
        : undefined;
    if (local !== undefined && !prefixes.boundAt(local, depth)) {
      this.declare(local, namespace);
      return local;
    }
    if (namespace === '') refuse('An element in no namespace cannot declare a default namespace');
    return prefixes.find(namespace) ?? this.declareFresh(namespace, chosen, firm);
  }

  private resolveAttribute(name: OutName): void {
    const { namespace, local, prefix: wish, firm } = name;
    const { prefixes } = this;
    let prefix = '';
    if (namespace !== '') {
      if (wish && prefixes.resolve(wish) === namespace) prefix = wish;
      else if (wish && firm && prefixes.resolve(wish) === undefined)
        this.declare((prefix = wish), namespace);
      else prefix = prefixes.find(namespace) ?? this.declareFresh(namespace, wish, firm);
    } else if (local === 'xmlns') {
      throw new XmlSyntaxError('ILLEGAL_NAME', 'xmlns declares a namespace and is no attribute');
    }
    this.spell(name, prefix, true);
  }

  private spell(name: OutName, prefix: string, isAttribute: boolean): void {
    const same = name.spelledWith === prefix && name.spelledIn === this.encoding;
    if (!same || name.isAttribute !== isAttribute) {
      const qname = this.escape.name(joinQName(prefix, name.local));
      name.start = flatten(isAttribute ? ` ${qname}="` : `<${qname}`);
      if (isAttribute) name.nextStart = flatten(`"${name.start}`);
      else [name.startTag, name.endTag] = [flatten(`<${qname}>`), flatten(`</${qname}>`)];
      [name.spelledWith, name.spelledIn, name.isAttribute] = [prefix, this.encoding, isAttribute];
    }
    name.epoch = this.prefixes.epoch;
  }
}

/** Refuses two attributes of one name, for callers whose names come from data. */
export function checkDistinct(attributes: readonly QName[]): void {
  if (attributes.length < 2) return;
  const seen = new NameSet();
  for (const attribute of attributes) {
    if (!seen.add(attribute))
      refuse(`The attribute ${quote(expandedName(attribute))} is given twice`);
  }
}
