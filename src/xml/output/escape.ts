import { quote, showCharacter, XmlSyntaxError } from '../errors.js';
import { codeAt, flatten, SLICE } from '../strings.js';
import { Warnings } from '../warnings.js';
import type { OutputEncoding } from './encode.js';
import type { OutputOptions } from './options.js';
import { valueText } from './too-long.js';

/* eslint-disable no-control-regex -- they are the subject */
// With the flag u, these find only surrogates that are not in a pair.
export const ILLEGAL = /[\x01-\x08\v\f\x0E-\x1F\0\uD800-\uDFFF\uFFFE\uFFFF]/gu;
const ILLEGAL_IN_11 = /[\0\uD800-\uDFFF\uFFFE\uFFFF]/gu;
/** What XML 1.1 can hold only as a reference. */
const RESTRICTED = /[\x01-\x08\v\f\x0E-\x1F\x7F-\x84\x86-\x9F]/gu;
/* eslint-enable no-control-regex */
const PLAIN = "\\x20!#-%'-;=?-~";
const WIDE = '\\xA0-\\u2027\\u2029-\\uD7FF';

/** What finds anything that might need work. Nearly all values pass this one test and are done. */
function notPlain(beyondAscii: string): { text: RegExp; value: RegExp } {
  const value = PLAIN + beyondAscii;
  return { text: new RegExp(`[^${value}\\t\\n"]`), value: new RegExp(`[^${value}]`) };
}

