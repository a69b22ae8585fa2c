import { wildcard, type CharSet } from './char-sets.js';
import { character, choice, repeat, sequence, type Expression } from './expression.js';
import { parseClass, parseEscape } from './parse-class.js';
import { Scanner } from './scanner.js';

/** Sets of counts are joined by recursion, one level for each counted repeat. */
const MAX_COUNT_DEPTH = 500;

const COUNTS = /\{(\d+)(?:,(\d*))?\}/y;

/** A parenthesis that is still open, or the whole pattern. */
interface Group {
  readonly start: number;
  readonly branches: Expression[];
  pieces: Expression[];
}

/** Reads a pattern in XML Schema's syntax, or throws an error that says where it is wrong. */
export function parsePattern(source: string): Expression {
  const scanner = new Scanner(source);
  const sets = new Map<string, CharSet>();
  const outer: Group[] = [];
  let group: Group = { start: 0, branches: [], pieces: [] };
  while (!scanner.done) {
    const start = scanner.at;
    if (scanner.skip('(')) {
      outer.push(group);
      group = { start, branches: [], pieces: [] };
    } else if (scanner.skip('|')) {
      group.branches.push(sequence(group.pieces));
      group.pieces = [];
    } else if (scanner.skip(')')) {
      const closed = close(group);
      group = outer.pop() ?? scanner.fail(start, '")" closes nothing; write \\) for the character');
      group.pieces.push(parseQuantifier(scanner, closed));
    } else {
      let allows = parseCharacter(scanner);
      if (typeof allows !== 'number') {
        // Sets that are spelt alike become one, so that a character is tested against it once.
        const spelling = source.slice(start, scanner.at);
        sets.set(spelling, (allows = sets.get(spelling) ?? allows));
      }
      group.pieces.push(parseQuantifier(scanner, character(allows)));
    }
  }
  if (outer.length > 0) scanner.fail(group.start, '"(" is never closed; add ")"');
  const whole = close(group);
  if (whole.countDepth > MAX_COUNT_DEPTH)
    scanner.fail(0, `counted repeats are nested over ${MAX_COUNT_DEPTH} deep; use * or + for some`);
  return whole;
}

function close({ branches, pieces }: Group): Expression {
  return choice([...branches, sequence(pieces)]);
}

function parseCharacter(scanner: Scanner): CharSet | number {
  const char = scanner.source[scanner.at]!;
  if (char === '[') return parseClass(scanner);
  if (char === '\\') return parseEscape(scanner);
  if ('?*+{}]'.includes(char)) {
    const why = '}]'.includes(char) ? 'closes nothing' : 'follows nothing that it could repeat';
    scanner.fail(scanner.at, `"${char}" ${why}; remove it, or write \\${char} for the character`);
  }
  return scanner.skip('.') ? wildcard() : scanner.takeCode();
}

function parseQuantifier(scanner: Scanner, atom: Expression): Expression {
  if (scanner.skip('?')) return repeat(atom, 0, 1);
  if (scanner.skip('*')) return repeat(atom, 0, Infinity);
  if (scanner.skip('+')) return repeat(atom, 1, Infinity);
  if (!scanner.sees('{')) return atom;
  const start = scanner.at;
  const [, least, most = least] =
    scanner.match(COUNTS) ?? scanner.fail(start, 'a count must look like {2}, {2,} or {2,5}');
  const min = Number(least);
  const max = most === '' ? Infinity : Number(most);
  if (max < min) scanner.fail(start, 'the count runs backwards; put the smaller number first');
  return repeat(atom, min, max);
}
