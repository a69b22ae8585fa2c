import { showCharacter, type XmlErrorCode } from '../errors.js';
import type { MiscEvent, XmlDeclarationEvent } from '../events.js';
import { codeOfReference, isName } from '../names.js';
import type { ReasonParts } from '../reason-parts.js';
import { DROP, DROP_REFERENCE, KEEP } from '../repairs.js';
import { isSpace } from '../strings.js';
import { Codes } from './codes.js';
import { FRAGMENT_HINT } from './diagnose.js';
import { isForbidden } from './forbidden.js';
import { RecentNames } from './recent-names.js';
import {
  afterLineEnd,
  endOfMargin,
  endOfRun,
  endOfValue,
  IN_CDATA,
  IN_COMMENT,
  IN_TEXT,
} from './runs.js';
import {
  AFTER_ATTRIBUTE,
  ATTRIBUTE,
  ATTRIBUTE_VALUE,
  BEGIN_WHITESPACE,
  CDATA,
  DTD,
  DTD_COMMENT,
  DTD_PI,
  DTD_PI_ENDING,
  END_OF_CHUNK,
  ENTITY,
  OPEN_TAG,
  OPEN_TAG_SLASH,
  OPEN_WAKA,
  PI_ENDING,
  Saxes,
  TEXT,
} from './saxes.js';

/** What the tokenizer reports. Names are raw: namespaces and nesting are the listener's to check. */
export interface TokenListener {
  attribute(qname: string, value: string): void;
  startTag(qname: string, from: Tokenizer): void;
  /** The name is `undefined` for the end of an empty-element tag. */
  endTag(qname: string | undefined, from: Tokenizer): void;
  /** The name that the next end tag should have, or `''`. */
  openName(): string;
  text(text: string, cdata: boolean, from: Tokenizer): void;
  /** Whether the front of a long text may be reported before its end has come. */
  takesParts(): boolean;
  /** Whether so much white space before a tag need not be reported. */
  ignoresSpace(length: number): boolean;
  misc(event: MiscEvent, from: Tokenizer): void;
  doctype(text: string, from: Tokenizer): void;
  /** The text of a general entity. One that holds markup is reported as tokens, and gives `''`. */
  entity(name: string, inAttribute: boolean, from: Tokenizer): string;
  /** Whether text would now stand outside the root element. */
  isOutside(): boolean;
  /** Whether a declaration or a DOCTYPE may come now, though the input has not just begun. */
  mayStartDocument(): boolean;
  /** A reference stands for a control character, which only XML 1.1 allows. */
  control(): void;
  fault(code: XmlErrorCode, reason: string | ReasonParts, line: number, column: number): never;
  /** With a repair, it returns if the caller is to make that. */
  fault(code: XmlErrorCode, reason: string, line: number, column: number, repair?: string): void;
}

export interface TokenizerMode {
  /** Content with no single root. */
  readonly fragment?: boolean;
  /** The replacement text of an entity: no declaration, and line ends are already normalized. */
  readonly entity?: boolean;
  readonly strict?: boolean;
  readonly keepSource?: boolean;
}

const SPILL_AT = 4096;
const LONGEST_REFERENCE = 1 << 16;

let recent: RecentNames | undefined;

/** Cuts text into tokens. It strides over what needs no decision, and leaves the rest to saxes. */
export class Tokenizer extends Saxes {
  /** Where the token being read started. */
  startLine = 1;
  startColumn = 1;
  /** Where the last reference started. */
  ampersandLine = 0;
  ampersandColumn = 0;
  /** The XML version whose rules apply. */
  declare version: string;
  /** How much `takeSource` has given beyond the current token. */
  ahead = 0;
  private tagName = '';
  private comment = '';
  private bareInstruction = false;
  /** The front of a long token, moved out of saxes. */
  private spilled = '';
  private unclaimed = '';
  private claimed = 0;
  /** How many characters of the next token were read to find the end of a text. */
  private overread = 0;
  /** The current chunk, once a stride has asked for it. */
  private coded: Codes | undefined = undefined;
  private readonly names = (recent ??= new RecentNames());
  /** For each open element, the slot of its name in `names`. */
  private readonly slots: number[] = [];
  private tagSlot = 0;

