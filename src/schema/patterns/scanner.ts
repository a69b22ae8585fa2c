import { quote, XmlModelError } from '../../xml/errors.js';

/** A position in a pattern's source. */
export class Scanner {
  at = 0;

  constructor(readonly source: string) {}

  get done(): boolean {
    return this.at >= this.source.length;
  }

  sees(text: string): boolean {
    return this.source.startsWith(text, this.at);
  }

  skip(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.at += text.length;
    return seen;
  }

  /** Takes what a sticky expression matches here. */
  match(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = this.at;
    const found = expression.exec(this.source);
    if (found) this.at = expression.lastIndex;
    return found;
  }

  takeCode(): number {
    const code = this.source.codePointAt(this.at)!;
    this.at += code > 0xffff ? 2 : 1;
    return code;
  }

  fail(at: number, why: string): never {
    const place = [...this.source.slice(0, at)].length + 1;
    const reason = `${quote(this.source)} is not an XML Schema pattern: at character ${place}, ${why}`;
    throw new XmlModelError('INVALID_MODEL', reason);
  }
}
