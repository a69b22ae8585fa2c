import type { Cursor } from '../cursor.js';
import { Dtd, type AttributeTable } from '../dtd/dtd.js';
import { Entities, MAX_ENTITY_NESTING, type EntityHost } from '../dtd/entities.js';
import type { Fail } from '../dtd/scanner.js';
import type { SuppliedDtd } from '../dtd/supplied.js';
import {
  quote,
  shorten,
  XmlLimitError,
  XmlSyntaxError,
  type XmlErrorCode,
  type XmlPosition,
} from '../errors.js';
import type { MiscEvent, XmlDeclarationEvent } from '../events.js';
import { limitError } from '../limits.js';
import type { InputOptions } from '../options.js';
import { joinReason, withParts, type ReasonParts } from '../reason-parts.js';
import { DROP, DROP_REFERENCE, KEEP, SKIP } from '../repairs.js';
import { shortLived } from '../short-lived.js';
import type { Sink } from '../sink.js';
import { codeAt, isBlank, isSpace, trim } from '../strings.js';
import { canonicalEncoding } from './codecs.js';
import {
  diagnoseOther,
  diagnoseText,
  FRAGMENT_HINT,
  HTML_HINT,
  looksLikeHtml,
} from './diagnose.js';
import { isForbidden, SUSPECTS } from './forbidden.js';
import { StartTag } from './start-tag.js';
import { Tokenizer, type TokenListener } from './tokenizer.js';

const HEAD_LENGTH = 100;
/** A name is judged when it ends, unless it has gone this far past its limit without ending. */
const NAME_OVERRUN = 1 << 16;

/** Makes a well-formed document of the tokenizer's tokens: nesting, entities, the DTD and limits. */
export class Parser implements TokenListener, EntityHost {
  /** Whether faults are repaired where they can be. */
  readonly repairs: boolean;
  /** Whether the input is bytes whose encoding the first document has chosen. */
  decodedAsDeclared = false;
  readonly tokenizer: Tokenizer;
  private readonly tag: StartTag;
  private readonly supplied: SuppliedDtd | undefined;
  private entities!: Entities;
  private rules: AttributeTable | undefined = undefined;
  private readonly maxTokenLength: number;
  /** The lower of the two limits that a name must keep to. */
  private readonly longestName: number;
  /** The DOCTYPE that is being read. */
  private dtd: Dtd | undefined = undefined;
  private declaration: XmlDeclarationEvent | undefined = undefined;
  /** The start of the input, from which a failure tells what it was instead. */
  private head = '';
  private sawRoot = false;
  private sawProlog = false;
  /** How many NULs wait to see whether the input ends with them. */
  private padding = 0;
  /** Whether the current token was repaired, and so must not be written again as it was. */
  private repaired = false;
  private textLength = 0;
  /** The characters that the DTD has added. */
  expanded = 0;
  /** The depth at which the entity being expanded began, or -1. It may close nothing above. */
  entityDepth = -1;

  constructor(
    private readonly cursor: Cursor,
    private readonly sink: Sink,
    private readonly options: InputOptions,
    private readonly keepSource = false,
  ) {
    const { fragment, strict, malformed = 'error' } = options;
    this.repairs = malformed !== 'error';
    this.supplied = options.dtd as SuppliedDtd | undefined;
    this.maxTokenLength = cursor.limits.maxTokenLength;
    this.longestName = Math.min(this.maxTokenLength, cursor.limits.maxNameLength);
    this.tokenizer = new Tokenizer(this, { fragment, strict, keepSource });
    this.tag = new StartTag(cursor, this);
    this.useDtd(undefined);
  }

  write(text: string): void {
    if (this.head.length < HEAD_LENGTH) {
      let start = 0;
      while (this.head === '' && start < text.length && isSpace(text.charCodeAt(start))) start++;
      this.head += text.slice(start, start + HEAD_LENGTH);
      if (!this.repairs) this.checkHead(SKIP);
    }
    let end = text.length;
    while (end > 0 && codeAt(text, end - 1) === 0) end--;
    for (; end > 0 && this.padding > 0; this.padding--) this.feed('\0');
    this.feed(text.slice(0, end));
    if (end === text.length) return;
    if (this.cursor.depth > 0 || this.options.strict) this.feed(text.slice(end));
    else this.checkLength((this.padding += text.length - end));
  }

  private feed(text: string): void {
    const { tokenizer } = this;
    let start = 0;
    if (this.repairs) {
      // saxes cannot leave a character out, so it is given only what lies between those.
      for (const { index } of text.matchAll(SUSPECTS)) {
        const code = text.charCodeAt(index);
        tokenizer.feed(text.slice(start, (start = index)));
        if (!isForbidden(code, tokenizer.version)) continue;
        tokenizer.forbidden(code, tokenizer.column + 1);
        start++;
      }
    }
    tokenizer.feed(text.slice(start));
    this.checkLength(tokenizer.pendingLength);
    this.checkName(tokenizer.pendingNameLength - NAME_OVERRUN);
  }

  /** Refuses input that does not start with markup. */
  private checkHead(repair?: string): void {
    const { head } = this;
    if (head === '' || head[0] === '<' || this.options.fragment) return;
    const other = diagnoseOther(trim(head));
    const reason = other ?? diagnoseText(trim(head));
    this.mendNext('NOT_XML', reason, other && !head.includes('<') ? undefined : repair);
  }