  constructor(
    private readonly listener: TokenListener,
    private readonly mode: TokenizerMode,
  ) {
    super({ fragment: mode.fragment });
    // saxes calls only this handler without `this`. An arrow function assigned to a property would be
    // made in the old generation, and keep each document alive until the next full collection.
    this.textHandler = this.onText.bind(this);
    if (mode.entity) this.keepCarriageReturns();
    else if (mode.fragment) [this.state, this.xmlDeclPossible] = [BEGIN_WHITESPACE, true];
  }

  feed(chunk: string): void {
    if (this.mode.keepSource) this.unclaimed += chunk;
    this.write(chunk);
    this.release();
    // saxes appends piece by piece, which can cost 30 bytes a character until the text is copied.
    if (this.text.length > SPILL_AT && this.piTarget !== 'xml') this.spill();
  }

  /** Moves a long token out of saxes, but for one character, without which saxes would not report it. */
  private spill(): void {
    const { text, state, listener } = this;
    // Slicing joins the pieces.
    this.spilled += text.slice(0, -1);
    this.text = text.slice(-1);
    if ((state === TEXT || state === CDATA) && listener.takesParts()) {
      listener.text(this.whole(''), state === CDATA, this);
    }
  }

  /** Ends the input, and tells whether it ended between tokens. */
  finish(): boolean {
    this.write(null);
    this.release();
    if (this.state !== TEXT && this.state > BEGIN_WHITESPACE) return false;
    this.flushText(0);
    return true;
  }

  /** The length of the token that is not yet complete. */
  get pendingLength(): number {
    const text = this.spilled.length + this.text.length;
    return Math.max(text, this.name.length, this.piTarget.length);
  }

  /** The same for a name or a part of the XML declaration, which saxes keeps in costly pieces. */
  get pendingNameLength(): number {
    const declared = this.piTarget === 'xml' ? this.text.length : 0;
    return Math.max(declared, this.name.length, this.piTarget.length);
  }

  /** Reports the text so far, which must come before the markup of an entity. */
  flushText(referenceLength: number): void {
    const text = this.whole(this.text);
    this.text = '';
    this.overread = referenceLength;
    if (text !== '') this.listener.text(text, false, this);
    this.overread = 0;
  }

  /** The current token as it was written, or `all` the input that has not been taken yet. */
  takeSource(all?: boolean): string {
    const end = this.position - this.overread;
    const length = all ? this.unclaimed.length : end - this.claimed;
    this.overread = 0;
    this.ahead = this.claimed + length - end;
    if (length === 0) return '';
    const source = this.unclaimed.slice(0, length);
    this.unclaimed = this.unclaimed.slice(length);
    this.claimed += length;
    return source;
  }

  private get codes(): Codes {
    return (this.coded ??= Codes.of(this.chunk));
  }

  private release(): void {
    this.coded?.release();
    this.coded = undefined;
  }

  private onText(text: string): void {
    this.overread = 1;
    this.listener.text(this.whole(text), false, this);
  }

  protected cdataHandler(text: string): void {
    this.listener.text(this.whole(text), true, this);
    this.mark();
  }

  protected commentHandler(text: string): void {
    this.comment = this.whole(text);
  }

  protected doctypeHandler(text: string): void {
    this.listener.doctype(this.whole(text), this);
    this.mark();
  }

  protected piHandler({ target, body }: { target: string; body: string }): void {
    if (this.bareInstruction && body !== '') this.fail('a space must follow the target');
    this.report({ type: 'processingInstruction', target, data: this.whole(body) });
  }

  protected xmldeclHandler({
    version = '1.0',
    encoding,
    standalone,
  }: Record<string, string | undefined>): void {
    const event: XmlDeclarationEvent = { type: 'declaration', version };
    if (encoding !== undefined) event.encoding = encoding;
    if (standalone !== undefined) event.standalone = standalone === 'yes';
    this.report(event);
  }

  private whole(tail: string): string {
    if (this.spilled === '') return tail;
    const text = this.spilled + tail;
    this.spilled = '';
    return text;
  }

  private mark(): void {
    this.startLine = this.line;
    this.startColumn = this.column + 1;
  }

  private report(event: MiscEvent): void {
    this.listener.misc(event, this);
    this.mark();
  }

  private keepCarriageReturns(): void {
    const next = this.getCode;
    this.getCode = () => {
      if (this.chunk.charCodeAt(this.i) !== 0x0d) return next.call(this);
      this.prevI = this.i++;
      return 0x0d;
    };
  }

