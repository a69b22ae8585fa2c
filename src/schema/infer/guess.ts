import { xs } from '../../values/xs.js';
import { trim } from '../../xml/strings.js';

const isValid =
  (type: 'date' | 'dateTime' | 'time') =>
  (text: string): boolean => {
    try {
      return /^\d\d(:|\d\d-)/.test(text) && xs[type].parse(text) === text;
    } catch {
      return false;
    }
  };

// A type is guessed only where writing the value gives the same text back. So `007` and `+44` are no numbers.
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
  /** Whether any was more than white space. */
  filled = false;
  private candidates = CANDIDATES;

  see(text: string): void {
    const trimmed = trim(text);
    this.filled ||= trimmed !== '';
    if (this.candidates.length > 0)
      this.candidates = this.candidates.filter(([, fits]) => fits(trimmed));
  }

  /** The name of the narrowest built-in type that fits all these guesses. */
  static typeOf(guesses: readonly Guess[]): string {
    const common = CANDIDATES.find((candidate) =>
      guesses.every(({ candidates }) => candidates.includes(candidate)),
    );
    return common && guesses.some(({ filled }) => filled) ? common[0] : 'string';
  }
}
