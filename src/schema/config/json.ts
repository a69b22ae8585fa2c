// `JSON.parse` does not say where a key stands, and lets a repeated key replace the first in silence.
import type { XmlPosition } from '../../xml/errors.js';
import { ConfigError, shown, type KeyPath } from './faults.js';

const STRING = /"(?:[^"\\\n]|\\.)*"/y;
const LITERAL = /true|false|null|-?\d[\d.eE+-]*/y;
const SPACE = /[ \t\r\n]*/y;
/** No setting lies deeper than three keys. */
const DEEPEST = 16;

/** A JSON text, with the place of each of its keys. */
export class JsonFile {
  readonly value: unknown;
  private readonly offsets = new Map<string, number>();
  private at = 0;

  constructor(
    private readonly file: string,
    private readonly text: string,
  ) {
    this.value = this.any([]);
    if (this.next() !== '') this.expected('the end of the file');
  }

  /** Where a key stands, or else the nearest one above it. */
  placeOf(path: KeyPath): XmlPosition {
    const offset = this.offsets.get(JSON.stringify(path));
    return offset === undefined && path.length > 0
      ? this.placeOf(path.slice(0, -1))
      : this.positionAt(offset ?? 0);
  }

  private positionAt(offset: number): XmlPosition {
    const lines = this.text.slice(0, offset).split(/\r\n?|\n/);
    return { line: lines.length, column: [...lines.at(-1)!].length + 1 };
  }

  private fail(reason: string, offset = this.at): never {
    throw new ConfigError(reason, this.file, this.positionAt(offset));
  }

  private expected(what: string): never {
    const comment = this.next() === '/' ? '. JSON has no comments' : '';
    return this.fail(`This is not JSON: expected ${what}${comment}`);
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const [found] = pattern.exec(this.text) ?? [];
    this.at += found?.length ?? 0;
    return found;
  }

  /** The next character that is not white space. */
  private next(): string {
    this.match(SPACE);
    return this.text.charAt(this.at);
  }

  private skip(character: string): boolean {
    const found = this.next() === character;
    if (found) this.at++;
    return found;
  }

  private token(pattern: RegExp, what: string): unknown {
    const start = this.at;
    try {
      return JSON.parse(this.match(pattern) ?? '');
    } catch {
      this.at = start;
      return this.expected(what);
    }
  }

  private items<T>(close: string, item: () => T): T[] {
    if (this.skip(close)) return [];
    const items = [item()];
    while (this.skip(',')) items.push(item());
    return this.skip(close) ? items : this.expected(`a comma or ${close}`);
  }

  private entry(parent: KeyPath): [string, unknown] {
    this.next();
    const start = this.at;
    const key = this.token(STRING, 'a key in double quotes') as string;
    const path = [...parent, key];
    if (this.offsets.has(JSON.stringify(path))) this.fail(`${shown(key)} is given twice`, start);
    this.offsets.set(JSON.stringify(path), start);
    return this.skip(':') ? [key, this.any(path)] : this.expected('a colon');
  }

  private any(path: KeyPath): unknown {
    if (path.length > DEEPEST) this.fail('This is nested too deeply to be a setting');
    if (this.skip('{')) return Object.fromEntries(this.items('}', () => this.entry(path)));
    let index = 0;
    if (this.skip('[')) return this.items(']', () => this.any([...path, String(index++)]));
    return this.token(this.next() === '"' ? STRING : LITERAL, 'a value');
  }
}
