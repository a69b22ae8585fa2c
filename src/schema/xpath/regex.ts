// XPath's regular expressions: XML Schema's, with anchors, flags, captures and reluctant repeats.
// fontoxpath takes no flags, and gives those of `replace` and `tokenize` JavaScript's meaning.
import { detach } from '../../xml/strings.js';
import { ranges, wildcard, type CharSet } from '../patterns/char-sets.js';
import type { Expression } from '../patterns/expression.js';
import { Matcher } from '../patterns/matcher.js';
import { parseClass, parseEscape } from '../patterns/parse-class.js';
import { parsePattern } from '../patterns/parse.js';
import { Scanner } from '../patterns/scanner.js';

/** A set of characters, or else an operator, an anchor or a back-reference as it is written. */
type Token = CharSet | string;

const OPERATOR = /(?:[?*+]|\{\d+(?:,\d*)?\})\??|[(|)^$]/y;
const ANYTHING = ranges([0, 0x10ffff]);
/** No XML text holds these two, so they can stand for its start and its end. */
const [START, END] = [0xfffe, 0xffff];
/** The character that stands for the first token in a skeleton. */
const FIRST_STAND_IN = 0x10000;
const ASCII = Array.from({ length: 128 }, (_, code) => code);

function folded(set: CharSet, negated: boolean): CharSet {
  const has = (code: number): boolean => {
    const char = String.fromCodePoint(code);
    const cases = [char, char.toLowerCase(), char.toUpperCase()]
      .filter((each) => [...each].length === 1)
      .map((each) => set.has(each.codePointAt(0)!));
    return negated ? !cases.includes(false) : cases.includes(true);
  };
  return { has, edges: undefined };
}

/** Without the white space that stands outside classes. */
function compact(source: string): string {
  let depth = 0;
  return source.replace(/\\[ \t\r\n]*[^]|[[\] \t\r\n]/g, (found) => {
    depth += Number(found === '[') - Number(found === ']');
    return depth > 0 ? found : found.replace(/[ \t\r\n]/g, '');
  });
}

function tokensOf(source: string, flags: string): Token[] {
  // Only XPath lets a dollar be escaped. Inside a class it needs no backslash.
  const plain = (flags.includes('x') ? compact(source) : source).replace(
    /\[(?:\\.|[^\]\\])*|\\./gs,
    (found) => (found[0] === '[' ? found.replace(/\\./gs, (e) => (e === '\\$' ? '$' : e)) : found),
  );
  const scanner = new Scanner(plain);
  const tokens: Token[] = [];
  const add = (set: CharSet | number, negated = false): void => {
    const whole = typeof set === 'number' ? ranges([set, set]) : set;
    tokens.push(flags.includes('i') ? folded(whole, negated) : whole);
  };
  while (!scanner.done) {
    const operator = scanner.match(OPERATOR) ?? scanner.match(/\\[1-9]\d?/y);
    const negated = scanner.sees('[^');
    if (operator) tokens.push(operator[0]);
    else if (scanner.skip('.')) tokens.push(flags.includes('s') ? ANYTHING : wildcard());
    else if (scanner.skip('\\$')) add(0x24);
    else if (scanner.sees('[')) add(parseClass(scanner), negated);
    else if (!scanner.sees('\\')) add(scanner.takeCode());
    else {
      const escaped = parseEscape(scanner);
      if (typeof escaped === 'number') add(escaped);
      else tokens.push(escaped);
    }
  }
  return tokens;
}

/** A test in linear time. The tokens are parsed as a skeleton, in which a character stands for each set. */
function linearTest(tokens: readonly Token[]): (text: string) => boolean {
  const sets: CharSet[] = [];
  const standIn = (set: CharSet): string =>
    String.fromCodePoint(FIRST_STAND_IN + sets.push(set) - 1);
  const skeleton = tokens.map((token) => {
    if (token === '^') return standIn(ranges([START, START]));
    if (token === '$') return standIn(ranges([END, END]));
    if (typeof token === 'string') return token.replace(/(?<=.)\?$/, '');
    const has = (code: number): boolean => code !== START && code !== END && token.has(code);
    return standIn({ has, edges: token.edges && [...token.edges, START, END + 1] });
  });
  const filled = (part: Expression): Expression =>
    part.kind === 'character'
      ? { ...part, allows: sets[(part.allows as number) - FIRST_STAND_IN]! }
      : { ...part, parts: part.parts.map(filled) };
  const rest = `${standIn(ANYTHING)}*`;
  // Alone first, as the parentheses around it would hide a stray one.
  parsePattern(skeleton.join(''));
  const matcher = new Matcher(filled(parsePattern(`${rest}(${skeleton.join('')})${rest}`)));
  const marks = (anchor: string, code: number): string =>
    String.fromCharCode(code).repeat(tokens.filter((token) => token === anchor).length);
  const [before, after] = [marks('^', START), marks('$', END)];
  return (text) => matcher.test(before + text + after);
}