const NOT_PLAIN = notPlain(WIDE);
const NOT_PLAIN_ASCII = notPlain('');
/** An ampersand is by far the commonest thing to escape, and on its own the quickest. */
const MORE_THAN_AMPERSANDS = /[^ !#-;=?-~]/;
const BEYOND_ASCII_TEXT = /[^\t\n -~]/;
// NEL and LS are line ends to an XML 1.1 parser, and C1 controls are often read as windows-1252.
const IN_TEXT = /[&<>\r\x7F-\x9F\u2028]/g;
const IN_ATTRIBUTE = /[&<>"\t\n\r\x7F-\x9F\u2028]/g;
const NAMED: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

function reference(character: string): string {
  return NAMED[character] ?? `&#${character.codePointAt(0)};`;
}

/** For text that must be written whatever it holds, such as a message about bad input. */
export function replaceIllegal(text: string): string {
  return text.replace(ILLEGAL, '\uFFFD');
}

/** What is being written, for a warning. */
export type Locator = () => { readonly label?: string; readonly path: string };

/** Makes text safe for each place it can stand in, in one encoding. */
export class Escaper {
  private readonly notPlain: typeof NOT_PLAIN;
  /** Finds what is legal, but must be a reference wherever it stands. */
  private beyond: RegExp | undefined;
  version: '1.0' | '1.1' = '1.0';
  /** The version that the root needed when it was read. */
  needed: string | undefined = undefined;
  /** Set if illegal characters are removed or replaced, and not refused. */
  readonly warnings: Warnings | undefined;
  locate: Locator | undefined = undefined;

  constructor(
    private readonly encoding: OutputEncoding,
    private readonly options: OutputOptions,
  ) {
    const lenient = (options.illegalCharacters ?? 'error') !== 'error';
    this.warnings = lenient ? new Warnings(options.onWarning) : undefined;
    this.beyond = encoding.lacks;
    this.notPlain = this.beyond ? NOT_PLAIN_ASCII : NOT_PLAIN;
    // A whole document is XML 1.1 only once its declaration says so.
    if (options.fragment) this.useVersion();
  }

  /** Settles the version: that of the option, or else the one `given`, or else the one that is needed. */
  useVersion(given?: string): void {
    // Whoever has illegal characters mended wants no XML 1.1 for their sake.
    if ((this.options.xmlVersion ?? given ?? (!this.warnings && this.needed)) !== '1.1') return;
    const { lacks } = this.encoding;
    this.version = '1.1';
    this.beyond = lacks ? new RegExp(`${RESTRICTED.source}|${lacks.source}`, 'gu') : RESTRICTED;
  }

  /** The text with only legal characters. Given what is `forbidden` where nothing may be mended, it refuses that. */
  legal(text: string, forbidden?: RegExp): string {
    const illegal = forbidden ?? (this.version === '1.1' ? ILLEGAL_IN_11 : ILLEGAL);
    const index = text.search(illegal);
    if (index < 0) return text;
    const reason = `XML cannot hold the character ${showCharacter(text.charCodeAt(index))}, at index ${index} of ${quote(text)}`;
    if (forbidden || !this.warnings) {
      const fix = forbidden ? '' : ". To drop it, pass illegalCharacters: 'remove'";
      throw new XmlSyntaxError('ILLEGAL_CHARACTER', reason + fix);
    }
    const action = this.options.illegalCharacters!;
    const { label, path } = this.locate?.() ?? {};
    const told = `${label ? `${label}: ` : ''}${reason}. All such were ${action}d`;
    this.warnings.warn('ILLEGAL_CHARACTER', told, { path });
    return text.replace(illegal, action === 'remove' ? '' : '\uFFFD');
  }

  text(text: string): string {
    return isPlain(text, this.notPlain.text) ? text : this.escape(text, IN_TEXT);
  }

  attribute(value: string): string {
    return isPlain(value, this.notPlain.value) ? value : this.escape(value, IN_ATTRIBUTE);
  }

  /** One or more CDATA sections: what a section cannot hold goes between two of them. */
  cdata(text: string): string {
    const between = (character: string): string => `]]>${reference(character)}<![CDATA[`;
    const split = this.legal(text)
      .replaceAll(']]>', ']]]]><![CDATA[>')
      .replace(/[\r\x85\u2028]/g, between);
    return `<![CDATA[${this.beyond ? split.replace(this.beyond, between) : split}]]>`;
  }

  /** Text for a place where references mean nothing, so that it fits as it is or not at all. */
  literal(text: string, what: string): string {
    if (this.version === '1.1') this.legal(text, RESTRICTED);
    if (this.fits(this.legal(text, ILLEGAL))) return text;
    const reason = `The ${what} ${quote(text)} has a character that ${this.encoding.label} lacks, and no reference can stand there. Write UTF-8`;
    throw new XmlSyntaxError('ILLEGAL_CHARACTER', reason);
  }

  /** A name, whose characters are known to be legal. */
  name(name: string): string {
    return this.fits(name) ? name : this.literal(name, 'name');
  }

  fits(text: string): boolean {
    return this.beyond === undefined || text.search(this.beyond) < 0;
  }

  private escapeLong(text: string, special: RegExp): string {
    return valueText(() => {
      let escaped = '';
      for (let start = 0, end; start < text.length; start = end) {
        end = start + SLICE - 1;
        // A surrogate pair stays whole.
        if ((text.charCodeAt(end) & 0xfc00) === 0xdc00) end++;
        escaped += flatten(this.escape(text.slice(start, end), special));
      }
      return escaped;
    });
  }

  private escape(text: string, special: RegExp): string {
    if (text.length > SLICE) return this.escapeLong(this.legal(text), special);
    if (!MORE_THAN_AMPERSANDS.test(text)) return text.replaceAll('&', '&amp;');
    // Markup in a text, as feeds have it. Three searches for a string are quicker than a call for each match.
    if (special === IN_TEXT && !BEYOND_ASCII_TEXT.test(text))
      return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
    const escaped = this.legal(text).replace(special, reference);
    return this.beyond ? escaped.replace(this.beyond, reference) : escaped;
  }
}

function isPlain(text: string, notPlain: RegExp): boolean {
  // Starting a regular expression costs as much as a loop over a dozen characters.
  for (let i = 0, { length } = text; length <= 12; i++) {
    if (i === length) return true;
    const code = codeAt(text, i);
    if (
      code > 0x7e ||
      code < 0x20 ||
      code === 0x26 ||
      code === 0x3c ||
      code === 0x3e ||
      code === 0x22
    )
      break;
  }
  return !notPlain.test(text);
}
