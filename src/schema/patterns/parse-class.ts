import { quote, shorten } from '../../xml/errors.js';
import {
  complement,
  escapeSet,
  propertySet,
  ranges,
  subtraction,
  union,
  type CharSet,
} from './char-sets.js';
import type { Scanner } from './scanner.js';

const CONTROLS = new Map([
  ['n', 0x0a],
  ['r', 0x0d],
  ['t', 0x09],
]);
const BRACED_NAME = /\{([^}]*)\}/y;

/** Reads what starts with a backslash: one code point, or a set. */
export function parseEscape(scanner: Scanner): CharSet | number {
  const start = scanner.at++;
  if (scanner.done)
    scanner.fail(start, 'nothing follows the backslash; write \\\\ for a backslash');
  const code = scanner.takeCode();
  const letter = String.fromCodePoint(code);
  if ('\\|.-^?*+{}()[]'.includes(letter)) return code;
  if (letter === 'p' || letter === 'P') {
    const name =
      scanner.match(BRACED_NAME)?.[1] ??
      scanner.fail(start, `\\${letter} needs a name in braces, as in \\${letter}{Lu}`);
    return (
      propertySet(name, letter === 'P') ??
      scanner.fail(
        start,
        `${quote(name)} is neither a category, such as Lu, nor a block, such as IsBasicLatin`,
      )
    );
  }
  const found = CONTROLS.get(letter) ?? escapeSet(letter);
  if (found !== undefined) return found;
  const fix = /\w/.test(letter) ? 'write the character that you mean' : 'remove the backslash';
  return scanner.fail(start, `there is no escape \\${letter}; ${fix}`);
}

/** Reads what stands in square brackets. */
export function parseClass(scanner: Scanner): CharSet {
  const start = scanner.at++;
  const groups: CharSet[] = [];
  do groups.push(parseGroup(scanner, start));
  while (scanner.skip('-['));
  for (let open = groups.length; open > 0; open--) {
    requireMore(scanner, start);
    if (!scanner.skip(']')) scanner.fail(scanner.at, 'a subtraction must come last in its class');
  }
  return subtraction(groups);
}

function requireMore(scanner: Scanner, classStart: number): void {
  if (scanner.done) scanner.fail(classStart, '"[" is never closed; add "]"');
}

function parseGroup(scanner: Scanner, classStart: number): CharSet {
  const negated = scanner.skip('^');
  const bounds: number[] = [];
  const sets: CharSet[] = [];
  while (!scanner.sees(']') && !scanner.sees('-[')) {
    const start = scanner.at;
    const first = parseMember(scanner, classStart);
    if (typeof first !== 'number') sets.push(first);
    else if (!seesRange(scanner)) bounds.push(first, first);
    else bounds.push(first, parseRangeEnd(scanner, classStart, start, first));
  }
  if (bounds.length > 0) sets.push(ranges(bounds));
  if (sets.length === 0) scanner.fail(scanner.at, 'the class is empty; list a character in it');
  return negated ? complement(union(sets)) : union(sets);
}

/** A hyphen at the end of a group stands for itself, and one before a bracket subtracts. */
function seesRange(scanner: Scanner): boolean {
  return scanner.sees('-') && !scanner.sees('-]') && !scanner.sees('-[') && !scanner.sees('--[');
}

function parseRangeEnd(scanner: Scanner, classStart: number, start: number, first: number): number {
  const { source } = scanner;
  const end = ++scanner.at;
  const last = parseMember(scanner, classStart);
  const fail = (why: string): never =>
    scanner.fail(start, `the range ${shorten(source.slice(start, scanner.at))} ${why}`);
  if (typeof last !== 'number') return fail('must end in one character; write \\- for a hyphen');
  if (source[start] === '-' || source[end] === '-') fail('has a hyphen as an end; write it as \\-');
  if (last < first) fail('runs backwards; swap its ends, or write \\- for a hyphen');
  return last;
}

function parseMember(scanner: Scanner, classStart: number): CharSet | number {
  requireMore(scanner, classStart);
  if (scanner.sees('[')) scanner.fail(scanner.at, '"[" cannot stand in a class; write \\[');
  return scanner.sees('\\') ? parseEscape(scanner) : scanner.takeCode();
}