export class Regex {
  private readonly tokens: Token[];
  private readonly linear: ((text: string) => boolean) | undefined;
  private forAscii: RegExp | undefined = undefined;

  constructor(
    source: string,
    private readonly flags: string,
  ) {
    if (/[^smix]/.test(flags)) throw new Error('FORX0001: the flags must be some of s, m, i and x');
    this.tokens = tokensOf(source, flags);
    const refers = this.tokens.some((token) => typeof token === 'string' && token[0] === '\\');
    this.linear = refers || flags.includes('m') ? undefined : linearTest(this.tokens);
  }

  matches(text: string): boolean {
    return this.linear ? this.linear(text) : text.search(this.regExpFor(text)) >= 0;
  }

  replace(text: string, replacement: string): string {
    if (!/^(?:[^\\$]|\\[\\$]|\$\d)*$/.test(replacement))
      throw new Error('FORX0004: in a replacement, write \\\\ and \\$ for \\ and $');
    const groups = this.tokens.filter((token) => token === '(').length;
    return text.replace(this.separatorFor(text), (...found: (string | undefined)[]) =>
      replacement.replace(/\\(.)|\$(\d+)/g, (_, escaped?: string, digits = '') => {
        if (escaped) return escaped;
        // The digits that would make the number too large are just digits.
        const all = digits as string;
        let end = all.length;
        while (end > 1 && Number(all.slice(0, end)) > groups) end--;
        const group = Number(all.slice(0, end));
        return ((group <= groups && found[group]) || '') + all.slice(end);
      }),
    );
  }

  tokenize(text: string): string[] {
    const tokens: string[] = [];
    let from = 0;
    for (const { index, 0: found } of text.matchAll(this.separatorFor(text))) {
      tokens.push(text.slice(from, index));
      from = index + found.length;
    }
    return text === '' ? [] : [...tokens, text.slice(from)];
  }

  private separatorFor(text: string): RegExp {
    if (this.matches('')) throw new Error('FORX0003: the pattern matches the empty string');
    return this.regExpFor(text);
  }

  /** JavaScript's classes are not XML Schema's, so each set lists those of its characters that matter. */
  private regExpFor(text: string): RegExp {
    const others = new Set(text.match(/[^\0-\x7F]/gu));
    if (others.size === 0 && this.forAscii) return this.forAscii;
    const alphabet = [...ASCII, ...[...others].map((char) => char.codePointAt(0)!)];
    const lines = this.flags.includes('m');
    const source = this.tokens.map((token) => {
      if (token === '^') return lines ? '(?:^|(?<=\\n)(?!$))' : '(?:^)';
      if (token === '$') return lines ? '(?:(?=\\n)|(?<!\\n)$)' : '(?:$)';
      if (typeof token === 'string') return token;
      const members = alphabet.filter((code) => token.has(code));
      return `[${members.map((code) => `\\u{${code.toString(16)}}`).join('')}]`;
    });
    const regExp = new RegExp(source.join(''), 'gu');
    return others.size === 0 ? (this.forAscii = regExp) : regExp;
  }
}

/** A document can supply a pattern, so only so many are kept. */
const MAX_KEPT = 128;
const MAX_KEPT_LENGTH = 1000;
const kept = new Map<string, Regex>();

export function regexOf(source: string, flags: string): Regex {
  if (source.length + flags.length > MAX_KEPT_LENGTH) return new Regex(source, flags);
  const key = `${flags}\0${source}`;
  let regex = kept.get(key);
  if (!regex) {
    if (kept.size >= MAX_KEPT) kept.clear();
    kept.set(detach(key), (regex = new Regex(detach(source), detach(flags))));
  }
  return regex;
}
