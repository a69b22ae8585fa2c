import { SaxesParser } from 'saxes';
import { showCharacter, type XmlErrorCode } from '../errors.js';
import type { MiscEvent, XmlDeclarationEvent } from '../events.js';
import { isName, isNmtoken } from '../names.js';
import { detach, isSpace } from '../strings.js';
import { endOfRun, IN_CDATA, IN_TEXT, IN_VALUE, plainNameAt, standsAt } from './runs.js';

/** What the tokenizer reports. Names are raw: namespaces and nesting are the listener's to check. */
export interface TokenListener {
  attribute(qname: string, value: string): void;
  startTag(qname: string, from: Tokenizer): void;
  /** The name is `undefined` for the end of an empty-element tag. */
  endTag(qname: string | undefined, from: Tokenizer): void;
  /** The name that the next end tag should have, or `''`. */
  openName(): string;
  text(text: string, cdata: boolean, from: Tokenizer): void;
  misc(event: MiscEvent, from: Tokenizer): void;
  doctype(text: string, from: Tokenizer): void;
  /** The text of a general entity. One that holds markup is reported as tokens, and gives `''`. */
  entity(name: string, inAttribute: boolean, from: Tokenizer): string;
  /** A reference of any kind starts in text, which is a fault outside the root element. */
  referenceInText(): void;
  fault(code: XmlErrorCode, reason: string, line: number, column: number): never;
}

export interface TokenizerMode {
  /** Content with no single root. */
  readonly fragment?: boolean;
  /** The replacement text of an entity: no declaration, and line ends are already normalized. */
  readonly entity?: boolean;
  readonly strict?: boolean;
  readonly keepSource?: boolean;
}

