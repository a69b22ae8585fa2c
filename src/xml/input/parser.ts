import type { Cursor } from '../cursor.js';
import { Dtd } from '../dtd/dtd.js';
import { Entities, MAX_ENTITY_NESTING, type EntityHost } from '../dtd/entities.js';
import type { Fail } from '../dtd/scanner.js';
import {
  quote,
  shorten,
  XmlLimitError,
  XmlSyntaxError,
  type XmlErrorCode,
  type XmlPosition,
} from '../errors.js';
import type { MiscEvent } from '../events.js';
import { limitError } from '../limits.js';
import type { InputOptions } from '../options.js';
import { shortLived } from '../short-lived.js';
import type { Sink } from '../sink.js';
import { isBlank, isSpace, trim } from '../strings.js';
import { diagnoseText, HTML_HINT, looksLikeHtml } from './diagnose.js';
import { StartTag } from './start-tag.js';
import { Tokenizer, type TokenListener } from './tokenizer.js';

const HEAD_LENGTH = 100;
/** A name is judged when it ends, unless it has gone this far past its limit without ending. */
const NAME_OVERRUN = 1 << 16;

/** Makes a well-formed document of the tokenizer's tokens: nesting, entities, the DTD and limits. */
export class Parser implements TokenListener, EntityHost {
  private readonly tokenizer: Tokenizer;
  private readonly tag: StartTag;
  private readonly entities: Entities;
  private readonly maxTokenLength: number;
  /** The lower of the two limits that a name must keep to. */
  private readonly longestName: number;
  private dtd: Dtd | undefined = undefined;
  private readingDtd = false;
  /** The start of the input, from which a failure tells what it was instead. */
  private head = '';
  private sawRoot = false;
  private textLength = 0;
  private expanded = 0;
  /** The depth at which the entity being expanded began, or -1. It may close nothing above. */
  private entityDepth = -1;

  constructor(
    private readonly cursor: Cursor,
    private readonly sink: Sink,
    private readonly options: InputOptions,
    private readonly keepSource = false,
  ) {
    const { fragment, strict } = options;
    this.maxTokenLength = cursor.limits.maxTokenLength;
    this.longestName = Math.min(this.maxTokenLength, cursor.limits.maxNameLength);
    this.tokenizer = new Tokenizer(this, { fragment, strict, keepSource });
    this.tag = new StartTag(cursor, this);
    this.entities = new Entities(this, options.entities);
  }

  write(text: string): void {
    if (this.head.length < HEAD_LENGTH) {
      let start = 0;
      while (this.head === '' && start < text.length && isSpace(text.charCodeAt(start))) start++;
      this.head += text.slice(start, start + HEAD_LENGTH);
      if (this.head !== '' && this.head[0] !== '<' && !this.options.fragment) {
        throw new XmlSyntaxError('NOT_XML', diagnoseText(trim(this.head)), this.next());
      }
    }
    this.tokenizer.feed(text);
    this.checkLength(this.tokenizer.pendingLength);
    this.checkName(this.tokenizer.pendingNameLength - NAME_OVERRUN);
  }

  end(): void {
    const complete = this.tokenizer.finish();
    const open = this.cursor.element;
    const fail = (code: XmlErrorCode, reason: string): never =>
      this.fault(code, reason, this.tokenizer.line, this.tokenizer.column + 1);
    if (open || !complete) {
      const inside = open ? `<${shorten(open.name.qname)}> of line ${open.line}` : 'its markup';
      fail('TRUNCATED', `The input ends inside ${inside}: it was cut off, or a tag is not closed`);
    }
    if (this.sawRoot || this.options.fragment) return;
    if (this.head === '') fail('EMPTY_INPUT', 'The input is empty');
    fail('TRUNCATED', 'The input ends before any root element: it is empty or was cut off');
  }

  /** The place of the next character, for faults that the decoder finds. */
  next(): XmlPosition {
    return this.cursor.here(this.tokenizer.line, this.tokenizer.column + 1);
  }

  attribute(qname: string, value: string): void {
    this.checkName(qname.length);
    this.checkLength(value.length);
    this.locate();
    this.tag.add(qname, value);
  }

  startTag(qname: string, from: Tokenizer): void {
    const { cursor, tag } = this;
    this.begin(from);
    this.checkName(qname.length);
    if (cursor.depth === 0) this.startRoot(qname);
    const rules = this.dtd?.attributes.get(qname);
    if (rules !== undefined) tag.apply(rules);
    const name = tag.resolve(qname);
    this.textLength = 0;
    cursor.push(name, tag.attributes);
    this.sink.startElement(name, tag.attributes);
  }

  endTag(qname: string | undefined, from: Tokenizer): void {
    const { cursor } = this;
    this.begin(from);
    const open = cursor.element;
    if (open === undefined || cursor.depth === this.entityDepth) {
      this.fail('MALFORMED', `The end tag </${shorten(qname!)}> has no start tag`);
    }
    if (qname !== undefined && qname !== open.name.qname) {
      const expected = `</${shorten(open.name.qname)}>, to close the tag of line ${open.line}`;
      this.fail('MALFORMED', `Found </${shorten(qname)}> but expected ${expected}`);
    }
    this.textLength = 0;
    this.sink.endElement(open.name);
    cursor.pop();
  }

  openName(): string {
    return this.cursor.element?.name.qname ?? '';
  }

  text(text: string, cdata: boolean, from: Tokenizer): void {
    this.begin(from);
    if (this.cursor.depth > 0) this.textLength += text.length;
    else if (!this.options.fragment && (cdata || !isBlank(text))) this.outsideRoot(text);
    this.checkLength(Math.max(this.textLength, text.length));
    this.sink.text(text, cdata);
  }

