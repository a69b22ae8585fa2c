import { xs } from '../../values/xs.js';
import { trim } from '../../xml/strings.js';
import type { Prefixes } from './prefixes.js';

const isValid =
  (type: 'date' | 'dateTime' | 'time') =>
  (text: string): boolean => {
    try {
      return /^\d\d(:|\d\d-)/.test(text) && xs[type].parse(text) === text;
    } catch {
      return false;
    }
  };

// A type is guessed only where writing the value gives the same text back.
// So `007`, `+44` and ` 1` are no numbers.
const CANDIDATES: readonly (readonly [string, (text: string) => boolean])[] = [
  ['boolean', (text) => text === 'true' || text === 'false'],
  ['int', (text) => /^(0|-?[1-9]\d{0,8})$/.test(text)],
  ['long', (text) => /^(0|-?[1-9]\d{0,17})$/.test(text)],
  ['decimal', (text) => /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text)],
  ['date', isValid('date')],
  ['dateTime', isValid('dateTime')],
  ['time', isValid('time')],
];

/** The types that all the texts seen so far have. */
export class Guess {
  /** Whether all were qualified names, with a declared prefix or none. */
  names = true;
  private any = false;
  /** Whether any had a prefix that the root will declare for another namespace. */
  private rebound = false;
  private candidates = CANDIDATES;

  see(text: string, prefixes: Prefixes, isAttribute: boolean): void {
    this.any = true;
    this.names &&= prefixes.isName(trim(text));
    if (!prefixes.mention(text, isAttribute)) this.rebound = true;
    if (this.candidates.length > 0)
      this.candidates = this.candidates.filter(([, fits]) => fits(text));
  }

  /** The name of the narrowest built-in type that fits all these guesses. */
  static typeOf(guesses: readonly Guess[]): string {
    // As a string, such a name would be written back as another.
    if (guesses.some(({ rebound }) => rebound) && guesses.every(({ names }) => names))
      return 'QName';
    const common = CANDIDATES.find((candidate) =>
      guesses.every(({ candidates }) => candidates.includes(candidate)),
    );
    return common && guesses.some(({ any }) => any) ? common[0] : 'string';
  }

  /** Whether a type that could be guessed fits all the texts. */
  fits(type: string): boolean {
    return this.candidates.some(([name]) => name === type);
  }
}