/**
 * The parts of saxes that its typings keep private. Its public events cannot bound a token, expand
 * an entity into markup or skip the attribute table it builds for each tag, so we subclass it,
 * and package.json pins its exact version.
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- only its type is used
declare class Saxes {
  constructor(options: { fragment?: boolean });
  line: number;
  column: number;
  get position(): number;
  protected state: number;
  protected chunk: string;
  protected i: number;
  protected prevI: number;
  protected text: string;
  protected name: string;
  protected entity: string;
  protected piTarget: string;
  protected entityReturnState: number | undefined;
  protected xmlDeclPossible: boolean;
  protected sawRoot: boolean;
  protected forbiddenState: number;
  protected getCode: () => number;
  protected textHandler: (text: string) => void;
  write(chunk: string | null): void;
  protected fail(message: string): void;
  protected end(): void;
  protected setXMLVersion(version: string): void;
  protected parseEntity(entity: string): string;
  protected captureNameChars(): number;
  protected handleTextInRoot(): void;
  protected pushAttribPlain(name: string, value: string): void;
  protected openTag(): void;
  protected openSelfClosingTag(): void;
  protected closeTag(): void;
  protected sBegin(): void;
  protected sBeginWhitespace(): void;
  protected sText(): void;
  protected sEntity(): void;
  protected sCData(): void;
  protected sAttrib(): void;
  protected sAttribValueQuoted(): void;
  protected getCodeNorm(): number;
  protected sOpenWaka(): void;
  protected sOpenTag(): void;
  protected sCloseTag(): void;
  protected sCommentEnded(): void;
  protected sPIRest(): void;
  protected sDTDPIEnding(): void;
}

// saxes' numbers for its states.
const BEGIN_WHITESPACE = 1;
const DTD_PI = 11;
const DTD_PI_ENDING = 12;
const TEXT = 13;
const ENTITY = 14;
const OPEN_WAKA = 15;
const PI_ENDING = 26;
const OPEN_TAG = 34;
const OPEN_TAG_SLASH = 35;
const ATTRIBUTE = 36;
const ATTRIBUTE_VALUE = 40;
const AFTER_ATTRIBUTE = 41;
const CLOSE_TAG = 43;
const END_OF_CHUNK = -1;

const SPILL_AT = 4096;
const LONGEST_REFERENCE = 1 << 16;

/** Cuts text into tokens. This is the only file that knows saxes. */
export class Tokenizer extends (SaxesParser as unknown as typeof Saxes) {
  /** Where the token being read started. */
  startLine = 1;
  startColumn = 1;
  /** Where the last reference started. */
  ampersandLine = 0;
  ampersandColumn = 0;
  /** The XML version whose rules apply. */
  declare version: string;
  private tagName = '';
  private comment = '';
  private bareInstruction = false;
  /** The front of a long token, moved out of saxes. */
  private spilled = '';
  private unclaimed = '';
  private claimed = 0;
  /** How many characters of the next token were read to find the end of a text. */
  private overread = 0;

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
    // saxes waits for a semicolon however far away it is.
    if (this.state === ENTITY) this.checkReference();
    // It also appends piece by piece, which can cost 30 bytes a character until the text is copied.
    if (this.text.length > SPILL_AT && this.piTarget !== 'xml') {
      this.spilled += detach(this.text.slice(0, -1));
      this.text = this.text.slice(-1);
    }
  }

  /** Ends the input, and tells whether it ended between tokens. */
  finish(): boolean {
    this.write(null);
    if (this.state !== TEXT && this.state > BEGIN_WHITESPACE) return false;
    this.flushText(0);
    return true;
  }

  /** The length of the token that is not yet complete. */
  get pendingLength(): number {
    const text = this.spilled.length + this.text.length;
    return Math.max(text, this.name.length, this.piTarget.length);
  }

  /** Reports the text so far, which must come before the markup of an entity. */
  flushText(referenceLength: number): void {
    const text = this.whole(this.text);
    this.text = '';
    this.overread = referenceLength;
    if (text !== '') this.listener.text(text, false, this);
    this.overread = 0;
  }

  /** The current token as it was written. */
  takeSource(): string {
    const length = this.position - this.overread - this.claimed;
    this.overread = 0;
    const source = this.unclaimed.slice(0, length);
    this.unclaimed = this.unclaimed.slice(length);
    this.claimed += length;
    return source;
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
      // saxes turns a tab in a value into a space, as must happen to this character.
      return this.state === ATTRIBUTE_VALUE ? 0x09 : 0x0d;
    };
  }

  private checkReference(): void {
    const { entity } = this;
    const body = entity.startsWith('#') ? entity.slice(1) : entity;
    if (entity.length > LONGEST_REFERENCE || (body !== '' && !isNmtoken(body))) {
      this.bareAmpersand();
    }
  }

  private bareAmpersand(): never {
    const reason = 'A bare "&" must be written as &amp;, or the text put in a CDATA section';
    return this.listener.fault('BARE_AMPERSAND', reason, this.ampersandLine, this.ampersandColumn);
  }

  protected override sEntity(): void {
    if (this.entity === '') {
      this.ampersandLine = this.line;
      this.ampersandColumn = this.column;
      if (this.entityReturnState === TEXT) this.listener.referenceInText();
    }
    super.sEntity();
  }

  protected override parseEntity(name: string): string {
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
    if (name.startsWith('#') && isNmtoken(name.slice(1))) return super.parseEntity(name);
    if (!isName(name)) this.bareAmpersand();
    // The caller appends to `text` what we return, so it sees any flush that happens here.
    return this.listener.entity(name, this.entityReturnState !== TEXT, this);
  }

  protected override fail(message: string): never {
    let code: XmlErrorCode = 'MALFORMED';
    let reason = `Malformed XML: ${message.replace(/\.$/, '')}`;
    const found = this.chunk.charCodeAt(this.prevI);
    if (message === 'empty entity name.') this.bareAmpersand();
    if (message === 'disallowed character.' && found === 0x3c) {
      reason = 'A "<" in an attribute value must be written as &lt;';
    } else if (message === 'disallowed character.') {
      code = 'ILLEGAL_CHARACTER';
      reason = `XML does not allow the character ${showCharacter(found)}`;
    } else if (message === 'malformed character entity.') {
      code = 'ILLEGAL_CHARACTER';
      reason = 'This character reference does not name a character that XML allows';
    } else if (message === 'disallowed character in tag name') {
      reason = 'A "<" that starts no tag must be written as &lt;';
    }
    return this.listener.fault(code, reason, this.line, Math.max(this.column, 1));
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
    // After a "]", saxes must see each character, in case they make "]]>".
    if (this.forbiddenState === 0) this.takeRuns(IN_TEXT);
    this.handleTextInRoot();
    // Going straight on to the states of a tag spares saxes' loop its indirect calls.
    const { length } = this.chunk;
    if (this.state !== OPEN_WAKA || this.i >= length) return;
    this.sOpenWaka();
    if (this.i >= length) return;
    const state: number = this.state;
    if (state === OPEN_TAG) this.sOpenTag();
    else if (state === CLOSE_TAG) this.sCloseTag();
  }

  protected override sCloseTag(): void {
    const { chunk, i: start } = this;
    const expected = this.name === '' ? this.listener.openName() : '';
    const end = start + expected.length;
    const matches =
      end < chunk.length && chunk.charCodeAt(end) === 0x3e && standsAt(chunk, start, expected);
    if (expected === '' || !matches) return super.sCloseTag();
    this.name = expected;
    this.i = end + 1;
    this.column += expected.length + 1;
    this.closeTag();
  }

  protected override sCData(): void {
    this.takeRuns(IN_CDATA);
    super.sCData();
  }

  protected override sAttrib(): void {
    const { chunk } = this;
    while (this.takeAttribute()) {
      const next = chunk.charCodeAt(this.i);
      if (next !== 0x20 && next !== 0x3e) {
        this.state = AFTER_ATTRIBUTE;
        return;
      }
      this.i++;
      this.column++;
      if (next === 0x3e) return this.openTag();
    }
    super.sAttrib();
  }

  /** Takes `name="value"` in one step, if it is all in this chunk and has nothing to decide on. */
  private takeAttribute(): boolean {
    const { chunk, i: start } = this;
    const name = plainNameAt(chunk, start);
    const equals = start + name.length;
    if (name === '' || equals + 3 >= chunk.length) return false;
    if (chunk.charCodeAt(equals) !== 0x3d || chunk.charCodeAt(equals + 1) !== 0x22) return false;
    const end = endOfRun(chunk, equals + 2, IN_VALUE);
    if (end + 1 >= chunk.length || chunk.charCodeAt(end) !== 0x22) return false;
    this.i = end + 1;
    this.column += end + 1 - start;
    this.listener.attribute(name, chunk.slice(equals + 2, end));
    return true;
  }

  protected override sAttribValueQuoted(): void {
    this.takeRuns(IN_VALUE);
    super.sAttribValueQuoted();
  }

  protected override captureNameChars(): number {
    const name = this.name === '' ? plainNameAt(this.chunk, this.i) : '';
    if (name === '') return super.captureNameChars();
    this.name = name;
    this.column += name.length;
    this.i += name.length;
    return this.getCodeNorm();
  }

  /** Adds to the token all up to the next character that saxes must look at. */
  private takeRuns(kind: number): void {
    const { chunk, i: start } = this;
    let lineStart = start - this.column;
    let end = endOfRun(chunk, start, kind);
    while (kind !== IN_VALUE && end < chunk.length && chunk.charCodeAt(end) === 0x0a) {
      this.line++;
      end = endOfRun(chunk, (lineStart = end + 1), kind);
    }
    if (end === start) return;
    this.text += chunk.slice(start, end);
    this.column = end - lineStart;
    this.i = end;
  }

  protected override sOpenWaka(): void {
    this.startLine = this.line;
    this.startColumn = this.column;
    super.sOpenWaka();
  }

  protected override sOpenTag(): void {
    const code = this.captureNameChars();
    if (code === END_OF_CHUNK) return;
    this.tagName = this.name;
    this.name = '';
    this.sawRoot = true;
    if (code === 0x3e) this.openTag();
    else if (code === 0x2f) this.state = OPEN_TAG_SLASH;
    else if (!isSpace(code)) this.fail('disallowed character in tag name.');
    else {
      this.state = ATTRIBUTE;
      this.sAttrib();
    }
  }

  protected override pushAttribPlain(name: string, value: string): void {
    this.listener.attribute(name, this.whole(value));
  }

  protected override openTag(): void {
    this.state = TEXT;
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
    this.state = TEXT;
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

  protected override sDTDPIEnding(): void {
    // saxes lets any later ">" end an instruction once it has met a "?".
    super.sDTDPIEnding();
    if (this.state === DTD_PI_ENDING && this.chunk[this.prevI] !== '?') this.state = DTD_PI;
  }
}