  /** Reads a reference as far as it can be one. saxes would wait for a semicolon, however far away. */
  protected override sEntity(): void {
    const { chunk, i: start } = this;
    const state = this.entityReturnState!;
    if (this.entity === '') {
      this.ampersandLine = this.line;
      this.ampersandColumn = this.column;
      if (state === TEXT && this.listener.isOutside()) {
        this.text += '&';
        this.state = TEXT;
        return;
      }
    }
    let code: number;
    let column: number;
    do {
      column = this.column;
      code = this.getCode();
    } while (this.nameCheck(code) || code === 0x23);
    const name = (this.entity += chunk.slice(start, this.prevI));
    const fits = name.length <= LONGEST_REFERENCE;
    if (fits && code === END_OF_CHUNK) return;
    this.entity = '';
    this.state = state;
    let text = fits && code === 0x3b ? this.expand(name) : undefined;
    if (text === undefined) {
      this.bareAmpersand();
      text = `&${name}`;
      // The character that ended it is read again.
      this.i = this.prevI;
      this.line = this.ampersandLine;
      this.column = column;
    }
    // Only now, because an entity that holds markup flushes the text.
    this.text += text;
  }

  private bareAmpersand(): void {
    const reason = 'A bare "&" must be written as &amp;, or the text put in a CDATA section';
    this.listener.fault('BARE_AMPERSAND', reason, this.ampersandLine, this.ampersandColumn, KEEP);
  }

  /** What `&name;` stands for, or `undefined` if that is no reference. */
  private expand(name: string): string | undefined {
    switch (name) {
      case 'amp':
        return '&';
      case 'lt':
        return '<';
      case 'gt':
        return '>';
      case 'quot':
        return '"';
      case 'apos':
        return "'";
    }
    const { listener } = this;
    if (name[0] !== '#' || name === '#')
      return isName(name) ? listener.entity(name, this.state !== TEXT, this) : undefined;
    const code = codeOfReference(name);
    if (this.isChar(code)) {
      if (code < 0x20 && !isSpace(code)) listener.control();
      return String.fromCodePoint(code);
    }
    const reason = 'This character reference does not name a character that XML allows';
    const repair = code < 0 ? KEEP : DROP_REFERENCE;
    listener.fault('ILLEGAL_CHARACTER', reason, this.line, this.column, repair);
    return code < 0 ? `&${name};` : '';
  }

  /**
   * The character that saxes read last is the one that it objects to. Whatever can be repaired is kept
   * from saxes when repairs are wanted, so this never returns.
   */
  protected override fail(message: string): never {
    const { listener, line } = this;
    const column = Math.max(this.column, 1);
    const found = this.chunk.codePointAt(this.prevI);
    if (found !== undefined && isForbidden(found, this.version)) this.forbidden(found, column);
    const problem = `Malformed XML: ${message.replace(/\.$/, '')}`;
    const another = this.piTarget === 'xml' && this.sawRoot && listener.isOutside();
    return listener.fault(
      'MALFORMED',
      { problem, advice: another ? FRAGMENT_HINT : undefined },
      line,
      column,
    );
  }

  /** Reports a forbidden character in a column of this line, and goes past it. */
  forbidden(code: number, column: number): void {
    const reason = `XML does not allow the character ${showCharacter(code)}`;
    this.listener.fault('ILLEGAL_CHARACTER', reason, this.line, (this.column = column), DROP);
  }

  protected override end(): void {
    // `finish` and the listener know better what is missing.
  }

  protected override setXMLVersion(version: string): void {
    // Any other 1.x is to be read as 1.0.
    this.version = version === '1.1' ? version : '1.0';
    super.setXMLVersion(this.version);
  }

  protected override sBegin(): void {
    // The byte-order mark is gone by now; a second one is content.
    this.state = BEGIN_WHITESPACE;
  }

  protected override sBeginWhitespace(): void {
    super.sBeginWhitespace();
    if (!this.mode.strict && this.state !== TEXT) this.xmlDeclPossible = true;
  }

  protected override sText(): void {
    const { codes } = this;
    // After a "]", saxes must see each character, in case they make "]]>".
    while (this.forbiddenState === 0) {
      if (codes.bytes[this.i] === 0x3c && this.text === '') this.advance(1);
      else if (!this.skipIndent(codes) && !this.takeText(codes)) break;
      if (!this.takeTag(codes)) return;
    }
    this.handleTextInRoot();
  }