  ignoresSpace(length: number): boolean {
    return (
      this.textLength === 0 && length <= this.maxTokenLength && this.sink.ignoresSpace === true
    );
  }

  takesParts(): boolean {
    return this.cursor.depth > 0 && this.sink.takesParts === true;
  }

  misc(event: MiscEvent, from: Tokenizer): void {
    this.begin(from);
    if (event.type === 'declaration') {
      this.checkName(Math.max(event.version.length, event.encoding?.length ?? 0));
      this.tag.mayUndeclare = from.version === '1.1';
    }
    if (event.type === 'comment') this.checkLength(event.text.length);
    if (event.type === 'processingInstruction') {
      this.checkName(event.target.length);
      this.checkLength(event.data.length);
      if (event.target.includes(':')) {
        this.fail('ILLEGAL_NAME', `The target ${quote(event.target)} cannot hold a colon`);
      }
    }
    this.sink.misc(event);
  }

  doctype(text: string, from: Tokenizer): void {
    this.begin(from);
    if (this.options.doctype === 'reject') {
      this.fail('DOCTYPE_REJECTED', "The document has a DOCTYPE, which doctype: 'reject' refuses");
    }
    this.checkLength(text.length);
    this.dtd = new Dtd(text, this.entities, this);
    this.readingDtd = true;
    const event = this.dtd.read();
    this.readingDtd = false;
    this.sink.misc(event);
  }

  entity(name: string, inAttribute: boolean, from: Tokenizer): string {
    const { cursor, entities, tokenizer } = this;
    cursor.line = tokenizer.ampersandLine;
    cursor.column = tokenizer.ampersandColumn;
    // The charge for the outermost reference covers all that is nested in it.
    if (from === tokenizer) entities.charge(name);
    const markup = inAttribute ? undefined : entities.markupOf(name);
    if (markup === undefined) return entities.textOf(name, inAttribute);
    from.flushText(name.length + 2);
    if (this.keepSource) from.takeSource();
    const outerDepth = this.entityDepth;
    this.entityDepth = cursor.depth;
    const { keepSource } = this;
    const nested = new Tokenizer(this, { fragment: true, entity: true, keepSource });
    nested.feed(markup);
    if (!nested.finish() || cursor.depth !== this.entityDepth) {
      this.fail('MALFORMED', `The entity &${shorten(name)}; leaves markup unclosed`);
    }
    this.entityDepth = outerDepth;
    return '';
  }

  referenceInText(): void {
    if (this.cursor.depth === 0 && !this.options.fragment) this.outsideRoot('&');
  }

  control(): void {
    this.cursor.xmlVersion = '1.1';
  }

  charge(characters: number): void {
    const { limits } = this.cursor;
    this.expanded += characters;
    if (this.expanded <= limits.maxEntityExpansion) return;
    const scales = this.options.limits?.maxEntityExpansion === undefined;
    if (scales && this.expanded <= 10 * this.tokenizer.position) return;
    const what = 'Entities and attribute defaults expand to too much text';
    throw limitError(what, 'maxEntityExpansion', limits, this.cursor.here());
  }

  checkName(length: number): void {
    if (length > this.longestName) this.refuseName(length);
  }

  tooDeep(): never {
    const reason = `Entities are nested more than ${MAX_ENTITY_NESTING} deep, which no limits.maxEntityExpansion allows`;
    throw new XmlLimitError('LIMIT_EXCEEDED', reason, this.cursor.here());
  }

  readonly fail: Fail = shortLived((code, reason) => {
    const { line, column } = this.cursor;
    if (!this.readingDtd) return this.fault(code, reason, line, column);
    const lines = `<!DOCTYPE${this.dtd!.consumed}`.split('\n');
    const offset = lines.length === 1 ? column : 1;
    return this.fault(code, reason, line + lines.length - 1, offset + lines.at(-1)!.length);
  });

  fault(code: XmlErrorCode, reason: string, line: number, column: number): never {
    const { cursor, tokenizer } = this;
    const at =
      this.entityDepth < 0
        ? cursor.here(line, column)
        : cursor.here(tokenizer.ampersandLine, tokenizer.ampersandColumn);
    if (!looksLikeHtml(this.head)) throw new XmlSyntaxError(code, reason, at);
    const plain = code === 'MALFORMED' || code === 'TRUNCATED';
    throw new XmlSyntaxError(plain ? 'NOT_XML' : code, `${HTML_HINT}. ${reason}`, at);
  }

  private locate(): void {
    this.cursor.line = this.tokenizer.startLine;
    this.cursor.column = this.tokenizer.startColumn;
  }

  private begin(from: Tokenizer): void {
    this.locate();
    if (this.keepSource) this.cursor.source = from.takeSource();
  }

  private startRoot(qname: string): void {
    if (this.sawRoot && !this.options.fragment) {
      const reason = `<${shorten(qname)}> is a second root element. Pass fragment: true to read a run of elements`;
      this.fail('MALFORMED', reason);
    }
    this.sawRoot = true;
  }

  private outsideRoot(text: string): never {
    return this.fail('MALFORMED', `The text ${quote(trim(text))} is outside the root element`);
  }

  private refuseName(length: number): never {
    this.checkLength(length);
    this.locate();
    const what = 'A name, a namespace or a part of the XML declaration is too long';
    throw limitError(what, 'maxNameLength', this.cursor.limits, this.cursor.here());
  }

  private checkLength(length: number): void {
    if (length <= this.maxTokenLength) return;
    this.locate();
    const what = 'A text, value, name, comment or DTD is too long';
    throw limitError(what, 'maxTokenLength', this.cursor.limits, this.cursor.here());
  }
}
