import { quote, type XmlErrorCode } from '../errors.js';
import { isName, NAME_CHARS, splitQName } from '../names.js';
import { isSpace } from '../strings.js';

export type Fail = (code: XmlErrorCode, reason: string) => never;

const END_OF_NAME = new RegExp(`[^${NAME_CHARS}:]`, 'gu');

/** Reads the words and literals that markup declarations are made of. */
export class Scanner {
  at = 0;

  constructor(
    readonly text: string,
    private readonly report: Fail,
  ) {}

  get done(): boolean {
    return this.at >= this.text.length;
  }

  get atQuote(): boolean {
    return this.sees('"') || this.sees("'");
  }

  fail(reason: string): never {
    return this.report('BAD_DTD', `Malformed DTD: ${reason}`);
  }

  expected(what: string): never {
    const found = this.done ? 'the end' : quote(this.text.slice(this.at, this.at + 20));
    return this.fail(`expected ${what}, found ${found}`);
  }

  sees(word: string): boolean {
    return this.text.startsWith(word, this.at);
  }

  skip(word: string): boolean {
    if (!this.sees(word)) return false;
    this.at += word.length;
    return true;
  }

  expect(word: string): void {
    if (!this.skip(word)) this.expected(`"${word}"`);
  }

  skipSpace(): boolean {
    const start = this.at;
    while (isSpace(this.text.charCodeAt(this.at))) this.at++;
    return this.at > start;
  }

  expectSpace(): void {
    if (!this.skipSpace()) this.expected('a space');
  }

  token(): string {
    END_OF_NAME.lastIndex = this.at;
    const end = END_OF_NAME.exec(this.text)?.index ?? this.text.length;
    if (end === this.at) this.expected('a name');
    return this.text.slice(this.at, (this.at = end));
  }

  /** The name of an element or an attribute. */
  qualifiedName(): string {
    const name = this.token();
    return splitQName(name) ? name : this.fail(`${quote(name)} is not a legal name`);
  }

  /** The name of an entity, a notation or an instruction, in which namespaces forbid a colon. */
  plainName(): string {
    const name = this.token();
    return isName(name) && !name.includes(':')
      ? name
      : this.fail(`${quote(name)} is not a legal name`);
  }

  until(end: string): string {
    const index = this.text.indexOf(end, this.at);
    if (index < 0) this.fail(`the closing ${end} is missing`);
    const text = this.text.slice(this.at, index);
    this.at = index + end.length;
    return text;
  }

  literal(): string {
    if (!this.atQuote) this.expected('a quoted value');
    return this.until(this.text[this.at++]!);
  }
}