  end(): void {
    const complete = this.tokenizer.finish();
    const open = this.cursor.element;
    const fail = (code: XmlErrorCode, reason: string): never =>
      this.fault(code, reason, this.tokenizer.line, this.tokenizer.column + 1);
    if (!this.sawRoot && !this.sawProlog) this.checkHead();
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

  /** As `mend`, for the next character. */
  mendNext(code: XmlErrorCode, reason: string | ReasonParts, repair?: string): void {
    const { tokenizer } = this;
    this.fault(code, reason, tokenizer.line, tokenizer.column + 1, repair);
    if (repair === DROP) tokenizer.column++;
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
    const rules = this.rules?.get(qname);
    if (rules !== undefined) tag.apply(rules);
    const name = tag.resolve(qname);
    this.textLength = 0;
    cursor.push(name, tag.attributes);
    this.sink.startElement(name, tag.attributes);
  }

  endTag(qname: string | undefined, from: Tokenizer): void {
    const { cursor } = this;
    this.begin(from, true);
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
    this.checkLength(Math.max(this.textLength, text.length));
    if (!this.isOutside() || (!cdata && isBlank(text))) this.sink.text(text, cdata);
    else this.mend('MALFORMED', `The text ${quote(trim(text))} is outside the root element`, SKIP);
  }

  isOutside(): boolean {
    return this.cursor.depth === 0 && !this.options.fragment;
  }

  mayStartDocument(): boolean {
    if (this.cursor.depth > 0 || this.entityDepth >= 0) return false;
    const { fragment, strict } = this.options;
    return fragment ? !strict : this.repairs && !this.sawRoot && !this.sawProlog;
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
      if (this.sawRoot || this.declaration) this.nextDocument(event);
      this.declaration = event;
    }
    this.sawProlog = true;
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
    this.sawProlog = true;
    const entities = new Entities(this, this.options.entities);
    const dtd = new Dtd(text, entities, this, this.declaration?.standalone, this.supplied);
    let event;
    try {
      event = (this.dtd = dtd).read();
    } catch (error) {
      if (error !== dtd) throw error;
    }
    this.dtd = undefined;
    this.useDtd(event && dtd);
    if (event) this.sink.misc(event);
  }

  private useDtd(dtd: Dtd | undefined): void {
    this.entities = dtd?.entities ?? new Entities(this, this.options.entities);
    this.rules = this.supplied?.attach(this.entities, dtd, this) ?? dtd?.attributes;
  }

  /** Starts another document of a fragment. The decoder cannot change its encoding. */
  private nextDocument(event: XmlDeclarationEvent): void {
    const [before, now] = [this.declaration, event].map((each) =>
      canonicalEncoding(each?.encoding ?? 'utf-8'),
    );
    if (this.decodedAsDeclared && now !== before)
      this.fail('BAD_ENCODING', `This document is not in ${before}, as the one before it is`);
    this.useDtd(undefined);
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

  readonly fail: Fail = shortLived((code, reason) => this.mend(code, reason) as never);

  mend(code: XmlErrorCode, reason: string | ReasonParts, repair?: string): void {
    const { cursor, dtd } = this;
    const { line, column } = cursor;
    if (!dtd) return this.fault(code, reason, line, column, repair);
    const lines = `<!DOCTYPE${dtd.consumed}`.split('\n');
    const offset = lines.length === 1 ? column : 1;
    this.fault(
      code,
      reason,
      line + lines.length - 1,
      offset + lines.at(-1)!.length,
      'skip the DTD',
    );
    // eslint-disable-next-line @typescript-eslint/only-throw-error -- `doctype` catches it
    throw dtd;
  }

  fault(code: XmlErrorCode, reason: string | ReasonParts, line: number, column: number): never;
  fault(
    code: XmlErrorCode,
    reason: string | ReasonParts,
    line: number,
    column: number,
    repair?: string,
  ): void;
  fault(
    code: XmlErrorCode,
    reason: string | ReasonParts,
    line: number,
    column: number,
    repair?: string,
  ): void {
    const { cursor, tokenizer } = this;
    const mends = repair && this.repairs;
    this.repaired ||= repair === KEEP || repair === DROP_REFERENCE;
    if (mends && this.options.malformed === 'ignore') return;
    const at =
      this.entityDepth < 0
        ? cursor.here(line, column)
        : cursor.here(tokenizer.ampersandLine, tokenizer.ampersandColumn);
    const parts = { ...(typeof reason === 'string' ? { problem: reason } : reason), repair };
    if (mends) return cursor.warn(code, `${parts.problem}. The repair is to ${repair}`, at);
    if (looksLikeHtml(this.head, cursor.scope.resolve(''))) {
      if (code === 'MALFORMED' || code === 'TRUNCATED') code = 'NOT_XML';
      parts.problem = `${HTML_HINT}. ${parts.problem}`;
    }
    throw withParts(new XmlSyntaxError(code, joinReason(parts), at), parts);
  }

  private locate(): void {
    this.cursor.line = this.tokenizer.startLine;
    this.cursor.column = this.tokenizer.startColumn;
  }

  private begin(from: Tokenizer, isEndTag?: boolean): void {
    this.locate();
    if (!this.keepSource) return;
    const source = from.takeSource(this.cursor.givesAhead);
    this.cursor.ahead = from.ahead;
    // An end tag needs no repair itself, but comes with any dropped reference before it.
    this.cursor.source = !this.repaired
      ? source
      : isEndTag
        ? source.slice(source.indexOf('<'))
        : '';
    this.repaired = false;
  }

  private startRoot(qname: string): void {
    if (this.sawRoot && !this.options.fragment) {
      const problem = `<${shorten(qname)}> is a second root element`;
      this.mend('MALFORMED', { problem, advice: FRAGMENT_HINT });
    }
    this.sawRoot = true;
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