  /** Steps over a line end, the margin after it and a "<", if nobody needs to hear of them. */
  private skipIndent(codes: Codes): boolean {
    const { i: start } = this;
    const margin = afterLineEnd(codes, start);
    if (margin === start || this.text !== '') return false;
    const end = endOfMargin(codes, margin);
    if (codes.bytes[end] !== 0x3c || !this.listener.ignoresSpace(end - start)) return false;
    this.i = end + 1;
    this.line++;
    this.column = end + 1 - margin;
    return true;
  }

  /** Takes as much text as is plain. If a "<" follows, it takes that too and reports the text. */
  private takeText(codes: Codes): boolean {
    const text = this.text + this.takeLines(codes, IN_TEXT);
    const ends = codes.bytes[this.i] === 0x3c;
    this.text = ends ? '' : text;
    if (ends) this.advance(1);
    if (ends && text !== '') this.onText(text);
    return ends;
  }

  /** Takes as much of the tag after a "<" as is plain, and tells whether that was all of it. */
  private takeTag(codes: Codes): boolean {
    const { i: start, names, slots } = this;
    const { bytes } = codes;
    this.state = OPEN_WAKA;
    this.startLine = this.line;
    this.startColumn = this.column;
    if (bytes[start] === 0x2f) {
      const name = this.listener.openName();
      if (
        name === '' ||
        slots.length === 0 ||
        !names.standsAt(codes, start + 1, name, slots[slots.length - 1]!)
      )
        return false;
      if (bytes[start + 1 + name.length] !== 0x3e) return false;
      this.advance(name.length + 2);
      this.endTag(name);
      return true;
    }
    const name = names.element(this.chunk, codes, start);
    if (name === '') return false;
    this.advance(name.length);
    const next = bytes[this.i]!;
    if (next !== 0x3e && next !== 0x2f && !isSpace(next)) {
      this.name = name;
      this.state = OPEN_TAG;
      return false;
    }
    this.tagName = name;
    this.tagSlot = names.slot;
    this.sawRoot = true;
    return this.takeRestOfTag(codes);
  }

  /** Goes on after a start tag's name or a value, and tells whether the tag has ended. */
  private takeRestOfTag(codes: Codes): boolean {
    const { bytes } = codes;
    for (;;) {
      const spaced = bytes[this.i]! <= 0x20 && this.skipInTag(codes);
      const next = bytes[this.i];
      this.state = next === 0x2f ? OPEN_TAG_SLASH : spaced ? ATTRIBUTE : AFTER_ATTRIBUTE;
      if (next !== 0x2f && next !== 0x3e) {
        if (spaced && this.takeAttribute(codes)) continue;
        return false;
      }
      this.advance(1);
      if (next === 0x3e) this.openTag();
      else if (bytes[this.i] !== 0x3e) return false;
      else {
        this.advance(1);
        this.openSelfClosingTag();
      }
      return true;
    }
  }

  /** Steps over white space with at most one line end, at its start, and tells whether there was any. */
  private skipInTag(codes: Codes): boolean {
    const { i: start } = this;
    const margin = afterLineEnd(codes, start);
    if (margin > start) {
      this.line++;
      this.column = 0;
    }
    this.i = endOfMargin(codes, margin);
    this.column += this.i - margin;
    return this.i > start;
  }

  /** Takes `name="value"` in one step, if it is all in this chunk and has nothing to decide on. */
  private takeAttribute(codes: Codes): boolean {
    const { chunk, i: start } = this;
    const { bytes } = codes;
    const name = this.names.attribute(chunk, codes, start);
    const equals = start + name.length;
    if (name === '' || bytes[equals] !== 0x3d) return false;
    const quote = bytes[equals + 1];
    if (quote !== 0x22 && quote !== 0x27) return false;
    const end = endOfValue(codes, equals + 2);
    if (bytes[end] !== quote) return false;
    this.advance(end + 1 - start);
    this.listener.attribute(name, chunk.slice(equals + 2, end));
    return true;
  }

  /** Gives all up to the next character that saxes must look at. */
  private takeLines(codes: Codes, kind: number): string {
    const { chunk } = this;
    const { bytes } = codes;
    let text = '';
    for (let start = this.i; ; start = this.i + 1) {
      const end = (this.i = endOfRun(codes, start, kind, this));
      if (end > start) text += chunk.slice(start, end);
      // A carriage return before a line feed is dropped.
      if (bytes[end] !== 0x0d || bytes[end + 1] !== 0x0a || this.mode.entity) return text;
    }
  }

  private advance(count: number): void {
    this.i += count;
    this.column += count;
  }

  protected override sCData(): void {
    this.text += this.takeLines(this.codes, IN_CDATA);
    super.sCData();
  }

  protected override sComment(): void {
    const { codes } = this;
    const hyphen = this.chunk.indexOf('-', this.i);
    // A zero stops the scan, which does not look for hyphens.
    if (hyphen >= 0) codes.bytes[hyphen] = 0;
    this.text += this.takeLines(codes, IN_COMMENT);
    super.sComment();
  }

  protected override sAttrib(): void {
    const { codes } = this;
    if (this.takeAttribute(codes)) this.takeRestOfTag(codes);
    else super.sAttrib();
  }

  protected override sAttribValueQuoted(): void {
    const { chunk, i: start } = this;
    const end = endOfValue(this.codes, start);
    this.text += chunk.slice(start, end);
    this.advance(end - start);
    const code = this.getCodeNorm();
    if (code === this.q) {
      this.listener.attribute(this.name, this.whole(this.text));
      this.name = this.text = '';
      this.state = AFTER_ATTRIBUTE;
    } else if (code === 0x26) {
      this.state = ENTITY;
      this.entityReturnState = ATTRIBUTE_VALUE;
    } else if (code !== END_OF_CHUNK) {
      if (code === 0x3c) this.bareLessThan('in an attribute value', this.column);
      this.text += isSpace(code) ? ' ' : String.fromCodePoint(code);
    }
  }

  private bareLessThan(where: string, column: number): void {
    const reason = `A "<" ${where} must be written as &lt;`;
    this.listener.fault('MALFORMED', reason, this.line, column, KEEP);
  }

  protected override sOpenWaka(): void {
    this.startLine = this.line;
    this.startColumn = this.column;
    if (this.listener.mayStartDocument()) {
      this.xmlDeclPossible = true;
      this.sawRoot = this.doctype = false;
      this.xmlDeclExpects = ['version'];
      this.xmlDecl = {};
    }
    const code = this.chunk.codePointAt(this.i)!;
    const starts = code === 0x21 || code === 0x2f || code === 0x3f || this.nameStartCheck(code);
    if (starts || isForbidden(code, this.version)) return super.sOpenWaka();
    this.bareLessThan('that starts no tag', this.column + 1);
    this.xmlDeclPossible = false;
    this.text = '<';
    this.state = TEXT;
  }

  protected override sOpenTag(): void {
    const code = this.captureNameChars();
    if (code === END_OF_CHUNK) return;
    this.tagName = this.name;
    this.name = '';
    this.sawRoot = true;
    if (code === 0x3e) this.openTag();
    else if (code === 0x2f) this.state = OPEN_TAG_SLASH;
    else if (isSpace(code)) this.state = ATTRIBUTE;
    else this.fail('disallowed character in tag name.');
  }

  protected override openTag(): void {
    this.state = TEXT;
    this.slots.push(this.tagSlot);
    this.listener.startTag(this.tagName, this);
    this.mark();
  }

  protected override openSelfClosingTag(): void {
    this.state = TEXT;
    this.listener.startTag(this.tagName, this);
    this.listener.endTag(undefined, this);
    this.mark();
  }

  protected override closeTag(): void {
    const { name } = this;
    this.name = '';
    this.endTag(name);
  }

  private endTag(name: string): void {
    this.state = TEXT;
    this.slots.pop();
    this.listener.endTag(name, this);
    this.mark();
  }

  protected override sCommentEnded(): void {
    // saxes reports a comment before it has seen the closing ">".
    super.sCommentEnded();
    this.report({ type: 'comment', text: this.comment });
  }

  protected override sPIRest(): void {
    super.sPIRest();
    this.bareInstruction = this.state === PI_ENDING;
  }

  protected override sDTDCommentEnded(): void {
    // A "--" in a comment is left to the reader of the DTD, so that it can be skipped with the rest.
    const code = this.getCodeNorm();
    this.text += String.fromCodePoint(code);
    if (code !== 0x2d) this.state = code === 0x3e ? DTD : DTD_COMMENT;
  }

  protected override sDTDPIEnding(): void {
    // saxes lets any later ">" end an instruction once it has met a "?".
    super.sDTDPIEnding();
    if (this.state === DTD_PI_ENDING && this.chunk[this.prevI] !== '?') this.state = DTD_PI;
  }
}
